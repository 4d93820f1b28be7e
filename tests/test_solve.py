import networkx as nx
import pytest

import dmlst
from certify.tree import Rejected, check_tree
from tests.graphs import certified, mixed


def test_no_vertex_one_vertex_and_two():
    assert dmlst.solve([]).status == "infeasible"
    alone = dmlst.solve([("a", "a")])
    assert (alone.status, alone.leaves, alone.internal) == ("optimal", {"a"}, set())
    assert dmlst.solve(nx.path_graph(2), root=1).leaves == {0}


def test_the_reason_is_given_in_the_callers_labels():
    arcs = [("a", "c"), ("b", "c")]
    assert dmlst.solve(arcs).reason == "no vertex reaches both 'a' and 'b'"
    assert dmlst.solve(arcs, root="a").reason == "the root 'a' cannot reach 'b'"


def test_reachable_spans_the_first_largest_part(tmp_path):
    for seed in range(150):
        graph = nx.gnm_random_graph(12, 6 + seed % 15, seed, directed=True)
        parts = [nx.descendants(graph, v) | {v} for v in graph]
        assert set(certified(graph, tmp_path, reachable=True).tree) == max(parts, key=len)
        assert set(certified(graph, tmp_path, 3, reachable=True).tree) == parts[3]


def test_the_graph_is_left_as_it_was():
    graph = mixed(1, 20)
    before = graph.copy()
    dmlst.solve(graph, reachable=True)
    assert nx.utils.graphs_equal(graph, before)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"root": "b1"}, "not a vertex"),
        ({"time_limit": -1}, "time limit"),
        ({"time_limit": float("nan")}, "time limit"),
        ({"at_least": -1}, "leaves asked for"),
        ({"threads": 0}, "threads"),
        ({"method": "engin"}, "did you mean 'engine'"),
        ({"alpha": 0.1}, "alpha"),
        ({"certificate": "no/such/folder/x"}, "folder does not exist"),
        ({"graph": "file.txt"}, "cannot read"),
        ({"graph": [(1, 2, 3)]}, "pair"),
    ],
)
def test_bad_arguments_name_their_cause(arguments, cause):
    with pytest.raises(dmlst.InputError, match=cause):
        dmlst.solve(**{"graph": [("a", "b")]} | arguments)


@pytest.mark.parametrize("outcome", [([1], 2), ([0, 1, 9], 2), ([0, 1, 2], 0)])
def test_a_false_answer_never_reaches_the_caller(outcome):
    with pytest.raises(dmlst.MethodError):
        dmlst.solve(nx.cycle_graph(4, nx.DiGraph), method=lambda _: dmlst.Outcome(*outcome))


@pytest.mark.parametrize(
    ("root", "arcs", "leaves", "fault"),
    [
        ("z", ["ab", "ac", "ad"], 3, "not a vertex"),
        ("a", ["ab", "ac", "da"], 2, "not an arc"),
        ("a", ["ab", "ac", "bc"], 1, "one parent too many"),
        ("a", ["ab", "ba", "ac"], 1, "one parent too many"),
        ("a", ["ab", "ac"], 2, "spans 3 of 4"),
        ("a", ["ab", "cd", "dc"], 1, "cycle"),
        ("a", ["bd", "cb", "dc"], 1, "cycle"),
        ("a", ["ab", "ac", "dd"], 2, "cycle"),
        ("a", ["ab", "ac", "cd"], 3, "2 leaves, not 3"),
    ],
)
def test_the_tree_check_names_each_fault(root, arcs, leaves, fault):
    with pytest.raises(Rejected, match=fault):
        check_tree("abcd", lambda *arc: arc != ("d", "a"), root, arcs, leaves)
