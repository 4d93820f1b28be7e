"""Graphs from Python objects."""

import subprocess
import sys

import networkx as nx
import numpy as np
import pytest
import scipy.sparse

import dmlst
from dmlst.inputs.objects import labelled

STAR = np.array([[0, 0, 0], [2.5, 1, -1], [0, 0, 0]])


@pytest.mark.parametrize(
    "matrix",
    [STAR, STAR != 0, scipy.sparse.csc_array(STAR), scipy.sparse.lil_matrix(STAR)],
    ids=lambda matrix: type(matrix).__name__,
)
def test_an_entry_is_an_arc_from_its_row(matrix):
    result = dmlst.solve(matrix, method="simple")
    assert (result.root, result.leaves) == (1, {0, 2})
    assert type(result.root) is int


def test_stored_zeros_are_no_arcs_and_the_matrix_is_not_changed():
    matrix = scipy.sparse.coo_array(([1, -1, 0], ([0, 0, 1], [1, 1, 0])), shape=(2, 2))
    assert dmlst.solve(matrix).status == "infeasible"
    assert matrix.data.tolist() == [1, -1, 0]


@pytest.mark.parametrize(
    ("matrix", "message"),
    [
        (np.zeros((4, 3)), ":2"),
        (np.zeros(3), "square"),
        (np.full((2, 2), np.nan), "NaN"),
        (np.array([["a", "b"], ["b", "c"]]), "numbers"),
    ],
)
def test_what_is_no_adjacency_matrix(matrix, message):
    with pytest.raises(dmlst.InputError, match=message):
        dmlst.solve(matrix)


def arcs_of(graph, **options):
    graph = labelled(graph, **options)
    return {(graph.labels[u], graph.labels[v]) for u, v in graph.digraph.arcs()}


GRID = nx.grid_2d_graph(3, 3)
NUMBERED = nx.convert_node_labels_to_integers(GRID)
VIEWS = {
    "lists": nx.to_dict_of_lists,
    "dictionaries": nx.to_dict_of_dicts,
    "tuples": lambda graph: {v: tuple(graph[v]) for v in graph},
    "adj": lambda graph: graph.adj,
    "edges": lambda graph: graph.edges,
    "edges with data": lambda graph: graph.edges(data=True),
    "multiple edges": lambda graph: (
        (nx.MultiDiGraph if graph.is_directed() else nx.MultiGraph)(graph).edges
    ),
}


@pytest.mark.parametrize("view", VIEWS)
@pytest.mark.parametrize("graph", [GRID, NUMBERED, nx.bfs_tree(GRID, (0, 0))])
def test_a_view_is_its_graph(view, graph):
    assert arcs_of(VIEWS[view](graph)) == set(graph.to_directed().edges)


@pytest.mark.parametrize(
    "graph",
    [
        {5: [(9, 0.5)], 9: [(2, 3)]},
        {5: {9: 0.5}, 9: {2}, 2: None},
        {(5, 9): 0.5, (9, 2): 1},
        {(5, 9): {"weight": 1}, (9, 2): {}},
        np.array([[5, 9], [9, 2], [5, 9]]),
        np.array([[5.0, 9], [9, 2], [2, 2]]),
        np.array([[5, 9], [9, 2], [10**12, 10**12]]),
        np.array([[5, 9], [9, 2], [5, 9]], object),
    ],
)
def test_other_ways_to_give_two_arcs(graph):
    assert arcs_of(graph) == {(5, 9), (9, 2)}
    assert arcs_of(graph, undirected=True) == {(5, 9), (9, 2), (9, 5), (2, 9)}
    assert [(type(label), label) for label in labelled(graph).labels[:2]] == [(int, 5), (int, 9)]


def test_a_set_of_two_is_an_edge():
    assert arcs_of([{"a", "b"}]) == {("a", "b"), ("b", "a")}


@pytest.mark.parametrize(
    "rows",
    [
        [[0, 1], [1, 2]],
        [[0, 1, 5], [1, 2, 5], [2, 0, 5]],
        [[0, 1, 5, 9], [1, 2, 5, 9], [2, 3, 5, 9], [3, 0, 5, 9]],
    ],
)
def test_a_square_array_that_looks_like_arcs_stays_a_matrix_with_a_warning(rows):
    with pytest.warns(UserWarning, match="read as an adjacency matrix"):
        assert (1, 0) in arcs_of(np.array(rows))


