"""Rebuilds data/corpus: `python -m benchmarks.baselines_corpus [FOLDER]`."""

import argparse
import csv
import io
import sys
import tempfile
from collections.abc import Iterator
from itertools import product
from pathlib import Path
from random import Random
from typing import NamedTuple

import dmlst
from dmlst.cli.question import add_question_arguments, read_question
from dmlst.crosschecking.trials import COST_PALETTES
from dmlst.generators import FAMILIES, draw
from dmlst.generators.draft import Draft
from dmlst.generators.writing import counted, node_link
from dmlst.inputs import read_file
from dmlst.runtime.atomic import atomic_write

VERSION = 1
METHODS = ("milp-flow", "sat", "maxsat")
SIZES = (5, 7, 8, 9, 10, 11, 12, 14, 16, 18, 20, 23, 26, 29, 32, 36, 40)
INFEASIBLE_SIZES = (9, 30)
DEGREES = {"radio": (5, 7), "unit-disk": (5, 7)}
DENSITY = 0.2
COST_METHODS = ("milp-flow", "milp-cuts", "maxsat")
WEIGHTED_SIZES = (10, 14, 18, 26)
PLAN_METHODS = ("milp-cuts", "maxsat", "brute-force")
PLAN_GRAPHS = [("town", 16), ("town", 40), ("radio", 14), ("sparse", 15), ("grid", 30)]
ROLES = "--cost cost --optional kind=mast --forbid kind=battery --reachable"
STARTS = ["", "--root 1", "--gateway kind=gateway", "--sender kind=gateway", "--any-to-any"]


class Unweighted(NamedTuple):
    path: str
    n: int
    graph: Draft

    def text(self) -> bytes:
        return "".join(counted(self.n, self.graph)).encode()


def instances() -> Iterator[Unweighted]:
    for family, (_, defaults, _) in FAMILIES.items():
        for seed, n in enumerate(SIZES + INFEASIBLE_SIZES):
            feasible = seed < len(SIZES)
            choices = {"degree": DEGREES.get(family, (2, 3))[seed % 2], "density": DENSITY}
            options = {name: choices[name] for name in choices.keys() & defaults}
            path = f"instances/{family}_n{n:02}{'' if feasible else '_infeasible'}.txt"
            yield Unweighted(path, n, draw(family, n, seed, feasible=feasible, **options))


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


class Sites(NamedTuple):
    path: str
    n: int
    graph: Draft

    def text(self) -> bytes:
        return "".join(node_link(self.n, self.graph)).encode()


def plan_instances() -> Iterator[Sites]:
    """Towns, and other graphs with the kinds and costs of a town's sites."""
    for family, n in PLAN_GRAPHS:
        town = draw("town", n, n, gateways=2)
        graph = (
            town if family == "town" else draw(family, n, n)._replace(attributes=town.attributes)
        )
        yield Sites(f"plans/{family}_n{n}.json", n, graph)


def plan_rows(instance: Sites) -> Iterator[dict[str, object]]:
    add_question_arguments(parser := argparse.ArgumentParser())
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "sites.json").write_bytes(instance.text())
        file = read_file(Path(folder, "sites.json"))
    methods = PLAN_METHODS if instance.n <= 20 else PLAN_METHODS[:-1]
    for start, hops, survive in product(STARTS, ["", "--hops 3"], ["", "--survive"]):
        if start or not survive:
            words = f"{ROLES} {start} {hops} {survive}".split()
            question = read_question(parser.parse_args(words), file)
            results = [dmlst.solve(question, method=method, threads=1) for method in methods]
            if len({x for result in results for x in (result.cost, result.cost_bound)}) > 1:
                sys.exit(f"no agreement on {instance.path} with {words}: {results}")
            yield {
                "instance": instance.path,
                "question": " ".join(words),
                "cost_at_least": results[0].cost,
                "cost_at_most": results[0].cost,
                "agreed_by": " ".join(methods),
                "version": VERSION,
            }


def agreed_optimum(instance: Unweighted, root: int | None) -> int | None:
    graph = instance.graph.to_networkx(instance.n, first=1)
    results = [dmlst.solve(graph, root, method, threads=1) for method in METHODS]
    answers = {(result.leaf_count, result.upper_bound) for result in results}
    if root is None and instance.graph.optimum is not None:
        answers.add((instance.graph.optimum, instance.graph.optimum))
    if answers != {(results[0].leaf_count, results[0].leaf_count)}:
        sys.exit(f"no agreement on {instance.path} with root {root}: {results}")
    return results[0].leaf_count


def row(instance: Unweighted) -> dict[str, object]:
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
    files = {instance.path: instance.text() for instance in [*plain, *weighted, *plan_instances()]}
    print(f"checking {len(files)} instances")
    files["expected-plans.csv"] = table([row for i in plan_instances() for row in plan_rows(i)])
    files["expected.csv"] = table([row(instance) for instance in plain])
    files["expected-costs.csv"] = table([weighted_row(instance) for instance in weighted])
    for path, data in files.items():
        (folder / path).parent.mkdir(parents=True, exist_ok=True)
        with atomic_write(folder / path) as file:
            file.write(data)
    print(f"wrote them to {folder}")


if __name__ == "__main__":
    main(Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).parents[1] / "data" / "corpus")
