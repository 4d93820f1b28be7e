"""The step that narrows a case by exchanging one relay for another."""

from collections.abc import Iterable

from certify.case import FREE, INTERNAL, LEAF, Case
from certify.tree import require


def dominated(case: Case, pairs: Iterable[tuple[int, int]]) -> None:
    """A solution that holds v stays one without v, or with w in its place. So v becomes a leaf.

    v *serves* an out-neighbour unless the root reaches that through internal vertices, or it is a
    leaf that is optional or has an internal in-neighbour.
    """
    graph, role, internal = case.graph, case.role, case.having(INTERNAL)
    reached = graph.reach(min(case.roots), internal) if len(case.roots) == 1 else set()
    covered = set(graph.optional).union(*(graph.out[u] for u in internal))
    case.budget.spend(graph.n + sum([len(graph.out[u]) for u in internal]))
    for v, w in pairs:
        require(role[v] == FREE, "only a free vertex can be dominated")
        case.budget.spend(len(graph.into[v]) + len(graph.out[v]))
        served = {x for x in graph.out[v] - reached if role[x] != LEAF or x not in covered}
        if served or v in case.roots:
            _check_stand_in(case, v, w, served, w in reached)
        case.decide(v, LEAF)


def _check_stand_in(case: Case, v: int, w: int, served: set[int], is_reached: bool) -> None:
    """w costs no more than v, is reached without v, and reaches all that v serves."""
    graph, role = case.graph, case.role
    require(v != w and role[w] != LEAF, "the stand-in cannot be a relay")
    require(role[w] == INTERNAL or graph.cost[w] <= graph.cost[v], "the stand-in costs more")
    require(served - {w} <= graph.out[w], "the stand-in lacks a child")
    if not is_reached:
        parents = case.non_leaves(graph.into[v]) - {w}
        require(all(w in graph.out[u] for u in parents), "the stand-in lacks a parent")
    if v in case.roots:
        require(w in case.roots and v in graph.out[w], "the stand-in cannot be the root")
