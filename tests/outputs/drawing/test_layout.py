import networkx as nx
import numpy as np
import pytest
from scipy.spatial import KDTree
from scipy.spatial.distance import pdist

import dmlst
from dmlst.inputs.objects import labelled
from dmlst.outputs.drawing.layout import arrange
from dmlst.outputs.drawing.layout.flatness import is_flat
from dmlst.outputs.drawing.scene import compose


def laid_out(graph):
    """The points for a breadth-first tree, in the order of the graph's vertices."""
    root = next(iter(graph))
    arcs = list(nx.bfs_edges(graph, root))
    result = dmlst.Result(method="any", root=root, arcs=arcs, leaf_count=1, upper_bound=1)
    points = compose(labelled(graph), result, None).points
    return np.column_stack([points.real, points.imag])


@pytest.mark.parametrize("side", [6, 30])
def test_a_grid_looks_like_one(side):
    graph = nx.grid_2d_graph(side, side)
    assert np.corrcoef(pdist(laid_out(graph)), pdist(list(graph)))[0, 1] > 0.99


@pytest.mark.parametrize("n", [2, 3, 30, 500])
@pytest.mark.parametrize(
    "make",
    [
        nx.path_graph,
        nx.cycle_graph,
        nx.star_graph,
        lambda n: nx.barabasi_albert_graph(n + 1, 2, seed=1),
        lambda n: nx.lollipop_graph(n // 5 + 2, n),
    ],
)
def test_no_two_vertices_share_a_point(make, n):
    points = laid_out(make(n))
    assert KDTree(points).query(points, k=2)[0][:, 1].min() > 1e-5 * np.ptp(points)


def test_maps_are_told_from_tangles():
    for family, expected in [("unit-disk", True), ("grid", True), ("regular", False)]:
        graph = dmlst.generate(family, 2000).to_undirected()
        assert is_flat(nx.to_scipy_sparse_array(graph)) == expected


@pytest.mark.parametrize("side", [6, 30])
def test_a_forest_is_laid_out_as_its_graph_lies(side):
    graph = nx.convert_node_labels_to_integers(nx.grid_2d_graph(side, side))
    parents = np.arange(side * side)
    parents[parents % side > 0] -= 1  # each row is a tree
    rungs = np.array([(u, v) for u, v in graph.edges if abs(u - v) == side])
    points = arrange(rungs, parents)
    drawn = pdist(np.column_stack([points.real, points.imag]))
    assert np.corrcoef(drawn, pdist([divmod(v, side) for v in graph]))[0, 1] > 0.99


@pytest.mark.parametrize("n", [3, 500])
def test_islands_are_laid_out_apart(n):
    points = arrange(np.empty((0, 2), int), np.arange(n))
    assert np.isfinite(points).all() and len(np.unique(points)) == n
