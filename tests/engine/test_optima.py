import csv
import random

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import dmlst
from dmlst import solving
from dmlst.engine.parameters import Rules
from dmlst.inputs import read_file
from dmlst.proofs.store import Step
from tests.certify.parts import Parts
from tests.engine.forcing import MAP, forced, ran, steps_in
from tests.graphs import certified, digraph, mixed, strong
from tests.oracle import all_digraphs, most_leaves
from tests.outside import outside

NO_RULES = Rules(*[False] * len(Rules._fields))
ALONE = {name: NO_RULES._replace(**{name: True}) for name in Rules._fields}
del ALONE["relaxations"]  # of plans only
ALONE["fixing"] = NO_RULES._replace(fixing=True, vertex_rows=True)
ALONE["fixing on arcs"] = NO_RULES._replace(fixing=True, arc_rows=True)
ALONE["dear_cuts"] = NO_RULES._replace(dear_cuts=True, arc_rows=True)
ALONE["patching"] = NO_RULES._replace(patching=True, arc_rows=True)
ALONE |= {"none": NO_RULES, "all": Rules()}
# What shows that a rule has fired: a step of the certificate, or an activity of the ledger.
SIGNS = {
    "last_parent": {Step.BORDER},
    "dominators": {Step.DOMINATORS},
    "dominance": {Step.DOMINATED},
    "symmetry": {Step.REROOT, Step.LIFT_ROOTS},
    "splitting": {Step.PARTS},
    "vertex_rows": {Step.VERTEX_ROW, "vertex cuts"},
    "arc_rows": {Step.ARC_ROW, Step.PARENT_ROW, "near cuts"},
    "dear_cuts": {"far cuts", "zero-half cuts", "once rows"},
    "orbits": {Step.ORBIT},
    "fixing": {"search on vertices", Step.BOUND},
    "fixing on arcs": {"search on arcs", Step.BOUND},
    "enumeration": {Step.ENUMERATE, "enumeration"},
    "heuristics": {"local search"},
    "patching": {"patches", "dives", "annealing"},
    "none": {Step.BRANCH},
    "all": {Step.DOMINATED, "vertex LP"},
}
EAGER = forced(MAP, {"turns": {"shortest_turn": 100}, "top_lp": {"least_rounds": 3}})
LABELS = st.one_of(st.integers(), st.text(max_size=2), st.tuples(st.integers(0, 3)), st.binary())


@pytest.fixture(scope="module")
def small_cases():
    return [
        (digraph(n, arcs), root, most_leaves(n, arcs, root))
        for n in range(1, 5)
        for arcs in all_digraphs(n)
        for root in (None, 0)  # with every labelling, one root stands for all
    ]


@pytest.mark.slow
@pytest.mark.parametrize("name", ALONE)
def test_every_digraph_of_up_to_four_vertices(name, small_cases):
    for graph, root, optimum in small_cases:
        result = dmlst.solve(graph, root, _rules=ALONE[name], **EAGER)
        assert result.leaf_count == result.upper_bound == optimum, (graph.edges, root)


