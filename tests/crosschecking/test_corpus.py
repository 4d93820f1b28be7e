import argparse
import csv
import runpy
from pathlib import Path

import pytest

import dmlst
from dmlst.cli.question import add_question_arguments, read_question
from dmlst.generators import FAMILIES
from dmlst.graphs.labelled import LabelledGraph
from dmlst.inputs import read_file
from dmlst.methods import find_method, supports, takes_costs

PROJECT = Path(__file__).parents[2]
CORPUS = PROJECT / "data" / "corpus"
ROWS = list(csv.DictReader((CORPUS / "expected.csv").read_text().splitlines()))
COST_ROWS = list(csv.DictReader((CORPUS / "expected-costs.csv").read_text().splitlines()))
PLAN_ROWS = list(csv.DictReader((CORPUS / "expected-plans.csv").read_text().splitlines()))


def test_the_files_are_what_the_script_builds():
    script = runpy.run_path(str(PROJECT / "benchmarks" / "baselines_corpus.py"))
    built = [*script["instances"](), *script["weighted_instances"]()]
    built += script["plan_instances"]()
    texts = {instance.path: instance.text().decode() for instance in built}
    assert list(texts) == [*{row["instance"]: 0 for row in ROWS + COST_ROWS + PLAN_ROWS}]
    assert texts == {f"{p.parent.name}/{p.name}": p.read_text() for p in CORPUS.glob("*/*")}


def test_every_family_has_both_kinds():
    kinds = {(Path(row["instance"]).name.split("_")[0], row["status"]) for row in ROWS}
    assert kinds == {(family, kind) for family in FAMILIES for kind in ("optimal", "infeasible")}
    assert {row["version"] for row in ROWS} == {"1"}


@pytest.mark.parametrize(
    ("name", "rows"),
    [
        pytest.param("engine", ROWS, id="engine"),
        pytest.param("maxsat", ROWS[::8], id="maxsat"),
        pytest.param("sat", ROWS[1::12], id="sat"),
        pytest.param("milp-flow", ROWS[2::20], id="milp-flow"),
        pytest.param("brute-force", [r for r in ROWS if int(r["vertices"]) < 13], id="brute-force"),
    ],
)
def test_optima(name, rows):
    method = find_method(name)
    for row in rows:
        read = read_file(CORPUS / row["instance"]).graph
        graph = LabelledGraph([str(label) for label in read.labels], read.digraph)
        assert len(graph.labels) == int(row["vertices"])
        assert graph.digraph.arc_count == int(row["arcs"])
        for root, cell in [(None, row["at_most"]), (row["root"], row["rooted_optimum"])]:
            result = dmlst.solve(graph, root, method, threads=1)
            optimum = int(cell) if cell else None
            assert result.leaf_count == result.upper_bound == optimum, (row["instance"], root)


@pytest.mark.parametrize(
    ("name", "rows"),
    [
        pytest.param("engine", COST_ROWS, id="engine"),
        pytest.param("maxsat", COST_ROWS[::3], id="maxsat"),
        pytest.param("milp-cuts", COST_ROWS[1::9], id="milp-cuts"),
        pytest.param("brute-force", COST_ROWS[::4], id="brute-force"),
    ],
)
def test_least_costs(name, rows):
    if not takes_costs(find_method(name)):
        pytest.skip(f"{name} takes no costs")
    for row in rows:
        graph = read_file(CORPUS / row["instance"]).graph
        result = dmlst.solve(graph, method=name, cost="weight", threads=1)
        assert result.cost == result.cost_bound == float(row["cost_at_most"]), row["instance"]


@pytest.mark.parametrize(
    ("name", "rows"),
    [
        pytest.param("engine", PLAN_ROWS, id="engine"),
        pytest.param("maxsat", PLAN_ROWS[::13], id="maxsat"),
        pytest.param("milp-flow", PLAN_ROWS[1:17:3], id="milp-flow"),
    ],
)
def test_cheapest_plans(name, rows):
    if "survive" not in supports(find_method(name)):
        pytest.skip(f"{name} takes no plans")
    add_question_arguments(parser := argparse.ArgumentParser())
    for row in rows:
        file = read_file(CORPUS / row["instance"])
        question = read_question(parser.parse_args(row["question"].split()), file)
        result = dmlst.solve(question, method=name, threads=1)
        assert result.cost == result.cost_bound == int(row["cost_at_most"]), row
