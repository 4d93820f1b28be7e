"""The step that narrows a case by a weighted sum of rows. All its numbers are times the scale."""

from itertools import compress

from certify.case import FREE, INTERNAL, LEAF, Case
from certify.steps.rows import Row
from certify.tree import Rejected, require

Weighted = list[tuple[Row, int]]


def bound(case: Case, scale: int, weighted: Weighted) -> None:
    """Strikes each root, and fixes each vertex, whose other choice would reach the goal.

    By the rows, total <= root_load(r) + the sum of load(v) over I - r. So a solution costs at
    least total - root_load(r) + cost(r) - the sum of surplus(v) over I - r, where a surplus is a
    load less a cost. That last sum is at most the sum of excess(v) over all v but r.
    """
    require(scale > 0 and case.roots, "the bound needs a scale and a possible root")
    n, cost, role = case.graph.n, case.graph.cost, case.role
    case.budget.spend(8 * n + case.graph.m + sum([row.words for row, _ in weighted]))
    _check_provisos(case, weighted)
    total, coefficient = _add_up(case, weighted)
    root_load, relay_load, arc_load = coefficient[:n], coefficient[n : 2 * n], coefficient[2 * n :]
    parts_of_surplus = zip(relay_load, _heaviest_arcs(case, arc_load), cost, strict=True)
    surplus = [as_relay + by_arc - scale * c for as_relay, by_arc, c in parts_of_surplus]
    excess = [
        amount if its_role == INTERNAL or (its_role == FREE and amount > 0) else 0
        for amount, its_role in zip(surplus, role, strict=True)
    ]
    # A root's slack is what a solution with that root may cost beyond its lower bound.
    room = scale * (case.goal - 1) - total + sum(excess)
    slack = {r: room + root_load[r] - scale * cost[r] - excess[r] for r in case.roots}
    case.roots = {r for r in slack if slack[r] >= 0}
    if case.roots:
        _fix_vertices(case, surplus, max(slack.values()))


def _check_provisos(case: Case, weighted: Weighted) -> None:
    tail, head, role = case.graph.tail, case.graph.head, case.role
    for arc in set().union(*[row.provisos for row, _ in weighted if row.provisos]):
        if role[head[arc]] != INTERNAL and role[tail[arc]] != LEAF:
            raise Rejected("the row's set need not hold a relay")
    witnesses = set().union(*[row.witnesses for row, _ in weighted if row.witnesses])
    require(all(map(case.needs, witnesses)), "the row's set need not be reached")


def _add_up(case: Case, weighted: Weighted) -> tuple[int, list[int]]:
    """The demand of the sum of the rows, and the coefficient of each variable."""
    total, coefficient = 0, [0] * (2 * case.graph.n + case.graph.m)
    for row, multiplier in weighted:
        total += multiplier * row.demand
        for factor, variables in row.terms:
            amount = multiplier * factor
            for variable in variables:
                coefficient[variable] += amount
    return total, coefficient


def _heaviest_arcs(case: Case, arc_load: list[int]) -> list[int]:
    """For each vertex, the largest of 0 and the loads of its arcs from non-leaves."""
    graph, role = case.graph, case.role
    heaviest = [0] * graph.n
    if any(arc_load):
        for u, v, load in compress(zip(graph.tail, graph.head, arc_load, strict=True), arc_load):
            if load > heaviest[v] and role[u] != LEAF:
                heaviest[v] = load
    return heaviest


def _fix_vertices(case: Case, surplus: list[int], slack: int) -> None:
    """To leave out a positive surplus, or to take a negative one, adds it to the lower bound."""
    for v in case.having(FREE):
        if surplus[v] > slack:
            case.decide(v, INTERNAL)
        elif -surplus[v] > slack and v not in case.roots:
            case.decide(v, LEAF)