@pytest.fixture(scope="module")
def mixed_cases():
    graphs = [mixed(seed, 11) for seed in range(70)]
    graphs += [nx.circulant_graph(n, [1, n // 3]).to_directed() for n in (9, 10, 11, 13)]
    roots = [None, 0] * (len(graphs) // 2)
    return [(g, r, most_leaves(len(g), g.edges, r)) for g, r in zip(graphs, roots, strict=True)]


@pytest.mark.parametrize("name", ALONE)
def test_each_rule_alone_fires_and_is_right_and_certified(name, mixed_cases, tmp_path):
    seen = set()
    for graph, root, optimum in mixed_cases:
        result = certified(graph, tmp_path, root, _rules=ALONE[name], **EAGER)
        assert result.leaf_count == optimum, (graph.edges, root)
        seen |= ran(result) | steps_in(tmp_path / "proof.cert")
    assert seen >= SIGNS[name]


@settings(max_examples=300)
@given(st.lists(LABELS, max_size=12, unique=True), st.data())
def test_any_labels_loops_and_repeats(labels, data):
    n = len(labels)
    ends = st.integers(0, max(n - 1, 0))
    arcs = data.draw(st.lists(st.tuples(ends, ends), min_size=2 * n, max_size=4 * n))
    root = data.draw(st.none() | ends) if n else None
    graph = nx.empty_graph(labels, nx.MultiDiGraph)
    graph.add_edges_from((labels[u], labels[v]) for u, v in arcs)
    result = dmlst.solve(graph, None if root is None else labels[root])
    assert result.leaf_count == most_leaves(n, arcs, root)
    if result.tree is not None:
        assert nx.is_arborescence(result.tree)
        assert result.leaves | result.internal == set(labels)
        assert all(graph.has_edge(*arc) for arc in result.tree.edges)


@pytest.mark.parametrize("seeds", [range(12), pytest.param(range(12, 120), marks=pytest.mark.slow)])
def test_larger_graphs_agree_with_maxsat_under_any_mix_of_rules(seeds, tmp_path):
    for seed in seeds:
        graph, root, rng = mixed(seed, 32), [None, 0][seed % 2], random.Random(seed)
        rules = Rules(*(rng.random() < 0.7 for _ in Rules._fields))
        rules = rules._replace(vertex_rows=rules.vertex_rows or not rules.arc_rows)
        result = certified(graph, tmp_path, root, _rules=rules)
        assert result.leaf_count == dmlst.solve(graph, root, "maxsat").leaf_count, seed


def test_graphs_that_are_renumbered_for_the_cache_keep_their_answers(tmp_path, monkeypatch):
    monkeypatch.setattr(solving, "MOST_VERTICES_IN_CACHE", 0)
    for seed in range(100):
        graph, root = mixed(seed, 10), [None, 0][seed % 2]
        result = certified(graph, tmp_path, root)
        assert result.leaf_count == most_leaves(len(graph), graph.edges, root), seed
        assert all(graph.has_edge(*arc) for arc in result.arcs)
        assert root is None or result.root in (root, None)


def test_relabelling_keeps_the_optimum():
    for seed in range(40):
        graph = mixed(seed, 60)
        order = random.Random(seed).sample(list(graph), len(graph))
        shuffled = digraph(len(graph), [(order[u], order[v]) for u, v in graph.edges])
        assert dmlst.solve(shuffled).leaf_count == dmlst.solve(graph).leaf_count


@pytest.mark.parametrize(
    ("graph", "leaves"),
    [
        (nx.path_graph(30_000, nx.DiGraph), 1),
        (nx.cycle_graph(30_000, nx.DiGraph), 1),
        (nx.path_graph(30_000), 2),
        (nx.cycle_graph(30_000), 2),
        (nx.star_graph(30_000), 30_000),
    ],
)
def test_long_and_wide_graphs_need_no_search(graph, leaves, tmp_path):
    result = certified(graph, tmp_path)
    assert (result.status, result.leaf_count, result.nodes) == ("optimal", leaves, 0)


@pytest.mark.parametrize("glue", ["one way", "shared vertex", "undirected"])
def test_independent_parts_add_their_nodes(glue, tmp_path):
    blocks = [strong(45, 4, seed) for seed in range(6)]
    if glue == "undirected":
        blocks = [block.to_undirected() for block in blocks]
    graph = nx.disjoint_union_all(blocks)
    for joint in range(45, len(graph), 45):
        if glue == "shared vertex":
            nx.contracted_nodes(graph, 0, joint, copy=False)
        else:
            graph.add_edge(joint - 1, joint)
    apart = sum(dmlst.solve(block, threads=1).nodes for block in blocks)
    result = certified(graph, tmp_path, time_limit=60)
    assert result.status == "optimal"
    assert result.nodes <= 10 * apart + 100


@pytest.mark.slow
def test_no_bound_crosses_the_known_ranges():
    folder = outside("instances")
    for row in csv.DictReader((folder / "expected.csv").read_text().splitlines()):
        undirected = not row["instance"].startswith(("generated", "roads"))
        graph = read_file(folder / row["instance"], undirected=undirected).graph
        result = dmlst.solve(graph, time_limit=0.1)
        assert result.upper_bound >= int(row["at_least"]), row
        assert result.leaf_count <= int(row["at_most"]), row


@pytest.mark.parametrize("share_of_gap", [0, 100], ids=["far cuts kept", "given up"])
def test_arc_rows_agree_with_vertex_rows(share_of_gap, tmp_path):
    worth = {"top_lp": {"worthwhile_cuts": share_of_gap}}
    nodes = 0
    for seed in range(12):
        graph = nx.connected_watts_strogatz_graph(40, 4, 0.3, seed=seed).to_directed()
        graph.remove_edges_from(random.Random(seed).sample(list(graph.edges), 8 * (seed % 2)))
        result = certified(graph, tmp_path, **forced(worth, vertex_rows=False, heuristics=False))
        assert result.leaf_count == dmlst.solve(graph, _rules=Rules(arc_rows=False)).leaf_count
        nodes += result.nodes
    assert nodes > 50


def test_cases_by_root_region_are_right(tmp_path):
    splits, keywords = 0, forced({"splitting": {"smallest_block": 1}}, dominance=False)
    for seed in range(400):
        graph = mixed(seed, 11)
        parts = Parts.of(graph, tmp_path, **keywords)
        assert parts.check().upper_bound == most_leaves(len(graph), graph.edges), seed
        splits += any(record[0] == Step.SPLIT_ROOTS for record in parts.records)
    assert splits > 5


def test_branching_on_the_root_is_right(tmp_path):
    splits = 0
    for seed in range(15):
        graph = strong(45, 4, seed)
        parts = Parts.of(graph, tmp_path, _rules=Rules(vertex_rows=False, dear_cuts=False))
        assert parts.check().upper_bound == dmlst.solve(graph, _rules=ALONE["fixing"]).leaf_count
        splits += any(record[0] == Step.SPLIT_ROOTS for record in parts.records)
    assert splits > 0
