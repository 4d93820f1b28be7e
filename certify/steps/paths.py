"""The steps that narrow a case by what every path from the root must pass."""

from collections.abc import Sequence

from certify.case import INTERNAL, LEAF, Case
from certify.tree import Rejected, require


def border(case: Case, members: set[int]) -> None:
    """A member is reached only if the root is one, or a path enters them from a vertex of I."""
    require(members, "the set is empty")
    case.spend_on_arcs_into(members)
    ways_in = case.non_leaves(u for v in members for u in case.graph.into[v]) - members
    if not any(map(case.needs, members)):
        require(not ways_in and members.isdisjoint(case.roots), "the set has a way in")
        for v in members:
            case.decide(v, LEAF)
    elif not ways_in:
        case.roots &= members
    else:
        require(len(ways_in) == 1 and members.isdisjoint(case.roots), "the set has another way in")
        case.decide(ways_in.pop(), INTERNAL)


def dominators(case: Case, parent: Sequence[int]) -> None:
    """A vertex that every path from the root to a needed vertex must leave is in I."""
    check_dominators(case, parent)
    top = case.graph.n
    ancestors, layer = {top}, {u for v, u in enumerate(parent) if case.needs(v)}
    while layer := layer - ancestors:
        ancestors |= layer
        layer = {parent[v] for v in layer}
    for v in ancestors - {top}:
        case.decide(v, INTERNAL)


class Ancestry:
    """A tree on the vertices and a top, which has the number n, laid out in depth-first order.

    The vertex u is v or lies below it if `start[v] <= start[u] < end[v]`.
    """

    def __init__(self, parent: Sequence[int]) -> None:
        n = len(parent)
        children: list[list[int]] = [[] for _ in range(n + 1)]
        for v in range(n):
            children[parent[v]].append(v)
        order, waiting = [], [n]
        while waiting:
            v = waiting.pop()
            order.append(v)
            waiting += children[v]
        require(len(order) == n + 1, "the parents form a cycle")
        self.start = [0] * (n + 1)
        for place, v in enumerate(order):
            self.start[v] = place
        self.end = [place + 1 for place in self.start]
        for v in reversed(order[1:]):
            if self.end[v] > self.end[parent[v]]:
                self.end[parent[v]] = self.end[v]

    def is_below(self, u: int, v: int) -> bool:
        return self.start[v] <= self.start[u] < self.end[v]


def check_dominators(case: Case, parent: Sequence[int]) -> Ancestry:
    """Every path from a possible root through non-leaves passes all ancestors of its end.

    By induction: a root has no ancestor, and the tail of an arc is at or below its head's parent.
    """
    n, role = case.graph.n, case.role
    require(len(parent) == n, "each vertex needs one parent")
    case.budget.spend(8 * n)
    tree = Ancestry(parent)
    require(all(parent[root] == n for root in case.roots), "a possible root has a dominator")
    start, end = tree.start, tree.end
    for v, tails in enumerate(case.graph.into):
        if parent[v] != n:  # everything is below the top
            first, last = start[parent[v]], end[parent[v]]
            for u in tails:
                if role[u] != LEAF and not first <= start[u] < last:
                    raise Rejected("an arc bypasses a dominator")
    case.budget.spend(case.graph.m)
    return tree
