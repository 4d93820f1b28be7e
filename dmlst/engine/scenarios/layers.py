"""The layered graph, in which a tree keeps a hop limit: a *copy* is a vertex as a relay at one hop.

The vertices themselves are leaves, which hear the copies of their in-neighbours. A vertex's last
copy also stands for all later hops. So fewer copies give a smaller graph, and a relaxation.
"""

from array import array

from dmlst.engine.core.memory import Arena, Stack
from dmlst.engine.core.state import State
from dmlst.graphs.digraph import Digraph


class Layers:
    """Vertex v has `counts[v]` copies, from the hop `earliest[v]` on. Numbers stop before `end`."""

    def __init__(self, state: State, earliest: "array[int]", counts: "array[int]") -> None:
        assert state.scenarios is not None and state.scenarios.hops is not None
        self.state = state
        self.n, self.limit = state.n - 1, min(state.scenarios.hops, 1 << 29)
        self.tails, self.heads = Stack(), Stack()
        self.arena = Arena()
        self.earliest = self.arena.borrow(earliest)
        self.first_copy = self.arena.ints(self.n + 1)
        self.first_copy[0] = self.n
        for v in range(self.n):
            self.first_copy[v + 1] = self.first_copy[v] + counts[v]
        self.end = self.first_copy[self.n]
        self._add_arcs_of_copies()

    def copy_at(self, v: int, hop: int) -> int:
        return min(self.first_copy[v] + hop - self.earliest[v], self.first_copy[v + 1] - 1)

    def enter(self, tail: int, v: int, hop: int) -> None:
        self.add_arc(tail, v)
        if hop < self.limit and self.first_copy[v] < self.first_copy[v + 1]:
            self.add_arc(tail, self.copy_at(v, hop))

    def add_arc(self, tail: int, head: int) -> None:
        self.tails.push(tail)
        self.heads.push(head)

    def pairs(self) -> "array[int]":
        """Each copy's vertex and hop, in one list."""
        pairs = Stack()
        for v in range(self.n):
            for i in range(self.first_copy[v + 1] - self.first_copy[v]):
                pairs.push(v)
                pairs.push(self.earliest[v] + i)
        return array("i", pairs.to_bytes())

    def graph(self, vertex_count: int) -> Digraph:
        tails, heads = array("i", self.tails.to_bytes()), array("i", self.heads.to_bytes())
        return Digraph(vertex_count, tails, heads)

    def _add_arcs_of_copies(self) -> None:
        start, heads = self.state.out_start, self.state.out_heads
        for u in range(self.n):
            for copy in range(self.first_copy[u], self.first_copy[u + 1]):
                self.add_arc(copy, u)
                for v in heads[start[u] : start[u + 1]]:
                    self.enter(copy, v, self.earliest[u] + copy - self.first_copy[u] + 1)
                self.state.meter.spend(20 * self.state.out_degree(u))
