"""Finds the vertices that reach the most targets."""

from collections.abc import Iterable, Sequence
from random import Random

from certify.budget import Budget
from certify.graph import Graph

Neighbours = Sequence[set[int]]
LARGEST_SHARE = 0.9  # a group that keeps more of its starts than this is halved
SMALL_GROUP = 16  # with so few starts, a pivot seldom saves what it costs


def widest_reaching(graph: Graph, budget: Budget) -> set[int]:
    """All vertices whose reach is the largest. What reaches such a vertex is one too."""
    into = list(map(set, graph.into))
    winners = _widest_starts(graph, into, _covering_starts(graph, range(graph.n)), budget)
    return _closure(into, winners, set(range(graph.n)), budget)


def first_widest(graph: Graph, candidates: Iterable[int], budget: Budget) -> int:
    """The lowest of the candidates that reach the most targets."""
    starts = _covering_starts(graph, sorted(candidates))
    return min(_widest_starts(graph, list(map(set, graph.into)), starts, budget))


def _covering_starts(graph: Graph, candidates: Iterable[int]) -> list[int]:
    """The candidates that no earlier one reaches. Any other reaches no more than an earlier one."""
    starts, seen = [], set()
    for start in candidates:
        if start not in seen:
            starts.append(start)
            seen.add(start)
            waiting = [start]
            for u in waiting:
                new = graph.out[u] - seen
                waiting += new
                seen |= new
    return starts


def _widest_starts(
    graph: Graph, into: Neighbours, all_starts: list[int], budget: Budget
) -> list[int]:
    """Counts what a pivot reaches once for all the starts that reach the pivot.

    In each group, a start's reach is `counted` targets and what it reaches within `region`.
    The choice of pivots changes only the time.
    """
    winners: list[int] = []
    out, optional, largest, random = graph.out, graph.optional, 0, Random(0)
    groups = [(all_starts, set(range(len(out))), 0)]
    while groups:
        starts, region, counted = groups.pop()
        region = _closure(out, starts, region, budget)
        most = counted + len(region - optional)
        if most < largest:
            continue
        if len(starts) == 1 or not region:
            if most > largest:
                largest, winners = most, []
            winners += starts
            continue
        if len(starts) <= SMALL_GROUP:
            groups += [([v], region, counted) for v in starts]
            continue
        sample = random.choice(starts)  # what one start reaches, others likely reach too
        pivot = random.choice([*_closure(out, [sample], region, budget) - {sample}] or [sample])
        below = _closure(out, [pivot], region, budget)
        above = _closure(into, [pivot], region, budget)
        counted_below = counted + len(below - optional)
        reaching = [v for v in starts if v in above], region - below, counted_below
        others = [v for v in starts if v not in above], region, counted
        for members, its_region, its_count in (others, reaching):
            is_too_large = len(members) > LARGEST_SHARE * len(starts)
            half = len(members) // 2 if is_too_large else 0
            halves = members[:half], members[half:]
            groups += [(some, its_region, its_count) for some in halves if some]
    return winners


def _closure(ends: Neighbours, starts: Iterable[int], region: set[int], budget: Budget) -> set[int]:
    """What the starts that lie in the region reach without leaving it."""
    waiting = [v for v in starts if v in region]
    reached, work = set(waiting), 0
    for u in waiting:
        for v in ends[u] & region:
            work += 1
            if v not in reached:
                reached.add(v)
                waiting.append(v)
    budget.spend(work + len(waiting))
    return reached
