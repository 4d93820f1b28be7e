"""Who reaches whom: trees from relaying sets, and why a graph may have none."""

from array import array
from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import NamedTuple

from dmlst.graphs import adjacency, widest
from dmlst.graphs.digraph import Digraph

MOST_VERTICES_NAMED = 5


class Obstacle(NamedTuple):
    """`root` does not reach `missed`; unless it was fixed, nothing else reaches more of them."""

    root: int
    missed: list[int]


def reach(graph: Digraph, root: int) -> bytearray:
    """A byte for each vertex: 1 if the root reaches it."""
    return adjacency.reached(graph.out_start, graph.out_heads, root)


def ancestors(graph: Digraph, vertex: int) -> list[int]:
    """The vertex and all that reach it: a set that no arc enters."""
    return adjacency.marked(adjacency.reached(graph.in_start, graph.in_tails, vertex)).tolist()


def widest_root(graph: Digraph, should_stop: Callable[[], bool] = bool) -> int | None:
    """The lowest of the vertices that reach the most; None if the search for it was stopped."""
    start, heads = graph.out_start, graph.out_heads
    origins = adjacency.sweep_origins(start, heads, everything(graph))
    if len(origins) == 1 or 0 not in reach(graph, origins[-1]):
        return origins[-1]
    hub = widest.hub(start, heads)
    above_hub = adjacency.reached(*adjacency.transpose(start, heads), hub)
    return widest.widest_origin(start, heads, origins, reach(graph, hub), above_hub, should_stop)


def find_obstacle(graph: Digraph, root: int | None) -> Obstacle | None:
    """What rules out an out-branching of a graph with a vertex, if anything does."""
    obstacle = try_root(graph, root)
    return obstacle if obstacle.missed else None


def try_root(graph: Digraph, root: int | None) -> Obstacle:
    """The root, or else one that reaches everything if any does, and what it misses."""
    if root is None:
        origins = adjacency.sweep_origins(graph.out_start, graph.out_heads, everything(graph))
        root = origins[-1]
        if len(origins) == 1:
            return Obstacle(root, [])
    return Obstacle(root, adjacency.marked(reach(graph, root), 0).tolist())


def possible_roots(graph: Digraph) -> list[int]:
    """The vertices that reach everything, in a graph that has one."""
    return ancestors(graph, likely_root(graph, everything(graph)))


def named(vertices: Sequence[int], labels: Sequence[Hashable]) -> str:
    """The first few of the vertices, for a message."""
    first = ", ".join(repr(labels[v]) for v in vertices[:MOST_VERTICES_NAMED])
    others = len(vertices) - MOST_VERTICES_NAMED
    return first + f" and {others} more" * (others > 0)


def grow_tree(graph: Digraph, root: int | None, relays: Iterable[int]) -> "tuple[int, array[int]]":
    """The root, and each vertex's parent (-1 if it is not reached), using only the relays."""
    passable = adjacency.marks(graph.vertex_count, graph.numbers(relays))
    root = likely_root(graph, passable) if root is None else root
    return root, adjacency.search(graph.out_start, graph.out_heads, root, passable)


def likely_root(graph: Digraph, passable: bytearray) -> int:
    """A passable vertex that reaches all the others through passable ones, if any does."""
    origins = adjacency.sweep_origins(graph.out_start, graph.out_heads, passable)
    return origins[-1] if origins else 0


def everything(graph: Digraph) -> bytearray:
    return bytearray(b"\1") * graph.vertex_count
