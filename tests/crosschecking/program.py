"""A solver of connected dominating sets as a program. With `hasty` it skips sets of one."""

import sys
from itertools import combinations
from pathlib import Path

(n, _), *edges = (map(int, line.split()) for line in Path(sys.argv[2]).read_text().splitlines())
near = {v: {v} for v in range(1, n + 1)}
for u, v in edges:
    near[u].add(v)
    near[v].add(u)


def dominates(relays):
    reached = [relays[0]]
    for v in reached:
        reached += near[v].difference(reached) if v in relays else []
    return len(reached) == n


sizes = range(2 if sys.argv[1] == "hasty" else 1, n + 1)
best = next(relays for size in sizes for relays in combinations(near, size) if dominates(relays))
print(len(best), *best, sep="\n")
