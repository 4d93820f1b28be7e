"""The ways in which work on different places adds up, each forced on for small graphs."""

import random

import pytest

import dmlst
from dmlst.engine.parameters import Rules
from dmlst.engine.plan import delegating, prover, tiling
from dmlst.proofs.store import Step
from tests.certify.parts import Parts
from tests.graphs import certified, mixed, radio

ON_ARCS = Rules(vertex_rows=False, heuristics=False)


def question(graph, seed):
    rng = random.Random(seed)
    costs = {v: rng.randrange(6) for v in graph} if seed % 4 > 1 else None
    return {"root": [None, 0][seed % 2], "cost": costs}


def agree(graph, seed, peer, folder, **options):
    result = certified(graph, folder, **question(graph, seed), **options)
    expected = dmlst.solve(graph, method=peer, **question(graph, seed))
    return (result.status, result.cost) == (expected.status, expected.cost)


@pytest.fixture
def tile_bounds(monkeypatch):
    """Forces tiles of four vertices, and lists the bounds that they prove."""
    monkeypatch.setattr(tiling, "FEWEST_ARCS", 0)
    monkeypatch.setattr(tiling, "FIRST_SIZE", 4)
    monkeypatch.setattr(tiling, "FIRST_ROUNDS", 3)
    monkeypatch.setattr(tiling, "MOST_CROSSING", 1)
    bounds, add = [], tiling.Tiling.add

    def spy(self, members, bound):
        bounds.extend([bound.least_cost] if bound.least_cost else [])
        add(self, members, bound)

    monkeypatch.setattr(tiling.Tiling, "add", spy)
    return bounds


@pytest.mark.parametrize("threads", [1, 2])
def test_tiles_agree_with_brute_force(threads, tile_bounds, tmp_path):
    rules = Rules(dominance=False, splitting=False)
    for seed in range(150):
        assert agree(mixed(seed, 12), seed, "brute-force", tmp_path, _rules=rules, threads=threads)
    assert len(tile_bounds) > 30


def test_a_bound_from_tiles_alone_is_certified(tile_bounds, tmp_path):
    for seed in range(12):
        graph = radio(90, seed, one_way=0.15 * (seed % 3 == 0))
        result = certified(graph, tmp_path, gap=0.6, **question(graph, seed))
        assert result.cost_bound <= dmlst.solve(graph, **question(graph, seed)).cost, seed
    assert tile_bounds


@pytest.mark.parametrize("most_work", [0, delegating.MOST_WORK], ids=["given up", "settled"])
def test_delegated_nodes_keep_the_optimum(most_work, tmp_path, monkeypatch):
    monkeypatch.setattr(prover, "FEWEST_TO_DELEGATE", 0)
    monkeypatch.setattr(prover, "DELEGATED_SHARE", 0.9)
    monkeypatch.setattr(delegating, "MOST_WORK", most_work)
    settled, call = [], delegating.Delegate.__call__
    monkeypatch.setattr(
        delegating.Delegate, "__call__", lambda *args: settled.append(call(*args)) or settled[-1]
    )
    rules = ON_ARCS._replace(dear_cuts=False)
    for seed in range(100):
        assert agree(mixed(seed, 12), seed, "brute-force", tmp_path, _rules=rules), seed
    for seed in range(40):
        assert agree(mixed(seed, 45), seed, "maxsat", tmp_path, _rules=rules), seed
    assert settled.count(most_work > 0) > 5


def test_rounded_rows_keep_the_optimum(tmp_path, monkeypatch):
    monkeypatch.setattr(prover, "WORTHWHILE_CUTS", 0)
    rules = ON_ARCS._replace(dominance=False, splitting=False)
    for seed in range(100):
        assert agree(mixed(seed, 12), seed, "brute-force", tmp_path, _rules=rules), seed
    rounded = 0
    for seed in range(12):
        graph = radio(80, seed, one_way=0.15 * (seed % 3 == 0))
        parts = Parts.of(graph, tmp_path, _rules=rules)
        assert (
            parts.check().upper_bound == dmlst.solve(graph, _rules=Rules(arc_rows=False)).leaf_count
        )
        rounded += any(step == Step.ROUNDED_ROW for step, *_ in parts.records)
    assert rounded > 2


def test_moved_roots_keep_the_optimum(tmp_path):
    steps = []
    for seed in range(300):
        graph = mixed(seed, 11)
        parts = Parts.of(graph, tmp_path, _rules=ON_ARCS._replace(dominance=False))
        assert parts.check().upper_bound == dmlst.solve(graph, method="brute-force").leaf_count
        steps += {step for step, *_ in parts.records}
    assert steps.count(Step.REROOT) > 20
    assert steps.count(Step.LIFT_ROOTS) > 20
