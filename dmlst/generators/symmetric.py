"""Undirected graphs with many symmetries. They exist only in certain sizes, and need no seed."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import combinations, count, product
from random import Random

from dmlst.errors import InputError
from dmlst.generators.draft import Draft, Point, check_size, reached_from_0

Move = tuple[int, int]
STRAIGHT = [(1, 0), (0, 1), (-1, 0), (0, -1)]
DIAGONAL = [(1, 1), (1, -1), (-1, 1), (-1, -1)]
IN_A_TRIANGLE = [*STRAIGHT, (1, -1), (-1, 1)]


def king(n: int, _: Random, width: int | None) -> Draft:
    return _board("king", *_sides(n, width), STRAIGHT + DIAGONAL)


def knight(n: int, _: Random, width: int | None) -> Draft:
    return _leaper("knight", *_sides(n, width), 1, 2)


def zebra(n: int, _: Random, width: int | None) -> Draft:
    return _leaper("zebra", *_sides(n, width), 2, 3)


def queen(n: int, _: Random, width: int | None) -> Draft:
    width, height = _sides(n, width)
    check_size("queen", n * (width + height))
    moves = [(x * step, y * step) for x, y in STRAIGHT for step in range(1, max(width, height))]
    moves += [(x * step, y * step) for x, y in DIAGONAL for step in range(1, min(width, height))]
    return _board("queen", width, height, moves)


def torus(n: int, _: Random, width: int | None) -> Draft:
    """A grid whose opposite sides are joined."""
    columns, rows = _sides(n, width)

    def neighbours(v: int) -> Iterator[int]:
        y, x = divmod(v, columns)
        return ((x + right) % columns + (y + up) % rows * columns for right, up in STRAIGHT)

    return _graph("torus", n, len(STRAIGHT), neighbours)._replace(points=_squares(n, columns))


def triangular(n: int, _: Random) -> Draft:
    """A triangle that is cut into smaller ones, k along each side."""
    k = _order_of("triangular", n, lambda k: math.comb(k + 2, 2))
    check_size("triangular", n * len(IN_A_TRIANGLE))
    places = [(x, y) for y in range(k + 1) for x in range(k + 1 - y)]
    number = {place: v for v, place in enumerate(places)}

    def neighbours(v: int) -> Iterator[int]:
        x, y = places[v]
        return (number.get((x + right, y + up), v) for right, up in IN_A_TRIANGLE)

    points = [(x + y / 2, y * math.sqrt(3) / 2) for x, y in places]
    return _graph("triangular", n, len(IN_A_TRIANGLE), neighbours)._replace(points=points)


def cube(n: int, _: Random) -> Draft:
    return _words("cube", n, 2)


def hamming(n: int, _: Random, letters: int) -> Draft:
    if letters < 2:
        raise InputError("a Hamming graph needs 2 letters or more")
    return _words("hamming", n, letters)


def odd(n: int, _: Random) -> Draft:
    """The sets of k out of 2k + 1 things, joined if disjoint. With k = 2 it is Petersen's graph."""
    k = _order_of("odd", n, lambda k: math.comb(2 * k + 1, k))
    check_size("odd", n * (k + 1))
    things = frozenset(range(2 * k + 1))
    sets = [frozenset(chosen) for chosen in combinations(range(2 * k + 1), k)]
    number = {chosen: v for v, chosen in enumerate(sets)}

    def neighbours(v: int) -> Iterator[int]:
        rest = things - sets[v]
        return (number[rest - {thing}] for thing in rest)

    return _graph("odd", n, k + 1, neighbours)


def _words(family: str, n: int, letters: int) -> Draft:
    """The words of one length, joined if they differ in one place."""
    places = [letters**place for place in range(_order_of(family, n, lambda k: letters**k))]

    def neighbours(v: int) -> Iterator[int]:
        for place in places:
            blank = v - v // place % letters * place
            yield from range(blank, blank + letters * place, place)

    return _graph(family, n, len(places) * (letters - 1), neighbours)


def _leaper(piece: str, width: int, height: int, short: int, long: int) -> Draft:
    steps = product((-long, -short, short, long), repeat=2)
    board = _board(piece, width, height, [(x, y) for x, y in steps if abs(x) != abs(y)])
    if len(reached_from_0(board.arcs)) < width * height:
        raise InputError(f"a {piece} cannot reach every square of a {width} by {height} board")
    return board


def _board(family: str, width: int, height: int, moves: Sequence[Move]) -> Draft:
    def neighbours(v: int) -> Iterator[int]:
        y, x = divmod(v, width)
        for right, up in moves:
            if 0 <= x + right < width and 0 <= y + up < height:
                yield v + right + up * width

    n = width * height
    return _graph(family, n, len(moves), neighbours)._replace(points=_squares(n, width))


def _graph(family: str, n: int, degree: int, neighbours: Callable[[int], Iterable[int]]) -> Draft:
    check_size(family, n * degree)
    return Draft({(u, v) for u in range(n) for v in neighbours(u) if u != v})


def _squares(n: int, width: int) -> list[Point]:
    return [(float(v % width), float(v // width)) for v in range(n)]


def _sides(n: int, width: int | None) -> tuple[int, int]:
    if width is None and math.isqrt(n) ** 2 != n:
        raise InputError(
            f"{n} vertices make no square board: {n} by {n} has {n * n}; or give a width"
        )
    width = width or math.isqrt(n)
    if n % width:
        raise InputError(f"{n} vertices do not fill rows of {width}")
    return width, n // width


def _order_of(family: str, n: int, size: Callable[[int], int]) -> int:
    """The k for which the family has n vertices."""
    k = next(k for k in count() if size(k) >= n)
    if size(k) != n:
        raise InputError(
            f"no {family} graph has {n} vertices; the nearest have {size(k - 1)} and {size(k)}"
        )
    return k
