"""The layered model on HiGHS."""

import highspy

from benchmarks.peers.plans.copies import layered
from benchmarks.peers.plans.question import Answer, Question, mask_of


def solve(question: Question, seconds: float) -> Answer:
    model, (feeders, covers) = highspy.Highs(), layered(question)
    settings = {"output_flag": False, "time_limit": seconds, "threads": 1, "mip_rel_gap": 0.0}
    for option, value in settings.items():
        model.setOptionValue(option, value)
    relays = {(v, hop): model.addBinary(obj=question.cost[v]) for v, hop in feeders}
    for (v, hop), before in feeders.items():
        if hop:
            model.addConstr(relays[v, hop] - model.qsum(relays[copy] for copy in before) <= 0)
    for cover in covers:
        model.addConstr(model.qsum(relays[copy] for copy in cover) >= 1)
    model.run()
    info = model.getInfo()
    if info.primal_solution_status != highspy.kSolutionStatusFeasible:
        return None, info.mip_dual_bound
    values = zip(relays, model.getSolution().col_value, strict=True)
    return mask_of(v for (v, _), value in values if value > 0.5), info.mip_dual_bound
