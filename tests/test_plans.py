"""Everything around a method, for questions with plan parts, against the definition."""

import math
import random
from collections import Counter

import networkx as nx
import pytest

import dmlst
from dmlst.question import narrow, pose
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
    for graph, asked, oracle in questions(range(500)):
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
    for graph, asked, oracle in questions(range(900, 1300)):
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
