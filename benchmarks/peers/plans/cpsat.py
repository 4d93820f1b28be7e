"""The layered model on CP-SAT."""

from ortools.sat.python import cp_model

from benchmarks.peers.plans.copies import layered
from benchmarks.peers.plans.question import Answer, Question, mask_of


def solve(question: Question, seconds: float) -> Answer:
    model, (feeders, covers) = cp_model.CpModel(), layered(question)
    relays = {copy: model.new_bool_var("") for copy in feeders}
    for (v, hop), before in feeders.items():
        if hop:
            model.add_bool_or([~relays[v, hop], *(relays[copy] for copy in before)])
    for cover in covers:
        model.add_bool_or(relays[copy] for copy in cover)
    model.minimize(sum(question.cost[v] * x for (v, _), x in relays.items()))
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds, solver.parameters.num_workers = seconds, 1
    solver.parameters.linearization_level = 2
    if solver.solve(model) not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return None, solver.best_objective_bound
    chosen = mask_of(v for (v, _), x in relays.items() if solver.value(x))
    return chosen, solver.best_objective_bound
