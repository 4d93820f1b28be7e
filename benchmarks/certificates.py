"""Solves instances with and without a certificate, and checks the certificate.

By default these are the instances of the suite. A named one may also stop at the time limit.

    python -m benchmarks.certificates INSTANCES [roads/austin.txt.gz ...]
"""

import argparse
import tempfile
import time
from pathlib import Path
from statistics import geometric_mean
from typing import NamedTuple

import dmlst
from benchmarks.sets import DIRECTED
from certify.budget import Budget
from certify.certificate import check
from dmlst.graphs.labelled import LabelledGraph
from dmlst.inputs import read_file

SHORTEST_COUNTED = 0.1


class Times(NamedTuple):
    solving: float
    logging: float
    checking: float


def measure(name: str, graph: LabelledGraph, time_limit: float) -> Times:
    budget = Budget()
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "proof")
        logged = dmlst.solve(graph, time_limit=time_limit, threads=1, certificate=path)
        started = time.perf_counter()
        with path.open("rb") as file:
            claim = check(file, budget=budget)
        checking = time.perf_counter() - started
    if (claim.leaf_count, claim.upper_bound) != (logged.leaf_count, logged.upper_bound):
        raise SystemExit(f"{name}: the certificate does not prove the result")
    is_proved = logged.status == "optimal"
    plain = dmlst.solve(graph, time_limit=time_limit, threads=1) if is_proved else logged
    memory, work = budget.peak_words / budget.most_words, budget.work / budget.most_work
    print(
        f"{name}: {logged.status} in {plain.seconds:.3f} s, logged {logged.seconds:.3f} s,"
        f" checked in {checking:.3f} s, {budget.bytes_read / 1000:.0f} kB,"
        f" {memory:.1%} of the budget of memory and {work:.1%} of that of work",
        flush=True,
    )
    return Times(plain.seconds, logged.seconds, checking)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("instances", type=Path, help="the folder that holds suite.txt")
    parser.add_argument("names", nargs="*", help="files in that folder, in place of the suite")
    parser.add_argument("--time-limit", type=float, default=20.0)
    args = parser.parse_args()
    suite = (args.instances / "suite.txt").read_text().split()
    counted = []
    for name in args.names or suite:
        undirected = not name.startswith(DIRECTED)
        graph = read_file(args.instances / name, undirected=undirected).graph
        times = measure(name, graph, args.time_limit)
        if times.solving >= SHORTEST_COUNTED:
            counted.append(times)
    if counted:
        logging = geometric_mean(times.logging / times.solving for times in counted)
        ratios = [times.checking / times.solving for times in counted]
        print(
            f"over the {len(counted)} that take {SHORTEST_COUNTED} s or more:"
            f" logging {logging:.2f} times, checking {geometric_mean(ratios):.1f} times,"
            f" and {max(ratios):.1f} times at most"
        )


if __name__ == "__main__":
    main()
