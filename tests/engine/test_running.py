import gc
import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import networkx as nx
import pytest

import dmlst
from dmlst.engine.core.builds import supported_builds
from dmlst.engine.parameters import Rules
from dmlst.engine.schedule import team
from dmlst.engine.schedule.portfolio import TreePortfolio
from dmlst.engine.search.node import Node
from tests.engine.forcing import DELEGATION, THREADS, forced
from tests.graphs import certified, mixed, strong

HARD = strong(400, 12, seed=0)


def stop_after(ticks, monkeypatch):
    answers = iter([False] * ticks)
    monkeypatch.setattr(dmlst.Task, "should_stop", lambda _: next(answers, True))


def test_one_thread_repeats_itself():
    graph = strong(90, 6, seed=1)
    first, second = (dmlst.solve(graph, threads=1) for _ in range(2))
    assert first.nodes > 10
    assert (first.arcs, first.nodes) == (second.arcs, second.nodes)


def test_every_build_makes_the_same_search():
    program = (
        "import sys, dmlst, networkx;"
        "r = dmlst.solve(networkx.gnp_random_graph(90, 0.25, 1, True), threads=1);"
        "print(r.nodes, r.arcs); print(sys.modules['dmlst.engine.search.enumeration'].__file__)"
    )
    outputs = [
        subprocess.check_output(
            [sys.executable, "-c", program], env=os.environ | {"DMLST_BUILD": build}, text=True
        ).splitlines()
        for build in supported_builds()
    ]
    assert len({search for search, _ in outputs}) == 1
    assert len({file for _, file in outputs}) == len(outputs)


@pytest.mark.parametrize("threads", [2, 5])
def test_threads_share_one_search_and_one_proof(threads, tmp_path, monkeypatch):
    sizes = []
    proof = team.Team.proof
    monkeypatch.setattr(team.Team, "proof", lambda t: sizes.append(len(t._segments)) or proof(t))
    for seed in range(8):
        graph = strong(90, 6, seed) if seed % 2 else nx.grid_2d_graph(6, 5 + seed // 2)
        result = certified(graph, tmp_path, threads=threads, **forced(THREADS))
        assert result.leaf_count == result.upper_bound == dmlst.solve(graph, threads=1).leaf_count
    assert max(sizes) > 1


@pytest.mark.parametrize("limit", [0, 0.001, 0.02, 0.3])
def test_a_stopped_run_has_a_tree_and_a_proved_bound(limit, tmp_path):
    result = certified(HARD, tmp_path, time_limit=limit, threads=2)
    assert result.status == "feasible"
    assert result.leaf_count < result.upper_bound


def test_a_stop_at_any_moment_leaves_a_valid_proof(tmp_path, monkeypatch):
    graph = nx.disjoint_union_all([strong(30, 4, seed) for seed in range(3)])
    graph.add_edges_from([(0, 30), (30, 0), (31, 60), (60, 31)])
    optimum = dmlst.solve(graph).leaf_count
    for moment in range(0, 200, 3):
        stop_after(moment, monkeypatch)
        result = certified(graph, tmp_path)
        assert result.leaf_count <= optimum <= result.upper_bound


@pytest.mark.parametrize("delegates", [False, True])
def test_a_stopped_solve_frees_its_searches_without_the_cycle_collector(delegates, monkeypatch):
    stop_after(300, monkeypatch)
    keywords = forced(DELEGATION, vertex_rows=False, dear_cuts=False) if delegates else {}
    graph = nx.disjoint_union(HARD, HARD)
    graph.add_edge(0, len(HARD))
    gc.collect()
    gc.disable()
    try:
        assert dmlst.solve(graph, threads=1, **keywords).nodes > 0
        assert not [thing for thing in gc.get_objects() if isinstance(thing, Node)]
    finally:
        gc.enable()


def test_arc_rows_hold_on_a_graph_whose_arc_numbers_overflow_a_product(tmp_path, monkeypatch):
    stop_after(600, monkeypatch)
    graph = nx.triangular_lattice_graph(160, 160)
    assert 2 * graph.number_of_edges() > 2**16
    result = certified(graph, tmp_path, threads=1, _rules=Rules(vertex_rows=False))
    assert result.leaf_count < result.upper_bound < 0.9 * len(graph)


def test_two_threads_work_on_a_part_whose_vertex_numbers_overflow_a_product(monkeypatch):
    stop_after(150, monkeypatch)
    sizes, begin = [], TreePortfolio.__init__

    def noting_size(self, top, *others):
        sizes.append(top.free_count)
        begin(self, top, *others)

    monkeypatch.setattr(TreePortfolio, "__init__", noting_size)
    side = 260
    result = dmlst.solve(nx.grid_2d_graph(side, side), threads=2)
    assert max(sizes) > 2**16
    assert 0.6 * side**2 < result.leaf_count < result.upper_bound < 0.8 * side**2


def test_an_uncompiled_checkout_says_what_to_do(tmp_path):
    for package in ["dmlst", "certify"]:
        source = Path(dmlst.__file__).parents[1] / package
        shutil.copytree(source, tmp_path / package, ignore=shutil.ignore_patterns("*.so"))
    command = [sys.executable, "-m", "dmlst", "solve", "-"]
    run = subprocess.run(command, cwd=tmp_path, input="a b", capture_output=True, text=True)
    assert run.returncode == 2
    assert "is not compiled: run 'pip install -e .'" in run.stderr


def test_ctrl_c_returns_the_best_so_far():
    seen = []

    def interrupt_once(progress):
        seen.append(progress)
        if len(seen) == 2:
            signal.raise_signal(signal.SIGINT)

    result = dmlst.solve(HARD, progress=interrupt_once)
    assert result.interrupted
    assert result.status == "feasible"
    assert seen[-1][:2] == (result.leaf_count, result.upper_bound)
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler


def test_an_error_in_the_callback_reaches_the_caller():
    with pytest.raises(ZeroDivisionError):
        dmlst.solve(HARD, threads=2, progress=lambda _: 1 / 0)


def test_at_least_is_answered_on_both_sides_of_the_optimum(tmp_path):
    for seed in range(40):
        graph = mixed(seed, 30)
        optimum = dmlst.solve(graph).leaf_count or -1
        for wanted in {0, 1, max(optimum, 0), optimum + 1, len(graph)}:
            assert certified(graph, tmp_path, at_least=wanted).answer == (wanted <= optimum)


def test_at_least_stops_as_soon_as_it_knows():
    assert dmlst.solve(HARD, at_least=300).answer is True
    assert dmlst.solve(HARD, at_least=390).answer is False
    assert dmlst.solve(HARD, at_least=390, time_limit=0).answer is None
