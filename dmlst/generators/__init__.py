"""Families of graphs: seeded ones of any size, and symmetric ones of certain sizes."""

import math
import operator
from collections.abc import Callable
from numbers import Integral, Real
from random import Random
from typing import TYPE_CHECKING, NamedTuple

from dmlst.errors import InputError, suggestion
from dmlst.generators import gadgets, geometric, random_graphs, symmetric, towns
from dmlst.generators.draft import Draft, check_size

if TYPE_CHECKING:
    import networkx as nx

__all__ = ["FAMILIES", "generate"]


class Family(NamedTuple):
    """`build` takes n, the random source and, by name, the options that `defaults` lists."""

    build: Callable[..., Draft]
    defaults: dict[str, float | None]
    summary: str


FAMILIES = {
    "sparse": Family(random_graphs.sparse, {"degree": 3}, "a random tree plus random arcs"),
    "dense": Family(random_graphs.dense, {"density": 0.3}, "each arc with the same probability"),
    "regular": Family(random_graphs.regular, {"degree": 3}, "equal in- and out-degrees"),
    "acyclic": Family(random_graphs.acyclic, {"degree": 3}, "random, with one source, no cycle"),
    "tournament": Family(random_graphs.tournament, {}, "one arc between any two vertices"),
    "radio": Family(geometric.radio, {"degree": 10}, "transmitters of unequal range"),
    "unit-disk": Family(geometric.unit_disk, {"degree": 10}, "transmitters of equal range"),
    "grid": Family(geometric.grid, {"width": None}, "a square lattice, filled row by row"),
    "scale-free": Family(random_graphs.scale_free, {"degree": 3}, "preferential attachment"),
    "planted": Family(gadgets.planted, {"degree": 3, "leaves": None}, "with a known optimum"),
    "set-cover": Family(gadgets.set_cover, {"degree": 3}, "a root, sets and their elements"),
}
SYMMETRIC_FAMILIES = {
    "king": Family(symmetric.king, {"width": None}, "a king's moves on a board of N squares"),
    "knight": Family(symmetric.knight, {"width": None}, "a knight's moves"),
    "zebra": Family(symmetric.zebra, {"width": None}, "leaps of 2 by 3 squares"),
    "queen": Family(symmetric.queen, {"width": None}, "a queen's moves"),
    "torus": Family(symmetric.torus, {"width": None}, "a grid whose opposite sides are joined"),
    "triangular": Family(symmetric.triangular, {}, "a triangular grid; N is 3, 6, 10, 15, ..."),
    "cube": Family(symmetric.cube, {}, "a hypercube; N is a power of 2"),
    "hamming": Family(symmetric.hamming, {"letters": 3}, "N words, joined if one letter differs"),
    "odd": Family(symmetric.odd, {}, "an odd graph; N is 3, 10, 35, 126, 462, ..."),
}
PLANNING_FAMILIES = {
    "town": Family(towns.town, {"gateways": None}, "sites with a kind and a cost, for plans"),
}
ALL_FAMILIES = FAMILIES | SYMMETRIC_FAMILIES | PLANNING_FAMILIES


def generate(
    family: str, n: int, seed: int = 0, *, feasible: bool = True, **options: float
) -> "nx.DiGraph[int]":
    """A graph of the family on the vertices 0 to n - 1; equal arguments give equal graphs.

    Parameters
    ----------
    family
        "sparse", "dense", "regular", "acyclic", "tournament", "radio", "unit-disk", "grid",
        "scale-free", "planted", "set-cover" or "town"; or one of the symmetric families "king",
        "knight", "zebra", "queen", "torus", "triangular", "cube", "hamming" and "odd", on which
        the seed has no effect.
    n
        The number of vertices. A symmetric family has only certain sizes: a chessboard is
        `generate("king", 64)`.
    seed
        A whole number from 0.
    feasible
        If true, the graph has an out-branching, or a town has a plan from its gateways. If false,
        it has no out-branching: the arcs into two disjoint sets of vertices are left out.
    **options
        `degree` (arcs a vertex) for most families, `density` for "dense", `width` for "grid",
        "torus" and the boards, `letters` for "hamming", `leaves` for "planted", and `gateways`
        for "town".

    Returns
    -------
    networkx.DiGraph
        A planted graph has its optimum in `graph.graph["optimum"]`. The vertices of the
        geometric families and the boards have coordinates `x` and `y`. Those of a town also have
        a `cost`, and a `kind`: "gateway", "home", "battery" or "mast". Its tightest hop limit is
        `graph.graph["least_hops"]`.

    Raises
    ------
    InputError
        If the family or an option is unknown, or a value is out of range.

    Examples
    --------
    >>> graph = generate("planted", 30, seed=1, leaves=22)
    >>> len(graph), graph.graph["optimum"]
    (30, 22)
    """
    graph = draw(family, n, seed, feasible=feasible, **options).to_networkx(n)
    graph.name = f"{family}_n{n}_s{seed}"
    return graph


def draw(family: str, n: int, seed: int = 0, *, feasible: bool = True, **options: float) -> Draft:
    """What `generate` returns, without NetworkX."""
    build, defaults, _ = find_family(family)
    _check_whole("number of vertices", n, 1 if feasible else 2)
    _check_whole("seed", seed, 0)
    for name, value in options.items():
        if name not in defaults:
            takes = " and ".join(defaults) or "none"
            raise InputError(f"the family {family!r} has no option {name!r}; it takes {takes}")
        _check_option(name, value)
    settings = defaults | options
    n = operator.index(n)
    _check_size(family, n, settings)
    random = Random(operator.index(seed))
    drawn = build(n, random, **settings)
    return drawn if feasible else _without_root(drawn, n, random)


def find_family(name: str) -> Family:
    if name not in ALL_FAMILIES:
        hint = suggestion(str(name), ALL_FAMILIES) or f"; choose from {', '.join(ALL_FAMILIES)}"
        raise InputError(f"unknown family {name!r}{hint}")
    return ALL_FAMILIES[name]


def _check_whole(what: str, value: object, least: int) -> None:
    if not isinstance(value, Integral) or int(value) < least:
        raise InputError(f"the {what} must be a whole number from {least}, not {value!r}")


def _check_option(name: str, value: object) -> None:
    number = float(value) if isinstance(value, Real) else math.nan
    if name == "density":
        if not 0 <= number <= 1:
            raise InputError(f"the density must be from 0 to 1, not {value!r}")
    elif name == "degree":
        if not 1 <= number < math.inf:
            raise InputError(f"the degree must be 1 or more, not {value!r}")
    else:
        _check_whole(name, value, 1)


def _check_size(family: str, n: int, settings: dict[str, float | None]) -> None:
    usual = {"dense": n, "tournament": n / 2, "grid": 4, "town": 16}
    degree = usual.get(family) or settings.get("degree")
    check_size(family, n * min(n, degree or 1))


def _without_root(drawn: Draft, n: int, random: Random) -> Draft:
    """Closes two disjoint sets to arcs from outside, so that no vertex reaches both."""
    picked = random.sample(range(n), random.randint(2, max(2, n // 2)))
    side = {v: place % 2 for place, v in enumerate(picked)}
    arcs = {(u, v) for u, v in drawn.arcs if v not in side or side.get(u) == side[v]}
    return Draft(arcs, drawn.points, attributes=drawn.attributes)
