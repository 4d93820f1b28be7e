"""Each heuristic, alone, must offer only relaying sets at their true cost, and must gain."""

import random
from array import array

import pytest

import dmlst
from dmlst.engine.parameters import DEFAULTS
from dmlst.engine.parts.problem import Problem
from dmlst.engine.reductions.fixed_point import Reductions
from dmlst.engine.schedule.blackboard import Blackboard
from dmlst.engine.schedule.context import Context
from dmlst.engine.schedule.diving import Diving
from dmlst.engine.schedule.patching import Merging, Patching, Reconciling
from dmlst.engine.schedule.polishing import Polishing
from dmlst.engine.schedule.top_lp import ArcLp
from dmlst.engine.trees.growth import Growth
from dmlst.engine.trees.incumbent import Incumbent
from dmlst.graphs.digraph import Digraph
from tests.exact import spans
from tests.graphs import radio


def opened_lp(board):
    lp, board.grows_trees = ArcLp(board), False
    lp.step(0)
    return lp


def by_annealing(board):
    return [Polishing(opened_lp(board))] * 6


def by_diving(board):
    return [Diving(opened_lp(board))] * 40


def by_patching(board):
    return [Patching(opened_lp(board), Problem)] * 8


def by_rins(board):
    lp, board.grows_trees = opened_lp(board), True
    lp.step(300_000)
    return [Reconciling(lp, Problem)] * 8


def by_merging(board):
    """Its trees are grown along random hints, so each alone is poor."""
    top, merging, rng = board.top, Merging(board, Problem), random.Random(0)
    for stream in range(8):
        growth = Growth(top, fresh := Incumbent(top), top.meter, top.new_dice(stream))
        growth.grow_along(rng.sample(range(top.n), top.n // 2))
        board.offer_fresh(fresh.relays)
        yield merging


@pytest.mark.parametrize("heuristic", [by_annealing, by_diving, by_patching, by_rins, by_merging])
def test_a_heuristic_finds_true_trees_near_the_best(heuristic):
    found = least = 0
    for seed in range(24):
        graph, rng = radio(70, seed, one_way=0.15 * (seed % 3 == 0)), random.Random(seed)
        n, root = len(graph), [None, 0][seed % 2]
        costs = [rng.randrange(6) if seed % 4 > 1 else 1 for _ in graph]
        tails, heads = (array("i", ends) for ends in zip(*graph.edges, strict=True))
        context = Context(dmlst.Task(Digraph(n, tails, heads)), DEFAULTS)
        top = context.new_state(context.task.graph, array("i", costs))
        top.restrict((), (), None if root is None else [root])
        Reductions(top).exhaust()
        incumbent = (board := Blackboard(top, context)).incumbent
        for activity in heuristic(board):
            activity.step(0)
            relays = set(incumbent.relays)
            roots = relays if root is None else relays & {root}
            assert any(spans(n, graph.edges, r, relays) for r in roots), seed
            assert incumbent.cost == sum(costs[v] for v in relays), seed
        found += incumbent.cost
        least += dmlst.solve(graph, root, cost=dict(enumerate(costs)), threads=1).cost
    assert least <= found < 1.1 * least
