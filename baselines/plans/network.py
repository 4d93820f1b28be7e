"""How the message spreads, and where some relays fall short of a plan."""

from collections.abc import Iterator, Set
from typing import NamedTuple

from dmlst.task import Task


class Start(NamedTuple):
    """Who holds the message at hop 0. Only a sender passes it on without being a relay."""

    holders: frozenset[int]
    sender: int | None = None


class Fault(NamedTuple):
    """A scenario, and the targets that are due in it and do not hear."""

    start: Start
    failed: int | None
    missed: set[int]


class Network:
    """A task with plan parts. `starts` is empty if the root is free."""

    def __init__(self, task: Task) -> None:
        graph = self.graph = task.graph
        self.costs = task.costs or [1] * graph.vertex_count
        self.root, self.survive, self.hop_limit = task.root, task.survive, task.hops
        self.hops = min(task.hops or graph.vertex_count, graph.vertex_count)
        self.out = [set(graph.successors(v)) for v in graph.vertices]
        self.into = [set(graph.predecessors(v)) for v in graph.vertices]
        self.allowed = set(graph.vertices).difference(task.forbidden)
        self.targets = set(graph.vertices).difference(task.optional)
        self.starts = [Start(frozenset([s]), s) for s in task.senders]
        if holders := task.gateways if task.root is None else [task.root]:
            self.starts = [Start(frozenset(holders))]
        self._excused: dict[tuple[Start, int], set[int]] = {}

    def layers(self, start: Start, relays: Set[int]) -> list[set[int]]:
        """The vertices that first hear after 0, 1, ... hops, up to the limit."""
        layers, heard = [set(start.holders)], set(start.holders)
        passing = layers[0] & relays if start.sender is None else layers[0]
        while passing and len(layers) <= self.hops:
            layers.append(set().union(*[self.out[v] for v in passing]) - heard)
            heard |= layers[-1]
            passing = layers[-1] & relays
        return layers

    def heard(self, start: Start, relays: Set[int]) -> set[int]:
        return set().union(*self.layers(start, relays))

    def feeders(self, target: int, relays: Set[int]) -> set[int]:
        """The target, and all that can bring it the message in time, by way of the relays."""
        found = passing = {target}
        for _ in range(self.hops):
            if not (layer := set().union(*[self.into[v] for v in passing]) - found):
                break
            found, passing = found | layer, layer & relays
        return found

    def hears(self, start: Start, target: int, relays: Set[int]) -> bool:
        holders = start.holders & self.feeders(target, relays)
        return any(v in relays or v in (target, start.sender) for v in holders)

    def excused(self, start: Start, failed: int) -> set[int]:
        """The targets that are not due after the failure, as no plan would reach them."""
        if failed == start.sender:
            return self.targets
        if (start, failed) not in self._excused:
            heard = self.heard(start, self.allowed - {failed}) - {failed}
            self._excused[start, failed] = self.targets - heard
        return self._excused[start, failed]

    def faults(self, relays: Set[int], starts: list[Start]) -> Iterator[Fault]:
        """Those without a failure come first. The relays may grow between two of them."""
        for failed in [None, *(sorted(relays) if self.survive else ())]:
            for start in starts:
                missed = self.targets - self.heard(start, relays - {failed})
                if missed and failed is not None:
                    missed -= self.excused(start, failed)
                if missed:
                    yield Fault(start, failed, missed)

    def find_root(self, relays: Set[int], wanted: Set[int]) -> tuple[int | None, list[int]]:
        """A relay that reaches all targets, if any; and targets that rule out those before it."""
        candidates = set(relays)
        missed: list[int] = []
        while candidates:
            root = min(candidates, key=lambda v: (v not in wanted, self.costs[v], v))
            unheard = self.targets - self.heard(Start(frozenset([root])), relays)
            if not unheard:
                return root, missed
            missed.append(min(unheard))
            candidates &= self.feeders(missed[-1], relays)
        return None, missed

    def is_plan(self, relays: Set[int]) -> bool:
        if not self.starts:
            return self.find_root(relays, relays)[0] is not None
        return (self.root is None or self.root in relays) and not any(
            self.faults(relays, self.starts)
        )

    def steps_to_check(self, relay_count: int) -> int:
        """About how many arcs `is_plan` looks at."""
        scenarios = (len(self.starts) or 1) * (1 + self.survive * relay_count)
        return scenarios * (1 + self.graph.arc_count)
