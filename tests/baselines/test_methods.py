import tempfile

import networkx as nx
import pulp
import pytest

import dmlst
from baselines import cnf, greedy, sat_solvers
from baselines.linear import flow_model
from baselines.problem import Problem
from dmlst.generators import generate
from dmlst.inputs.objects import labelled
from dmlst.runtime.processes import launching
from tests.baselines.helpers import METHODS, SOLVER_METHODS, needs_cbc

GRID, GRID_OPTIMUM = generate("grid", 16), 9


def solve(graph, method, **options):
    return dmlst.solve(graph, method=METHODS[method], threads=1, **options)


@pytest.mark.parametrize("method", METHODS)
def test_known_optima(method):
    assert solve(nx.petersen_graph(), method).summary().startswith("optimal: 6 leaves")
    assert solve(nx.cycle_graph(7, nx.DiGraph), method).upper_bound == 1
    assert solve(nx.complete_graph(5), method).leaf_count == 4
    rooted = solve(nx.path_graph(5), method, root=0)
    assert (rooted.status, rooted.root, rooted.leaf_count) == ("optimal", 0, 1)


@pytest.mark.parametrize("method", METHODS)
def test_at_least(method):
    assert solve(nx.petersen_graph(), method, at_least=6).answer is True
    assert solve(nx.petersen_graph(), method, at_least=7).answer is False


@pytest.mark.parametrize("method", SOLVER_METHODS)
def test_the_solver_improves_on_the_greedy_tree(method):
    graph = generate("planted", 40, seed=0, leaves=30)
    assert len(greedy.relaying_set(Problem(labelled(graph).digraph, None))) > 10
    seen = []
    result = solve(graph, method, progress=seen.append)
    assert (result.status, result.leaf_count) == ("optimal", 30)
    assert seen and all(step.upper_bound >= 30 for step in seen)


@pytest.mark.parametrize("family", ["regular", "grid"])
def test_the_start_for_highs_sets_every_integer_variable(family):
    problem = Problem(labelled(generate(family, 20)).digraph, None)
    relays = greedy.relaying_set(problem)
    model = flow_model(problem, relays)
    start = model.integer_values(relays)
    assert start.keys() == {x.name for x in model.lp.variables() if x.cat == "Integer"}
    (root,) = (v for v, variable in model.root.items() if start[variable.name])
    assert root in relays


def test_highs_takes_any_number_of_threads():
    for threads in (2, 1):
        assert dmlst.solve(GRID, method="milp-flow", threads=threads).upper_bound == GRID_OPTIMUM


@pytest.mark.parametrize("backend", sat_solvers.NAMES)
@pytest.mark.parametrize("method", ["sat", "maxsat"])
def test_sat_back_ends(method, backend):
    result = solve(GRID, method, backend=backend)
    assert (result.status, result.leaf_count) == ("optimal", GRID_OPTIMUM)


@needs_cbc
@pytest.mark.filterwarnings("error:PULP_CBC_CMD")
@pytest.mark.parametrize("method", ["milp-flow", "milp-cuts"])
def test_cbc_in_a_folder_with_a_space(method, tmp_path, monkeypatch):
    (folder := tmp_path / "a b").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(folder))
    result = solve(GRID, method, backend="cbc")
    assert (result.status, result.leaf_count) == ("optimal", GRID_OPTIMUM)


def test_every_variable_has_bounds_as_cp_sat_needs():
    problem = Problem(labelled(GRID).digraph, None)
    model = flow_model(problem, greedy.relaying_set(problem))
    assert all(0 <= x.lowBound <= x.upBound < 16 for x in model.lp.variables())


@pytest.mark.parametrize("method", ["milp-flow", "milp-cuts", "maxsat", "brute-force"])
def test_costs(method):
    def cheapest(graph, *costs):
        result = solve(graph, method, cost=dict(enumerate(costs)))
        assert result.status == "optimal"
        return result.cost

    assert cheapest(nx.complete_graph(4), 2, 5, 5, 5) == 2
    assert cheapest(nx.wheel_graph(7), 10**6, 1, 0, 1, 1, 9, 9) == 3  # four relays beat the hub
    assert cheapest(nx.cycle_graph(5), 0.1, 0.2, 0, 0.3, 0.3) == 0.3


def test_a_missing_back_end_says_what_to_install(monkeypatch):
    monkeypatch.setattr(pulp.GUROBI, "available", lambda _: False)
    with pytest.raises(dmlst.InputError, match=r"pip install gurobipy \(installed: .*HiGHS"):
        solve(GRID, "milp-flow", backend="gurobi")


@pytest.mark.parametrize(
    ("method", "options", "message"),
    [
        ("milp-cuts", {"backend": "higs"}, "did you mean 'highs'"),
        ("maxsat", {"backend": "HiGHS"}, "unknown SAT back end"),
        ("sat", {"encoding": "x"}, "unknown encoding"),
        ("sat", {"backend": "minisat", "drat": "p"}, "writes no DRAT proof"),
    ],
)
def test_bad_options(method, options, message):
    with pytest.raises(dmlst.InputError, match=message):
        solve(GRID, method, **options)


def test_brute_force_refuses_a_large_graph():
    with pytest.raises(dmlst.InputError, match="at most 20 vertices, not 21"):
        solve(nx.path_graph(21), "brute-force")


@pytest.mark.skipif(not launching.CAN_FORK, reason="the patch must reach the worker")
def test_a_cnf_that_would_not_fit_is_not_built(monkeypatch):
    monkeypatch.setattr(cnf, "MOST_CLAUSES", 10)
    assert solve(GRID, "sat", time_limit=60).status == "feasible"
    with pytest.raises(dmlst.InputError, match="more than 10 clauses"):
        solve(GRID, "sat")


@pytest.mark.parametrize("method", ["milp-flow", "sat"])
def test_on_systems_without_fork(method, monkeypatch):
    monkeypatch.setattr(launching, "CAN_FORK", False)
    result = solve(GRID, method)
    assert (result.status, result.leaf_count) == ("optimal", GRID_OPTIMUM)
