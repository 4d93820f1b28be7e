"""Lazy minimal vertex cuts on SCIP, after Buchanan, Sung, Butenko and Pasiliao (2015)."""

from typing import Any

from pyscipopt import SCIP_RESULT, Conshdlr, Model, quicksum

from benchmarks.peers.instance import CostedGraph
from benchmarks.peers.separator import Separator

# SCIP does not see the lazy rows in advance, so it must not reason as if the model were whole.
SETTINGS = {
    "misc/usesymmetry": 0,
    "constraints/components/maxprerounds": 0,
    "constraints/components/propfreq": -1,
    "misc/allowstrongdualreds": False,
}


class LazyCuts(Conshdlr):
    def __init__(self, relays: dict[str, Any], separator: Separator) -> None:
        self.relays, self.separator = relays, separator

    def chosen(self, solution: Any) -> list[str]:
        return [v for v, x in self.relays.items() if self.model.getSolVal(solution, x) > 0.5]

    def conscheck(self, _constraints: Any, solution: Any, *_flags: Any) -> dict[str, Any]:
        is_tree = self.separator.relays_to_all(self.chosen(solution))
        return {"result": SCIP_RESULT.FEASIBLE if is_tree else SCIP_RESULT.INFEASIBLE}

    def consenfolp(self, *_: Any) -> dict[str, Any]:
        cuts = self.separator.cuts(self.chosen(None))
        for cut in cuts:
            self.model.addCons(quicksum(self.relays[v] for v in cut) >= 1)
        return {"result": SCIP_RESULT.CONSADDED if cuts else SCIP_RESULT.FEASIBLE}

    consenfops = consenfolp

    def conslock(self, _constraint: Any, kind: Any, positive: int, negative: int) -> None:
        for x in self.relays.values():
            self.model.addVarLocksType(self.model.getTransformedVar(x), kind, positive, negative)


def solve(instance: CostedGraph, seconds: float) -> tuple[float, float]:
    model, separator = Model(), Separator(instance.graph)
    model.hideOutput()
    model.setParams(SETTINGS | {"limits/time": seconds})
    relays = {v: model.addVar(vtype="B", obj=instance.cost(v)) for v in instance.graph}
    cut_vertices = [[v] for v in instance.graph if separator.is_cut_vertex(v)]
    for cover in instance.covers() + cut_vertices:
        model.addCons(quicksum(relays[v] for v in cover) >= 1)
    handler = LazyCuts(relays, separator)
    model.includeConshdlr(handler, "reach", "", enfopriority=-1, chckpriority=-1, needscons=False)
    model.setObjIntegral()
    model.optimize()
    return model.getPrimalbound(), model.getDualbound()
