"""A node of the search: which vertices are internal, leaves or free, and which may be the root."""

from array import array
from collections.abc import Iterable
from typing import Any

from cython.cimports.libc import math

from dmlst.engine.core.log import ProofLog
from dmlst.engine.core.memory import Arena, Ints, Stack
from dmlst.engine.core.pacing import Backoff, Dice, Meter
from dmlst.engine.core.scenarios import Scenarios
from dmlst.engine.parameters import DEFAULTS, Parameters
from dmlst.graphs import adjacency, reachability
from dmlst.graphs.digraph import Digraph

MADE_INTERNAL, MADE_LEAF, STRUCK, ALLOWED = range(4)


class State:
    """Starts with every vertex a target, free and a possible root. Each change goes on a trail.

    The root must reach the *needed* vertices: the targets, and those that are internal.
    """

    def __init__(
        self,
        graph: Digraph,
        meter: Meter,
        log: ProofLog,
        costs: "array[int] | None" = None,
        parameters: Parameters = DEFAULTS,
    ) -> None:
        self.parameters = parameters
        self.graph = graph
        self.costs = array("i", [1]) * graph.vertex_count if costs is None else costs
        self.meter = meter
        self.log = log
        self.arena = Arena()
        self.n = self.free_count = self.root_count = graph.vertex_count
        self.m = graph.arc_count
        self.internal_count = self.missed_count = self.internal_cost = 0
        self.optional, self.has_optional = array("i"), False
        self.scenarios: Scenarios | None = None
        self.is_root_free = self.any_relay_may_root = self.is_weighted = False
        self.cost = self.arena.borrow(self.costs)
        self.out_start = self.arena.borrow(graph.out_start)
        self.out_heads = self.arena.borrow(graph.out_heads)
        self.in_start = self.arena.borrow(graph.in_start)
        self.in_tails = self.arena.borrow(graph.in_tails)
        self.is_target = self.arena.ints(self.n)
        self.is_free = self.arena.ints(self.n)
        self.is_internal = self.arena.ints(self.n)
        self.is_leaf = self.arena.ints(self.n)
        self.may_root = self.arena.ints(self.n)
        self.internal_into = self.arena.ints(self.n)  # how many in-neighbours are internal
        self.free_into = self.arena.ints(self.n)
        self.is_reached = self.arena.ints(self.n)
        self.queue = self.arena.ints(self.n)
        self.trail = Stack()
        self.shortest_trail = 0  # since someone last set this
        for v in range(self.n):
            self.is_target[v] = self.is_free[v] = self.may_root[v] = True
            self.free_into[v] = self.in_degree(v)

    def aim(self, optional: Iterable[int], scenarios: Scenarios | None = None) -> None:
        """Says which vertices are no targets, or what else is asked. It comes before `restrict`."""
        self.optional, self.scenarios = array("i", optional), scenarios
        self.has_optional = len(self.optional) > 0
        for v in self.optional:
            self.is_target[v] = False

    def restrict(
        self, internal: Iterable[int], leaves: Iterable[int], roots: Iterable[int] | None
    ) -> None:
        """Sets the question. With `roots` None, any vertex may be the root."""
        self.is_root_free = roots is None
        self.any_relay_may_root = self.is_root_free and self.graph.is_symmetric
        if roots is not None:
            for v in range(self.n):
                self.strike_root(v)
            for root in roots:
                self.allow_root(root)
        for relay in internal:
            self.make_internal(relay)
        for leaf in leaves:
            self.make_leaf(leaf)
        cheapest, dearest = 2**31 - 1, 0
        for v in range(self.n):
            if not self.cost[v] and self.is_target[v]:
                self.make_internal(v)
            elif self.is_free[v]:
                cheapest, dearest = min(cheapest, self.cost[v]), max(dearest, self.cost[v])
        self.is_weighted = cheapest < dearest
        self.settle_root()

    def clone(self, meter: Meter, log: ProofLog, parameters: Parameters | None = None) -> "State":
        twin = State(self.graph, meter, log, self.costs, parameters or self.parameters)
        twin.is_root_free, twin.any_relay_may_root = self.is_root_free, self.any_relay_may_root
        twin.is_weighted = self.is_weighted
        twin.aim(self.optional, self.scenarios)
        twin.copy_from(self, self.trail.size)
        return twin

    def new_dice(self, stream: int) -> Dice:
        """The seed reaches all chance through here. Each stream has draws of its own."""
        return Dice((stream + (self.parameters.seed - 1) * 0x9E3779B97F4A7C15) & 0xFFFFFFFFFFFFFFFF)

    def new_backoff(self) -> Backoff:
        return Backoff(self.parameters.pacing.longest_rest)

    def recipe(self) -> tuple[Any, ...]:
        """What `follow` needs to make a new state of the same graph a clone of this one."""
        flags = self.is_root_free, self.any_relay_may_root, self.is_weighted
        return flags, self.optional, self.scenarios, self.trail.to_bytes()

    def follow(self, recipe: tuple[Any, ...]) -> None:
        flags, optional, scenarios, trail = recipe
        self.is_root_free, self.any_relay_may_root, self.is_weighted = flags
        self.aim(optional, scenarios)
        self.replay(self.arena.borrow(array("i", trail)), len(trail) // 4)

    def internal(self) -> list[int]:
        return [v for v in range(self.n) if self.is_internal[v]]

    def free(self) -> list[int]:
        return [v for v in range(self.n) if self.is_free[v]]

    def non_leaves(self) -> list[int]:
        return [v for v in range(self.n) if not self.is_leaf[v]]

    def roots(self) -> list[int]:
        return [v for v in range(self.n) if self.may_root[v]]

    def tree_of(self, relays: Iterable[int]) -> tuple[int, list[int]] | None:
        """A root from which the relays reach all that is needed, and those that it reaches."""
        graph, numbers = self.graph, self.graph.numbers(relays)
        roots = [v for v in numbers if self.may_root[v]]
        if self.is_root_free:
            passable = adjacency.marks(self.n, numbers)
            roots = [*adjacency.sweep_origins(graph.out_start, graph.out_heads, passable)]
        for root in reversed(roots):
            parents = reachability.grow_tree(graph, root, numbers)[1]
            if not [v for v in range(self.n) if parents[v] < 0 and self.is_needed(v)]:
                return root, [v for v in numbers if parents[v] >= 0]
        return None

    def cost_of(self, vertices: Iterable[int]) -> int:
        return sum(map(self.costs.__getitem__, vertices))

    def typical_cost(self) -> float:
        """The geometric mean of the free vertices' costs: what "one relay" is worth.

        It is raised where costs are widely spread, as an LP would creep towards the dear ones.
        """
        logarithms = total = 0.0
        for v in range(self.n):
            if self.is_free[v] and self.cost[v]:
                if not self.is_weighted:
                    return self.cost[v]
                logarithms += math.log(self.cost[v])
                total += self.cost[v]
        count = max(1, self.free_count)
        typical = max(
            math.exp(logarithms / count), self.parameters.top_lp.least_unit * total / count
        )
        return max(1.0, math.floor(typical))

    def paths_of_two_arcs(self) -> int:
        count = 0
        for v in range(self.n):
            count += self.in_degree(v) * self.out_degree(v)
        return count

    def in_degree(self, v: int) -> int:
        return self.in_start[v + 1] - self.in_start[v]

    def out_degree(self, v: int) -> int:
        return self.out_start[v + 1] - self.out_start[v]

    def is_needed(self, v: int) -> bool:
        return self.is_target[v] | self.is_internal[v] > 0

    def make_internal(self, v: int) -> None:
        if self.is_free[v]:
            self._set_role(v, True, False)
            self.trail.push(4 * v + MADE_INTERNAL)

    def make_leaf(self, v: int) -> None:
        self.strike_root(v)
        self._set_role(v, False, True)
        self.trail.push(4 * v + MADE_LEAF)

    def strike_root(self, v: int) -> None:
        if self.may_root[v]:
            self.may_root[v] = False
            self.root_count -= 1
            self.trail.push(4 * v + STRUCK)

    def allow_root(self, v: int) -> None:
        if not self.may_root[v] and not self.is_leaf[v]:
            self.may_root[v] = True
            self.root_count += 1
            self.trail.push(4 * v + ALLOWED)

    def settle_root(self) -> None:
        """The last possible root is internal. The checker draws this after every step."""
        if self.root_count == 1:
            self.make_internal(self.first_root())

    def first_root(self) -> int:
        v = 0
        while not self.may_root[v]:
            v += 1
        return v

    def sure_cost(self) -> int:
        """The cost of the internal vertices or, if there is none, of the cheapest root."""
        if self.internal_count:
            return self.internal_cost
        cheapest = 2**31 - 1
        for v in range(self.n):
            if self.may_root[v]:
                cheapest = min(cheapest, self.cost[v])
        return cheapest

    def undo_to(self, trail_size: int) -> None:
        self.shortest_trail = min(self.shortest_trail, trail_size)
        while self.trail.size > trail_size:
            entry = self.trail.pop()
            v, change = entry // 4, entry % 4
            if change <= MADE_LEAF:
                self._set_role(v, False, False)
            else:
                self.may_root[v] = change == STRUCK
                self.root_count += 1 if change == STRUCK else -1

    def copy_from(self, other: "State", trail_size: int) -> None:
        """Becomes what the other state was when its trail had that size."""
        self.undo_to(0)
        self.replay(other.trail.items, trail_size)

    def replay(self, trail: Ints, size: int) -> None:
        for entry in trail[:size]:
            v, change = entry // 4, entry % 4
            if change == MADE_INTERNAL:
                self.make_internal(v)
            elif change == MADE_LEAF:
                self.make_leaf(v)
            elif change == STRUCK:
                self.strike_root(v)
            else:
                self.allow_root(v)

    def mark_reached(self) -> None:
        """Finds what the root reaches through internal vertices: nothing, until it is known."""
        for v in range(self.n):
            self.is_reached[v] = False
        done = count = 0
        if self.root_count == 1:
            self.queue[0] = self.first_root()
            self.is_reached[self.queue[0]] = count = 1
        while done < count:
            u = self.queue[done]
            done += 1
            if self.is_internal[u]:
                for w in self.out_heads[self.out_start[u] : self.out_start[u + 1]]:
                    if not self.is_reached[w]:
                        self.is_reached[w] = True
                        self.queue[count] = w
                        count += 1
        self.missed_count = self.n - count
        if self.has_optional and count:
            for v in range(self.n):
                self.missed_count -= not self.is_reached[v] and not self.is_needed(v)
        self.meter.spend(self.n + 4 * count)

    def _set_role(self, v: int, internal: int, leaf: int) -> None:
        free = 1 - internal - leaf
        more_internal, more_free = internal - self.is_internal[v], free - self.is_free[v]
        self.is_internal[v], self.is_leaf[v], self.is_free[v] = internal, leaf, free
        self.internal_count += more_internal
        self.internal_cost += more_internal * self.cost[v]
        self.free_count += more_free
        for w in self.out_heads[self.out_start[v] : self.out_start[v + 1]]:
            self.internal_into[w] += more_internal
            self.free_into[w] += more_free
