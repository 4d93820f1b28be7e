"""The steps that narrow a case by giving a solution another root."""

from collections.abc import Iterable

from certify.case import INTERNAL, LEAF, Case
from certify.tree import require


def reroot(case: Case, w: int) -> None:
    """Every relaying set I has a root near w, or at the tail of a one-way arc within I.

    Any vertex of I that reaches the root within I can be the root. If all do, take w or its
    parent. Else an arc of I leaves those that do; it has no arc back, and its tail will do.
    """
    graph, role = case.graph, case.role
    require(case.needs(w), "the vertex need not be reached")
    near = {w} if role[w] == INTERNAL else case.non_leaves([w, *graph.into[w]])
    one_way = graph.one_way_out
    tails = {t for t in case.non_leaves(one_way) if any(role[h] != LEAF for h in one_way[t])}
    case.roots = near | tails
    case.budget.spend(len(near) + sum(map(len, one_way.values())))


def lift_roots(case: Case, pairs: Iterable[tuple[int, int]]) -> None:
    """If r is the root, then an internal v with an arc to r can be the root instead."""
    for r, v in pairs:
        require(case.role[v] == INTERNAL, "the new root is no relay")
        require(r in case.graph.out[v], "the new root has no arc to the old one")
        case.roots.discard(r)
        case.roots.add(v)