@pytest.mark.parametrize(
    "graph",
    [
        7,
        b"a b",
        GRID.nodes,
        NUMBERED.degree,
        [{"source": 1, "target": 2}],
        {"source": [1, 2], "target": [2, 3]},
        nx.node_link_data(NUMBERED),
        {"a": (0.5, 1.5), "b": (2.5, 1)},
        [[0, 1, 0], [0, 0, 1], [0, 0, 0]],
    ],
)
def test_anything_else_is_refused_with_what_is_taken(graph):
    with pytest.raises(dmlst.InputError, match="igraph or rustworkx graph, pairs of vertices"):
        labelled(graph)


@pytest.mark.parametrize("parents", [{"b": "a"}, {1: 0}, {(0, 1): (0, 0), (0, 0): ()}])
def test_a_mapping_to_single_vertices_is_refused(parents):
    with pytest.raises(dmlst.InputError, match="neighbours"):
        labelled(parents)


def test_a_path_with_its_attributes_and_warnings(tmp_path):
    (tmp_path / "g").write_text("graph { a [fee=9]; b [fee=9]; c [fee=2]; a -- b -- c -- a }")
    assert dmlst.solve(tmp_path / "g", cost="fee", method="brute-force").relays == {"c"}
    (tmp_path / "g").write_text("Hub,mill\nhub,mill\nＭill,hub.\n", encoding="utf-8")
    with pytest.warns(
        UserWarning, match="'Hub' and 'hub' are different.*'mill' and 'Ｍill'.*'hub.'"
    ):
        assert len(labelled(str(tmp_path / "g")).labels) == 5


@pytest.mark.filterwarnings("ignore:.*share their values")
def test_data_frames():
    pandas = pytest.importorskip("pandas")
    for graph in (nx.DiGraph(GRID), nx.bfs_tree(NUMBERED, 0), nx.gn_graph(1500, seed=0)):
        frame = nx.to_pandas_edgelist(graph).assign(weight=1)
        for variant in (frame, frame.iloc[:, ::-1], frame.set_index("source")):
            assert arcs_of(variant) == set(graph.edges)
        assert arcs_of(pandas.DataFrame(list(graph.edges))) == set(graph.edges)
    tree = nx.bfs_tree(NUMBERED, 0)
    for graph in (tree, nx.relabel_nodes(tree, "v{}".format)):
        assert arcs_of(nx.to_pandas_adjacency(graph).iloc[:, ::-1]) == set(graph.edges)
    assert arcs_of(pandas.DataFrame([(0, 1), (1, 2)])) == {(0, 1), (1, 2)}
    assert arcs_of(pandas.DataFrame({"id": [1, 2], "parent": [None, 1]})) == {(1, 2)}
    with pytest.raises(dmlst.InputError, match="table of vertices"):
        labelled(pandas.DataFrame({"town": ["a", "b", "c"], "people": [5, 6, 7]}))


def test_igraph():
    igraph = pytest.importorskip("igraph")
    graph = igraph.Graph(3, [(0, 1)], directed=True, vertex_attrs={"fee": [4, 5, None]})
    assert (arcs_of(graph), labelled(graph).attribute("fee")) == ({(0, 1)}, {0: 4, 1: 5})
    graph.vs["name"] = list("abc")
    assert arcs_of(graph.as_undirected()) == {("a", "b"), ("b", "a")}


def test_rustworkx():
    rustworkx = pytest.importorskip("rustworkx")
    graph = rustworkx.PyDiGraph()
    graph.add_nodes_from([{"fee": fee} for fee in range(3)])
    graph.add_edges_from_no_data([(0, 1), (1, 2)])
    assert arcs_of(graph.to_undirected()) == {(0, 1), (1, 0), (1, 2), (2, 1)}
    graph.remove_node(0)
    assert (arcs_of(graph), labelled(graph).attribute("fee")) == ({(1, 2)}, {1: 1, 2: 2})


def test_no_library_is_imported_unasked():
    code = (
        "import sys; from dmlst.inputs.objects import labelled; labelled({1: [2]});"
        " labelled('data/examples/phone-tree.csv');"
        " print({'numpy', 'pandas', 'networkx', 'igraph', 'rustworkx'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"
