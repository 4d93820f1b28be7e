"""`brute-force`: the definition. Tries every set of relays, the cheapest first."""

import heapq
from collections.abc import Iterator, Sequence
from itertools import chain

from baselines import WHOLE_QUESTION
from dmlst.errors import InputError
from dmlst.task import Outcome, Task

MOST_VERTICES = 20


def solve(task: Task) -> Outcome:
    n = task.graph.vertex_count
    if n > MOST_VERTICES:
        raise InputError(f"brute-force takes at most {MOST_VERTICES} vertices, not {n}")
    costs, reported = task.costs or [1] * n, None
    allowed = [v for v in range(n) if v not in task.forbidden]
    empty_plan: list[tuple[int, list[int]]] = [(0, [])] * task.has_plan_parts
    for tried, (cost, relays) in enumerate(chain(empty_plan, _cheapest_first(allowed, costs))):
        leaves = n - cost if task.costs is None else n - 1  # every cheaper set has failed
        if cost != reported:
            task.report_cost(None, reported := cost, tried)
        if task.should_stop() or task.is_settled(None, cost):
            return Outcome(None, leaves, tried, cost_bound=cost)
        if _does_all(task, set(relays)):
            return Outcome(relays, leaves, tried + 1, cost_bound=cost)
    raise AssertionError("every task has an answer")


solve.supports = WHOLE_QUESTION  # type: ignore[attr-defined]


def _cheapest_first(vertices: list[int], costs: Sequence[int]) -> Iterator[tuple[int, list[int]]]:
    """Every set of the vertices but the empty one, with its cost.

    A set is followed by two: with the next dearer vertex added, and in place of its dearest.

    >>> list(_cheapest_first([0, 1], [5, 2]))
    [(2, [1]), (5, [0]), (7, [1, 0])]
    """
    order = sorted(vertices, key=costs.__getitem__)
    waiting = [(costs[v], [0]) for v in order[:1]]
    while waiting:
        cost, places = heapq.heappop(waiting)
        yield cost, [order[place] for place in places]
        if (after := places[-1] + 1) < len(order):
            cost += costs[order[after]]
            heapq.heappush(waiting, (cost, [*places, after]))
            heapq.heappush(waiting, (cost - costs[order[after - 1]], [*places[:-1], after]))


def _does_all(task: Task, relays: set[int]) -> bool:
    targets = set(task.graph.vertices).difference(task.optional)
    if task.gateways or task.senders:
        starts = [{s} for s in task.senders] or [set(task.gateways)]
        return _serves(task, starts, targets, relays)
    roots = [v for v in relays if task.root in (None, v)]
    return any(_serves(task, [{root}], targets, relays) for root in roots)


def _serves(task: Task, starts: list[set[int]], targets: set[int], relays: set[int]) -> bool:
    if not all(targets <= _heard(task, start, relays) for start in starts):
        return False
    allowed = set(task.graph.vertices).difference(task.forbidden)
    return not task.survive or all(
        targets & _heard(task, start, allowed, failed) <= _heard(task, start, relays, failed)
        for start in starts
        for failed in relays
    )


def _heard(task: Task, start: set[int], relays: set[int], failed: int | None = None) -> set[int]:
    passing = relays | start if task.senders else relays
    heard = newest = start - {failed}
    for _ in range(task.hops or task.graph.vertex_count):
        newest = {v for u in newest & passing for v in task.graph.successors(u) if v != failed}
        if not (newest := newest - heard):
            break
        heard = heard | newest
    return heard
