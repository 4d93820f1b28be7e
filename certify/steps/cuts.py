"""The steps that state a linear inequality about every plan I. relay(v) says that v is in I."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from certify.network import Network, Start
from certify.steps.rows import Row
from certify.tree import require


def cut_row(network: Network, s: int, t: int, members: Sequence[int], paths: Sequence[int]) -> Row:
    """A target does not hear unless the cut holds a relay; with paths, it holds two.

    Suppose that v were its only one. A path avoids v, so t is still due when v fails. But no relay
    is left in the cut.
    """
    require(s in network.starts, "no such start")
    require(t in network.targets, "the vertex is no target")
    start, cut = network.starts[s], set(members)
    require(len(cut) == len(members), "the cut repeats a vertex")
    variables = _relay_variables(network, members)
    require(not network.any_hears(start, {t}, cut), "the message gets past the cut")
    if not paths:
        return Row({1: variables}, 1)
    require(network.question.survive, "paths are only for a plan that survives a failure")
    on_every_path = cut
    for path in _split(paths):
        _check_path(network, start, t, path)
        on_every_path = on_every_path.intersection(path)
    require(not on_every_path, "a vertex of the cut lies on every path")
    return Row({1: variables}, 2)


def relay_once_row(network: Network, v: int) -> Row:
    """No vertex is in a plan twice."""
    return Row({-1: _relay_variables(network, [v])}, -1)


def _relay_variables(network: Network, vertices: Sequence[int]) -> list[int]:
    """Their numbers in the graph of a case at the plan level, which has one vertex more."""
    n = network.graph.n
    require(max(vertices, default=-1) < n, "no such vertex")
    return [n + 1 + v for v in vertices]


def _split(numbers: Sequence[int]) -> Iterator[Sequence[int]]:
    """Each path is its count of vertices, and those."""
    place = 0
    while place < len(numbers):
        first, place = place + 1, place + 1 + numbers[place]
        require(first < place <= len(numbers), "a path is empty or cut short")
        yield numbers[first:place]


def _check_path(network: Network, start: Start, t: int, path: Sequence[int]) -> None:
    """The message can take it to t in time, if all allowed vertices relay."""
    out, limit = network.graph.out, network.question.hops
    require(path[0] in start.holders and path[-1] == t, "a path has the wrong ends")
    require(limit is None or len(path) - 1 <= limit, "a path is too long")
    require(all(v in out[u] for u, v in pairwise(path)), "a path leaves the arcs")
    relays = path[:-1] if start.sender is None else path[1:-1]
    require(network.allowed.issuperset(relays), "a path passes a forbidden vertex")
