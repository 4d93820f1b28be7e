"""The whole question as clauses of polynomial size. Variable v + 1 says that v is a relay.

Each scenario has variables of its own for the relays that hear in it, and under a hop limit one
for each hop. The scenario of a failure needs no condition: if that vertex is no relay, it asks no
more than the one without failure.
"""

from typing import NamedTuple

from baselines.plans.network import Network, Start
from baselines.problem import TooLarge

MOST_LITERALS = 5_000_000  # each takes about 400 bytes in a MILP that is being built


class Connection(NamedTuple):
    """By vertex, variables: an active vertex is reached, through active ones, from a source."""

    active: dict[int, int]
    source: dict[int, int]


class Scenarios:
    """A model has the clauses, the connections, and exactly one of `root` if that is not empty."""

    def __init__(self, network: Network) -> None:
        self._network = network
        depth = 1 if network.hop_limit is None else network.hops
        if network.steps_to_check(len(network.allowed)) * depth > MOST_LITERALS:
            raise TooLarge(f"the question's model would have more than {MOST_LITERALS:,} terms")
        self.variable_count = network.graph.vertex_count
        self.connections: list[Connection] = []
        roots = [network.root] if network.starts else sorted(network.allowed)
        self.root = {v: self.new() for v in roots if v is not None}
        self.clauses = [[-is_root, v + 1] for v, is_root in self.root.items()]
        if not network.starts:
            self._add(dict.fromkeys(network.allowed, 0), set(), network.targets)
        for start in network.starts:
            for failed in [None, *(sorted(network.allowed) if network.survive else ())]:
                self._add_scenario(start, failed)

    def new(self) -> int:
        self.variable_count += 1
        return self.variable_count

    def _add_scenario(self, start: Start, failed: int | None) -> None:
        network = self._network
        due = network.targets - (set() if failed is None else network.excused(start, failed))
        usable = network.allowed - {failed, start.sender}
        layers = network.layers(start, usable)
        first_hop = {v: hop for hop, layer in enumerate(layers) for v in sorted(layer & usable)}
        if due:
            self._add(first_hop, network.heard(start, set()), due)

    def _add(self, first_hop: dict[int, int], told: set[int], due: set[int]) -> None:
        """`first_hop` has the vertices that can pass the message on; the `told` need no relay."""
        if self._network.hop_limit is None:
            active = self._connected(first_hop, told, due)
        else:
            active = self._layered(first_hop, told)
        for target in sorted(due - told):
            self.clauses.append(self._ways_to_hear(target, active))

    def _connected(
        self, first_hop: dict[int, int], told: set[int], due: set[int]
    ) -> dict[int, int]:
        active = {v: v + 1 if v in due or v in told else self._if_relay(v) for v in first_hop}
        source = {v: active[v] for v in active if v in told} if self._network.starts else self.root
        self.clauses += [[-source[v], active[v]] for v in source if source[v] != active[v]]
        self.connections.append(Connection(active, source))
        return active

    def _layered(self, first_hop: dict[int, int], told: set[int]) -> dict[int, int]:
        """The variables for "a relay that hears in time to pass it on", made hop by hop."""
        by_hop: dict[int, int] = {}
        for hop in range(self._network.hops):
            earlier, ready = by_hop, [v for v, first in first_hop.items() if first <= hop]
            by_hop = {v: v + 1 if v in told else self._if_relay(v) for v in ready}
            self.clauses += [
                [-by_hop[v], *self._ways_to_hear(v, earlier)] for v in ready if v not in told
            ]
        return by_hop

    def _if_relay(self, v: int) -> int:
        self.clauses.append([-self.new(), v + 1])
        return self.variable_count

    def _ways_to_hear(self, v: int, active: dict[int, int]) -> list[int]:
        as_root = [self.root[v]] if v in self.root else []
        return as_root + [active[u] for u in self._network.graph.predecessors(v) if u in active]
