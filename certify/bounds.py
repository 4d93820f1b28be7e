"""The two steps that count relays: the Lagrangian bound, and enumeration."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import count

from certify.case import FREE, INTERNAL, LEAF, Case, Graph
from certify.tree import require

LARGEST_ENUMERATED_GRAPH, LARGEST_BUDGET, MOST_ENUMERATION_NODES = 512, 24, 1_100_000


class Row:
    """The root is one of `roots`, or relays take one of the `entries`: vertices, or parent arcs.

    A parent row asks for this only if its `debit` is the parent arc of a relay.
    """

    def __init__(self, graph: Graph, kind: str, named: Sequence[int]) -> None:
        require(named and max(named) < graph.n, "the row needs vertices of the graph")
        n, into, members = graph.n, graph.into, set(named)
        self.kind, self.witness, self.roots = kind, named[0], members
        if kind == "VERTEX_ROW":
            self.entries = list({u for v in members for u in into[v]} - members)
            self.roots = members.union(self.entries)
        elif kind == "ARC_ROW":
            self.entries = [u * n + v for v in members for u in into[v] if u not in members]
            self.parents_outside = set(into[self.witness]) - members
        else:
            v, u = named
            self.entries = [t * n + u for t in into[u] if t != v and v not in graph.out[t]]
            self.roots, self.debit = {u}, u * n + v
        self.size = 16 + len(self.entries) + len(self.roots)


def bound(case: Case, scale: int, multipliers: Iterable[tuple[Row, int]]) -> None:
    """Strikes every root, and fixes every vertex, whose other choice would reach the goal."""
    require(scale > 0 and case.roots, "the bound needs a scale and a possible root")
    n, role, total = case.graph.n, case.role, 0
    load, heaviest_arc, root_load = [0] * n, [0] * n, dict.fromkeys(case.roots, 0)
    arc_load: defaultdict[int, int] = defaultdict(int)
    for row, u in multipliers:
        for root in row.roots & case.roots:
            root_load[root] += u
        loads = load if row.kind == "VERTEX_ROW" else arc_load
        for entry in row.entries:
            loads[entry] += u
        if row.kind == "ARC_ROW" and role[row.witness] != INTERNAL:
            require(not case.non_leaves(row.parents_outside), "the row's set need not hold a relay")
        if row.kind == "PARENT_ROW":
            arc_load[row.debit] -= u
        total += 0 if row.kind == "PARENT_ROW" else u
    for arc, amount in arc_load.items():
        if amount > heaviest_arc[arc % n] and role[arc // n] != LEAF:
            heaviest_arc[arc % n] = amount
    surplus = [a + b - scale for a, b in zip(load, heaviest_arc, strict=True)]
    excess = [
        s * (role[v] == INTERNAL or (role[v] == FREE and s > 0)) for v, s in enumerate(surplus)
    ]
    room = (case.goal - 1) * scale - total + sum(excess)
    slack = {root: room + root_load[root] - scale - excess[root] for root in case.roots}
    case.roots = {root for root in slack if slack[root] >= 0}
    most_slack = max(slack.values())
    for v in range(n if case.roots else 0):
        if role[v] == FREE and abs(surplus[v]) > most_slack and (excess[v] or v not in case.roots):
            role[v] = INTERNAL if excess[v] else LEAF


def enumerate_all(case: Case) -> None:
    """Rejects unless no choice of free vertices gives a relaying set below the goal."""
    graph, roots, internal = case.graph, case.roots, case.having(INTERNAL)
    allowed, nodes = case.goal - 1 - len(internal), count()
    require(graph.n <= LARGEST_ENUMERATED_GRAPH and 0 <= allowed <= LARGEST_BUDGET, "out of range")
    out, into = graph.masks

    def refute(relays: list[int], free: list[int], needy: int, budget: int, spare: bool) -> None:
        """`needy` has a bit for each vertex without a parent; if `spare`, one may be the root."""
        require(next(nodes) < MOST_ENUMERATION_NODES, "the enumeration is too long")
        if not needy:
            chosen = internal.union(relays)
            spans = any(len(graph.reach(root, chosen)) == graph.n for root in roots & chosen)
            require(not budget and not spans, "the enumeration does not rule out a better tree")
            return
        gains = [(out[v] & needy).bit_count() for v in free] if budget else []
        best = [*sorted(gains, reverse=True), *[0] * budget][:budget]
        slack = sum(best) + spare - needy.bit_count()
        if slack < 0:
            return
        gain = {v: g for v, g in zip(free, gains, strict=False) if g >= best[-1] - slack}
        live = sum(1 << v for v in gain)
        rows = [w for w in range(graph.n) if needy >> w & 1]
        w = min(rows, key=lambda w: (into[w] & live).bit_count())
        for v in sorted((v for v in gain if into[w] >> v & 1), key=lambda v: -gain[v]):
            del gain[v]
            refute([*relays, v], list(gain), needy & ~out[v], budget - 1, spare)
        if spare and w in roots and (w in internal or w in relays):
            refute(relays, list(gain), needy ^ 1 << w, budget, False)
        elif spare and w in roots and w in gain:
            del gain[w]
            refute([*relays, w], list(gain), needy & ~out[w] ^ 1 << w, budget - 1, False)

    needy = {v for v in range(graph.n) if internal.isdisjoint(graph.into[v]) and {v} != roots}
    refute([], sorted(case.having(FREE)), sum(1 << v for v in needy), allowed, len(roots) > 1)
