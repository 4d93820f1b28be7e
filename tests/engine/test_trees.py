"""Each heuristic, alone, must offer only relaying sets at their true cost, and must gain."""

import random
from array import array

import pytest

import dmlst
from dmlst.engine.core.state import State
from dmlst.engine.parameters import DEFAULTS
from dmlst.engine.plan.context import Context
from dmlst.engine.plan.diving import dive
from dmlst.engine.plan.patching import Patching
from dmlst.engine.plan.problem import Problem
from dmlst.engine.reductions.fixed_point import Reductions
from dmlst.engine.search.arc_relaxation import ArcRelaxation
from dmlst.engine.search.node import Node
from dmlst.engine.trees.annealing import Annealing
from dmlst.engine.trees.incumbent import Incumbent
from dmlst.graphs.digraph import Digraph
from tests.exact import spans
from tests.graphs import radio


def opened_node(top, incumbent, context):
    node = Node(top, ArcRelaxation(top.clone(context.meter, context.new_log())), incumbent)
    node.open()
    return node


def by_annealing(top, incumbent, context):
    node = opened_node(top, incumbent, context)
    node.grow()
    annealing = Annealing(node.growth.tree, incumbent, 1)
    for _ in range(10):
        yield annealing.quench(10)


def by_diving(top, incumbent, context):
    start = opened_node(top, incumbent, context).snapshot()
    return dive(top, start, 40, incumbent, context.meter, 1)


def by_patching(top, incumbent, context):
    patching = Patching(top, incumbent, context, context.meter, Problem)
    for _ in range(8):
        yield patching.advance()


@pytest.mark.parametrize("heuristic", [by_annealing, by_diving, by_patching])
def test_a_heuristic_finds_true_trees_near_the_best(heuristic):
    found = least = 0
    for seed in range(36):
        graph, rng = radio(70, seed, one_way=0.15 * (seed % 3 == 0)), random.Random(seed)
        n, root = len(graph), [None, 0][seed % 2]
        costs = [rng.randrange(6) if seed % 4 > 1 else 1 for _ in graph]
        tails, heads = (array("i", ends) for ends in zip(*graph.edges, strict=True))
        context = Context(dmlst.Task(Digraph(n, tails, heads)), DEFAULTS)
        top = State(context.task.graph, context.meter, context.new_log(), array("i", costs))
        top.restrict((), (), None if root is None else [root])
        Reductions(top).exhaust()
        incumbent = Incumbent(top)
        for _ in heuristic(top, incumbent, context):
            relays = set(incumbent.relays)
            roots = relays if root is None else relays & {root}
            assert any(spans(n, graph.edges, r, relays) for r in roots), seed
            assert incumbent.cost == sum(costs[v] for v in relays), seed
        found += incumbent.cost
        least += dmlst.solve(graph, root, cost=dict(enumerate(costs)), threads=1).cost
    assert least <= found < 1.1 * least
