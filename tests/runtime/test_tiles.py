"""Tiles in checkpoints and on workers, forced on for small graphs."""

import random
from collections import Counter

import pytest

import dmlst
from dmlst.engine.parts import tiling
from dmlst.engine.parts.tile_lp import TileBound
from dmlst.engine.remote.tiles import TilePiece
from tests.engine import forcing
from tests.graphs import radio
from tests.runtime.support import assert_proved, state_in, stopped_after, unreliable


@pytest.fixture
def added(monkeypatch):
    """The tiles whose bounds have come in."""
    tiles, add = [], tiling.Tiles.add

    def spy(self, members, bound):
        tiles.append((self, members))
        add(self, members, bound)

    monkeypatch.setattr(tiling.Tiles, "add", spy)
    return tiles


def question(seed):
    graph, rng = radio(150, seed, one_way=0.15 * (seed % 2)), random.Random(seed)
    costs = {v: rng.randint(1, 5) for v in graph} if seed % 3 == 0 else None
    return graph, {"cost": costs} | forcing.forced(forcing.tiles(16))


@pytest.mark.parametrize("seed", range(3))
def test_a_checkpoint_keeps_each_finished_tile(seed, added, tmp_path, monkeypatch):
    def stop_after_two_more_tiles(_):
        return len(added) >= before + 2

    (graph, keywords), path, proof = question(seed), tmp_path / "run", tmp_path / "proof"
    optimum, unbroken = dmlst.solve(graph, threads=1, **keywords).cost, len(added)
    added.clear()
    bounds = []
    with monkeypatch.context() as patch:
        patch.setattr(dmlst.Task, "should_stop", stop_after_two_more_tiles)
        for _ in range(unbroken + 1):
            before = len(added)
            result = dmlst.solve(graph, threads=1, checkpoint=path, certificate=proof, **keywords)
            assert_proved(result, proof)
            bounds.append(result.cost_bound)
            if result.status == "optimal":
                break
    assert len(added) == unbroken > 6
    assert bounds == sorted(bounds)
    assert result.cost == result.cost_bound == optimum


def test_tiles_move_between_workers_threads_and_a_checkpoint(added, tmp_path, monkeypatch):
    kinds, proof, stops_in_a_pass = Counter(), tmp_path / "proof", 0
    for seed in range(2):
        (graph, keywords), path = question(seed), tmp_path / f"run{seed}"
        optimum = dmlst.solve(graph, **keywords).cost
        for run in range(300):
            stand_in = unreliable(100 * seed + run, monkeypatch)
            where = {"scheduler": "x"} if run % 3 < 2 else {"threads": 2}
            with stopped_after(12 + 4 * run):
                result = dmlst.solve(graph, checkpoint=path, certificate=proof, **where, **keywords)
            assert_proved(result, proof)
            kinds += stand_in.kinds
            pages = state_in(path)["parts"].values()
            stops_in_a_pass += any(page.get("tiles", {}).get("bounds") for page in pages)
            if result.status == "optimal":
                break
        assert result.cost == result.cost_bound == optimum
    assert kinds[TilePiece] > 8
    assert stops_in_a_pass > 1


def test_a_late_or_repeated_answer_does_not_count(added, monkeypatch):
    monkeypatch.setattr(dmlst.Task, "should_stop", lambda _: any(len(m) > 16 for _, m in added))
    dmlst.solve(question(1)[0], threads=1, **question(1)[1])
    (tiles, members), huge = added[-1], TileBound(1000, [], b"", 1)
    lower = tiles.board.lower
    for stale in [members, range(16, 32), range(32, 48)]:
        tiles.add(stale, huge)
    assert tiles.board.lower == lower
