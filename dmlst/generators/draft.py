"""A generated graph before it becomes a NetworkX one, and steps that the families share."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from random import Random
from types import MappingProxyType
from typing import TYPE_CHECKING, NamedTuple

from dmlst.errors import InputError

if TYPE_CHECKING:
    import networkx as nx

MOST_ARCS = 20_000_000

Arcs = set[tuple[int, int]]
Point = tuple[float, float]


class Draft(NamedTuple):
    arcs: Arcs
    points: Sequence[Point] = ()
    optimum: int | None = None
    attributes: Mapping[str, Sequence[object]] = MappingProxyType({})  # a value for each vertex
    least_hops: int | None = None

    def attributes_of(self, v: int) -> dict[str, object]:
        position = dict(zip("xy", self.points[v], strict=True)) if self.points else {}
        return {name: values[v] for name, values in self.attributes.items()} | position

    def facts(self) -> dict[str, int]:
        """What is known of the whole graph."""
        known = {"optimum": self.optimum, "least_hops": self.least_hops}
        return {name: value for name, value in known.items() if value is not None}

    def to_networkx(self, n: int, first: int = 0) -> "nx.DiGraph[int]":
        """The graph on n vertices, numbered from `first`."""
        import networkx as nx

        graph: nx.DiGraph[int] = nx.DiGraph()
        graph.add_nodes_from((first + v, self.attributes_of(v)) for v in range(n))
        graph.add_edges_from((first + u, first + v) for u, v in sorted(self.arcs))
        graph.graph.update(self.facts())
        return graph


def check_size(family: str, arcs: float) -> None:
    if arcs > MOST_ARCS:
        raise InputError(f"that {family} graph is too large: the limit is {MOST_ARCS:,} arcs")


def random_tree(n: int, random: Random) -> Arcs:
    """An out-branching at 0 whose arcs all ascend."""
    return {(random.randrange(v), v) for v in range(1, n)}


def fill(arcs: Arcs, count: float, propose: Callable[[], tuple[int, int]]) -> None:
    """Adds proposed arcs, other than loops, until there are `count`."""
    while len(arcs) < round(count):
        u, v = propose()
        if u != v:
            arcs.add((u, v))


def shuffled(arcs: Iterable[tuple[int, int]], n: int, random: Random) -> Arcs:
    """The arcs with their vertices renumbered, so that numbers give nothing away."""
    number = random.sample(range(n), n)
    return {(number[u], number[v]) for u, v in arcs}


def reached_from_0(arcs: Arcs) -> set[int]:
    successors = defaultdict(set)
    for u, v in arcs:
        successors[u].add(v)
    reached, stack = {0}, [0]
    while stack:
        new = successors[stack.pop()] - reached
        reached |= new
        stack += new
    return reached
