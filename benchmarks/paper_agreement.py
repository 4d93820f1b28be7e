"""Holds the paper's three methods against the engine on seeded graphs of 5 to 25 vertices."""

import argparse
import sys
from collections import Counter
from collections.abc import Iterator
from random import Random
from typing import NamedTuple

import dmlst
from dmlst.generators import FAMILIES, generate

SIZES = range(5, 26)
SIZE_WEIGHTS = [0.82**n for n in SIZES]  # the methods' time grows faster than this falls
MOST_VERTICES_UNROOTED = 14


class Sample(NamedTuple):
    family: str
    n: int
    seed: int
    is_rooted: bool
    alpha: float


def trial_of(seed: int) -> Sample:
    random = Random(seed)
    (n,) = random.choices(SIZES, SIZE_WEIGHTS)
    is_rooted = random.random() < (0.7 if n <= MOST_VERTICES_UNROOTED else 0.98)
    alpha = random.choice([0.141, 0.3, 0.5])
    return Sample(random.choice(sorted(FAMILIES)), n, seed, is_rooted, alpha)


def disagreements(trial: Sample, reference: str = "engine") -> Iterator[str]:
    graph = generate(trial.family, trial.n, trial.seed)
    # Asked for no leaves, `solve` returns some tree without a search.
    root = dmlst.solve(graph, method="simple", at_least=0).root if trial.is_rooted else None
    expected = dmlst.solve(graph, root, reference, threads=1)
    for result in (
        dmlst.solve(graph, root, "raible-fernau"),
        dmlst.solve(graph, root, "simple"),
        dmlst.solve(graph, root, "memoized", alpha=trial.alpha),
    ):
        if (result.status, result.leaf_count) != ("optimal", expected.leaf_count):
            yield f"{trial}: {result.method} {result}, {reference} {expected}, {list(graph.edges)}"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=100_000)
    parser.add_argument("--first-seed", type=int, default=0)
    parser.add_argument("--reference", default="engine", metavar="METHOD")
    args = parser.parse_args()
    sizes: Counter[int] = Counter()
    failures = 0
    for done, seed in enumerate(range(args.first_seed, args.first_seed + args.count), 1):
        trial = trial_of(seed)
        sizes[trial.n] += 1
        for line in disagreements(trial, args.reference):
            failures += 1
            print(line, flush=True)
        if done % 5000 == 0:
            print(f"{done} graphs, {failures} disagreements", file=sys.stderr)
    print("graphs by size:", ", ".join(f"{n}: {sizes[n]}" for n in sorted(sizes)))
    print(f"{sizes.total()} graphs, {failures} disagreements with {args.reference}")
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
