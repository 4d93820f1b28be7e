"""`verify` on plans, on sets of relays, and on costs that had to be rounded."""

import json
import math
import random
from decimal import Decimal

import networkx as nx
import pytest

import dmlst
from dmlst.methods import BUILT_IN
from tests.plans import Oracle, by_trial, small_plan_question

RING = "g a / a b / b c / c d / d g / d m"
METHOD = "--method tests.plans:by_trial"


@pytest.fixture
def trial(monkeypatch):
    monkeypatch.setitem(BUILT_IN, "engine", "tests.plans:by_trial")


def test_every_kind_of_answer_is_judged_by_the_definition(tmp_path):
    rng, path = random.Random(1), tmp_path / "plan.cert"
    for seed in range(70):
        graph, n, arcs, asked = small_plan_question(seed)
        oracle = Oracle(n, arcs, **asked)
        if oracle.unreached & oracle.required:
            continue
        result = dmlst.solve(graph, method=by_trial, certificate=path, **asked)
        for answer in (result, path, *([result.relays] if result.cost is not None else [])):
            verdict = dmlst.verify(graph, answer, **asked)
            assert verdict and verdict.cost == result.cost, (seed, verdict.reason)
        assert dmlst.verify(graph, result, **asked).infeasible == (oracle.optima()[0] == math.inf)
        if result.cost is not None and oracle.starts(0)[1:] == [] and not oracle.survive:
            assert dmlst.verify(graph, result.tree, **asked).cost == result.cost
        for _ in range(4):
            relays = {v for v in graph if rng.random() < 0.6} | oracle.required
            assert dmlst.verify(graph, relays, **asked).valid == bool(oracle.roots(relays))


@pytest.mark.parametrize(
    ("relays", "options", "said"),
    [
        ("g / a / d", "--gateway g", "accepted: the relays are a plan"),
        ("g / a", "--gateway g", "the gateway cannot reach 'c', 'm'"),
        ("g / a / d", "--gateway g --survive", "if 'a' fails, the gateway cannot reach 'b', as"),
        ("g / a / b / d", "--sender b --hops 2", "the sender 'b' cannot reach 'd', 'm' within"),
        (
            "g / a / b / d",
            "--root b --hops 3",
            "cannot reach 'm' within 3 hops: these relays need 4",
        ),
        ("a / d", "--root g", "the root 'g' is not among the relays"),
        ("g / a / d", "--forbid a", "'a' is forbidden to relay"),
        ("g / a / d", "--require b", "'b' is required, but does not relay"),
        ("g / a / x", "", "'x' is not a vertex of the graph"),
        ("g / a / d", "--optimal", "it is optimal"),
        ("g / a / b / d", "--optimal --hops 4", "the best plan costs 3 (1 less)"),
    ],
)
def test_a_list_of_relays(run, trial, relays, options, said):
    status, out = run(f"verify net @list --undirected {options}", net=RING, list=relays)
    assert said in out and status == ("accepted" not in said and "it is" not in said)


@pytest.mark.parametrize(
    ("tree", "said"),
    [
        ("g a / a b / g d / d c", "plan: 3 relays, cost 3, 2 hops"),
        ("g a / a b / b c / g d", "the tree needs 3 hops to 'c', but 2 is the limit"),
        ("g a / a b / g d", "the tree misses the target 'c'"),
        ("g a / g d / b c", "'b' has no parent, and is no gateway"),
        ("g a / g d / b c / c b", "'b' lies on a cycle"),
        ("g a / g d / a b / a c", "'a' -> 'c' is not an arc"),
    ],
)
def test_a_forest(run, tree, said):
    options = "--undirected --gateway g --optional m --hops 2"
    assert said in run(f"verify net tree {options}", net=RING, tree=tree)[1]


@pytest.mark.parametrize(
    ("solved", "asked"),
    [
        ("--hops 3", "--hops 4"),
        ("--hops 3", "--forbid @empty"),
        ("--forbid m", "--forbid @empty"),
        ("--optional m", "--optional @empty"),
        ("--gateway g --survive", "--gateway g"),
        ("--gateway g", "--sender g"),
        ("--any-to-any", "--sender g"),
    ],
)
def test_each_part_is_pinned_by_being_given(run, solved, asked):
    assert (
        run(f"solve net --undirected --certificate c {METHOD} {solved}", net=RING, empty="")[0] == 0
    )
    assert run("verify net c --undirected")[0] == run(f"verify net c --undirected {solved}")[0] == 0
    status, out = run(f"verify net c --undirected {asked}")
    assert status == 1 and "another question" in out


def test_an_empty_list_pins_in_python_too(tmp_path):
    dmlst.solve(nx.path_graph(4), forbidden=[0], certificate=tmp_path / "c")
    assert dmlst.verify(nx.path_graph(4), tmp_path / "c")
    assert not dmlst.verify(nx.path_graph(4), tmp_path / "c", forbidden=[])


def test_a_tie_of_reaches_is_broken_by_the_callers_order(tmp_path):
    asked = {"reachable": True, "hops": 1}
    dmlst.solve([(1, 2), (3, 4)], method=by_trial, certificate=tmp_path / "c", **asked)
    assert dmlst.verify([(1, 2), (3, 4)], tmp_path / "c", **asked).unreached == (3, 4)
    assert "leaves out" in dmlst.verify([(3, 4), (1, 2)], tmp_path / "c").reason


DIAMOND = [("r", "a"), ("r", "b"), ("a", "c"), ("b", "c")]


def test_rounding_never_makes_a_dearer_tree_optimal():
    cost = {"r": 10**10, "a": 4, "b": 1, "c": 1}
    verdict = dmlst.verify(DIAMOND, DIAMOND[:3], cost=cost, optimal=True)
    assert verdict.valid and not verdict and not verdict.optimal and verdict.cost == 10**10 + 4
    assert verdict.cost_bound <= 10**10 + 1 and "multiple of 10" in verdict.to_dict()["rounding"]


def test_every_bound_holds_for_the_exact_costs(tmp_path):
    rng = random.Random(1)
    for _ in range(40):
        cost = {v: Decimal(rng.randint(0, 400)) / 7 for v in "abc"} | {"r": 10**10 + 6}
        least = cost["r"] + min(cost["a"], cost["b"])
        dmlst.solve(DIAMOND, cost=cost, certificate=tmp_path / "c")
        for answer in ({"r", "a"}, {"r", "b"}, tmp_path / "c"):
            verdict = dmlst.verify(DIAMOND, answer, cost=cost, optimal=True)
            assert verdict.rounding and "rounding: " in verdict.details
            assert Decimal(str(verdict.cost_bound)) <= least


def test_json_states_the_plan_parts(run):
    run(f"solve net --undirected --certificate c {METHOD} --gateway g --hops 2", net=RING)
    fields = json.loads(run("verify net c --undirected --json")[1].splitlines()[0])
    assert (fields["gateways"], fields["hops"], fields["survive"]) == (["g"], 2, False)
