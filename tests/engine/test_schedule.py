"""The picker, the ledger, the seed, and decisions that are taken again."""

from array import array
from collections import Counter
from contextlib import closing

import networkx as nx
import pytest

import dmlst
from dmlst.engine import solve
from dmlst.engine.parameters import DEFAULTS
from dmlst.engine.schedule.blackboard import Blackboard
from dmlst.engine.schedule.context import Context
from dmlst.engine.schedule.picker import Activity, Picker
from dmlst.graphs.digraph import Digraph
from tests.engine.forcing import MAP, RESTARTS, THREADS, forced, ran, tiles
from tests.graphs import certified, radio, strong


def task_of(graph, **keywords):
    tails, heads = (array("i", ends) for ends in zip(*graph.to_directed().edges, strict=True))
    return dmlst.Task(Digraph(len(graph), tails, heads), **keywords)


class Idling(Activity):
    def __init__(self, board, name):
        super().__init__(board)
        self.name = name

    def step(self, work):
        return work


def test_the_picker_follows_the_policy_as_that_changes():
    task = task_of(strong(20, 3, 0))
    with closing(Context(task, DEFAULTS)) as context:
        board = Blackboard(context.new_state(task.graph, None), context)
        picker = Picker(board, [Idling(board, name) for name in "abc"])
        for dues in {"a": 1, "b": 4}, {"a": 3, "b": 1}:
            for _ in range(60):
                picker.advance(dues.copy)
            assert board.work["a"] / board.work["b"] == pytest.approx(dues["a"] / dues["b"], 0.2)
        assert "c" not in board.work


@pytest.mark.parametrize("threads", [1, 3])
def test_the_ledger_names_every_activity_and_its_gains_add_up(threads):
    names = set()
    for graph in radio(200, 1, 12), nx.convert_node_labels_to_integers(nx.grid_2d_graph(10, 9)):
        keywords = forced(MAP, THREADS, {"top_lp": {"nearly_stalled": 1e9}}, splitting=False)
        outcome = solve(task_of(graph, root=0, threads=threads), **keywords)
        assert 1 + sum(row.bound_gain for row in outcome.ledger) == outcome.cost_bound
        assert len(graph) - sum(row.tree_gain for row in outcome.ledger) == len(outcome.relays)
        assert all(row.work >= 0 and row.seconds >= 0 for row in outcome.ledger)
        names |= ran(outcome)
    if threads > 1:  # a lucky thread may end the run before some activity has had a turn
        return
    assert names >= {"reductions", "vertex LP", "arc LP", "local search"}
    assert names >= {"parent rows", "near cuts", "far cuts", "zero-half cuts", "vertex cuts"}
    assert names >= {"dives", "annealing", "patches", "merging", "RINS"}


def test_a_seed_repeats_its_run_and_another_makes_another():
    def work_under(seed):
        outcome = solve(task_of(radio(120, 1, 10), seed=seed), **forced(MAP))
        return len(outcome.relays), {row.activity: row.work for row in outcome.ledger}

    first, again, other = map(work_under, [1, 1, -(2**70)])
    assert first == again != other
    assert first[0] == other[0]


@pytest.mark.parametrize("threads", [1, 2])
def test_a_search_goes_on_from_a_better_lp(threads, tmp_path, monkeypatch):
    lines = []
    monkeypatch.setattr(dmlst.Task, "log", lambda _, line: lines.append(line.rpartition(": ")[2]))
    for seed in range(4):
        graph = nx.connected_watts_strogatz_graph(80, 4, 0.3, seed=seed)
        keywords = forced(RESTARTS, THREADS, heuristics=False, vertex_rows=False, dominance=False)
        result = certified(graph, tmp_path, threads=threads, **keywords)
        assert result.cost == result.cost_bound == dmlst.solve(graph, threads=1).cost
    assert Counter(lines)["search on arcs goes on from a better LP"] > 0


def test_the_log_tells_each_gain():
    lines = []
    outcome = solve(task_of(strong(70, 5, 1), log=lines.append))
    assert any("by vertex LP" in line for line in lines)
    assert lines[-1].startswith(f"bound {outcome.cost_bound}, cost {outcome.cost_bound}, by ")


@pytest.mark.parametrize("heads", [[0], [5, 40]])
def test_tiles_start_only_from_roots_that_reach_everything(heads, tmp_path):
    graph = radio(120, 2, 14)
    graph.add_edges_from((120, head) for head in heads)
    result = certified(graph, tmp_path, gap=0.5, checkpoint=tmp_path / "run", **forced(tiles(16)))
    assert "tile LPs" in ran(result)
    assert result.root == 120
