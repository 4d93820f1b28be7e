"""Compares the CPU times of the two checkers, on certificates that the engine writes now.

The mean is over those that take `python -m certify` more than a second.

    python -m benchmarks.proved INSTANCES [lucena/v150_d5.dat ...]
"""

import argparse
import resource
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import geometric_mean

import dmlst
from benchmarks.sets import DIRECTED
from dmlst.inputs import read_file
from dmlst.verifying.proved import find_program

SHORTEST_COUNTED = 1.0
KINDS = [
    "lucena/v150_d5.dat",
    "lucena/v150_d10.dat",
    "lucena/v200_d30.dat",
    "generated/regular_n150_d3.txt",
    "generated/radio_n250_d14.txt",
    "unit-disk/n700_200_r70.txt",
    "symmetric/king_16.txt",
    "symmetric/torus_11.txt",
    "roads/austin.txt.gz",
    "planar/rgg_n15.txt.gz",
]


def timed(*command: str | Path) -> tuple[float, str]:
    """The CPU seconds of a checker that accepts, and its words."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    words = subprocess.check_output(command, text=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime, words


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("instances", type=Path, help="the folder that holds suite.txt")
    parser.add_argument("names", nargs="*", help="files in that folder; by default, of many kinds")
    parser.add_argument("--time-limit", type=float, default=7.0, help="for each solve")
    args = parser.parse_args()
    program, ratios = find_program(), []
    for name in args.names or KINDS:
        graph = read_file(args.instances / name, undirected=not name.startswith(DIRECTED)).graph
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "proof")
            dmlst.solve(graph, time_limit=args.time_limit, threads=1, certificate=path)
            python, expected = timed(sys.executable, "-m", "certify", path)
            proved, words = timed(program, path)
        if words != expected:
            raise SystemExit(f"{name}: the checkers disagree")
        print(
            f"{name}: {python:.2f} s against {proved:.2f} s, {python / proved:.1f} times",
            flush=True,
        )
        if python > SHORTEST_COUNTED:
            ratios.append(python / proved)
    if ratios:
        print(f"over the {len(ratios)} that take over a second: {geometric_mean(ratios):.1f} times")


if __name__ == "__main__":
    main()
