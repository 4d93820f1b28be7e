"""Checkpoints that keep no proof, and the warning that leads a user to them."""

import shutil
from pathlib import Path
from types import SimpleNamespace

import pytest

import dmlst
from dmlst.runtime import checkpoint
from tests.engine.forcing import forced
from tests.graphs import strong
from tests.runtime.support import state_in, stopped_after

LONG, ENDLESS = strong(130, 7, seed=2), strong(400, 12, seed=0)
VERTICES = forced({"trees": {"hopeless_walks": 0}}, arc_rows=False)


@pytest.fixture
def path(tmp_path):
    return tmp_path / "run"


def run_for(ticks, graph, path, **keywords):
    with stopped_after(ticks):
        return dmlst.solve(graph, threads=1, checkpoint=path, **keywords)


def test_the_file_shrinks_and_then_does_not_grow(path, monkeypatch):
    monkeypatch.setattr(checkpoint, "MOST_WASTE", 0)
    first, sizes = run_for(100, ENDLESS, path, **VERTICES), [path.stat().st_size]
    for proof in False, False, True:  # once it is gone, it stays so
        later = run_for(30, ENDLESS, path, proof=proof, **VERTICES)
        sizes.append(path.stat().st_size)
    assert later.nodes > first.nodes and later.cost_bound >= first.cost_bound
    assert max(sizes[1:]) < sizes[0] / 2
    assert b"$steps" not in path.read_bytes()


def test_lps_that_do_not_fit_are_left_out_but_open_branches_stay(path):
    keywords = {"proof": False} | forced({"turns": {"most_lp_bytes_without_proof": 0}})
    run_for(40, LONG, path, **keywords)
    (page,) = state_in(path)["parts"].values()
    assert page["vertices"]["lp"] is None
    assert page["search on vertices"]["under_way"]
    assert dmlst.solve(LONG, checkpoint=path).cost_bound == dmlst.solve(LONG).cost


def test_version_2_goes_on_but_gives_no_certificate(path, tmp_path):
    shutil.copy(Path(__file__).with_name("version-2.checkpoint"), path)
    before = path.read_bytes()
    with pytest.raises(dmlst.InputError, match="was kept with --no-proof"):
        dmlst.solve(LONG, checkpoint=path, certificate=tmp_path / "proof")
    assert path.read_bytes() == before
    assert (
        dmlst.solve(LONG, checkpoint=path, time_limit=0).cost_bound == state_in(path)["lower"] > 9
    )
    assert dmlst.solve(LONG, checkpoint=path).cost_bound == dmlst.solve(LONG).cost
    path.write_bytes(before.replace(b"checkpoint 2", b"checkpoint 1", 1))
    with pytest.raises(dmlst.InputError, match="is damaged"):
        dmlst.solve(LONG, checkpoint=path)


@pytest.mark.parametrize(
    ("free", "proof", "warnings"), [(10**6, True, 1), (10**6, False, 0), (10**18, True, 0)]
)
def test_a_disk_that_will_not_last(free, proof, warnings, path, monkeypatch, caplog):
    monkeypatch.setattr(checkpoint, "SECONDS_BEFORE_A_FORECAST", 0)
    monkeypatch.setattr(shutil, "disk_usage", lambda _: SimpleNamespace(free=free))
    notes = run_for(40, ENDLESS, path, proof=proof).notes
    assert sum("which fills its disk in" in note for note in notes) == warnings
    assert caplog.text.count("--no-proof") == warnings
