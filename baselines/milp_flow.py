"""`milp-flow`: one complete MILP, with a flow that connects the relays or layers for their hops."""

from baselines import WHOLE_QUESTION, backends, worker
from baselines.linear import PlanModel, flow_model
from dmlst.task import Outcome, Task


def solve(task: Task, *, backend: str = backends.DEFAULT) -> Outcome:
    return backends.run(task, _search, backend)


solve.supports = WHOLE_QUESTION  # type: ignore[attr-defined]


def _search(solve_model: backends.Backend, search: worker.Attempt) -> None:
    def on_solution(chosen: list[int]) -> None:
        # Within tolerances a leaf can carry flow, so the set is not taken on trust.
        search.found(search.covering.repaired(chosen))

    problem, network, first = search.problem, search.network, search.first_set()
    if search.is_settled:
        return
    with search.within_memory():
        model = flow_model(problem, first) if network is None else PlanModel(problem, network)
        solve_model(model, search, on_solution)
