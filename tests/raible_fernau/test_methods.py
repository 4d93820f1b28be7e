"""The three methods through `solve`."""

import itertools
import json
import random

import networkx as nx
import pytest

import dmlst
from dmlst.graphs.digraph import Digraph
from dmlst.graphs.labelled import LabelledGraph
from dmlst.raible_fernau.algorithms import Algorithm, Simple
from dmlst.raible_fernau.search import BranchingSearch
from dmlst.raible_fernau.table import MemoTable
from tests.oracle import all_digraphs, most_leaves
from tests.outside import outside

METHODS = ["raible-fernau", "simple", "memoized"]
# With the default α, the table is not used on graphs that brute force can follow.
VARIANTS = [*((method, {}) for method in METHODS), ("memoized", {"alpha": 0.6})]
each_method = pytest.mark.parametrize("method", METHODS)
each_variant = pytest.mark.parametrize(("method", "options"), VARIANTS)

B1_COUNTEREXAMPLE = [(0, 1), (0, 2), (1, 3), (2, 4), (3, 1), (3, 4)]
B2_SUCCESSORS = [(4, 6), (3,), (3, 6), (1, 4), (5, 6), (1, 2), (1, 2, 3)]
B2_COUNTEREXAMPLE = [(u, v) for u, heads in enumerate(B2_SUCCESSORS) for v in heads]


def graph_of(n, arcs):
    return LabelledGraph(range(n), Digraph.from_arcs(n, arcs))


def random_arcs(n, seed, degree=2):
    """A directed cycle through all vertices, and more arcs at random."""
    rng = random.Random(seed)
    cycle = [(v, (v + 1) % n) for v in range(n)]
    return cycle + [(v, rng.randrange(n)) for v in range(n) for _ in range(degree)]


@pytest.mark.parametrize("n", [1, 2, 3, pytest.param(4, marks=pytest.mark.slow)])
def test_every_small_digraph_and_root_agrees_with_brute_force(n):
    for arcs, root in itertools.product(all_digraphs(n), [None, *range(n)]):
        graph, optimum = graph_of(n, arcs), most_leaves(n, arcs, root)
        for method in METHODS:
            result = dmlst.solve(graph, root, method)
            assert (result.leaf_count, result.upper_bound) == (optimum, optimum), (arcs, root)


