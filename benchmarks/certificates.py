"""Proves each instance of the suite with and without a certificate, and checks the certificate."""

import argparse
import tempfile
import time
from pathlib import Path
from statistics import geometric_mean

import dmlst
from certify.certificate import check
from certify.report import is_optimal
from dmlst.formats import read_file

SHORTEST_COUNTED = 0.1


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("instances", type=Path, help="the folder that holds suite.txt")
    parser.add_argument("--time-limit", type=float, default=20.0)
    args = parser.parse_args()
    logging_ratios, checking_ratios = [], []
    for name in (args.instances / "suite.txt").read_text().split():
        graph = read_file(args.instances / name, undirected=not name.startswith("generated")).graph
        plain = dmlst.solve(graph, time_limit=args.time_limit, threads=1)
        if plain.status != "optimal":
            print(f"{name}: not proved")
            continue
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "proof")
            logged = dmlst.solve(graph, threads=1, certificate=path)
            started = time.perf_counter()
            with path.open("rb") as file:
                if not is_optimal(check(file)):
                    raise SystemExit(f"{name}: the certificate does not prove the optimum")
            checking, size = time.perf_counter() - started, path.stat().st_size
        print(f"{name}: {plain.seconds:.3f} s, logged {logged.seconds:.3f} s,", end=" ")
        print(f"checked in {checking:.3f} s, {size / 1000:.0f} kB", flush=True)
        if plain.seconds >= SHORTEST_COUNTED:
            logging_ratios.append(logged.seconds / plain.seconds)
            checking_ratios.append(checking / plain.seconds)
    print(f"over the {len(logging_ratios)} that take {SHORTEST_COUNTED} s or more:", end=" ")
    print(f"logging {geometric_mean(logging_ratios):.2f} times,", end=" ")
    print(f"checking {geometric_mean(checking_ratios):.1f} times")


if __name__ == "__main__":
    main()
