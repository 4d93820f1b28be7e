"""Everything around a method, for questions with plan parts, against the definition."""

import math
import random
from collections import Counter

import networkx as nx
import pytest

import dmlst
from dmlst.question import narrow, pose
from dmlst.task import LedgerRow
from tests.plans import Oracle, by_trial, small_plan_question, subsets


def questions(seeds):
    """Those that are no error."""
    for seed in seeds:
        graph, n, arcs, asked = small_plan_question(seed)
        oracle = Oracle(n, arcs, **asked)
        if oracle.unreached & oracle.required:
            with pytest.raises(dmlst.InputError, match="leaves out the required"):
                dmlst.solve(graph, method=by_trial, **asked)
        else:
            yield graph, asked, oracle


def check_result(result, oracle):
    relays, root = set(result.relays), None if oracle.senders else result.root
    assert root in oracle.roots(relays) and result.cost == oracle.cost_of(relays)
    assert result.hops == oracle.depth(relays, root)
    assert result.hops == min(oracle.depth(relays, other) for other in oracle.roots(relays))
    assert set(result.unreached) == oracle.unreached
    assert result.failures() == {v: oracle.cut_off(relays, root, v) for v in relays}
    hops = oracle.hops(relays, oracle.starts(root)[0])
    assert oracle.targets <= set(result.tree) and len(result.tree) == result.size
    assert {v for v in result.tree if hops[v] == 0} == set(result.tops)
    assert all(hops[v] == hops[u] + 1 and (u, v) in oracle.arcs for u, v in result.arcs)
    assert result.internal <= relays.union(oracle.senders[:1])
    assert result.leaves <= oracle.targets | relays and len(result.leaves) == result.leaf_count
    if oracle.gateways:
        assert set(result.roots) == relays.intersection(oracle.gateways)


def test_results_meet_the_definition():
    seen = Counter()
    for graph, asked, oracle in questions(range(350)):
        result, (least, _) = dmlst.solve(graph, method=by_trial, **asked), oracle.optima()
        seen[result.status] += 1
        if least == math.inf:
            assert result.status == "infeasible" and result.reason and not result.failures()
            continue
        assert (result.status, result.cost) == ("optimal", least)
        check_result(result, oracle)
        if oracle.survive or oracle.senders[1:]:
            assert not any(oracle.roots(set(result.relays) - {v}) for v in result.relays)
    assert min(seen["optimal"], seen["infeasible"]) > 50


def test_every_set_is_judged_as_the_definition_says():
    for graph, asked, oracle in questions(range(500, 650)):
        broadcast = narrow(pose(graph, **asked)).broadcast
        for relays in subsets(oracle.allowed - oracle.required):
            relays = oracle.required.union(relays)
            assert broadcast.is_plan(broadcast.marks(relays)) == bool(oracle.roots(relays))


def test_all_optima_are_listed_once():
    for graph, asked, oracle in questions(range(700, 850)):
        found = dmlst.solutions(graph, method=by_trial, **asked)
        results = list(found)
        assert Counter(result.relays for result in results) == Counter(oracle.optima()[1])
        assert found.complete
        for result in results[:3]:
            check_result(result, oracle)


def gives_up(task):
    return dmlst.Outcome(None, task.graph.vertex_count - 1)


gives_up.supports = by_trial.supports


def test_any_start_is_repaired_and_a_valid_one_is_kept():
    rng = random.Random(1)
    for graph, asked, oracle in questions(range(900, 1150)):
        start = {v for v in graph if rng.random() < 0.4} | oracle.required
        result = dmlst.solve(graph, method=gives_up, start=start, **asked)
        if result.status != "infeasible":
            check_result(result, oracle)
            is_valid = bool(oracle.roots(start))
            assert len(graph) == 1 or is_valid == (not result.notes)
            assert not is_valid or result.relays <= start


@pytest.mark.parametrize("hops", [None, 7])
@pytest.mark.parametrize("start", ["root", "gateways", "senders"])
def test_failures_and_hops_on_larger_graphs(start, hops):
    for seed in range(3):
        graph = nx.gnm_random_graph(40, 110, seed, directed=True)
        asked = {start: {"root": 0, "gateways": [0, 1], "senders": range(10)}[start]}
        asked |= {"hops": hops, "reachable": True, "optional": [5], "survive": seed == 1}
        result = dmlst.solve(graph, method=gives_up, start=[], **asked)
        check_result(result, Oracle(40, list(graph.edges), **asked))


