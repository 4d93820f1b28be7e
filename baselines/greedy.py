"""Quick relaying sets: first answers, and repairs of sets that fall short."""

import heapq
from collections.abc import Collection

from baselines.problem import Problem

MOST_PRUNING_STEPS = 10_000_000  # a large graph needs its first tree soon


def relaying_set(problem: Problem, wanted: Collection[int] = ()) -> list[int]:
    """A small relaying set, made of wanted vertices where they serve."""
    preferred = problem.mask(wanted)
    relays = list(wanted) if problem.is_relaying(preferred) else _grow(problem, preferred)
    return _prune(problem, relays)


def _grow(problem: Problem, preferred: bytearray) -> list[int]:
    """Again and again, expands the reached vertex that reaches the most new ones."""
    successors = problem.graph.successors
    root = max(problem.possible_roots, key=lambda v: (preferred[v], len(successors(v))))
    reached, relays = problem.mask([root]), []
    waiting = [(0, -len(successors(root)), root)]
    while waiting:
        rank, promised, v = heapq.heappop(waiting)
        new = [w for w in successors(v) if not reached[w]]
        if len(new) == -promised > 0:
            relays.append(v)
            for w in new:
                reached[w] = 1
                heapq.heappush(waiting, (-preferred[w], -len(successors(w)), w))
        elif new:
            heapq.heappush(waiting, (rank, -len(new), v))
    return relays


def _prune(problem: Problem, relays: list[int]) -> list[int]:
    kept = problem.mask(relays)
    for v in relays[::-1][: MOST_PRUNING_STEPS // problem.graph.arc_count]:
        kept[v] = 0
        kept[v] = not problem.is_relaying(kept)
    return [v for v in relays if kept[v]]
