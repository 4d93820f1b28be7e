"""The nodes a second of the paper's three methods, beside those of another compiled checkout."""

import argparse
import json
import os
import subprocess
import sys
import time
from itertools import product
from pathlib import Path
from statistics import geometric_mean

import dmlst

METHODS = ["raible-fernau", "simple", "memoized"]
FAMILIES = ["sparse", "regular", "grid", "radio", "dense"]
SIZES = [30, 60, 120, 200]
CASES = list(product(METHODS, FAMILIES, SIZES))


def rate(method: str, family: str, n: int, seconds: float) -> float:
    graph = dmlst.generate(family, n, seed=1)
    started = time.process_time()
    nodes = dmlst.solve(graph, None, method, seconds).nodes
    return nodes / (time.process_time() - started)


def rates_in(checkout: Path, seconds: float) -> list[float]:
    words = [sys.executable, "-P", __file__, "--seconds", str(seconds), "--json"]
    environment = os.environ | {"PYTHONPATH": str(checkout.resolve())}
    return json.loads(subprocess.check_output(words, env=environment))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--against", type=Path, metavar="CHECKOUT")
    parser.add_argument("--seconds", type=float, default=0.3, help="for each run")
    parser.add_argument("--json", action="store_true", help="print the bare rates")
    args = parser.parse_args()
    for method in METHODS:  # loads it
        rate(method, "sparse", 10, args.seconds)
    ours = [rate(*case, args.seconds) for case in CASES]
    if args.json:
        print(json.dumps(ours))
        return
    show("million nodes a second", [value / 1e6 for value in ours])
    if args.against:
        theirs = rates_in(args.against, args.seconds)
        show(f"times those of {args.against}", [a / b for a, b in zip(ours, theirs, strict=True)])


def show(title: str, values: list[float]) -> None:
    of = dict(zip(CASES, values, strict=True))
    print(f"{title}\n{'vertices':24}" + "".join(f"{n:8}" for n in SIZES))
    for method, family in product(METHODS, FAMILIES):
        print(f"{method:15}{family:9}" + "".join(f"{of[method, family, n]:8.2f}" for n in SIZES))
    print(f"geometric mean {geometric_mean(values):.2f}, least {min(values):.2f}\n")


if __name__ == "__main__":
    main()
