"""Runs that are stopped, killed or out of disk, and then go on."""

import errno
import json
import os
import random
import shutil
import signal
import subprocess
import sys
from array import array
from pathlib import Path

import networkx as nx
import pytest

import dmlst
from dmlst import solving
from dmlst.cli import main
from dmlst.engine.parameters import Rules
from dmlst.engine.schedule.team import Team
from dmlst.engine.search import snapshot
from dmlst.question import instance
from dmlst.runtime import checkpoint, journal
from dmlst.solving import answering
from tests.bench.support import wait_until
from tests.engine.forcing import THREADS, forced
from tests.exact import cheapest_sets, small_question
from tests.graphs import digraph, strong
from tests.runtime.support import (
    assert_proved,
    blocks,
    searched_question,
    state_in,
    stopped_after,
    write_arcs,
)

LONG = strong(130, 7, seed=2)


@pytest.fixture
def path(tmp_path):
    return tmp_path / "run.checkpoint"


@pytest.fixture
def proof(tmp_path):
    return tmp_path / "run.cert"


@pytest.fixture(autouse=True)
def no_waiting_for_the_disk(monkeypatch):
    monkeypatch.setattr(os, "fsync", lambda _: None)


def test_small_questions_match_the_definition_whenever_they_are_stopped(path):
    for seed in range(60):
        n, arcs, question = small_question(seed)
        path.unlink(missing_ok=True)
        with stopped_after(seed % 6):
            dmlst.solve(digraph(n, arcs), checkpoint=path, **question)
        result = dmlst.solve(digraph(n, arcs), checkpoint=path, **question)
        assert result.cost == result.cost_bound == cheapest_sets(n, arcs, **question)[0], seed


@pytest.mark.parametrize("seed", range(5))
def test_many_short_runs_add_up_to_one_proof(seed, path, proof, monkeypatch):
    monkeypatch.setattr(checkpoint, "MOST_WASTE", 0)
    (graph, keywords), rng = searched_question(seed), random.Random(seed)
    optimum = dmlst.solve(graph, threads=1, **keywords).cost
    keywords |= forced(THREADS, {"searching": {"work_between_offers": 20_000}})
    results = []
    while not results or results[-1].status != "optimal":
        assert len(results) < 300
        with stopped_after(rng.randint(1, 16)):
            threads = rng.choice([1, 1, 3])
            results.append(dmlst.solve(graph, threads=threads, checkpoint=path, **keywords))
    costs, bounds = [r.cost for r in results], [r.cost_bound for r in results]
    assert costs == sorted(costs, reverse=True)
    assert bounds == sorted(bounds)
    assert costs[-1] == optimum
    again = dmlst.solve(graph, checkpoint=path, certificate=proof, time_limit=0, **keywords)
    assert (again.status, again.nodes) == ("optimal", results[-1].nodes)
    assert_proved(again, proof)


def test_stops_in_the_middle_of_nodes_lose_no_branch_and_little_work(path, proof):
    plain, runs, stops_in_a_search = dmlst.solve(LONG, threads=1), 0, 0
    while True:
        with stopped_after(6):
            result = dmlst.solve(LONG, threads=1, checkpoint=path, certificate=proof)
        if result.status == "optimal":
            break
        runs += 1
        assert runs < 500
        stops_in_a_search += '"under_way":[' in json.dumps(state_in(path), separators=",:")
    assert stops_in_a_search > 5
    assert result.cost == plain.cost
    assert result.nodes < 2 * plain.nodes
    assert_proved(result, proof)


@pytest.mark.parametrize("layout", [snapshot.LAYOUT, snapshot.LAYOUT + 1])
def test_the_top_lp_goes_on_unless_its_layout_has_changed(layout, path, proof, monkeypatch):
    def rounds_after(ticks):
        with stopped_after(ticks):
            result = dmlst.solve(graph, threads=1, checkpoint=path, certificate=proof, _rules=rules)
        (page,) = state_in(path)["parts"].values()
        assert not page["arcs"]["is_searching"]
        return page["arcs"]["rounds"], result

    graph, rules = nx.triangular_lattice_graph(30, 60), Rules(vertex_rows=False)
    rounds, _ = rounds_after(20)
    is_the_same = layout == snapshot.LAYOUT
    monkeypatch.setattr(snapshot, "LAYOUT", layout)
    later_rounds, result = rounds_after(6)
    assert (later_rounds > rounds) == is_the_same
    assert_proved(result, proof)


def test_ctrl_c_saves(path):
    def interrupt_once(progress):
        if not seen:
            signal.raise_signal(signal.SIGINT)
        seen.append(progress)

    graph, seen = strong(400, 12, seed=0), []
    first = dmlst.solve(graph, checkpoint=path, progress=interrupt_once)
    second = dmlst.solve(graph, checkpoint=path, time_limit=0)
    assert first.interrupted
    assert second.cost <= first.cost < 100
    assert (second.cost_bound, second.nodes) == (first.cost_bound, first.nodes)


def test_kill_9(tmp_path, path, proof, capsys):
    file = write_arcs(strong(400, 12, seed=0), tmp_path / "graph.txt")
    words = ["solve", file, "--checkpoint", str(path), "--certificate", str(proof), "--json"]
    with subprocess.Popen([sys.executable, "-m", "dmlst", *words, "--threads=2"]) as process:
        try:
            wait_until(lambda: path.exists() and state_in(path).get("nodes"))
            assert main(words) == 2
            assert "another run is writing" in capsys.readouterr().err
        finally:
            process.kill()
    saved = state_in(path)
    assert main([*words, "--threads=1", "--time-limit=0.1"]) == 3
    result = json.loads(capsys.readouterr().out)
    assert result["nodes"] >= saved["nodes"]
    assert result["cost_bound"] >= saved["lower"] > 30
    assert main(["verify", file, str(proof)]) == 0


