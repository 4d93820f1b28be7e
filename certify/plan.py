"""Checks that some relays are a plan: that they do all that a question with plan parts asks."""

from collections import defaultdict
from collections.abc import Set
from heapq import heapify, heappop, heappush

from certify.network import Network, Start
from certify.tree import Rejected, require


def check_plan(network: Network, relays: Set[int], root: int | None) -> None:
    """Raises `Rejected` at the first fault. `root` is None with gateways or senders."""
    question, labels = network.question, network.question.labels
    if forbidden := relays - network.allowed:
        raise Rejected(f"{labels[min(forbidden)]!a} is forbidden to relay")
    if lacking := set(question.required) - relays:
        raise Rejected(f"the required vertex {labels[min(lacking)]!a} is no relay")
    starts = list(network.starts.values())
    if not question.gateways and not question.senders:
        if root is None or root not in relays:
            raise Rejected("the root is no relay")
        require(question.root in (None, root), "the plan has another root")
        starts = [Start(frozenset([root]))]
    for start in starts:
        source = "" if start.sender is None else f" from {labels[start.sender]!a}"
        if missed := network.targets - network.heard(start, relays):
            in_time = "" if question.hops is None else " within the hop limit"
            raise Rejected(f"the target {labels[min(missed)]!a} is not reached{source}{in_time}")
        if question.survive and (weak := _weak_relay(network, start, relays)) is not None:
            raise Rejected(f"if {labels[weak]!a} fails, a target is needlessly cut off{source}")


def _weak_relay(network: Network, start: Start, relays: Set[int]) -> int | None:
    """A relay whose failure cuts off a target that all allowed vertices would still reach."""
    forest = _Forest(network, start, relays)
    for failed in sorted(forest.children.keys() - {start.sender}):
        missed = forest.cut_off_by(failed) & network.targets
        if missed and network.any_hears(start, missed, {failed}):
            return failed
    return None


class _Forest:
    """Shortest paths of the message through the relays.

    A failure delays only the vertices below the failed one, so only they are searched again.
    """

    def __init__(self, network: Network, start: Start, relays: Set[int]) -> None:
        self._network = network
        self._hop: dict[int, int] = {}  # of each vertex that hears and passes on
        self.children: dict[int, list[int]] = defaultdict(list)
        for hop, layer in enumerate(network.layers(start, relays)):
            for v in layer if hop else ():
                parent = next(u for u in network.graph.into[v] if self._hop.get(u) == hop - 1)
                self.children[parent].append(v)
            self._hop |= {v: hop for v in layer if v in relays or v == start.sender}

    def cut_off_by(self, failed: int) -> set[int]:
        """The other vertices that no longer hear in time."""
        graph, hop_of = self._network.graph, self._hop
        below = list(self.children[failed])
        for v in below:
            below += self.children.get(v, ())
        missed = set(below)
        self._network.budget.spend(sum([len(graph.into[v]) + len(graph.out[v]) for v in below]))
        offers = [
            (hop_of[u] + 1, v)
            for v in below
            for u in graph.into[v]
            if u in hop_of and u not in missed and u != failed
        ]
        heapify(offers)
        while offers and missed:
            hop, v = heappop(offers)
            if hop <= self._network.hops and v in missed:
                missed.remove(v)
                for w in graph.out[v] & missed if v in hop_of else ():
                    heappush(offers, (hop + 1, w))
        return missed
