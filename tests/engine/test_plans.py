"""The engine on questions with plan parts: against brute force, MaxSAT and the checker."""

import itertools
import math
import os
import random

import networkx as nx
import pytest

import dmlst
from certify.certificate import check
from dmlst.engine.parameters import Rules
from dmlst.proofs.store import Step
from tests.certify.parts import Parts
from tests.engine import forcing
from tests.engine.forcing import DELEGATION, MAP, OFTEN_STOPPED, TINY_PIECES, forced, ran, steps_in
from tests.graphs import digraph
from tests.plans import Oracle, small_plan_question
from tests.runtime.support import stopped_after, unreliable

TOWN = {"cost": "cost", "optional": "kind=mast", "forbidden": "kind=battery"}
GATEWAYS = TOWN | {"gateways": "kind=gateway"}
NO_RULES = dict.fromkeys(Rules._fields, False)
# What each rule writes into a proof.
STEPS = {
    "last_parent": Step.BORDER,
    "dominators": Step.DOMINATORS,
    "dominance": Step.DOMINATED,
    "symmetry": Step.REROOT,
    "splitting": Step.PART,
    "vertex_rows": Step.VERTEX_ROW,
    "arc_rows": Step.ARC_ROW,
    "orbits": Step.ORBIT,
}


def proved(graph, folder, **keywords):
    """The result, once the checker has agreed that it is final."""
    result = dmlst.solve(graph, certificate=folder / "proof", **{"threads": 1} | keywords)
    with (folder / "proof").open("rb") as file:
        claim = check(file)
    assert result.status in ("optimal", "infeasible")
    assert claim.infeasible if result.cost is None else claim.cost == claim.cost_bound
    return result


def cost_of(result):
    return math.inf if result.cost is None else result.cost


def hops_at_least(town):
    return dmlst.solve(town, **GATEWAYS | {"cost": dict.fromkeys(town, 0)}, hops=99).hops


def mid_size_question(seed):
    rng = random.Random(seed)
    n = rng.randint(12, 30)
    graph = nx.DiGraph(nx.random_geometric_graph(n, math.sqrt(rng.uniform(2, 4) / n), seed=seed))
    if seed % 3 == 0:
        graph.remove_edges_from([arc for arc in list(graph.edges) if rng.random() < 0.15])

    def some(share):
        return [v for v in range(1, n) if rng.random() < share]

    asked = {"forbidden": some(rng.choice([0, 0.15])), "optional": some(rng.choice([0.3, 0.8]))}
    prices = rng.choice([[1], [0, 1, 1, 2], [2, 3, 7], [1, 1000, 10**6]])
    asked |= {"cost": {v: rng.choice(prices) for v in graph}, "reachable": True}
    island = max(nx.strongly_connected_components(graph), key=len)
    start = [
        {},
        {"root": 0},
        {"gateways": rng.sample(range(n), 3)},
        {"senders": rng.sample(sorted(island), min(len(island), rng.randint(1, 3)))},
        {"senders": sorted(island.difference(asked["optional"])) or [0]},
    ][seed % 5]
    asked["survive"] = bool(start) and rng.random() < 0.4
    return graph, asked | start | {"hops": rng.choice([None, None, 2, 3, 4, 6])}


@pytest.mark.parametrize(
    "seeds", [range(120), pytest.param(range(120, 1500), marks=pytest.mark.slow)]
)
def test_small_questions_of_every_kind(seeds, tmp_path):
    for seed in seeds:
        graph, n, arcs, asked = small_plan_question(seed)
        oracle, rng = Oracle(n, arcs, **asked), random.Random(seed)
        if oracle.unreached & oracle.required:
            continue
        rules = {rule: rng.random() >= [0, 0.3, 0.8][seed % 3] for rule in Rules._fields}
        result = proved(graph, tmp_path, **asked, **forced(**rules))
        assert cost_of(result) == oracle.optima()[0], seed