def test_the_free_root_of_a_plain_tree_makes_it_shallowest():
    for seed in range(40):
        graph = nx.connected_watts_strogatz_graph(25, 2 + seed % 2 * 2, 0.3, seed=seed)
        result = dmlst.solve(graph, threads=1)
        check_result(result, Oracle(25, list(graph.to_directed().edges)))


def test_the_ledger_accounts_for_the_time_in_the_callers_units(tmp_path):
    def with_rows(task):
        return by_trial(task)._replace(ledger=[LedgerRow("trying", 0.0, 7, bound_gain=15)])

    with_rows.supports = by_trial.supports
    asked = {"cost": lambda _: 0.5, "hops": 3, "certificate": tmp_path / "c"}
    assert ("trying", 0.0, 7, 1.5, 0) in dmlst.solve(
        nx.path_graph(5), None, with_rows, **asked
    ).ledger
    result = dmlst.solve(nx.path_graph(5), method=by_trial, **asked)
    activities = ["opening", "posing", "by_trial", "checking", "writing"]
    assert [row.activity for row in result.ledger] == activities


@pytest.mark.parametrize(
    ("relays", "asked", "complaint"),
    [
        ([0, 1], {"gateways": [0]}, "the gateway cannot reach 3, 4"),
        ([0, 1, 2, 3], {"root": 0, "hops": 3}, "cannot reach 4, 5 within 3 hops"),
        ([0, 1, 5, 4], {"root": 0, "survive": True}, "if 1 fails, the root 0 cannot reach 2"),
        ([1, 2, 3], {"senders": [0], "forbidden": [2]}, "the sender 0 cannot reach 3, 4"),
        ([], {"hops": 3}, "no relay to be the root"),
    ],
)
def test_a_methods_false_plan_never_reaches_the_caller(relays, asked, complaint):
    def errs(task):
        return dmlst.Outcome(relays, 5)

    errs.supports = by_trial.supports
    with pytest.raises(dmlst.MethodError, match=complaint):
        dmlst.solve(nx.cycle_graph(7 if "hops" in asked else 6), method=errs, **asked)


@pytest.mark.parametrize("keyword", ["seed", "hops", "survive", "optional", "log", "proof"])
def test_a_users_method_keeps_an_option_named_like_a_new_keyword(keyword):
    def answer(task, got):
        assert not task.has_plan_parts
        return dmlst.Outcome(task.graph.vertices, 3, statistics=got)

    def named(task, seed=0, hops=0, survive=0, optional=0, log=0, proof=0):
        return answer(task, {keyword: locals()[keyword]})

    for method in (named, lambda task, **options: answer(task, options)):
        for value in (1, None):
            result = dmlst.solve(nx.path_graph(4), method=method, **{keyword: value})
            assert result.statistics == {keyword: value}


def test_the_seed_reaches_the_task():
    def tells(task):
        return dmlst.Outcome(task.graph.vertices, 3, statistics={"seed": task.seed})

    assert dmlst.solve(nx.path_graph(4), method=tells, seed=7).statistics == {"seed": 7}


def test_each_part_changes_the_text_and_the_digest():
    parts = {"optional": [1], "gateways": [1], "senders": [1], "hops": 1, "forbidden": [1]}
    asked = [{}, {"root": 0}, {"root": 0, "survive": True}, *({k: v} for k, v in parts.items())]
    posed = [pose(nx.path_graph(3), **keywords) for keywords in asked]
    assert len({*map(str, posed)}) == len({question.digest() for question in posed}) == len(asked)
    assert str(posed[2]) == "root 0; survive"


def test_the_engine_lists_starts_and_proves_through_the_same_calls(tmp_path):
    path = tmp_path / "plan.cert"
    for graph, asked, oracle in questions(range(2000, 2060)):
        least, plans = oracle.optima()
        found = dmlst.solutions(graph, threads=1, certificate=path, start=[0], **asked)
        assert Counter(result.relays for result in found) == Counter(plans) and found.complete
        verdict = dmlst.verify(graph, path, optimal=True, **asked)
        assert verdict and verdict.cost == (None if least == math.inf else least)
