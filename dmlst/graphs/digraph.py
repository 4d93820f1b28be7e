"""The integer graph that methods work on."""

from array import array
from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property

from dmlst.graphs import adjacency

_NEGATED = bytes.maketrans(b"\0\1", b"\1\0")


class Digraph:
    """A digraph on the vertices 0 to n - 1, without loops or repeated arcs.

    >>> graph = Digraph.from_arcs(3, [(0, 2), (0, 1), (0, 1), (2, 2)])
    >>> list(graph.successors(0)), graph.arc_count
    ([1, 2], 2)
    """

    def __init__(self, vertex_count: int, tails: "array[int]", heads: "array[int]") -> None:
        if len(tails) != len(heads):
            raise ValueError("every arc needs a tail and a head")
        if not all(adjacency.all_below(vertex_count, ends) for ends in (tails, heads)):
            raise ValueError(f"arcs must join vertices from 0 to {vertex_count - 1}")
        self._adopt(*adjacency.group(vertex_count, tails, heads))

    def _adopt(self, start: "array[int]", heads: "array[int]") -> None:
        del heads[adjacency.tidy(start, heads) :]
        self.vertex_count = len(start) - 1
        self.out_start, self.out_heads = start, heads

    @classmethod
    def _from_adjacency(cls, start: "array[int]", heads: "array[int]") -> "Digraph":
        graph = cls.__new__(cls)
        graph._adopt(start, heads)
        return graph

    @classmethod
    def from_arcs(cls, vertex_count: int, arcs: Iterable[tuple[int, int]]) -> "Digraph":
        ends = array("i", [end for arc in arcs for end in arc])
        return cls(vertex_count, ends[::2], ends[1::2])

    @cached_property
    def _reversed(self) -> "adjacency.Adjacency":
        """Made on first use: a large graph as it was read is often only walked forwards."""
        return adjacency.transpose(self.out_start, self.out_heads)

    @cached_property
    def in_start(self) -> "array[int]":
        return self._reversed[0]

    @cached_property
    def in_tails(self) -> "array[int]":
        return self._reversed[1]

    @property
    def vertices(self) -> range:
        return range(self.vertex_count)

    @property
    def arc_count(self) -> int:
        return len(self.out_heads)

    @property
    def is_symmetric(self) -> bool:
        return self.out_start == self.in_start and self.out_heads == self.in_tails

    def successors(self, v: int) -> Sequence[int]:
        """The out-neighbours of v, ascending."""
        return self.out_heads[self.out_start[v] : self.out_start[v + 1]]

    def predecessors(self, v: int) -> Sequence[int]:
        """The in-neighbours of v, ascending."""
        return self.in_tails[self.in_start[v] : self.in_start[v + 1]]

    def has_arc(self, u: int, v: int) -> bool:
        if not 0 <= u < self.vertex_count:
            return False
        end = self.out_start[u + 1]
        place = bisect_left(self.out_heads, v, self.out_start[u], end)
        return place < end and self.out_heads[place] == v

    def arcs(self) -> Iterator[tuple[int, int]]:
        return ((u, v) for u in self.vertices for v in self.successors(u))

    def induced(self, kept: Sequence[int]) -> "Digraph":
        """The subgraph on the kept vertices, in which `kept[i]` has the number i."""
        numbers = self.numbers(kept)
        if adjacency.marks(self.vertex_count, numbers).count(1) < len(numbers):
            raise ValueError("a vertex is kept twice")
        return self._from_adjacency(*adjacency.select(self.out_start, self.out_heads, numbers))

    def without_arcs_from(self, vertices: Iterable[int]) -> "Digraph":
        """The graph in which these vertices can only be leaves."""
        passable = self.all_but(vertices)
        return self._from_adjacency(*adjacency.only_from(self.out_start, self.out_heads, passable))

    def all_but(self, vertices: Iterable[int]) -> bytearray:
        """A byte for each vertex: 0 for these, and 1 for the others."""
        return adjacency.marks(self.vertex_count, self.numbers(vertices)).translate(_NEGATED)

    def with_pendants(self, vertices: Iterable[int]) -> "Digraph":
        """The graph with a new vertex below each of these, which forces them to relay."""
        tails = self.numbers(vertices)
        n = self.vertex_count + len(tails)
        pendants = array("i", range(self.vertex_count, n))
        return Digraph(n, adjacency.sources_of(self.out_start) + tails, self.out_heads + pendants)

    def numbers(self, vertices: Iterable[int]) -> "array[int]":
        """The vertices as an array that compiled code can index by without checking."""
        numbers = array("i", vertices)
        if not adjacency.all_below(self.vertex_count, numbers):
            raise ValueError(f"the vertices are those from 0 to {self.vertex_count - 1}")
        return numbers
