"""The ways in which work on different places adds up, each forced on for small graphs."""

import random

import pytest

import dmlst
from dmlst.engine.schedule.delegating import Delegate
from dmlst.proofs.store import Step
from tests.certify.parts import Parts
from tests.engine.forcing import DELEGATION, forced, ran, steps_in, tiles
from tests.graphs import certified, mixed, radio

ON_ARCS = {"vertex_rows": False, "heuristics": False}


def question(graph, seed):
    rng = random.Random(seed)
    costs = {v: rng.randrange(6) for v in graph} if seed % 4 > 1 else None
    return {"root": [None, 0][seed % 2], "cost": costs}


def agreed(graph, seed, peer, folder, **options):
    result = certified(graph, folder, **question(graph, seed), **options)
    expected = dmlst.solve(graph, method=peer, **question(graph, seed))
    assert (result.status, result.cost) == (expected.status, expected.cost), seed
    return result


@pytest.mark.parametrize("threads", [1, 2])
def test_tiles_agree_with_brute_force(threads, tmp_path):
    keywords, gains = forced(tiles(4), dominance=False, splitting=False), 0
    for seed in range(100):
        result = agreed(mixed(seed, 12), seed, "brute-force", tmp_path, threads=threads, **keywords)
        gains += any(row.activity == "tile LPs" and row.bound_gain for row in result.ledger)
    assert gains > 5


def test_a_bound_from_tiles_alone_is_certified(tmp_path):
    names = set()
    for seed in range(12):
        graph = radio(90, seed, one_way=0.15 * (seed % 3 == 0))
        result = certified(graph, tmp_path, gap=0.6, **question(graph, seed), **forced(tiles(4)))
        assert result.cost_bound <= dmlst.solve(graph, **question(graph, seed)).cost, seed
        names |= ran(result)
    assert "tile LPs" in names


@pytest.mark.parametrize("most_work", [0, 10**9], ids=["given up", "settled"])
def test_delegated_nodes_keep_the_optimum(most_work, tmp_path, monkeypatch):
    settled, call = [], Delegate.__call__
    monkeypatch.setattr(
        Delegate, "__call__", lambda *args: settled.append(call(*args)) or settled[-1]
    )
    limit = {"searching": {"most_delegated_work": most_work}}
    keywords = forced(DELEGATION, limit, dear_cuts=False, **ON_ARCS)
    for seed in range(60):
        agreed(mixed(seed, 12), seed, "brute-force", tmp_path, **keywords)
    for seed in range(20):
        agreed(mixed(seed, 45), seed, "maxsat", tmp_path, **keywords)
    assert settled.count(most_work > 0) > 5


def test_rounded_rows_keep_the_optimum(tmp_path):
    always = {"top_lp": {"worthwhile_cuts": 0}}
    keywords, rounded = forced(always, dominance=False, splitting=False, **ON_ARCS), 0
    for seed in range(100):
        agreed(mixed(seed, 12), seed, "brute-force", tmp_path, **keywords)
    for seed in range(12):
        graph = radio(80, seed, one_way=0.15 * (seed % 3 == 0))
        result = certified(graph, tmp_path, **keywords)
        assert result.upper_bound == dmlst.solve(graph, **forced(arc_rows=False)).leaf_count
        rounded += Step.ROUNDED_ROW in steps_in(tmp_path / "proof.cert")
    assert rounded > 2


def test_moved_roots_keep_the_optimum(tmp_path):
    steps = []
    for seed in range(200):
        graph = mixed(seed, 11)
        parts = Parts.of(graph, tmp_path, **forced(dominance=False, **ON_ARCS))
        assert parts.check().upper_bound == dmlst.solve(graph, method="brute-force").leaf_count
        steps += {step for step, *_ in parts.records}
    assert steps.count(Step.REROOT) > 10
    assert steps.count(Step.LIFT_ROOTS) > 10
