"""The steps that close a case by adding up costs."""

from certify.case import INTERNAL, LEAF, Case
from certify.graph import Graph
from certify.steps.paths import Ancestry
from certify.tree import require

OUTSIDE = 0  # in a part's graph, the vertex that stands for all that is not in the part


def dead(case: Case) -> None:
    """A solution pays for the internal vertices, and for a root."""
    if case.roots:
        cost, role = case.graph.cost, case.role
        case.budget.spend(case.graph.n // 4 + len(case.roots))
        cheapest_root = min(0 if role[r] == INTERNAL else cost[r] for r in case.roots)
        require(case.internal_cost() + cheapest_root >= case.goal, "the goal is not reached")


def parts(case: Case, cost_in_parts: int) -> None:
    """A solution pays for the internal vertices, and for the free ones that each part needs."""
    if case.internal_cost() + cost_in_parts < case.goal:
        dead(case)


def part(case: Case, dominators: Ancestry, number: dict[int, int], least_cost: int) -> Case:
    """The part's case: it has a solution if I pays less than `least_cost` for free vertices here.

    `number` maps the part's vertices to those of its graph. The image of I, with the outside, is
    relaying there, since the image of each path in the tree still leads to its end.
    """
    case.spend_on_arcs_into(number)
    role, cost = _roles_and_costs(case, number)
    into: list[set[int]] = [set() for _ in role]
    for v, head in number.items():
        for u in case.graph.into[v]:
            may_be_in_tree = case.role[u] != LEAF and not dominators.is_below(u, v)
            if may_be_in_tree and number.get(u, OUTSIDE) != head:
                into[head].add(number.get(u, OUTSIDE))
    # The outside is reached first, or straight from the root. Its children need no other parent.
    into = [{OUTSIDE} if OUTSIDE in tails else tails for tails in into]
    roots_inside = [v for v in number if v in case.roots]
    into[OUTSIDE] = {number[v] for v in roots_inside}
    roots = into[OUTSIDE] | ({OUTSIDE} if len(roots_inside) < len(case.roots) else set())
    optional = {image for v, image in number.items() if not case.needs(v)}
    graph = Graph([sorted(tails) for tails in into], cost, optional)
    return Case(graph, role, roots, role.count(INTERNAL) + least_cost, case.budget)


def _roles_and_costs(case: Case, number: dict[int, int]) -> tuple[bytearray, list[int]]:
    """Each vertex keeps its role and its cost, but an internal one costs 1 and may be merged."""
    used = set(number.values())
    require(used == set(range(1, len(used) + 1)), "the part is not numbered from 1")
    role, cost = bytearray([INTERNAL] * (len(used) + 1)), [1] * (len(used) + 1)
    seen = set()
    for v, image in number.items():
        if image in seen:
            require(role[image] == case.role[v] == INTERNAL, "only relays can be merged")
        seen.add(image)
        if case.role[v] != INTERNAL:
            role[image], cost[image] = case.role[v], case.graph.cost[v]
    return role, cost
