"""The two kinds of instance file that both dmlst and the peers read."""

from collections.abc import Collection, Iterator
from pathlib import Path
from random import Random

from dmlst.inputs import read_file

Files = Iterator[tuple[str, bytes]]  # names and contents
RANDOM_COSTS = range(1, 101)


def arc_list(n: int, arcs: Collection[tuple[int, int]]) -> bytes:
    """The line `n m` and then the arcs, with the vertices 0 to n - 1 numbered from 1."""
    lines = [f"{n} {len(arcs)}", *(f"{u + 1} {v + 1}" for u, v in sorted(arcs)), ""]
    return "\n".join(lines).encode()


def with_random_costs(path: Path, undirected: bool, seed: str) -> bytes:
    """The file's graph in DIMACS, with a cost for each vertex."""
    graph = read_file(path, undirected=undirected).graph.digraph
    costs = Random(seed).choices(RANDOM_COSTS, k=graph.vertex_count)
    lines = [f"p arc {graph.vertex_count} {graph.arc_count}"]
    lines += [f"v {v} {cost}" for v, cost in enumerate(costs, 1)]
    lines += [f"a {u + 1} {v + 1}" for u, v in graph.arcs()]
    return "\n".join([*lines, ""]).encode()
