"""What a plan must do, and whether a set of relays does it. No method may use this: it checks them.

A set of vertices is given as *marks*: a byte for each vertex, which is 1 for a member.
"""

from array import array
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple, Self

from dmlst.graphs import adjacency, flooding, losses, reachability
from dmlst.graphs.digraph import Digraph
from dmlst.graphs.flooding import NEVER, NOBODY

# A free root is chosen among all relays if these rounds settle it, or those that this many arcs
# allow. More would find the shallowest root more often in huge graphs, and take longer.
FEWEST_ROUNDS, ARCS_FOR_ROUNDS = 6, 50_000_000


class Stopped(Exception):
    """The time ran out before it was known what the question is about."""


class Fault(NamedTuple):
    """A scenario, and the targets that are due in it and do not hear. Both may be `NOBODY`."""

    sender: int
    failed: int
    missed: list[int]


class Broadcast(NamedTuple):
    """The scenarios of a question. A free root must be fixed by `rooted` before they are run."""

    graph: Digraph
    targets: bytearray
    allowed: bytearray
    root: int | None = None
    gateways: Sequence[int] = ()
    senders: Sequence[int] = ()
    hops: int | None = None
    survive: bool = False

    @classmethod
    def spanning(cls, graph: Digraph, root: int | None) -> Self:
        """That of the plain question."""
        everything = reachability.everything(graph)
        return cls(graph, everything, everything, root)

    @property
    def has_root(self) -> bool:
        return not (self.gateways or self.senders)

    @property
    def has_free_root(self) -> bool:
        return self.has_root and self.root is None

    @property
    def has_one_scenario(self) -> bool:
        return len(self.senders) <= 1 and not self.survive

    @property
    def limit(self) -> int:
        """The hop limit, or one that no path can exceed."""
        return min(self.hops or NEVER, self.graph.vertex_count)

    def marks(self, vertices: Iterable[int]) -> bytearray:
        return adjacency.marks(self.graph.vertex_count, self.graph.numbers(vertices))

    def rooted(
        self, relays: bytearray, rounds: int | None = None, should_stop: Callable[[], bool] = bool
    ) -> Self:
        """With the relay as free root that makes the tree shallowest. There must be a relay.

        Whatever the rounds, a root that keeps the hop limit is found if there is one.
        """
        if not self.has_free_root:
            return self
        graph, first = self.graph, reachability.likely_root(self.graph, relays)
        if rounds is None:
            rounds = max(FEWEST_ROUNDS, ARCS_FOR_ROUNDS // (graph.vertex_count + graph.arc_count))
        found = flooding.shallowest_root(
            graph, relays, self.targets, first, self.limit, rounds, should_stop
        )
        if found is None:
            raise Stopped
        return type(self)(graph, self.targets, self.allowed, found[0], (), (), self.hops)

    def centred(self, relays: bytearray) -> Self:
        """With a relay as the only start that a few rounds find central, whatever the hop limit."""
        graph, first = self.graph, reachability.likely_root(self.graph, relays)
        found = flooding.shallowest_root(graph, relays, self.targets, first, NEVER, FEWEST_ROUNDS)
        assert found is not None
        return self._replace(root=found[0], gateways=(), senders=())

    def flood(
        self, relays: bytearray, sender: int = NOBODY, limit: int | None = None
    ) -> "flooding.Flood":
        """Parents, hops and the order of hearing. With senders, by default from the first."""
        if self.senders and sender == NOBODY:
            sender = self.senders[0]
        start, heads, origins = self.graph.out_start, self.graph.out_heads, self._origins(sender)
        return flooding.flood(start, heads, relays, origins, sender, limit or self.limit)

    def missed(self, relays: bytearray, sender: int = NOBODY) -> list[int]:
        return flooding.missed(self.flood(relays, sender)[1], self.targets)

    def most_hops(self, relays: bytearray) -> int:
        """The hops to the farthest target from any start, whatever the limit; or `NEVER`."""
        most = 0
        for ceiling, sender in self._starts_by_ceiling(relays):
            if ceiling <= most:
                break
            hops = self.flood(relays, sender, NEVER)[1]
            most = max(most, flooding.most_hops(hops, self.targets))
        return most

    def is_plan(self, relays: bytearray) -> bool:
        """Whether these allowed vertices serve every scenario."""
        if self.has_root and not (1 in relays if self.root is None else relays[self.root]):
            return False
        return next(self.rooted(relays, rounds=0).faults(relays), None) is None

    def faults(self, relays: bytearray) -> Iterator[Fault]:
        """Those in which nothing fails or, if there are none, those in which a relay does."""
        is_sound = True
        for fault in self.faults_without_failure(relays):
            is_sound = False
            yield fault
        if not (is_sound and self.survive):
            return
        for sender in self.senders or [NOBODY]:
            # Fewer relays lose no less, so equal numbers of losses mean equal sets.
            ours, unavoidable = self._losses(relays, sender), self._losses(self.allowed, sender)
            for failed in losses.unequal(ours, unavoidable, relays):
                missed = set(_lost(ours, failed)).difference(_lost(unavoidable, failed))
                yield Fault(sender, failed, sorted(missed))

    def faults_without_failure(self, relays: bytearray) -> Iterator[Fault]:
        enough = NEVER - 1 if self.hops is None else self.limit
        unsure = [sender for ceiling, sender in self._starts_by_ceiling(relays) if ceiling > enough]
        for sender in sorted(unsure):
            if missed := self.missed(relays, sender):
                yield Fault(sender, NOBODY, missed)

    def failures(self, relays: bytearray) -> "losses.Losses":
        """For each relay, the targets that stop hearing some start when it fails."""
        if not self.senders:
            return self._losses(relays, NOBODY)
        n, listed = self.graph.vertex_count, adjacency.marked(relays)
        table = bytearray(n * len(listed))
        for sender in self.senders:
            losses.enter(table, self._losses(relays, sender), listed, sender)
        order, begin, end = array("i"), adjacency.filled(n), adjacency.filled(n)
        for row, v in enumerate(listed):
            begin[v] = len(order)
            order += adjacency.marked(table[row * n : (row + 1) * n])
            end[v] = len(order)
        return order, begin, end

    def _origins(self, sender: int) -> "array[int]":
        if self.root is not None:
            return array("i", [self.root])
        assert not self.has_free_root
        return array("i", self.gateways or [sender])

    def _losses(self, relays: bytearray, sender: int) -> "losses.Losses":
        passing, origins = relays[:], self._origins(sender)
        if sender != NOBODY:
            passing[sender] = 1
        if self.limit >= passing.count(1):  # no path through them is longer
            return losses.without_limit(self.graph, passing, origins, self.targets)
        return losses.within_limit(self.graph, passing, origins, self.targets, self.limit)

    def _starts_by_ceiling(self, relays: bytearray) -> list[tuple[int, int]]:
        """Each start with hops that it does not exceed, the most first.

        A sender needs no more than the way over a central relay, which spares most searches.
        """
        if len(self.senders) <= FEWEST_ROUNDS or 1 not in relays:
            return [(NEVER, sender) for sender in self.senders or [NOBODY]]
        graph, central = self.graph, self.centred(relays)
        hub, radius = central.root, central.most_hops(relays)
        assert hub is not None
        origins = array("i", [hub])
        to_hub = flooding.flood(graph.in_start, graph.in_tails, relays, origins, hub, NEVER)[1]
        return sorted(((min(NEVER, to_hub[s] + radius), s) for s in self.senders), reverse=True)


def _lost(found: "losses.Losses", failed: int) -> "array[int]":
    order, begin, end = found
    return order[begin[failed] : end[failed]]