@pytest.mark.parametrize("rule", STEPS)
@pytest.mark.parametrize("stride", [151, pytest.param(7, marks=pytest.mark.slow)])
def test_each_rule_alone_with_optional_vertices(rule, stride, tmp_path):
    """Of all digraphs on four vertices with all sets of optional ones, some evenly spread."""
    pairs, steps = list(itertools.permutations(range(4), 2)), set()
    star = [(0, 1), (1, 0), (0, 2), (2, 0), (0, 3), (3, 0)]
    ring = [(u, (u + step) % 6) for u in range(6) for step in (1, 5)]
    questions = [(4, star, [1]), (6, ring, [0, 2, 4])]
    for code in range(0, 15 << 12, 11 * stride):
        arcs = [pair for i, pair in enumerate(pairs) if code >> i & 1]
        questions.append((4, arcs, [v for v in range(4) if (code >> 12) + 1 >> v & 1]))
    two_rings = [*ring, *((u + 5, v + 5) for u, v in ring)]
    for n, arcs, optional in [*questions, (11, two_rings, [1, 4, 6, 9])]:
        for start in {}, {"root": 0}, {"gateways": [0, 1], "hops": 2}:
            asked = start | {"optional": optional}
            keywords = forced(
                **NO_RULES | {rule: True, "last_parent": rule in ("last_parent", "splitting")}
            )
            result = proved(digraph(n, arcs), tmp_path, **asked, **keywords)
            assert cost_of(result) == Oracle(n, arcs, **asked).optima()[0], (arcs, asked)
            if result.cost is not None:
                steps |= steps_in(tmp_path / "proof")
    assert STEPS[rule] in steps


@pytest.mark.parametrize("seeds", [range(20), pytest.param(range(20, 220), marks=pytest.mark.slow)])
def test_larger_questions_agree_with_maxsat(seeds, tmp_path):
    for seed in seeds:
        graph, asked = mid_size_question(seed)
        changes = [MAP, DELEGATION] if seed % 2 else []
        result = proved(graph, tmp_path, **asked, **forced(*changes))
        assert result.cost == dmlst.solve(graph, method="maxsat", **asked).cost, seed


def test_the_lp_does_not_creep_towards_a_relay_that_costs_a_million_times_another(tmp_path):
    graph, asked = mid_size_question(4482)
    asked |= {"gateways": None, "survive": False, "hops": 4}
    result = proved(graph, tmp_path, **asked)
    assert result.cost == 1_001_001
    assert sum(row.work for row in result.ledger) < 10**8  # creeping takes over ten times that


def test_a_free_root_that_suits_either_target_but_not_both_is_given_up(tmp_path):
    graph, asked = mid_size_question(40)
    result = proved(graph, tmp_path, **asked, time_limit=20)
    assert result.cost == dmlst.solve(graph, method="maxsat", **asked).cost


@pytest.mark.parametrize(
    ("changes", "rules", "activities"),
    [
        ([MAP], {"heuristics": False}, {"dives", "patches", "annealing", "zero-half cuts"}),
        ([DELEGATION], {"heuristics": False, "dear_cuts": False}, {"delegated nodes"}),
        ([forcing.tiles(64)], {}, {"tile LPs"}),
    ],
    ids=["maps", "delegation", "tiles"],
)
@pytest.mark.parametrize("spare_hops", [None, 0])
def test_all_of_the_engine_knows_optional_sites(changes, rules, activities, spare_hops, tmp_path):
    names = set()
    for seed in 1, 2:
        town = dmlst.generate("town", 250, seed)
        asked = GATEWAYS | {"hops": None if spare_hops is None else hops_at_least(town)}
        result = proved(town, tmp_path, **asked, **forced(*changes, vertex_rows=False, **rules))
        assert result.cost == dmlst.solve(town, threads=1, **asked).cost
        names |= ran(result)
    assert names >= activities


def test_a_hop_limit_is_enforced_only_where_it_is_broken(tmp_path):
    town, lines = dmlst.generate("town", 200, 3), []
    loose = dmlst.solve(town, threads=1, **GATEWAYS)
    tight = proved(town, tmp_path, **GATEWAYS, hops=hops_at_least(town), log=lines.append)
    counts = [int(line.split()[-2]) for line in lines if "hop limit is enforced" in line]
    assert tight.cost > loose.cost
    assert counts == sorted(set(counts)) and 0 < counts[0] < 50


def test_cuts_with_a_demand_of_two_and_their_halved_sums_are_certified(tmp_path):
    town = dmlst.generate("town", 100, 1)
    keywords = forced({"top_lp": {"worthwhile_cuts": 0}}, heuristics=False)
    result = proved(town, tmp_path, **GATEWAYS, survive=True, **keywords)
    assert result.cost == dmlst.solve(town, method="milp-cuts", **GATEWAYS, survive=True).cost
    assert steps_in(tmp_path / "proof") >= {Step.CUT_ROW, Step.ONCE_ROW, Step.ROUNDED_ROW}


