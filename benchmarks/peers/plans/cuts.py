"""Lazy minimal vertex cuts on SCIP, after Buchanan and others (2015) and Validi and Buchanan."""

from typing import Any

from pyscipopt import SCIP_RESULT, Model, quicksum

from benchmarks.peers.cuts import SETTINGS, LazyCuts
from benchmarks.peers.plans.question import Answer, Question, Row, mask_of, members


class LazyRows(LazyCuts):
    def __init__(self, relays: dict[Any, Any], question: Question) -> None:
        self.relays, self.question = relays, question

    def conscheck(self, _constraints: Any, solution: Any, *_flags: Any) -> dict[str, Any]:
        is_plan = self.question.is_plan(mask_of(self.chosen(solution)))
        return {"result": SCIP_RESULT.FEASIBLE if is_plan else SCIP_RESULT.INFEASIBLE}

    def consenfolp(self, *_: Any) -> dict[str, Any]:
        rows = self.question.cuts(mask_of(self.chosen(None)))
        _add(self.model, self.relays, rows)
        return {"result": SCIP_RESULT.CONSADDED if rows else SCIP_RESULT.FEASIBLE}

    consenfops = consenfolp


def _add(model: Any, relays: dict[int, Any], rows: set[Row]) -> None:
    for cut, demand in rows:
        model.addCons(quicksum(relays[v] for v in members(cut)) >= demand)


def solve(question: Question, seconds: float) -> Answer:
    model = Model()
    model.hideOutput()
    model.setParams(SETTINGS | {"limits/time": seconds})
    relays = {v: model.addVar(vtype="B", obj=question.cost[v]) for v in members(question.allowed)}
    _add(model, relays, question.first_rows())
    handler = LazyRows(relays, question)
    model.includeConshdlr(handler, "reach", "", enfopriority=-1, chckpriority=-1, needscons=False)
    model.setObjIntegral()
    model.optimize()
    best = mask_of(handler.chosen(model.getBestSol())) if model.getNSols() else None
    return best, model.getDualbound()
