"""Two ways to say in CNF that the root reaches every relay. The literal `relay[v]` says v is one.

Both constrain only the strong components. `entries[v]` holds the literals that each let v
begin a path in its component: v is the root, or has a relay outside it as in-neighbour.
"""

import heapq
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from itertools import product

from baselines.problem import Problem

Clause = list[int]
NewVariable = Callable[[], int]
Elimination = list[tuple[int, set[int], set[int]]]


def depth_labels(
    problem: Problem,
    most_relays: int,
    relay: Sequence[int],
    entries: Sequence[Clause],
    new: NewVariable,
) -> Iterator[Clause]:
    """Unary labels: `within[v][d]` says that v is a relay at most d steps from an entry."""
    within = [
        [*(new() for _ in range(depth - 1)), relay[v]]
        for v, depth in enumerate(_depths(problem, most_relays))
    ]
    for v, labels in enumerate(within):
        inside = problem.parents(v)[0]
        yield [-labels[0], *entries[v]]
        for d in range(1, len(labels)):
            yield [-labels[d - 1], labels[d]]
            yield [-labels[d], labels[d - 1], *(within[u][d - 1] for u in inside)]


def depth_literals(problem: Problem, most_relays: int) -> int:
    """About how long the clauses of `depth_labels` are together."""
    depths = _depths(problem, most_relays)
    return sum(d * (4 + len(problem.graph.predecessors(v))) for v, d in enumerate(depths))


def _depths(problem: Problem, most_relays: int) -> list[int]:
    sizes = Counter(problem.component)
    return [max(1, min(most_relays, sizes[name])) for name in problem.component]


def vertex_elimination(
    problem: Problem,
    order: Elimination,
    relay: Sequence[int],
    entries: Sequence[Clause],
    new: NewVariable,
) -> Iterator[Clause]:
    """Each relay picks a parent, and the picks close no cycle (Rankooh and Rintanen, 2022).

    `path[u, w]` is true if picks lead from u to w through vertices eliminated before both.
    """
    path: dict[tuple[int, int], int] = {}
    for v in problem.graph.vertices:
        picks = {u: new() for u in problem.parents(v)[0]}
        yield [-relay[v], *entries[v], *picks.values()]
        for u, pick in picks.items():
            path[u, v] = new()
            yield from ([-pick, relay[u]], [-pick, path[u, v]])
    for v, tails, heads in order:
        for u, w in product(sorted(tails), sorted(heads)):
            if u != w and (u, w) not in path:
                path[u, w] = new()
            yield [-path[u, v], -path[v, w], *([path[u, w]] if u != w else [])]


def elimination_order(problem: Problem, most_clauses: int) -> Elimination | None:
    """Each vertex with its neighbours when it goes, cheapest first; None if that is too dear."""
    tails = [set(problem.parents(v)[0]) for v in problem.graph.vertices]
    heads: list[set[int]] = [set() for _ in tails]
    for v, inside in enumerate(tails):
        for u in inside:
            heads[u].add(v)
    waiting = sorted((len(tails[v]) * len(heads[v]), v) for v in problem.graph.vertices)
    order, gone = [], problem.mask(())
    while waiting:
        cost, v = heapq.heappop(waiting)
        if gone[v] or cost != len(tails[v]) * len(heads[v]):
            continue
        if (most_clauses := most_clauses - cost) < 0:
            return None
        gone[v] = 1
        order.append((v, tails[v], heads[v]))
        for near, far in ((tails, heads), (heads, tails)):
            for u in near[v]:
                far[u] |= far[v]
                far[u] -= {u, v}
        for u in tails[v] | heads[v]:
            heapq.heappush(waiting, (len(tails[u]) * len(heads[u]), u))
    return order