@pytest.mark.parametrize("room", [0, 300, 20_000])
def test_a_full_disk_leaves_the_last_checkpoint_and_the_answer(room, path, proof, monkeypatch):
    def write(self, start, data):
        fits = max(0, len(before) + room - start)
        unlimited_write(self, start, data[:fits])
        if fits < len(data):
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    with stopped_after(30):
        dmlst.solve(LONG, threads=1, checkpoint=path)
    before, unlimited_write = path.read_bytes(), journal.Journal._write
    with monkeypatch.context() as patch:
        patch.setattr(journal.Journal, "_write", write)
        result = dmlst.solve(LONG, threads=1, checkpoint=path, certificate=proof)
    assert result.status == "feasible"
    assert result.notes == [
        f"cannot write {path}: No space left on device; its last checkpoint is whole"
    ]
    assert path.read_bytes() == before
    assert_proved(result, proof)
    assert dmlst.solve(LONG, checkpoint=path).status == "optimal"


def test_outdated_states_are_dropped_if_there_is_room_to_do_so(path, proof, monkeypatch):
    def size_after_many_saves():
        path.unlink(missing_ok=True)
        dmlst.solve(LONG, checkpoint=path, time_limit=0)
        with monkeypatch.context() as patch, stopped_after(60):
            patch.setattr(Path, "replace", replace)
            result = dmlst.solve(LONG, threads=1, checkpoint=path)
        assert not result.notes
        assert not list(path.parent.glob("*.draft"))
        assert_proved(dmlst.solve(LONG, checkpoint=path, certificate=proof, time_limit=0), proof)
        return path.stat().st_size

    def refuse(source, target):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    monkeypatch.setattr(checkpoint.Checkpoint, "is_due", True)
    monkeypatch.setattr(checkpoint, "MOST_WASTE", 0)
    replace = Path.replace
    small = size_after_many_saves()
    replace = refuse
    assert small < size_after_many_saves() / 2


@pytest.mark.parametrize("sizes", [(0, 0), (0, 10**6), (10**6, 0)])
def test_a_release_that_numbers_otherwise_goes_on(sizes, path, proof, monkeypatch):
    monkeypatch.setattr(solving, "MOST_VERTICES_IN_CACHE", sizes[0])
    with stopped_after(30):
        first = dmlst.solve(LONG, threads=1, checkpoint=path)
    monkeypatch.setattr(solving, "MOST_VERTICES_IN_CACHE", sizes[1])
    monkeypatch.setattr(instance, "compact_order", lambda *_: array("i", range(len(LONG))[::-1]))
    monkeypatch.setattr(answering, "MOST_VERTICES_TO_LEAVE_TO_A_METHOD", 0)
    held = dmlst.solve(LONG, checkpoint=path, time_limit=0)
    assert (held.relays, held.cost_bound) == (first.relays, first.cost_bound)
    result = dmlst.solve(LONG, checkpoint=path, certificate=proof)
    assert result.status == "optimal"
    assert_proved(result, proof)


def test_a_release_that_reduces_otherwise_keeps_the_tree_and_the_bound(path, proof):
    graph = blocks(3, 110, 6)
    with stopped_after(25):
        first = dmlst.solve(graph, threads=1, checkpoint=path)
    keywords = {"checkpoint": path, "certificate": proof, "_rules": Rules(splitting=False)}
    with stopped_after(8):
        later = dmlst.solve(graph, threads=1, **keywords)
    assert first.status == "feasible"
    assert later.cost <= first.cost
    assert later.cost_bound >= first.cost_bound > 30
    assert_proved(later, proof)


def test_version_1_keeps_its_open_branches_and_their_proof(path, monkeypatch):
    def begin(team, goal, outline):
        begun.extend([(goal, outline)] if goal else [])
        plain_begin(team, goal, outline)

    shutil.copy(Path(__file__).with_name("version-1.checkpoint"), path)
    (page,), begun, plain_begin = state_in(path)["parts"].values(), [], Team.begin
    goal, outline = page["search on vertices"]["under_way"]
    monkeypatch.setattr(Team, "begin", begin)
    dmlst.solve(LONG, threads=1, checkpoint=path)
    assert begun[0][0] == goal
    assert len(outline) > 3
    for (steps, branch), (saved_steps, saved_branch) in zip(begun[0][1], outline, strict=True):
        assert (len(steps), branch is None) == (len(saved_steps), saved_branch is None)


def test_version_1_goes_on(path, proof):
    shutil.copy(Path(__file__).with_name("version-1.checkpoint"), path)
    graph, saved = strong(130, 7, seed=2), state_in(path)
    held = dmlst.solve(graph, checkpoint=path, certificate=proof, time_limit=0)
    assert (held.status, held.cost_bound, held.nodes) == (
        "feasible",
        saved["lower"],
        saved["nodes"],
    )
    assert_proved(held, proof)
    result = dmlst.solve(graph, checkpoint=path, certificate=proof)
    assert (result.status, result.cost) == ("optimal", dmlst.solve(graph).cost)
    assert_proved(result, proof)
