"""Facts about a graph's relaying sets that the models are built from."""

from collections.abc import Collection, Sequence
from functools import cached_property
from itertools import accumulate
from typing import NamedTuple

from dmlst.errors import InputError
from dmlst.graphs import adjacency
from dmlst.graphs.digraph import Digraph


class Row(NamedTuple):
    """At least so many of the vertices relay."""

    vertices: tuple[int, ...]
    demand: int = 1


class TooLarge(InputError):
    """A complete model would not fit into memory."""


class Problem:
    """A graph of two or more vertices with an out-branching (at `root`, if that is set).

    With plan parts it is any graph, and only its costs and its components are asked for.
    """

    def __init__(
        self,
        graph: Digraph,
        root: int | None,
        costs: Sequence[int] | None = None,
        forbidden: Collection[int] = (),
    ) -> None:
        self.forbidden = set(forbidden)
        self.graph = graph
        self.root = root
        self.has_costs = costs is not None
        self.costs = [1] * graph.vertex_count if costs is None else costs

    def cost_of(self, vertices: Collection[int]) -> int:
        return sum(self.costs[v] for v in vertices)

    def most_relays(self, cost: int) -> int:
        """The size of the largest vertex set that costs no more."""
        return sum(total <= cost for total in accumulate(sorted(self.costs)))

    def mask(self, vertices: Collection[int]) -> bytearray:
        mask = bytearray(self.graph.vertex_count)
        for v in vertices:
            mask[v] = 1
        return mask

    def origin(self, relays: bytearray) -> int:
        """The root, or else a relay that reaches everything through relays if any does."""
        if self.root is not None:
            return self.root
        origins = adjacency.sweep_origins(self.graph.out_start, self.graph.out_heads, relays)
        return origins[-1] if origins else 0

    def forward(self, start: int, relays: bytearray) -> Sequence[int]:
        """Each vertex's parent on a path that leaves only relays, or -1."""
        return adjacency.search(self.graph.out_start, self.graph.out_heads, start, relays)

    def backward(self, end: int, relays: bytearray) -> Sequence[int]:
        """As `forward`, against the arcs; `end` counts as a relay."""
        relays = relays.copy()
        relays[end] = 1
        return adjacency.search(self.graph.in_start, self.graph.in_tails, end, relays)

    def is_relaying(self, relays: bytearray) -> bool:
        return -1 not in self.forward(self.origin(relays), relays)

    @cached_property
    def possible_roots(self) -> Sequence[int]:
        """The vertices that reach all others."""
        if self.root is not None:
            return [self.root]
        everything = self.mask(self.graph.vertices)
        children = self.backward(self.origin(everything), everything)
        return [v for v, child in enumerate(children) if child >= 0]

    @cached_property
    def roots_to_try(self) -> Sequence[int]:
        """Vertices of which one is the root of an optimal tree.

        In a symmetric graph any relay may be the root, and a vertex of least degree has a
        relay as a neighbour, unless it is the only relay. Then the graph is complete, and of its
        vertices we take the dearest, which is no loss.
        """
        if self.root is None and self.graph.is_symmetric:
            successors, costs = self.graph.successors, self.costs
            return successors(
                min(self.graph.vertices, key=lambda v: (len(successors(v)), -costs[v]))
            )
        return self.possible_roots

    def covers(self) -> list[list[int]]:
        """For each vertex a set that holds a relay: its parent or, if it is the root, itself."""
        graph, n = self.graph, self.graph.vertex_count
        covers = [list(graph.predecessors(v)) for v in graph.vertices]
        if self.root is not None:
            covers[self.root] = [self.root]
            return covers
        is_symmetric = graph.is_symmetric
        for v in self.possible_roots:
            # In a symmetric graph, only a root that is the sole relay has none as a neighbour.
            if not is_symmetric or len(covers[v]) == n - 1:
                covers[v].append(v)
        return covers

    @cached_property
    def component(self) -> list[int]:
        """For each vertex, the name of its strong component, by Kosaraju's algorithm."""
        component = [-1] * self.graph.vertex_count
        for first in reversed(self._finishing_order()):
            stack = [first]
            while stack:
                if component[v := stack.pop()] < 0:
                    component[v] = first
                    stack += self.graph.predecessors(v)
        return component

    def parents(self, v: int) -> tuple[list[int], list[int]]:
        """The in-neighbours of v inside its strong component, and those outside it."""
        component, tails = self.component, self.graph.predecessors(v)
        inside = [u for u in tails if component[u] == component[v]]
        return inside, [u for u in tails if component[u] != component[v]]

    def _finishing_order(self) -> list[int]:
        order, seen = [], self.mask(())
        stack = list(self.graph.vertices)
        while stack:
            v = stack.pop()
            if v < 0:
                order.append(~v)
            elif not seen[v]:
                seen[v] = 1
                stack += [~v, *self.graph.successors(v)]
        return order