def test_enumeration_of_cuts_agrees_with_the_lp(tmp_path):
    steps = []
    for hops, seed in itertools.product([2, 3, 4], range(6)):
        graph = nx.gnp_random_graph(24, [0.5, 0.3, 0.22][hops - 2], seed=seed)
        asked = {"senders": list(graph), "hops": hops}
        few_rows = {"cut_enumeration": {"most_rows": [3, 512][seed % 2]}}
        keywords = forced(few_rows, relaxations=False, heuristics=seed < 3)
        result = proved(graph, tmp_path, **asked, **keywords)
        assert result.cost == dmlst.solve(graph, **asked, **forced(enumeration=False)).cost
        steps += [r for r in Parts.read(tmp_path / "proof").records if r[0] == Step.ENUMERATE]
    assert any(counted < len(slots) for _, counted, *slots in steps)


def test_any_to_any_on_an_undirected_graph_is_the_plain_question(tmp_path):
    graph = nx.grid_2d_graph(6, 7)
    result, plain = proved(graph, tmp_path, senders=list(graph)), dmlst.solve(graph, threads=1)
    assert (result.cost, result.nodes) == (plain.cost, plain.nodes)
    assert "cut LP" not in ran(result)
    assert proved(nx.complete_graph(5), tmp_path, senders=range(5)).cost == 0


def test_relays_that_join_each_pair_of_senders_need_not_be_connected(tmp_path):
    graph = nx.Graph([(0, "a"), (1, "a"), (1, "b"), (2, "b"), (2, "c"), (0, "c")])
    cost = dict.fromkeys("abc", 1) | dict.fromkeys(range(3), 5)
    result = proved(graph, tmp_path, senders=range(3), optional=[*"abc"], cost=cost)
    assert result.relays == {*"abc"}


def long_question(kind):
    if kind == "any to any":
        graph = nx.gnp_random_graph(40, 0.25, seed=1)
        return graph, {"senders": list(graph), "hops": 3}
    if kind == "survive":
        return nx.gnp_random_graph(85, 0.15, seed=1), {"gateways": [0, 1], "survive": True}
    return nx.gnp_random_graph(80, 0.1, seed=1), {"gateways": [0, 1], "hops": 3, "reachable": True}


def resumed_until_proved(graph, keywords, scheduler, seed, monkeypatch):
    """The results of all the runs."""
    rng, results = random.Random(seed), []
    while not results or results[-1].status != "optimal":
        run = len(results)
        assert run < 200
        unreliable(run + 200 * seed, monkeypatch)
        with stopped_after(rng.randint(1, 30 + 10 * run)):
            results.append(dmlst.solve(graph, scheduler=scheduler, threads=1 + run % 2, **keywords))
    costs, bounds = [r.cost for r in results], [r.cost_bound for r in results]
    assert costs == sorted(costs, reverse=True) and bounds == sorted(bounds)
    return results


@pytest.mark.parametrize("scheduler", [None, "x"], ids=["alone", "cluster"])
@pytest.mark.parametrize("kind", ["hops", "survive", "any to any"])
def test_a_plan_is_resumed_on_threads_and_clusters(kind, scheduler, tmp_path, monkeypatch):
    monkeypatch.setattr(os, "fsync", lambda _: None)
    graph, asked = long_question(kind)
    optimum = dmlst.solve(graph, threads=1, **asked).cost
    forcings = forced(OFTEN_STOPPED, TINY_PIECES, forcing.THREADS, dear_cuts=False)
    for seed in range(1, 9):  # whether a worker gets a piece is a matter of chance
        keywords = asked | forcings | {"checkpoint": tmp_path / f"run{seed}"}
        results = resumed_until_proved(graph, keywords, scheduler, seed, monkeypatch)
        assert proved(graph, tmp_path, **keywords).cost == optimum
        used_workers = any(name.endswith(" on workers") for r in results for name in ran(r))
        if len(results) > 1 and used_workers == bool(scheduler):
            return
    pytest.fail("no search was resumed where it should run")


@pytest.mark.parametrize("seed", range(3))
def test_more_senders_than_one_trial_holds(seed, tmp_path):
    graph = nx.DiGraph(nx.connected_watts_strogatz_graph(70, 4, 0.2, seed=seed))
    graph.remove_edges_from([(v, v + 2) for v in range(0, 68, 5)])
    graph.add_edges_from([(0, 70), (70, 0), (70, 71), (71, 70)])
    asked = {"senders": list(graph), "survive": True}
    assert proved(graph, tmp_path, **asked).cost == dmlst.solve(graph, **asked, hops=71).cost
