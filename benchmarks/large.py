"""Times `dmlst solve` on very large graphs, as a whole process: python benchmarks/large.py"""

import json
import os
import random
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterable
from pathlib import Path

MILLION = 1_000_000


def random_digraph(n: int, arc_count: int, rng: random.Random) -> list[tuple[int, int]]:
    """A Hamiltonian cycle, so that there is an out-branching, and random arcs."""
    order = rng.sample(range(n), n)
    arcs = {(order[i - 1], order[i]) for i in range(n)}
    while len(arcs) < arc_count:
        tail, head = rng.sample(range(n), 2)
        arcs.add((tail, head))
    return sorted(arcs)


def measure(name: str, arcs: Iterable[tuple[int, int]], *flags: str) -> None:
    with tempfile.TemporaryDirectory() as folder:
        graph, answer = Path(folder, "graph.txt"), Path(folder, "answer.json")
        with graph.open("w") as file:
            file.writelines(f"{tail} {head}\n" for tail, head in arcs)
        call = [sys.executable, "-m", "dmlst", "solve", str(graph), "--json", "--threads=1", *flags]
        started = time.perf_counter()
        with answer.open("w") as file:
            process = subprocess.Popen(call, stdout=file, stderr=subprocess.DEVNULL)
            _, _, usage = os.wait4(process.pid, 0)
        seconds, result = time.perf_counter() - started, json.loads(answer.read_text())
    print(
        f"{name} {' '.join(flags)}: {result['status']}, {result['leaf_count']} leaves"
        f" of at most {result['upper_bound']}; solved in {result['seconds']:.1f} s,"
        f" {seconds:.1f} s in all, {usage.ru_maxrss // 1024} MiB",
        flush=True,
    )


def main() -> None:
    rng = random.Random(1)
    measure("random", random_digraph(100_000, 500_000, rng), "--time-limit=25")
    for flags in [], ["--undirected"]:
        measure("path", ((v - 1, v) for v in range(1, MILLION)), *flags)
        measure("cycle", ((v, (v + 1) % MILLION) for v in range(MILLION)), *flags)
        measure("tree", ((rng.randrange(v), v) for v in range(1, MILLION)), *flags)
        names = rng.sample(range(MILLION), MILLION)
        ring = ((names[v - 1], names[v]) for v in rng.sample(range(MILLION), MILLION))
        measure("shuffled cycle", ring, *flags)


if __name__ == "__main__":
    main()
