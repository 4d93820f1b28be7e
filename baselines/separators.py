"""Separators: vertex sets that cannot all be leaves.

A set is relaying exactly if it meets every separator. For undirected graphs see A. Buchanan,
J. S. Sung, S. Butenko and E. L. Pasiliao, 2015.
"""

from collections.abc import Collection, Iterator, Sequence
from itertools import islice

from baselines.problem import Problem

Separator = tuple[int, ...]

MOST_TARGETS = 16
MOST_SEEDING_STEPS = 20_000_000


def violated(
    problem: Problem, chosen: Collection[int], most: int = MOST_TARGETS
) -> list[Separator]:
    """Minimal separators that the chosen set misses; none only if it is relaying."""
    relays = problem.mask(chosen)
    origin = problem.origin(relays)
    parents = problem.forward(origin, relays)
    if -1 not in parents:
        return []
    if problem.root is not None and not relays[origin]:
        return [(origin,)]
    # The root would have to lie behind this border and behind a target's, and nothing does.
    near_origin = [] if problem.root is not None else _border(problem, origin, relays)
    found = [
        _minimal(problem, near_origin + _border(problem, target, relays))
        for target in islice(_targets(problem, parents, relays), most)
    ]
    ahead = [v for v, parent in enumerate(parents) if parent >= 0 and not relays[v]]
    if relays[origin] and most > 1:
        found.append(_minimal(problem, ahead + near_origin))
    return list(dict.fromkeys(found))


def initial(problem: Problem, relays: Sequence[int]) -> list[Separator]:
    """The covers, and for each vertex of a minimal relaying set the reason why it is there."""
    found = [tuple(sorted(cover)) for cover in problem.covers()]
    graph = problem.graph
    steps_each = graph.arc_count * (4 + 4 * graph.arc_count // graph.vertex_count)
    for v in relays[: MOST_SEEDING_STEPS // steps_each]:
        found += violated(problem, [u for u in relays if u != v], most=2)
    return list(dict.fromkeys(found))


def _targets(problem: Problem, parents: Sequence[int], relays: bytearray) -> Iterator[int]:
    """Vertices that are not reached, relays first, none of which an earlier one reaches."""
    missed = [v for v, parent in enumerate(parents) if parent < 0]
    missed.sort(key=relays.__getitem__, reverse=True)
    while missed:
        yield missed[0]
        beyond = problem.forward(missed[0], relays)
        missed = [v for v in missed if beyond[v] < 0]


def _border(problem: Problem, end: int, relays: bytearray) -> list[int]:
    """The other vertices at which a search backwards through relays halts."""
    children = problem.backward(end, relays)
    return [v for v, child in enumerate(children) if child >= 0 and not relays[v] and v != end]


def _minimal(problem: Problem, separator: list[int]) -> Separator:
    """Drops vertices, the first ones first, for as long as the rest still separates."""
    others = bytearray(b"\1") * problem.graph.vertex_count
    for v in separator:
        others[v] = 0
    assert not problem.is_relaying(others), "a false separator would make a false bound"
    kept = []
    for v in dict.fromkeys(separator):
        others[v] = 1
        if problem.is_relaying(others):
            others[v] = 0
            kept.append(v)
    return tuple(sorted(kept))