@each_variant
def test_larger_graphs_agree_with_brute_force_for_every_k(method, options):
    for seed in range(60):
        n, root = 6 + seed % 6, [None, 0][seed % 2]
        arcs = random_arcs(n, seed, degree=1 + seed % 5 // 3)
        graph, optimum = graph_of(n, arcs), most_leaves(n, arcs, root)
        result = dmlst.solve(graph, root, method, **options)
        assert (result.status, result.leaf_count) == ("optimal", optimum)
        for k in range(2, n):
            result = dmlst.solve(graph, root, method, at_least=k, **options)
            assert result.answer is (k <= optimum)
            assert result.upper_bound >= optimum


@each_method
@pytest.mark.parametrize(("arcs", "optimum"), [(B1_COUNTEREXAMPLE, 2), (B2_COUNTEREXAMPLE, 4)])
def test_counterexamples_to_the_literal_text(method, arcs, optimum):
    result = dmlst.solve(arcs, 0, method)
    assert (result.status, result.leaf_count) == ("optimal", optimum)


@each_method
def test_the_outside_cases(method):
    for case in json.loads(outside("paper/cases.json").read_text()):
        assert dmlst.solve(case["arcs"], case["root"], method).leaf_count == case["leaf_count"]


def test_contractions_are_undone_in_the_tree():
    arcs = [(0, 1), (0, 2), (1, 3), (2, 3), (3, 4), (4, 5), (5, 6), (5, 7)]
    result = dmlst.solve(arcs, 0, "raible-fernau")
    assert result.statistics["R6"] == 2
    assert (result.status, result.leaf_count) == ("optimal", 3)
    assert {(3, 4), (4, 5)} <= set(result.arcs)


@pytest.mark.parametrize(
    ("method", "nodes"), [("raible-fernau", 38), ("simple", 38), ("memoized", 42)]
)
def test_the_nodes_are_those_of_the_first_release_across_words(method, nodes):
    """Ten vertices in a row stand for each of the 14, so that R6 joins rows of several words."""
    paths = [(v + 14 * step, v + 14 * step + 14) for v in range(14) for step in range(9)]
    graph = graph_of(140, [*paths, *((u + 126, v) for u, v in random_arcs(14, 5))])
    assert dmlst.solve(graph, 0, method).nodes == nodes


@each_variant
def test_each_node_is_counted_under_one_rule(method, options):
    result = dmlst.solve(random_arcs(16, 1), method=method, **options)
    others = ("R", "makeleaves", "table entries")
    counts = [count for name, count in result.statistics.items() if not name.startswith(others)]
    assert sum(counts) == result.nodes > 100


@pytest.mark.parametrize("n", [30, 200, 1500])
def test_the_k_leaf_search_does_not_grow_with_n(n):
    square_of_a_path = [(v, v + step) for v in range(n) for step in (1, 2) if v + step < n]
    result = dmlst.solve(square_of_a_path, 0, "simple", at_least=5)
    assert result.answer is True
    assert result.nodes <= 10
    # A long handle before a small graph adds no node to the search for a NO.
    broom = [(v, v + 1) for v in range(n)] + [(n + u, n + v) for u, v in random_arcs(7, 3)]
    optimum = most_leaves(7, random_arcs(7, 3), 0)
    result = dmlst.solve(broom, 0, "simple", at_least=optimum + 1)
    assert result.answer is False
    assert result.nodes == dmlst.solve(random_arcs(7, 3), 0, "simple").nodes


def test_the_table_saves_nodes_and_a_full_one_changes_no_answer():
    graph = graph_of(18, random_arcs(18, 2))
    roomy, tight, none = (
        dmlst.solve(graph, method="memoized", alpha=0.5, table_mb=mb) for mb in (10, 0.002, 0)
    )
    assert roomy.leaf_count == tight.leaf_count == none.leaf_count == none.upper_bound
    assert roomy.nodes < tight.nodes <= none.nodes
    assert roomy.statistics["table entries"] == roomy.statistics["table miss"]
    assert 0 < tight.statistics["table entries"] <= 2000 / 128
    assert none.statistics["table entries"] == none.statistics["table hit"] == 0


def test_alpha_runs_from_the_simple_algorithm_to_algorithm_1():
    graph = graph_of(14, random_arcs(14, 4))
    nodes = {method: dmlst.solve(graph, 0, method).nodes for method in METHODS}
    assert dmlst.solve(graph, 0, "memoized", alpha=0).nodes == nodes["simple"]
    assert dmlst.solve(graph, 0, "memoized", alpha=1).nodes == nodes["raible-fernau"] + 1


@pytest.mark.parametrize(
    "options",
    [{"alpha": -0.1}, {"alpha": 2}, {"alpha": float("nan")}, {"alpha": "0.1"}, {"table_mb": -1}],
)
def test_bad_options_are_refused(options):
    with pytest.raises(dmlst.InputError, match="must be"):
        dmlst.solve(B2_COUNTEREXAMPLE, method="memoized", **options)


class StopsAfter(dmlst.Task):
    def __init__(self, polls, *arguments):
        super().__init__(*arguments)
        self.polls = polls

    def should_stop(self):
        self.polls -= 1
        return self.polls < 0


@pytest.mark.parametrize(("algorithm", "alpha"), [(Algorithm, 0), (Simple, 0), (Simple, 0.6)])
def test_a_stop_at_any_moment_leaves_a_true_bound(algorithm, alpha):
    for seed, root in [(0, 0), (1, 0), (2, None)]:
        arcs = random_arcs(10, seed)
        graph, optimum = Digraph.from_arcs(10, arcs), most_leaves(10, arcs, root)
        for polls in itertools.count(step=7):
            task, table = (
                StopsAfter(polls, graph, root),
                MemoTable(10, alpha, 1e6) if alpha else None,
            )
            outcome = BranchingSearch(task, algorithm, table, work_between_polls=0).run()
            assert 10 - len(outcome.relays) <= optimum <= outcome.upper_bound
            if task.polls >= 0:
                break
        assert outcome.upper_bound == optimum


def test_a_large_graph_stops_inside_its_first_node():
    task = StopsAfter(3, Digraph.from_arcs(20_000, random_arcs(20_000, 0)), 0)
    outcome = BranchingSearch(task, Algorithm, work_between_polls=1000).run()
    assert (outcome.nodes, outcome.upper_bound) == (0, 19_999)


@each_method
def test_no_time_still_gives_a_tree(method):
    result = dmlst.solve(random_arcs(60, 0), method=method, time_limit=0)
    assert (result.status, result.upper_bound) == ("feasible", 59)


@each_method
def test_long_paths_need_no_recursion(method):
    assert dmlst.solve(nx.path_graph(3000, nx.DiGraph), method=method).upper_bound == 1
    assert dmlst.solve(nx.path_graph(3000), 5, method).upper_bound == 2
    assert dmlst.solve(nx.cycle_graph(1100), 0, method).upper_bound == 2


def test_progress_is_reported_with_a_true_bound():
    reports = []
    result = dmlst.solve(random_arcs(14, 0), method="raible-fernau", progress=reports.append)
    assert min(report.upper_bound for report in reports) >= result.leaf_count
