import csv
import json

import highspy
import networkx as nx
import pytest
from pysat.examples.rc2 import RC2
from pysat.formula import CNF, WCNF
from pysat.solvers import Cadical195

import dmlst
from dmlst.cli import main
from dmlst.generators import generate

AWKWARD = ["a b", "End", "1e5", "x1", "\\ >= 3", 'q"uote', "naïve ☃", "p cnf 1 1", "-", "a,b"]


@pytest.fixture(params=["sparse", "grid", "acyclic", "regular"])
def graph(request):
    return nx.relabel_nodes(generate(request.param, 14, seed=1), lambda v: f"{AWKWARD[v % 10]}{v}")


@pytest.fixture(params=[False, True], ids=["unrooted", "rooted"])
def root(request, graph):
    return max(graph, key=lambda v: len(nx.descendants(graph, v))) if request.param else None


def export(graph, root, model, *options):
    source = model.with_name("graph.csv")
    with source.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows([("source", "target"), *graph.edges])
    rooted = [] if root is None else [f"--root={root}"]
    assert main(["export", str(source), str(model), *rooted, *options]) == 0
    assert model.read_bytes().isascii()
    return json.loads(model.with_name(f"{model.name}.map.json").read_text())


def optimum(graph, root):
    return dmlst.solve(graph, root, "brute-force").leaf_count


def leaves_of(graph, root, names, true_variables):
    """Reads a solution as a user would, and checks that it is a tree."""
    internal = {names["internal"][x] for x in true_variables if x in names["internal"]}
    (start,) = (names["root"][x] for x in true_variables if x in names["root"])
    assert root in (None, start)
    assert len(nx.descendants(nx.DiGraph(graph.out_edges(internal)), start)) == len(graph) - 1
    return names["vertex_count"] - len(internal)


def run_highs(model):
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    assert highs.readModel(str(model)) == highspy.HighsStatus.kOk
    highs.run()
    return highs


@pytest.mark.parametrize("format", ["lp", "mps"])
def test_highs_finds_the_optimum(graph, root, format, tmp_path):
    names = export(graph, root, model := tmp_path / f"model.{format}")
    highs = run_highs(model)
    values = zip(highs.getLp().col_names_, highs.getSolution().col_value, strict=True)
    true = [name for name, value in values if value > 0.5]
    assert leaves_of(graph, root, names, true) == optimum(graph, root)
    assert len(graph) - highs.getObjectiveValue() == pytest.approx(optimum(graph, root))


def test_a_milp_with_too_many_leaves_is_infeasible(graph, tmp_path):
    export(graph, None, model := tmp_path / "m.lp", f"--at-least={optimum(graph, None) + 1}")
    assert run_highs(model).getModelStatus() == highspy.HighsModelStatus.kInfeasible


def test_cadical_finds_the_optimum(graph, root, tmp_path):
    best, model = optimum(graph, root), tmp_path / "model.cnf"
    for leaves in (best, best + 1):
        names = export(graph, root, model, f"--at-least={leaves}")
        with Cadical195(CNF(from_file=str(model)).clauses) as solver:
            assert solver.solve() == (leaves == best)
            if leaves == best:
                assert leaves_of(graph, root, names, list(map(str, solver.get_model()))) == best


def test_rc2_finds_the_optimum(graph, root, tmp_path):
    names = export(graph, root, model := tmp_path / "model.wcnf")
    with RC2(WCNF(from_file=str(model))) as solver:
        leaves = leaves_of(graph, root, names, list(map(str, solver.compute())))
        assert leaves == len(graph) - solver.cost == optimum(graph, root)


