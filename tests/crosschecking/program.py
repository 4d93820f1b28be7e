"""A solver of connected dominating sets as a program. With `hasty` it skips sets of one."""

import sys
from itertools import combinations
from pathlib import Path


def dominates(relays, near):
    reached = [relays[0]]
    for v in reached:
        reached += near[v].difference(reached) if v in relays else []
    return len(reached) == len(near)


def main(manner, path):
    (n, _), *edges = (map(int, line.split()) for line in Path(path).read_text().splitlines())
    near = {v: {v} for v in range(1, n + 1)}
    for u, v in edges:
        near[u].add(v)
        near[v].add(u)
    sizes = range(2 if manner == "hasty" else 1, n + 1)
    sets = (relays for size in sizes for relays in combinations(near, size))
    best = next(relays for relays in sets if dominates(relays, near))
    print(len(best), *best, sep="\n")


if __name__ == "__main__":
    main(*sys.argv[1:3])
