"""Rebuilds data/corpus: `python -m benchmarks.baselines_corpus [FOLDER]`."""

import csv
import io
import sys
from collections.abc import Iterator
from pathlib import Path
from random import Random
from typing import NamedTuple

import dmlst
from dmlst.crosschecking.cases import COST_PALETTES
from dmlst.generators import FAMILIES, draw
from dmlst.generators.draft import Draft
from dmlst.generators.writing import counted
from dmlst.runtime.atomic import atomic_write

VERSION = 1
METHODS = ("milp-flow", "sat", "maxsat")
SIZES = (5, 7, 8, 9, 10, 11, 12, 14, 16, 18, 20, 23, 26, 29, 32, 36, 40)
INFEASIBLE_SIZES = (9, 30)
DEGREES = {"radio": (5, 7), "unit-disk": (5, 7)}
DENSITY = 0.2
COST_METHODS = ("milp-flow", "milp-cuts", "maxsat")
WEIGHTED_SIZES = (10, 14, 18, 26)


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


class Weighted(NamedTuple):
    path: str
    graph: Draft
    costs: list[float]

    def text(self) -> bytes:
        lines = [f"p arc {len(self.costs)} {len(self.graph.arcs)}"]
        lines += [f"v {v} {cost}" for v, cost in enumerate(self.costs, 1)]
        lines += [f"a {u + 1} {v + 1}" for u, v in sorted(self.graph.arcs)]
        return "".join(f"{line}\n" for line in lines).encode()


def weighted_instances() -> Iterator[Weighted]:
    """Some of the graphs again, each family with every kind of costs."""
    chosen = (instance for instance in instances() if instance.n in WEIGHTED_SIZES)
    for index, (path, n, graph) in enumerate(chosen):
        palette = COST_PALETTES[(index + index // len(WEIGHTED_SIZES)) % len(COST_PALETTES)]
        name = f"weighted/{Path(path).stem}.dimacs"
        yield Weighted(name, graph, Random(name).choices(palette, k=n))


def weighted_row(instance: Weighted) -> dict[str, object]:
    n, costs = len(instance.costs), dict(enumerate(instance.costs))
    graph = instance.graph.to_networkx(n, first=0)
    results = [dmlst.solve(graph, None, method, threads=1, cost=costs) for method in COST_METHODS]
    if len({figure for result in results for figure in (result.cost, result.cost_bound)}) > 1:
        sys.exit(f"no agreement on {instance.path}: {results}")
    return {
        "instance": instance.path,
        "vertices": n,
        "arcs": len(instance.graph.arcs),
        "cost_at_least": results[0].cost,
        "cost_at_most": results[0].cost,
        "agreed_by": " ".join(COST_METHODS),
        "version": VERSION,
    }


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


def table(rows: list[dict[str, object]]) -> bytes:
    text = io.StringIO()
    writer = csv.DictWriter(text, list(rows[0]), lineterminator="\n")
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue().encode()


def main(folder: Path) -> None:
    plain, weighted = list(instances()), list(weighted_instances())
    files = {instance.path: instance.text() for instance in [*plain, *weighted]}
    files["expected.csv"] = table([row(instance) for instance in plain])
    files["expected-costs.csv"] = table([weighted_row(instance) for instance in weighted])
    for path, data in files.items():
        (folder / path).parent.mkdir(parents=True, exist_ok=True)
        with atomic_write(folder / path) as file:
            file.write(data)
    print(f"wrote {len(plain) + len(weighted)} instances to {folder}")


if __name__ == "__main__":
    main(Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).parents[1] / "data" / "corpus")
