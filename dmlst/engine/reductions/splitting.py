"""Cuts a reduced state into parts that can be solved apart, each as a small graph of its own.

Arcs from leaves, and arcs back into a dominator of their tail, carry nothing. Without them
the blocks behind cut vertices and dominators become strong components of their own. Two
components depend on each other only if a vertex of one may need a free vertex of the other.
"""

from array import array
from collections.abc import Hashable
from typing import NamedTuple

from cython.cimports.dmlst.engine.reductions.components import strong_components

from dmlst.engine.core.memory import Arena, Stack
from dmlst.engine.core.state import State
from dmlst.engine.reductions.components import Unions
from dmlst.engine.reductions.dominators import Dominators
from dmlst.graphs.digraph import Digraph


class Quotient(NamedTuple):
    """A part's graph. Vertex 0 stands for all outside the part, and `numbers` maps the rest."""

    graph: Digraph
    numbers: list[int]
    internal: list[int]
    leaves: list[int]
    roots: list[int]
    costs: "array[int]"
    optional: list[int]

    def key(self) -> Hashable:
        arcs = self.graph.out_start.tobytes(), self.graph.out_heads.tobytes()
        return (
            arcs,
            frozenset(self.internal),
            tuple(self.leaves),
            tuple(self.roots),
            self.costs.tobytes(),
            tuple(self.optional),
        )


class Splitter:
    def __init__(self, state: State) -> None:
        self.state = state
        self.arena = Arena()
        self.dominators = Dominators(state.n)
        self.parts = Unions(state.n)
        self.classes = Unions(state.n)  # the relays that become one vertex
        self.is_useful = self.arena.ints(state.m)
        self.number = self.arena.ints(state.n)
        self.state.mark_reached()
        self.dominators.compute(state)
        self._mark_useful_arcs()
        self._join_dependent_vertices()
        self._merge_relays()

    def dominator_tree(self) -> list[int]:
        return [self.dominators.parent[v] for v in range(self.state.n)]

    def groups(self) -> list[list[int]]:
        """The vertices of each part that has a free one."""
        groups: dict[int, list[int]] = {}
        for v in range(self.state.n):
            if self.state.is_free[v] and self.parts.find(v) not in groups:
                groups[self.parts.find(v)] = []
        for v in range(self.state.n):
            if self.parts.find(v) in groups:
                groups[self.parts.find(v)].append(v)
        return list(groups.values())

    def free_among(self, members: list[int]) -> list[int]:
        return [v for v in members if self.state.is_free[v]]

    def class_count(self, members: list[int]) -> int:
        count = 0
        for v in members:
            count += self.classes.find(v) == v
        return count

    def quotient(self, members: list[int]) -> Quotient:
        count, part = 1, self.parts.find(members[0])
        for v in members:  # a class is named by its lowest member, which comes first
            is_first = self.classes.find(v) == v
            self.number[v] = count if is_first else self.number[self.classes.find(v)]
            count += is_first
        fed = {self.number[v] for v in members if self._has_arc_from_outside(v, part)}
        roots = sorted({self.number[v] for v in members if self.state.may_root[v]})
        tails, heads = Stack(), Stack()
        for v in members:
            if self.number[v] not in fed:
                self._push_arcs_into(v, tails, heads)
        tail_array, head_array = array("i", tails.to_bytes()), array("i", heads.to_bytes())
        tail_array.extend([0] * len(fed) + roots)
        head_array.extend([*fed] + [0] * len(roots))
        self.state.meter.spend(100 * len(members) + 20 * len(tail_array))
        costs = array("i", [1]) * count
        for v in members:
            if not self.state.is_internal[v]:
                costs[self.number[v]] = self.state.cost[v]
        return Quotient(
            Digraph(count, tail_array, head_array),
            [self.number[v] for v in members],
            [0, *{self.number[v] for v in members if self.state.is_internal[v]}],
            [self.number[v] for v in members if self.state.is_leaf[v]],
            roots or [0],
            costs,
            [self.number[v] for v in members if not self.state.is_needed(v)],
        )

    def _push_arcs_into(self, v: int, tails: Stack, heads: Stack) -> None:
        for arc in range(self.state.in_start[v], self.state.in_start[v + 1]):
            if self.is_useful[arc]:
                tails.push(self.number[self.state.in_tails[arc]])
                heads.push(self.number[v])

    def _has_arc_from_outside(self, v: int, part: int) -> bool:
        for arc in range(self.state.in_start[v], self.state.in_start[v + 1]):
            if self.is_useful[arc] and self.parts.find(self.state.in_tails[arc]) != part:
                return True
        return False

    def _mark_useful_arcs(self) -> None:
        n, parent, order = self.state.n, self.dominators.parent, self.dominators.order
        # A vertex dominates those whose place is in the `size` places from its own.
        size, place, next_place = self.arena.ints(n + 1), self.arena.ints(n), self.arena.ints(n + 1)
        for i in range(self.dominators.count - 1, 0, -1):
            size[order[i]] += 1
            size[parent[order[i]]] += size[order[i]]
        for v in order[1 : self.dominators.count]:
            place[v] = next_place[parent[v]]
            next_place[parent[v]] += size[v]
            next_place[v] = place[v] + 1
        for v in range(n):
            matters = self.state.is_target[v] or not self.state.is_leaf[v]
            for arc in range(self.state.in_start[v], self.state.in_start[v + 1]):
                u = self.state.in_tails[arc]
                goes_back = place[v] <= place[u] < place[v] + size[v]
                self.is_useful[arc] = not goes_back and not self.state.is_leaf[u] and matters

    def _join_dependent_vertices(self) -> None:
        start, tails = self.state.in_start, self.state.in_tails
        is_needed = self.arena.ints(self.state.m)
        for v in range(self.state.n):
            for arc in range(start[v], start[v + 1]):
                is_needed[arc] = self.is_useful[arc] and not self.state.is_reached[v]
        component = strong_components(self.state, is_needed, self.arena)
        first_root = self.state.first_root()
        for v in range(self.state.n):
            is_fed = False  # by a relay upstream, which every solution reaches without v
            for arc in range(start[v], start[v + 1]):
                u = tails[arc]
                if is_needed[arc] and self.state.is_internal[u] and component[u] != component[v]:
                    is_fed = True
            for arc in range(start[v], start[v + 1]):
                if is_needed[arc] and not is_fed:
                    self.parts.join(tails[arc], v)
            if self.state.may_root[v]:
                self.parts.join(first_root, v)

    def _merge_relays(self) -> None:
        """Relays that reach each other are one, as are a relay and its dominating parent."""
        start, tails = self.state.in_start, self.state.in_tails
        joins_relays = self.arena.ints(self.state.m)
        for v in range(self.state.n):
            for arc in range(start[v], start[v + 1]):
                u = tails[arc]
                if self.state.is_internal[u] and self.state.is_internal[v] and self.is_useful[arc]:
                    joins_relays[arc] = self.parts.find(u) == self.parts.find(v)
                    if joins_relays[arc] and self.dominators.parent[v] == u:
                        self.classes.join(u, v)
        component = strong_components(self.state, joins_relays, self.arena)
        for v in range(self.state.n):
            self.classes.join(v, component[v])
