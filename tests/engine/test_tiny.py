"""The way past the engine that a tiny graph takes."""

from random import Random

import dmlst
from dmlst.engine.search.tiny import MOST_VERTICES
from dmlst.generators import FAMILIES
from tests.oracle import all_digraphs, most_leaves


def took_the_short_way(result):
    return "all trees" in [row.activity for row in result.ledger]


def test_every_digraph_of_four_vertices():
    for number, arcs in enumerate(all_digraphs(4)):
        root = [None, None, 0, 3][number % 4]
        result = dmlst.solve({v: [x for u, x in arcs if u == v] for v in range(4)}, root)
        assert result.leaf_count == result.upper_bound == most_leaves(4, arcs, root)
        assert took_the_short_way(result) == (result.status == "optimal")


def test_it_agrees_with_the_proof_of_the_whole_engine(tmp_path):
    for seed in range(110):
        random, family = Random(seed), list(FAMILIES)[seed % len(FAMILIES)]
        graph = dmlst.generate(family, random.randint(5, MOST_VERTICES), seed)
        palette = random.choice([[1], [0, 1, 2], range(100), [1, 2**31 - 1]])
        asked = {"cost": {v: random.choice(palette) for v in graph}, "reachable": True}
        asked |= random.choice([{}, {"root": 0}, {"forbidden": [1]}, {"undirected": True}])
        short = dmlst.solve(graph, **asked)
        long = dmlst.solve(graph, certificate=tmp_path / "proof", **asked)
        assert (short.cost, short.cost_bound) == (long.cost, long.cost_bound), seed
        assert (took_the_short_way(short), took_the_short_way(long)) == (short.size > 2, False)
