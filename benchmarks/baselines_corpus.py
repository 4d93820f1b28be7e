"""Rebuilds data/corpus: `python benchmarks/baselines_corpus.py [FOLDER]`."""

import csv
import io
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import dmlst
from dmlst.atomic import atomic_write
from dmlst.generators import FAMILIES, draw
from dmlst.generators.draft import Draft
from dmlst.generators.writing import counted

VERSION = 1
METHODS = ("milp-flow", "sat", "maxsat")
SIZES = (5, 7, 8, 9, 10, 11, 12, 14, 16, 18, 20, 23, 26, 29, 32, 36, 40)
INFEASIBLE_SIZES = (9, 30)
DEGREES = {"radio": (5, 7), "unit-disk": (5, 7)}
DENSITY = 0.2


class Instance(NamedTuple):
    path: str
    n: int
    graph: Draft

    def text(self) -> bytes:
        return "".join(counted(self.n, self.graph)).encode()


def instances() -> Iterator[Instance]:
    for family, (_, defaults, _) in FAMILIES.items():
        for seed, n in enumerate(SIZES + INFEASIBLE_SIZES):
            feasible = seed < len(SIZES)
            choices = {"degree": DEGREES.get(family, (2, 3))[seed % 2], "density": DENSITY}
            options = {name: choices[name] for name in choices.keys() & defaults}
            path = f"instances/{family}_n{n:02}{'' if feasible else '_infeasible'}.txt"
            yield Instance(path, n, draw(family, n, seed, feasible=feasible, **options))


def agreed_optimum(instance: Instance, root: int | None) -> int | None:
    graph = instance.graph.to_networkx(instance.n, first=1)
    results = [dmlst.solve(graph, root, method, threads=1) for method in METHODS]
    answers = {(result.leaf_count, result.upper_bound) for result in results}
    if root is None and instance.graph.optimum is not None:
        answers.add((instance.graph.optimum, instance.graph.optimum))
    if answers != {(results[0].leaf_count, results[0].leaf_count)}:
        sys.exit(f"no agreement on {instance.path} with root {root}: {results}")
    return results[0].leaf_count


def row(instance: Instance) -> dict[str, object]:
    import networkx as nx

    graph = instance.graph.to_networkx(instance.n, first=1)
    root = max(graph, key=lambda v: len(nx.descendants(graph, v)))
    optimum = agreed_optimum(instance, None)
    return {
        "instance": instance.path,
        "vertices": instance.n,
        "arcs": len(instance.graph.arcs),
        "status": "infeasible" if optimum is None else "optimal",
        "at_least": optimum,
        "at_most": optimum,
        "root": root,
        "rooted_optimum": agreed_optimum(instance, root),
        "agreed_by": " ".join(METHODS),
        "version": VERSION,
    }


def main(folder: Path) -> None:
    corpus = list(instances())
    rows = [row(instance) for instance in corpus]
    table = io.StringIO()
    writer = csv.DictWriter(table, list(rows[0]), lineterminator="\n")
    writer.writeheader()
    writer.writerows(rows)
    (folder / "instances").mkdir(parents=True, exist_ok=True)
    files = {instance.path: instance.text() for instance in corpus}
    for path, data in (files | {"expected.csv": table.getvalue().encode()}).items():
        with atomic_write(folder / path) as file:
            file.write(data)
    print(f"wrote {len(rows)} instances to {folder}")


if __name__ == "__main__":
    main(Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).parents[1] / "data" / "corpus")
