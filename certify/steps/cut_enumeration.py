"""The step that closes a case at the plan level by trying every way to meet some cuts."""

from collections.abc import Sequence

from certify.case import FREE, INTERNAL, Case
from certify.graph import Graph
from certify.steps.enumeration import LARGEST_GRAPH, Search, picks_below_goal
from certify.steps.rows import Row
from certify.tree import require


def enumerate_cuts(case: Case, counted: int, rows: Sequence[Row]) -> None:
    """A plan holds a vertex of each row, and no choice that the goal leaves room for does so.

    The first rows are *counted*: each becomes a vertex, with an arc from each of its own.
    """
    require(counted <= min(len(rows), LARGEST_GRAPH), "too many rows are counted")
    if (picks := picks_below_goal(case, LARGEST_GRAPH + 1)) is None:
        return
    n, cuts = case.graph.n, [_vertices_of(case, row) for row in rows]
    case.budget.spend(sum(map(len, cuts)))
    free, internal = case.having(FREE), case.having(INTERNAL)
    unmet = [sorted(cut & free) for cut in cuts[:counted] if internal.isdisjoint(cut)]
    graph = Graph([()] * n + unmet, [0] * (n + len(unmet)))
    search = _CutSearch(graph, internal, cuts[counted:])
    search.begin(free, range(n, graph.n), picks, spare=False)


def _vertices_of(case: Case, row: Row) -> set[int]:
    require(row.demand > 0 and all(factor == 1 for factor, _ in row.terms), "the row is no cut")
    return {variable - case.graph.n for _, variables in row.terms for variable in variables}


class _CutSearch(Search):
    def __init__(self, graph: Graph, chosen: set[int], other_cuts: Sequence[set[int]]) -> None:
        super().__init__(graph, chosen)
        self._other_cuts = other_cuts

    def refute_when_none_is_needy(self, candidates: int, picks: int) -> None:
        cut = next(filter(self.chosen.isdisjoint, self._other_cuts), None)
        require(cut is not None, "a better plan is not ruled out")
        for v in sorted(cut or ()) if picks else ():
            if candidates & self.vectors.only[v]:
                candidates ^= self.vectors.only[v]
                self.chosen.add(v)
                self.refute(candidates, 0, 0, picks - 1, False)
                self.chosen.remove(v)
