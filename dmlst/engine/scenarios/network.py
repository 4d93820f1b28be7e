"""A plan's question in flat arrays, and the hops from or to one vertex."""

from array import array
from collections.abc import Iterable

from dmlst.engine.core.memory import Arena, Ints, Stack
from dmlst.engine.core.pacing import Meter
from dmlst.engine.core.state import State

FAR = 1 << 29  # more hops than any path has
NOBODY = -1


class Network:
    """The starts are the senders, or the made-up vertex, whose own arcs count in `limit`."""

    def __init__(self, state: State, meter: Meter) -> None:
        scenarios = state.scenarios
        assert scenarios is not None
        self.state = state
        self.meter = meter
        self.n = state.n
        self.limit = min(scenarios.hops or state.n, state.n) + (not scenarios.senders)
        self.survive = scenarios.survive
        self.arena = Arena()
        starts = array("i", scenarios.senders or [state.n - 1])
        self.starts, self.start_count = self.arena.borrow(starts), len(starts)
        self.is_target = self.arena.ints(self.n)
        self.is_allowed = self.arena.ints(self.n)
        for v in range(self.n - 1):
            self.is_allowed[v] = True
        for forbidden in scenarios.forbidden:
            self.is_allowed[forbidden] = False
        for target in scenarios.targets:
            self.is_target[target] = True


class Hops:
    """`to[v]` is the fewest arcs between the origin and v with only open vertices in between.

    It is FAR beyond the limit. `via[v]` is v's neighbour on such a path.
    """

    def __init__(self, network: Network, is_forwards: bool) -> None:
        self.network = network
        state = self.network.state
        self.start = state.out_start if is_forwards else state.in_start
        self.ends = state.out_heads if is_forwards else state.in_tails
        self.arena = Arena()
        self.to = self.arena.ints(state.n)
        self.via = self.arena.ints(state.n)
        self.queue = self.arena.ints(state.n + 1)
        self.seen = Stack()  # all that are not FAR, in the order in which they were found
        for v in range(state.n):
            self.to[v] = FAR

    def measure(self, origin: int, is_open: Ints, wanted: int = -1) -> None:
        """Starts afresh. With a wanted vertex, it stops on finding that."""
        for v in self.seen.items[: self.seen.size]:
            self.to[v] = FAR
        self.seen.size = self.to[origin] = 0
        self.seen.push(origin)
        self.pass_on(origin, is_open, wanted)

    def pass_on(self, v: int, is_open: Ints, wanted: int = -1) -> None:
        """Takes note that v has become open."""
        to, queue, start, ends = self.to, self.queue, self.start, self.ends
        self.seen.reserve(self.network.n + 1)
        seen, seen_count = self.seen.items, self.seen.size
        queue[0], done, count, work = v, 0, 1, 20
        while done < count and to[queue[done]] < self.network.limit:
            u = queue[done]
            done += 1
            hop = to[u] + 1
            work += 8 + start[u + 1] - start[u]
            for w in ends[start[u] : start[u + 1]]:
                if hop < to[w]:
                    seen[seen_count], queue[count] = w, w
                    seen_count += to[w] == FAR
                    count += is_open[w]
                    to[w], self.via[w] = hop, u
            if wanted >= 0 and to[wanted] < FAR:
                break
        self.seen.size = seen_count
        self.network.meter.spend(work + 4 * count)


def hops_from(
    state: State, origins: Iterable[int], relays: Iterable[int], is_forwards: bool
) -> "array[int]":
    """The fewest hops from the origins to each vertex, or FAR. Only relays pass anything on."""
    start = state.out_start if is_forwards else state.in_start
    ends = state.out_heads if is_forwards else state.in_tails
    arena, found = Arena(), array("i", [FAR]) * state.n
    hops, is_relay, queue = arena.borrow(found), arena.ints(state.n), arena.ints(state.n)
    for relay in relays:
        is_relay[relay] = True
    done = count = 0
    for origin in set(origins):
        hops[origin], queue[count] = 0, origin
        count += 1
    while done < count:
        u = queue[done]
        done += 1
        for w in ends[start[u] : start[u + is_relay[u]]]:
            if hops[w] == FAR:
                hops[w], queue[count] = hops[u] + 1, w
                count += 1
    state.meter.spend(state.n + state.m)
    return found
