"""The step that turns a case about plans into a case about trees, for one start and no failure."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import pairwise

from certify.budget import words_of_graph
from certify.case import FREE, INTERNAL, LEAF, Case
from certify.graph import Graph
from certify.network import Network
from certify.tree import require

WORK_PER_VERTEX, WORK_PER_ARC = 16, 4


def translate(network: Network, case: Case, s: int, copies: Sequence[tuple[int, int]]) -> Case:
    """A case at the tree level that has a solution if this one has a plan (but see below).

    Take the plan's breadth-first tree from the start. Its vertices with children are relaying, and
    cost no more. With copies, give each of them the copy that its parent's copy enters. That
    copy's hop is never later than the vertex's own, so the limit cuts no arc of the tree.
    """
    question, n = network.question, network.graph.n
    require(s == n or s in network.starts, "no such start")
    passing = case.non_leaves(range(n)) - {s}
    cost = [0 if case.role[v] == INTERNAL else case.graph.cost[v] for v in range(n)]
    shape = _Layers(network, passing, cost, copies) if copies else _Plain(network, passing, cost)
    targets = set(network.targets)
    if question.gateways or s != n:
        if question.gateways:
            heads = shape.entered(question.gateways, 0)
        else:
            heads = [s, *shape.entered(network.graph.out[s], 1)]
        roots = {shape.add_root(heads)}
        targets.update(roots, heads)
    else:
        roots = set(map(shape.first_copy, passing if question.root is None else [question.root]))
    role = shape.role
    for v in targets:
        if role[v] == FREE and not shape.cost[v]:
            role[v] = INTERNAL
    graph = Graph(shape.into, shape.cost, set(range(len(role))) - targets)
    case.budget.spend(WORK_PER_VERTEX * graph.n + WORK_PER_ARC * graph.m)
    return Case(graph, role, roots, case.goal - case.internal_cost(), case.budget)


def without_relaying_senders(network: Network, case: Case, s: int) -> bool:
    """Whether the case is still open when its translation is closed; it is then narrowed.

    With senders and s = n, the root is free. That covers just the plans that hold a sender.
    """
    senders = network.question.senders
    if not senders or s != network.graph.n or any(case.role[v] == INTERNAL for v in senders):
        return False
    for v in senders:
        case.decide(v, LEAF)
    return True


class _Plain:
    """The graph with the arcs out of the passing vertices. It knows no hops."""

    def __init__(self, network: Network, passing: set[int], cost: list[int]) -> None:
        self.into = [[u for u in tails if u in passing] for tails in network.graph.into]
        self.role = bytearray(FREE if v in passing else LEAF for v in range(len(cost)))
        self.cost = cost

    def entered(self, vertices: Iterable[int], hop: int) -> list[int]:
        """The heads of the arcs that bring the message to these vertices at this hop."""
        return list(vertices)

    def first_copy(self, v: int) -> int:
        return v

    def add_root(self, heads: Iterable[int]) -> int:
        root = len(self.into)
        self.into.append([])
        self.role.append(FREE)
        self.cost.append(0)
        for v in heads:
            self.into[v].append(root)
        return root


class _Layers(_Plain):
    """The vertices only hear. The copy (v, h) relays for v, as if v had heard at hop h."""

    def __init__(
        self,
        network: Network,
        passing: set[int],
        cost: list[int],
        copies: Sequence[tuple[int, int]],
    ) -> None:
        n, out, budget = network.graph.n, network.graph.out, network.budget
        self._passing, self._limit = passing, network.question.hops or 0
        require(all(a < b for a, b in pairwise(copies)), "the copies are repeated or unsorted")
        require(all(v in passing for v, _ in copies), "a copied vertex passes nothing on")
        require(all(h < self._limit for _, h in copies), "a copy is not below a hop limit")
        # The graph can be far larger than the record, so ask the budget before it is built.
        words = words_of_graph(len(copies), sum([2 * len(out[v]) for v, _ in copies]))
        budget.hold(words)
        budget.release(words)
        self._hops: dict[int, list[int]] = defaultdict(list)
        self._first: dict[int, int] = {}
        for number, (v, h) in enumerate(copies, n):
            self._hops[v].append(h)
            self._first.setdefault(v, number)
        self.role = bytearray([LEAF] * n + [FREE] * len(copies))
        self.cost = [0] * n + [cost[v] for v, _ in copies]
        self.into = [[] for _ in self.role]
        for number, (u, h) in enumerate(copies, n):
            for head in [u, *self.entered(out[u], h + 1)]:
                self.into[head].append(number)

    def entered(self, vertices: Iterable[int], hop: int) -> list[int]:
        heads = list(vertices)
        if hop < self._limit:
            heads += [self._copy(v, hop) for v in heads if v in self._passing]
        return heads

    def first_copy(self, v: int) -> int:
        return self._copy(v, 0)

    def _copy(self, v: int, hop: int) -> int:
        """The latest copy of v that is not later than the hop."""
        count = bisect_right(self._hops[v], hop)
        require(count, "a vertex lacks a copy that is early enough")
        return self._first[v] + count - 1
