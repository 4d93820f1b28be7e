"""Orbital branching must lose no optimum, whatever roots, costs and roles break the symmetry."""

import itertools
import random

import networkx as nx
import pytest

import dmlst
from dmlst.engine.parameters import Rules
from dmlst.proofs.store import Step
from tests.certify.parts import Parts
from tests.graphs import certified, digraph

# Without the other ways to close a node, even a small graph is branched on.
BRANCHING = Rules(dominance=False, enumeration=False, heuristics=False, arc_rows=False)


def symmetric(seed, largest):
    """A graph and costs that a turn of each of its rings maps to themselves."""
    rng = random.Random(seed)
    rings = rng.choice([1, 1, 2, 3])
    size = rng.randint(max(2, largest // rings // 2), largest // rings)
    links = [(0, 0, 1)] + [(ring - 1, ring, 0) for ring in range(1, rings)]
    for _ in range(rng.randint(1, 2 * rings)):
        links.append((rng.randrange(rings), rng.randrange(rings), rng.randrange(size)))
    arcs = [
        (tail * size + i, head * size + (i + turn) % size)
        for (tail, head, turn), i in itertools.product(links, range(size))
    ]
    if rng.random() < 0.6:
        arcs += [(v, u) for u, v in arcs]
    prices = [rng.randrange(4) for _ in range(rings)]
    return digraph(rings * size, arcs), {v: prices[v // size] for v in range(rings * size)}


def questions(seed, costs):
    rng = random.Random(seed)
    yield {}
    yield {"root": 0}
    yield {"cost": costs}
    yield {"cost": costs | {rng.choice(list(costs)): 2}}
    yield {"forbidden": [rng.choice(list(costs))]}
    yield {"required": [rng.choice(list(costs))]}


@pytest.mark.parametrize(
    ("largest", "seeds", "peer"),
    [
        (12, range(15), "brute-force"),
        (26, range(3), "maxsat"),
        pytest.param(12, range(15, 45), "brute-force", marks=pytest.mark.slow),
        pytest.param(26, range(3, 8), "maxsat", marks=pytest.mark.slow),
    ],
)
@pytest.mark.parametrize(
    "rules",
    [BRANCHING, BRANCHING._replace(vertex_rows=False, arc_rows=True)],
    ids=["vertex rows", "arc rows"],
)
def test_orbits_keep_the_optimum(largest, seeds, peer, rules, tmp_path):
    for seed in seeds:
        graph, costs = symmetric(seed, largest)
        for question in questions(seed, costs):
            result = certified(graph, tmp_path, _rules=rules, **question)
            expected = dmlst.solve(graph, method=peer, **question)
            assert (result.status, result.cost) == (expected.status, expected.cost), seed


def test_the_symmetric_graphs_are_branched_on_by_orbits(tmp_path):
    proofs = [Parts.of(symmetric(seed, 12)[0], tmp_path, _rules=BRANCHING) for seed in range(60)]
    assert sum(any(step == Step.ORBIT for step, *_ in proof.records) for proof in proofs) > 10


def test_orbits_save_most_of_the_search_on_a_cube(tmp_path):
    cube = nx.convert_node_labels_to_integers(nx.hypercube_graph(5))
    with_orbits = certified(cube, tmp_path, _rules=BRANCHING)
    without = dmlst.solve(cube, threads=1, _rules=BRANCHING._replace(orbits=False))
    assert with_orbits.cost == without.cost == 10
    assert 3 * with_orbits.nodes < without.nodes


def test_a_rounded_row_still_counts_the_arc_to_a_new_relay_beside_the_root(tmp_path):
    graph, costs = symmetric(41, 12)
    rules = BRANCHING._replace(vertex_rows=False, arc_rows=True)
    assert certified(graph, tmp_path, cost=costs, _rules=rules).cost == 2
