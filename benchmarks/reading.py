"""Times reading against NetworkX, and the start of the command: python benchmarks/reading.py"""

import random
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import networkx as nx

import dmlst
from dmlst.formats import read_file


def best_time(work: Callable[[], object], repeats: int = 3) -> float:
    times = []
    for _ in range(repeats):
        started = time.perf_counter()
        work()
        times.append(time.perf_counter() - started)
    return min(times)


def process_time(*arguments: str, repeats: int) -> float:
    call = [sys.executable, *arguments]
    return best_time(partial(subprocess.run, call, capture_output=True, check=True), repeats)


def write_random_arcs(path: Path, count: int) -> None:
    rng, n = random.Random(0), count // 5
    with path.open("w") as file:
        file.writelines(f"{rng.randrange(n)} {rng.randrange(n)}\n" for _ in range(count))


def main(path: Path) -> None:
    print("arcs        read_file  read_graph  NetworkX")
    for count in (100_000, 1_000_000, 10_000_000):
        write_random_arcs(path, count)
        readers: list[Callable[[Path], object]] = [read_file]
        if count <= 1_000_000:
            readers += [dmlst.read_graph, partial(nx.read_edgelist, create_using=nx.DiGraph)]
        print(f"{count:<10,}", *(f"{best_time(partial(read, path)):8.2f} s" for read in readers))
    path.write_text("".join(f"{v} {v + 1}\n" for v in range(999_999)))
    solve = "-m", "dmlst", "solve", str(path)
    print(f"dmlst solve, a path of a million vertices: {process_time(*solve, repeats=1):.2f} s")
    path.write_text("a b\na c\nb d\nc d\nd e\n")
    print(f"dmlst solve, five arcs: {process_time(*solve, repeats=10):.3f} s")
    print(f"import networkx: {process_time('-c', 'import networkx', repeats=10):.3f} s")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(Path(folder, "arcs.txt"))
