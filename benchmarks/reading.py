"""Times reading, and the start of the command: python -m benchmarks.reading"""

import gzip
import random
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import networkx as nx
import numpy as np
from scipy.sparse import csr_array

import dmlst
from dmlst.inputs import read_file
from dmlst.inputs.objects import labelled

ARCS_A_VERTEX = 5
ARCS_OF_A_KIND = 1_000_000
SITES = 100_000
# The top of each kind of file, and its row: i counts the rows, u and v are the ends, w a weight.
KINDS = {
    "numbers": ("", "{u} {v}"),
    "numbers, gzip": ("", "{u} {v}"),
    "names": ("", "station-{u} station-{v}"),
    "NetworkX's arc list": ("", "{u} {v} {{'weight': {w}}}"),
    "pandas' CSV": (",0,1\n", "{i},{u},{v}"),
    "R's CSV": ('"","from","to"\n', '"{i}","Gare {u}","Gare {v}"'),
    "DIMACS": ("p sp {n} {m}\n", "a {u} {v} 7"),
    "Matrix Market": (
        "%%MatrixMarket matrix coordinate real general\n{n} {n} {m}\n",
        "{u} {v} {w}",
    ),
    "JSON Lines": ("", '{{"source": {u}, "target": {v}}}'),
}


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


def random_lines(kind: str, count: int) -> Iterator[str]:
    (top, row), rng, n = KINDS[kind], random.Random(0), count // ARCS_A_VERTEX
    yield top.format(n=n, m=count)
    for i in range(count):
        yield row.format(i=i, u=rng.randint(1, n), v=rng.randint(1, n), w=(i + 1) / 8) + "\n"


def write(path: Path, kind: str, count: int) -> None:
    with gzip.open(path, "wt") if kind.endswith("gzip") else path.open("w") as file:
        file.writelines(random_lines(kind, count))


def time_sizes(path: Path) -> None:
    print("arcs        read_file  read_graph  NetworkX")
    for count in (100_000, 1_000_000, 10_000_000):
        write(path, "numbers", count)
        readers: list[Callable[[Path], object]] = [read_file]
        if count <= 1_000_000:
            readers += [dmlst.read_graph, partial(nx.read_edgelist, create_using=nx.DiGraph)]
        print(f"{count:<10,}", *(f"{best_time(partial(read, path)):8.2f} s" for read in readers))


def time_kinds(path: Path) -> None:
    print(f"\n{ARCS_OF_A_KIND:,} arcs as")
    for kind in KINDS:
        write(path, kind, ARCS_OF_A_KIND)
        print(f"{kind:22}{best_time(partial(read_file, path)):6.2f} s")
    n = ARCS_OF_A_KIND // ARCS_A_VERTEX
    arcs = np.random.default_rng(0).integers(n, size=(ARCS_OF_A_KIND, 2))
    matrix = csr_array((np.ones(len(arcs)), (arcs[:, 0], arcs[:, 1])), shape=(n, n))
    for kind, graph in [("NumPy array", arcs), ("SciPy matrix", matrix)]:
        print(f"{kind:22}{best_time(partial(labelled, graph)):6.2f} s")


def time_sites(path: Path) -> None:
    """One square degree at the equator, where 750 m reach about 14 other sites."""
    rng = random.Random(0)
    rows = (f"s{i},{rng.random():.6f},{rng.random():.6f}\n" for i in range(SITES))
    path.write_text("name,lat,lon\n" + "".join(rows))
    print(f"\n{SITES:,} sites: {best_time(partial(read_file, path, range='750m')):.2f} s")


def time_command(path: Path) -> None:
    path.write_text("".join(f"{v} {v + 1}\n" for v in range(999_999)))
    solve = "-m", "dmlst", "solve", str(path)
    print(f"dmlst solve, a path of a million vertices: {process_time(*solve, repeats=1):.2f} s")
    path.write_text("a b\na c\nb d\nc d\nd e\n")
    print(f"dmlst solve, five arcs: {process_time(*solve, repeats=10):.3f} s")
    print(f"import networkx: {process_time('-c', 'import networkx', repeats=10):.3f} s")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        for part in (time_sizes, time_kinds, time_sites, time_command):
            part(Path(folder, "arcs.txt"))
