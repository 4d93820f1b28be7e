"""Questions with plan parts, against the definition."""

import random
from array import array
from collections import Counter

import pulp
import pytest
from pysat.solvers import Solver

from baselines import brute_force, maxsat, milp_cuts, milp_flow
from baselines.cnf import PlanFormula
from baselines.linear import PlanModel
from baselines.plans import cuts, greedy, scenarios
from baselines.plans.network import Network
from baselines.problem import Problem, TooLarge
from dmlst.graphs.digraph import Digraph
from dmlst.task import Task
from tests.certify import plans


def task_of(question):
    n, mute = len(question.labels), set(question.forbidden) - set(question.senders)
    arcs = [(u, v) for v in range(n) for u in question.into[v] if u not in mute]
    return Task(
        Digraph.from_arcs(n, arcs),
        question.root,
        costs=array("q", question.costs),
        optional=sorted(set(range(n)) - plans.targets(question)),
        **{name: getattr(question, name) for name in PARTS},
    )


PARTS = ["gateways", "senders", "forbidden", "hops", "survive"]


@pytest.fixture(scope="module")
def solved():
    rng, found = random.Random(0), []
    while len(found) < 300:
        question = plans.random_question(rng, 7)
        if not question.required and (all_plans := plans.all_plans(question)):
            found.append((question, task_of(question), all_plans))
    return found


def test_brute_force_finds_a_cheapest_plan(solved):
    for _, task, all_plans in solved:
        outcome = brute_force.solve(task)
        assert set(outcome.relays) in all_plans
        assert (
            task.cost_of(outcome.relays) == outcome.cost_bound == min(map(task.cost_of, all_plans))
        )


def problem_of(task):
    return Problem(task.graph, task.root, task.costs, task.forbidden)


def test_a_set_is_a_plan_or_breaks_a_row_that_every_plan_meets(solved):
    demands = Counter()
    for _, task, all_plans in solved[:150]:
        network = Network(task)
        rows = set(cuts.initial(network))
        for chosen in plans.subsets(network.allowed):
            broken = cuts.violated(network, chosen)
            assert (not broken) == network.is_plan(chosen) == (chosen in all_plans)
            assert all(len(chosen & {*vertices}) < demand for vertices, demand in broken)
            assert set(greedy.plan(network, chosen)) in all_plans
            rows.update(broken)
        for vertices, demand in rows:
            assert all(len(plan & {*vertices}) >= demand for plan in all_plans)
            demands[demand] += 1
    assert min(demands[1], demands[2]) > 30


def test_the_models_of_the_clauses_are_just_the_plans(solved):
    for _, task, all_plans in solved:
        vertices = task.graph.vertices
        with Solver("minisat22", PlanFormula(problem_of(task), Network(task)).clauses) as solver:
            for chosen in plans.subsets(vertices):
                fixed = [v + 1 if v in chosen else -v - 1 for v in vertices]
                assert solver.solve(fixed) == (chosen in all_plans)


def test_the_minimum_of_the_complete_milp_is_the_least_cost(solved, monkeypatch):
    monkeypatch.setattr(cuts, "initial", lambda _: [])  # they would often do alone
    for _, task, all_plans in solved[:120]:
        model = PlanModel(problem_of(task), Network(task))
        model.lp.solve(pulp.HiGHS(msg=False, gapRel=0))
        chosen = {v for v, x in enumerate(model.relay) if x.varValue > 0.5}
        assert chosen in all_plans
        assert task.cost_of(chosen) == min(map(task.cost_of, all_plans))


def grid_task(**parts):
    arcs = [(v, v + 1) for v in range(12) if v % 4 < 3] + [(v, v + 4) for v in range(8)]
    graph = Digraph.from_arcs(12, arcs + [(v, u) for u, v in arcs])
    return Task(graph, costs=array("q", [3, 1, 4, 1, 5, 2, 2, 6, 5, 3, 5, 1]), **parts)


@pytest.mark.parametrize("method", [milp_cuts, milp_flow, maxsat])
@pytest.mark.parametrize(
    "parts",
    [
        {"hops": 3, "optional": [0]},
        {"gateways": [0, 11], "survive": True, "hops": 4},
        {"senders": [0, 3, 9], "survive": True, "optional": [7, 11]},
        {"gateways": range(12)},
    ],
)
def test_the_solvers_agree_with_brute_force(method, parts):
    task = grid_task(**parts)
    outcome = method.solve(task)
    assert Network(task).is_plan(set(outcome.relays))
    assert task.cost_of(outcome.relays) == outcome.cost_bound == brute_force.solve(task).cost_bound


def test_a_model_that_would_not_fit_is_not_built(monkeypatch):
    monkeypatch.setattr(scenarios, "MOST_LITERALS", 1000)
    with pytest.raises(TooLarge, match="more than 1,000 terms"):
        scenarios.Scenarios(Network(grid_task(senders=range(12), survive=True)))
