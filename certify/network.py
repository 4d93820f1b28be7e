"""A question with plan parts: who must hear the message, and how it spreads."""

from collections.abc import Collection, Iterator, Sequence, Set
from typing import NamedTuple

from certify.budget import Budget
from certify.graph import Graph
from certify.question import Question
from certify.reach import first_widest
from certify.tree import require

Neighbours = Sequence[Collection[int]]
WORK_PER_LAYER = 10


class Start(NamedTuple):
    """The holders have the message at hop 0. They pass it on only as relays, but for a sender."""

    holders: frozenset[int]
    sender: int | None = None


class Network:
    """The whole graph of the question, in which required vertices cost 0.

    Attributes
    ----------
    paid
        What the required vertices cost.
    allowed
        The vertices that may relay.
    targets, unreached
        The vertices that must hear, and those that need not only because of `reachable`.
    hops
        The limit, or a number that no shortest path exceeds.
    starts
        Each sender's start under its number, or the one start under n; none with a free root.
    """

    def __init__(self, question: Question, budget: Budget) -> None:
        question.check_parts_fit()
        self.question, self.budget = question, budget
        cost, self.paid = question.costs_beyond_required()
        self.graph = Graph(question.into, cost)
        n = self.graph.n
        self.allowed = set(range(n)).difference(question.forbidden)
        self.targets = set(range(n)).difference(question.optional)
        self.hops = question.hops or n
        self.starts = {s: Start(frozenset([s]), s) for s in question.senders}
        if question.gateways:
            self.starts[n] = Start(frozenset(question.gateways))
        elif question.root is not None:
            self.starts[n] = Start(frozenset([question.root]))
        self.unreached: Sequence[int] = ()
        if question.reachable:
            reached = self._reachable_targets()
            require(reached.issuperset(question.required), "a required vertex is not reachable")
            self.targets, self.unreached = reached, sorted(self.targets - reached)

    def layers(self, start: Start, relays: Set[int]) -> Iterator[set[int]]:
        """The vertices that first hear the message after 0, 1, ... hops, up to the limit."""
        layer, heard = set(start.holders), set(start.holders)
        yield layer
        passing = layer & relays if start.sender is None else layer
        for _ in range(self.hops):
            layer = self._ends(self.graph.out, passing) - heard
            if not layer:
                return
            yield layer
            heard |= layer
            passing = layer & relays

    def heard(self, start: Start, relays: Set[int]) -> set[int]:
        return set().union(*self.layers(start, relays))

    def any_hears(self, start: Start, listeners: set[int], silent: Set[int]) -> bool:
        """Whether some listener hears in time, when all allowed vertices relay but the silent.

        It searches from both ends, always on the side with fewer vertices in front, and so stays
        local if the silent vertices lie near either one.
        """
        if not listeners.isdisjoint(start.holders):
            return True
        forward = set(start.holders)
        self.budget.spend(len(forward))
        if start.sender is None:
            forward = (forward & self.allowed) - silent
        sides: list[tuple[set[int], set[int], Neighbours]] = [
            (forward, set(forward), self.graph.out),
            (listeners, set(listeners), self.graph.into),
        ]
        for _ in range(self.hops):
            sides.sort(key=lambda side: len(side[0]))
            (front, seen, neighbours), seen_by_other = sides[0], sides[1][1]
            front = self._ends(neighbours, front) - seen
            if not front.isdisjoint(seen_by_other):
                return True
            front = (front & self.allowed) - silent
            if not front:
                break
            seen |= front
            sides[0] = front, seen, neighbours
        return False

    def _ends(self, neighbours: Neighbours, front: Set[int]) -> set[int]:
        lists = [neighbours[v] for v in front]
        self.budget.spend(WORK_PER_LAYER + len(lists) + sum(map(len, lists)))
        return set().union(*lists)

    def _reachable_targets(self) -> set[int]:
        if self.starts:
            reached = self.targets
            for start in self.starts.values():
                reached = reached & self.heard(start, self.allowed)
            return reached
        widest: set[int] = set()
        for root in self._roots_to_try():
            reached = self.targets & self.heard(Start(frozenset([root])), self.allowed)
            widest = max(widest, reached, key=len)
            if len(widest) == len(self.targets):
                break
        return widest

    def _roots_to_try(self) -> list[int]:
        """Ascending vertices, among which is the lowest allowed one that reaches the most."""
        if self.question.hops is not None or not self.allowed:
            return sorted(self.allowed)
        into = [[u for u in tails if u in self.allowed] for tails in self.graph.into]
        graph = Graph(into, self.graph.cost, set(self.question.optional))
        return [first_widest(graph, self.allowed, self.budget)]
