from itertools import combinations, product

import networkx as nx
import pytest

import dmlst
from benchmarks.sets.boards import PUBLISHED, vertex_count
from dmlst.cli import main
from dmlst.generators import generate

LARGEST_QUICK_SIDE = {"grid": 7, "king": 8, "knight": 7, "queen": 9, "zebra": 7, "triangular": 8}
ATTACKS = {
    "king": lambda x, y: max(x, y) == 1,
    "knight": lambda x, y: x * y == 2,
    "queen": lambda x, y: x == y or x * y == 0,
}


@pytest.mark.parametrize("piece", ATTACKS)
@pytest.mark.parametrize(("width", "height"), [(1, 1), (3, 4), (6, 3), (5, 5)])
def test_a_board_joins_the_squares_that_attack_each_other(piece, width, height):
    graph = generate(piece, width * height, width=width)
    square = {v: (data["x"], data["y"]) for v, data in graph.nodes(data=True)}
    assert set(square.values()) == set(product(range(width), range(height)))
    for u, v in combinations(graph, 2):
        attacks = ATTACKS[piece](*(abs(a - b) for a, b in zip(square[u], square[v], strict=True)))
        assert graph.has_edge(u, v) == graph.has_edge(v, u) == attacks


@pytest.mark.parametrize(
    ("family", "options", "expected"),
    [
        ("cube", {}, nx.hypercube_graph(4)),
        ("torus", {"width": 3}, nx.grid_2d_graph(3, 5, periodic=True)),
        ("torus", {}, nx.cycle_graph(4)),
        ("hamming", {"letters": 4}, nx.cartesian_product(*[nx.complete_graph(4)] * 2)),
        ("triangular", {}, nx.complete_graph(3)),
        ("odd", {}, nx.petersen_graph()),
        ("odd", {}, nx.empty_graph(1)),
    ],
)
def test_shapes(family, options, expected):
    assert nx.is_isomorphic(generate(family, len(expected), **options), expected.to_directed())


@pytest.mark.parametrize("family", PUBLISHED)
def test_the_published_optima(family):
    for side, relays in PUBLISHED[family].items():
        # The tables count connected dominating sets, as we count relays.
        if side <= LARGEST_QUICK_SIDE[family]:
            result = dmlst.solve(generate(family, vertex_count(family, side)), threads=1)
            assert result.cost == result.cost_bound == relays, side


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("king 14", "14 by 14 has 196"),
        ("torus 14 --width 4", "do not fill rows of 4"),
        ("knight 9", "cannot reach every square"),
        ("zebra 25", "cannot reach every square"),
        ("triangular 7", "the nearest have 6 and 10"),
        ("cube 6", "the nearest have 4 and 8"),
        ("odd 5", "the nearest have 3 and 10"),
        ("hamming 9 --letters 1", "2 letters or more"),
        ("queen 1000000", "too large"),
        ("hamming 1000000 --letters 1000", "too large"),
        ("kings 9", "did you mean 'king'"),
    ],
)
def test_sizes_that_do_not_exist(words, message, capsys):
    assert main(["generate", *words.split()]) == 2
    assert message in capsys.readouterr().err
