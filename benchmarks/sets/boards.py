"""Symmetric graphs, and the optima that are published for boards."""

import math
from collections.abc import Iterator

from benchmarks.sets.files import Files, arc_list
from dmlst.generators import draw

# The fewest relays by the board's side: the connected domination numbers of the On-Line
# Encyclopedia of Integer Sequences, A369692, A370428, A382047, A381091 and A382071 as they stood in
# March 2025, and A379353, whose side counts edges, in December 2024.
PUBLISHED = {
    "grid": dict(enumerate([1, 2, 3, 7, 11, 14, 20, 26, 30, 39, 47, 52, 64, 74, 80, 95], 1)),
    "king": dict(enumerate([1, 1, 1, 4, 5, 8, 12, 15, 20, 24, 28, 33, 39, 46, 52, 58], 1)),
    "knight": dict(enumerate([7, 7, 8, 11, 15, 19, 23, 26], 4)),
    "queen": dict(enumerate([1, 1, 1, 2, 3, 4, 4, 5, 5, 6, 7, 7, 8], 1)),
    "zebra": dict(enumerate([21, 20, 19, 20, 21, 25, 31, 37], 6)),
    "triangular": dict(enumerate([1, 1, 2, 4, 6, 8, 10, 13, 17, 20, 23, 28, 32, 37, 41, 47, 52])),
}
SIDES_BEYOND = {"queen": 2, "triangular": 2}  # how far the set goes past a list; else by one side
SMALLEST_SIDE = 8  # the tests solve the smaller boards
SYMMETRIC: dict[str, tuple[str, int, dict[str, int]]] = {
    "cube_6": ("cube", 64, {}),
    "cube_7": ("cube", 128, {}),
    "hamming3_5": ("hamming", 125, {"letters": 5}),
    "king_14": ("king", 196, {}),
    "king_16": ("king", 256, {}),
    "odd_5": ("odd", 126, {}),
    "queen_14": ("queen", 196, {}),
    "torus_11": ("torus", 121, {}),
}


def symmetric() -> Files:
    for name, (family, n, options) in SYMMETRIC.items():
        yield f"{name}.txt", _edge_list(family, n, **options)


def boards() -> Files:
    """The published boards, and the first that are not."""
    for family, optima in PUBLISHED.items():
        for side in range(SMALLEST_SIDE, max(optima) + SIDES_BEYOND.get(family, 1) + 1):
            yield _name(family, side), _edge_list(family, vertex_count(family, side))


def most_leaves() -> Iterator[tuple[str, int]]:
    for family, optima in PUBLISHED.items():
        for side, relays in optima.items():
            yield f"boards/{_name(family, side)}", vertex_count(family, side) - relays


def vertex_count(family: str, side: int) -> int:
    return math.comb(side + 2, 2) if family == "triangular" else side * side


def _name(family: str, side: int) -> str:
    return f"{family}_{side:02}.txt"


def _edge_list(family: str, n: int, **options: int) -> bytes:
    return arc_list(n, [(u, v) for u, v in draw(family, n, **options).arcs if u < v])