@pytest.mark.parametrize("format", ["lp", "mps", "wcnf"])
def test_models_with_costs(graph, format, tmp_path):
    costs = {v: place * 7 % 5 / 4 for place, v in enumerate(graph)}
    with (table := tmp_path / "costs.csv").open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows([("vertex", "cost"), *costs.items()])
    required, model = list(graph)[3], tmp_path / f"model.{format}"
    names = export(graph, None, model, f"--cost-table={table}", f"--require={required}")
    if format == "wcnf":
        with RC2(WCNF(from_file=str(model))) as solver:
            assert solver.compute()
            minimum = solver.cost
    else:
        minimum = round(run_highs(model).getObjectiveValue())
    assert (names["version"], names["required"]) == (2, [required])
    least = dmlst.solve(graph, method="brute-force", cost=costs, required=[required]).cost
    assert (minimum + names["cost_offset"]) / 10 ** names["cost_decimals"] == least


@pytest.mark.parametrize("format", ["lp", "mps", "wcnf"])
@pytest.mark.parametrize(
    "parts",
    [
        {"hops": 2, "reachable": True},
        {"optional": ["0", "3"], "required": ["5"]},
        {"gateways": ["0", "11"], "forbidden": ["5"], "survive": True},
        {"senders": ["0", "3"], "forbidden": ["0"], "hops": 5, "survive": True},
        {"root": "1", "hops": 3, "reachable": True, "survive": True},
    ],
)
def test_a_model_of_a_plan_has_the_cheapest_as_its_optimum(parts, format, tmp_path):
    graph, words = nx.relabel_nodes(generate("grid", 12, width=4), str), []
    options = {"required": "require", "forbidden": "forbid", "gateways": "gateway"}
    for name, value in parts.items():
        option = f"--{(options | {'senders': 'sender'}).get(name, name)}"
        values = value if isinstance(value, list) else [value]
        words += [option if each is True else f"{option}={each}" for each in values]
    names = export(graph, None, model := tmp_path / f"model.{format}", *words)
    if format == "wcnf":
        with RC2(WCNF(from_file=str(model))) as solver:
            true, minimum = list(map(str, solver.compute())), solver.cost
    else:
        highs = run_highs(model)
        values = zip(highs.getLp().col_names_, highs.getSolution().col_value, strict=True)
        true, minimum = [x for x, value in values if value > 0.5], highs.getObjectiveValue()
    relays = [names["internal"][x] for x in true if x in names["internal"]]
    best = dmlst.solve(graph, method="brute-force", start=relays, **parts)  # refuses a false plan
    assert round(minimum) + names["cost_offset"] == best.cost
    assert (names["version"], set(names["unreached"])) == (3, set(best.unreached))


def test_version_1_of_the_map(tmp_path):
    assert export(nx.DiGraph(["ab", "bc"]), None, tmp_path / "m.wcnf") == {
        "format": "dmlst-model-map",
        "version": 1,
        "model": "wcnf",
        "vertex_count": 3,
        "at_least": None,
        "internal": {"1": "a", "2": "b", "3": "c"},
        "root": {"4": "a"},
    }


@pytest.mark.parametrize(
    ("words", "status", "message"),
    [
        (["m.txt"], 2, "cannot tell the format"),
        (["m.cnf"], 2, "give --at-least"),
        (["m.cnf", "--at-least", "9"], 2, "from 1 to 3"),
        (["g.txt", "--as", "lp"], 2, "three different files"),
        (["nowhere/m.lp"], 2, "folder does not exist"),
        (["m.cnf", "--at-least", "1", "--require", "a"], 2, "count leaves"),
        (["m.cnf", "--at-least", "1", "--hops", "2"], 2, "count leaves"),
        (["m.lp", "--hops", "1"], 1, "infeasible"),
        (["m.lp", "--forbid", "b"], 1, "infeasible"),
        (["m.lp", "--root", "z"], 2, "not a vertex"),
        (["m.lp", "--root", "b"], 1, "cannot reach 'a'"),
    ],
)
def test_refusals_write_nothing(words, status, message, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "g.txt").write_text("a b\nb c\n")
    assert main(["export", "g.txt", *words]) == status
    assert message in capsys.readouterr().err
    assert [path.read_text() for path in tmp_path.iterdir()] == ["a b\nb c\n"]
