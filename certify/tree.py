"""The check that every tree passes before anyone sees it."""

from collections.abc import Callable, Collection, Hashable, Iterable
from typing import TypeVar

Vertex = TypeVar("Vertex", bound=Hashable)


class Rejected(Exception):
    """A claim that does not hold; the message says why."""


def check_tree(
    vertices: Collection[Vertex],
    has_arc: Callable[[Vertex, Vertex], bool],
    root: Vertex,
    arcs: Iterable[tuple[Vertex, Vertex]],
    leaf_count: int,
) -> None:
    """Raises `Rejected` unless the arcs are an out-branching at `root` with so many leaves.

    >>> check_tree("abc", lambda u, v: u == "a", "a", [("a", "b"), ("a", "c")], 2)
    """
    if root not in vertices:
        raise Rejected(f"the root {root!r} is not a vertex")
    children: dict[Vertex, list[Vertex]] = {}
    placed = {root}
    for parent, child in arcs:
        if parent not in vertices or child not in vertices or not has_arc(parent, child):
            raise Rejected(f"{parent!r} -> {child!r} is not an arc of the graph")
        if child in placed:
            raise Rejected(f"{child!r} has one parent too many")
        placed.add(child)
        children.setdefault(parent, []).append(child)
    if len(placed) != len(vertices):
        raise Rejected(f"the tree spans {len(placed)} of {len(vertices)} vertices")
    reached = [root]
    for vertex in reached:
        reached += children.get(vertex, ())
    if len(reached) != len(vertices):
        raise Rejected("the arcs hold a cycle that the root does not reach")
    if leaf_count != len(vertices) - len(children):
        raise Rejected(f"the tree has {len(vertices) - len(children)} leaves, not {leaf_count}")
