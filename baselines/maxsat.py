"""`maxsat`: core-guided search on RC2, with separators added as they are violated."""

from collections.abc import Iterable, Iterator
from functools import partial
from itertools import combinations

from pysat.examples.rc2 import RC2
from pysat.formula import WCNF

from baselines import WHOLE_QUESTION, sat_solvers, worker
from baselines.problem import Row
from dmlst.task import Outcome, Task

ROUNDS_PER_REPAIR = 4


def solve(task: Task, *, backend: str = "glucose4") -> Outcome:
    return worker.run(task, partial(_search, sat_solvers.find(backend)))


solve.supports = WHOLE_QUESTION  # type: ignore[attr-defined]


class _ReportingRC2(RC2):  # type: ignore[misc]
    """Each core raises the bound, also in a call that never ends."""

    search: worker.Attempt

    def process_core(self) -> None:
        super().process_core()
        self.search.nodes += 1
        self.search.proved(self.cost)
        if self.search.is_settled:
            raise _Settled


class _Settled(Exception):
    """The bound has met the best tree, so RC2 need not find another."""


def _search(backend: str, search: worker.Attempt) -> None:
    problem, first = search.problem, search.first_set()
    if search.is_settled:
        return
    formula = WCNF()
    for v, cost in enumerate(problem.costs):
        if v in problem.forbidden:
            formula.append([-v - 1])
        elif cost:
            formula.append([-v - 1], weight=cost)
        else:
            formula.append([v + 1])
    formula.extend(_clauses(search.covering.initial(first)))
    with _ReportingRC2(formula, solver=backend) as solver:
        solver.search = search
        try:
            _add_separators(search, solver)
        except _Settled:
            return


def _add_separators(search: worker.Attempt, solver: _ReportingRC2) -> None:
    counts = search.statistics
    counts.update(rounds=0, separators=0)
    while not search.is_settled:
        model = solver.compute()
        chosen = [literal - 1 for literal in model if literal > 0]
        violated = search.covering.violated(chosen)
        for clause in _clauses(violated):
            solver.add_clause(clause)
        if not violated or counts["rounds"] % ROUNDS_PER_REPAIR == 0:
            search.found(search.covering.repaired(chosen))
        counts["rounds"] += 1
        counts["separators"] += len(violated)


def _clauses(rows: Iterable[Row]) -> Iterator[list[int]]:
    """Two of a set relay if one does whichever is left out."""
    for vertices, demand in rows:
        for kept in combinations(vertices, len(vertices) + 1 - demand):
            yield [v + 1 for v in kept]
