"""The compiled work around a method, on graphs small enough to compare with NetworkX."""

import random
import signal
from array import array

import networkx as nx
import pytest

import dmlst
from certify.certificate import check
from dmlst import solving
from dmlst.graphs import reachability, trees, widest
from dmlst.graphs.digraph import Digraph
from dmlst.graphs.order import compact_order
from dmlst.proofs import certificate
from dmlst.solving import answering
from tests.graphs import certified, digraph, mixed


def integer(graph):
    return Digraph.from_arcs(len(graph), graph.edges)


def test_arcs_are_sorted_and_lose_loops_and_repeats():
    for seed in range(40):
        rng = random.Random(seed)
        n = rng.choice([1, 5, 400])
        arcs = [(rng.randrange(min(n, 3 + seed)), rng.randrange(n)) for _ in range(30 * seed)]
        graph, simple = Digraph.from_arcs(n, arcs), {(u, v) for u, v in arcs if u != v}
        assert list(graph.arcs()) == sorted(simple)
        backwards = [(v, u) for v in graph.vertices for u in graph.predecessors(v)]
        assert backwards == sorted((v, u) for u, v in simple)
        kept = rng.sample(range(n), rng.choice([n, n // 2]))
        part = [(kept[u], kept[v]) for u, v in graph.induced(kept).arcs()]
        assert sorted(part) == sorted(arc for arc in simple if set(arc).issubset(kept))


@pytest.mark.parametrize("vertices", [[3], [-1], [1, 1]])
def test_compiled_code_gets_no_vertex_that_it_cannot_take(vertices):
    with pytest.raises(ValueError):
        Digraph.from_arcs(3, [(0, 1)]).induced(vertices)
    with pytest.raises(ValueError):
        Digraph(3, array("i", vertices), array("i", [0]))


def test_runs_of_the_order_are_compact():
    side, names = 200, random.Random(0).sample(range(200**2), 200**2)
    arcs = [(v, v + 1) for v in range(side**2) if (v + 1) % side]
    arcs += [(v, v + side) for v in range(side**2 - side)]
    graph = Digraph.from_arcs(side**2, [(names[u], names[v]) for u, v in arcs])
    order = compact_order(graph, reachability.everything(graph))
    assert sorted(order) == list(graph.vertices)
    crossing = sum(u // 1024 != v // 1024 for u, v in graph.induced(order).arcs())
    assert crossing < 0.75 * sum(u // 1024 != v // 1024 for u, v in arcs)  # than row by row


@pytest.mark.parametrize(
    ("parents", "spanned"),
    [([0, 0, 1, 2], 4), ([0, 0, 0, 2], 2), ([0, 0, 3, 2], 2), ([0, 0, 2, 2], 2), ([1, 0, 1, 2], 0)],
)
def test_the_tree_check_misses_what_is_below_a_fault(parents, spanned):
    path = integer(nx.path_graph(4).to_directed())
    assert trees.spanned(path.out_start, path.out_heads, 0, array("i", parents)).count(1) == spanned


def test_the_widest_root_is_the_lowest_of_the_best():
    for seed in range(200):
        graph = nx.gnm_random_graph(25, 10 + seed % 30, seed, directed=True)
        expected = max(graph, key=lambda v: len(nx.descendants(graph, v)))
        assert reachability.widest_root(integer(graph)) == expected, seed


def comb(teeth, doubled=False):
    arcs = [(v, teeth + v) for v in range(teeth)] + [
        (v, v - 1) for v in range(teeth + 1, 2 * teeth)
    ]
    return arcs + [(v, v - 2) for v in range(teeth + 2, 2 * teeth) if doubled]


def test_a_comb_takes_no_quadratic_time(monkeypatch):
    monkeypatch.setattr(widest, "ARCS_BETWEEN_PAUSES", 2000)
    assert reachability.widest_root(Digraph.from_arcs(2000, comb(1000)), lambda: True) == 999


def test_the_search_for_the_reachable_part_heeds_the_limit(tmp_path, monkeypatch):
    monkeypatch.setattr(widest, "ARCS_BETWEEN_PAUSES", 100)
    graph, path = digraph(200, comb(100, doubled=True)), tmp_path / "proof.cert"
    result = dmlst.solve(graph, reachable=True, time_limit=0, certificate=path)
    assert (result.status, result.upper_bound, path.exists()) == ("unknown", 199, True)


def test_a_large_graph_gets_a_greedy_tree_without_any_time(tmp_path, monkeypatch):
    monkeypatch.setattr(answering, "MOST_VERTICES_TO_LEAVE_TO_A_METHOD", 10)
    grid = nx.grid_2d_graph(30, 30)
    result = certified(grid, tmp_path, time_limit=0, method=lambda task: pytest.fail("it ran"))
    assert result.status == "feasible" and nx.is_arborescence(result.tree)
    assert result.cost < 420  # the optimum is about 310
    assert dmlst.solve(grid, method=lambda task: dmlst.Outcome(None, 899)).cost == result.cost


def test_ctrl_c_before_the_search_stops_it():
    def interrupted():
        signal.raise_signal(signal.SIGINT)
        yield from ()

    assert dmlst.solve(nx.grid_2d_graph(12, 12), forbidden=interrupted()).interrupted


def test_renumbering_and_uncompressed_heads_change_no_answer(tmp_path, monkeypatch):
    for seed in range(40):
        graph = mixed(seed, 20)
        plain = dmlst.solve(graph, reachable=True)
        with monkeypatch.context() as patch:
            patch.setattr(solving, "MOST_VERTICES_IN_CACHE", 0)
            patch.setattr(certificate, "MOST_BYTES_TO_COMPRESS", 50)
            result = certified(graph, tmp_path, reachable=True)
        assert (set(result.tree), result.leaf_count) == (set(plain.tree), plain.leaf_count), seed


def test_labels_that_print_alike_keep_the_callers_numbers(tmp_path, monkeypatch):
    monkeypatch.setattr(solving, "MOST_VERTICES_IN_CACHE", 0)
    graph = nx.empty_graph([1, "1", 2, 3], nx.DiGraph)
    graph.add_edges_from([(1, 3), (3, 2), (2, "1")])
    dmlst.solve(graph, certificate=tmp_path / "proof.cert")
    with (tmp_path / "proof.cert").open("rb") as file:
        assert check(file).labels == ["0: 1", "3: 3", "2: 2", "1: '1'"]
