"""What a picture shows, whether it is then painted or written as a page."""

import math
from collections.abc import Hashable, Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np
from scipy.sparse import csgraph, csr_array

from dmlst.errors import InputError, counted
from dmlst.graphs.labelled import LabelledGraph
from dmlst.outputs.drawing.forest import Array, subtree_sizes
from dmlst.outputs.drawing.layout import arrange
from dmlst.outputs.drawing.positions import NOWHERE, Given, given_positions
from dmlst.outputs.drawing.symbols import Kind
from dmlst.result import Result

LEAST_SQUEEZE = 0.1  # of a degree of longitude, which shrinks to nothing at a pole
FEW_OUTSIDERS = 100  # a layout takes in so many vertices outside the forest, or as many as in it
GUESSED_LENGTH = 0.3  # of a typical link; more parts the vertices better, and misleads more
_NOT_ITS_TREE = "the result is not a tree of this graph"


class Scene(NamedTuple):
    """The graph's vertices, by their numbers in it.

    Attributes
    ----------
    points
        `NOWHERE` for a vertex that is not shown, and then for all of its tree.
    is_guessed
        Whether the vertex has no position, and is put beside a neighbour that has one.
    parents
        A start of the forest and a vertex outside it are their own parents.
    loads
        How many vertices each one's subtree has.
    edges
        A row for each pair of neighbours that are shown, and that the forest does not join.
    given
        The caller's positions, or None if the points are a layout.
    remarks
        What the reader must know so as not to be misled.
    """

    labels: Sequence[Hashable]
    points: Array
    is_guessed: Array
    kinds: Array
    in_forest: Array
    is_relay: Array
    parents: Array
    loads: Array
    edges: Array
    given: Given | None
    result: Result
    remarks: list[str]

    @property
    def shown(self) -> Array:
        return np.flatnonzero(~np.isnan(self.points))

    @property
    def is_geographic(self) -> bool:
        return self.given is not None and self.given.is_geographic

    @property
    def aspect(self) -> float:
        """How much longer a unit of y is on the page than a unit of x."""
        if not self.is_geographic:
            return 1
        latitudes = self.points[self.shown].imag
        middle = (latitudes.min() + latitudes.max()) / 2
        return 1 / max(LEAST_SQUEEZE, math.cos(math.radians(middle)))


def compose(graph: LabelledGraph, result: Result, positions: Any) -> Scene:
    numbering = _Numbering(graph.labels)
    tails, heads = (numbering.of(arc[end] for arc in result.arcs) for end in (0, 1))
    edges = _other_edges(graph, tails, heads)
    parents = np.arange(len(graph.labels))
    parents[heads] = tails
    in_forest, is_relay = numbering.mask(result.tops), numbering.mask(result.relays)
    in_forest[heads] = True
    given = given_positions(graph, positions)
    has_none = np.isnan(given.points).all()
    objection = "" if has_none else _objection(given.points[in_forest | is_relay])
    if objection is None:
        points = _in_one_piece(given.points) if given.is_geographic else given.points
        points = _filled_in(points, np.concatenate([np.column_stack([tails, heads]), edges]))
    else:
        points = _laid_out(edges, parents, in_forest | is_relay)
    is_shown = ~np.isnan(points)
    is_guessed = is_shown & np.isnan(given.points) & (objection is None)
    remarks = [objection] if objection else []
    for which, fate in [(is_guessed, "put beside a neighbour"), (~is_shown, "not shown")]:
        if which.any():
            remarks.append(f"{counted(which.sum(), 'vertex', 'vertices')} without a place: {fate}")
    if len(result.senders) > 1:
        remarks.append("the arcs are those that the first sender's message takes")
    return Scene(
        labels=graph.labels,
        points=points,
        is_guessed=is_guessed,
        kinds=_kinds(result, numbering, in_forest, is_relay),
        in_forest=in_forest,
        is_relay=is_relay,
        parents=parents,
        loads=subtree_sizes(parents),
        edges=edges[is_shown[edges].all(axis=1)],
        given=given if objection is None else None,
        result=result,
        remarks=remarks,
    )


class _Numbering:
    def __init__(self, labels: Sequence[Hashable]) -> None:
        self.number = {label: v for v, label in enumerate(labels)}

    def of(self, labels: Iterable[Hashable]) -> Array:
        try:
            return np.fromiter(map(self.number.__getitem__, labels), np.int64)
        except KeyError:
            raise InputError(_NOT_ITS_TREE) from None

    def mask(self, labels: Iterable[Hashable]) -> Array:
        mask = np.zeros(len(self.number), bool)
        mask[self.of(labels)] = True
        return mask

    def known(self, labels: Iterable[Hashable]) -> Array:
        """The mask of those that the graph has: it may be no more than the result's own tree."""
        return self.mask(filter(self.number.__contains__, labels))


def _other_edges(graph: LabelledGraph, tails: Array, heads: Array) -> Array:
    """Arcs match either way, as after `undirected`."""
    n = len(graph.labels)

    def codes(ends: Array, other_ends: Array) -> Array:
        return np.asarray(np.minimum(ends, other_ends) * n + np.maximum(ends, other_ends))

    all_tails = np.repeat(np.arange(n, dtype=np.int64), np.diff(graph.digraph.out_start))
    pairs = np.sort(codes(all_tails, np.array(graph.digraph.out_heads, np.int64)))
    pairs = pairs[np.diff(pairs, prepend=-1) > 0]
    others = np.setdiff1d(pairs, codes(tails, heads), assume_unique=True)
    if len(others) + len(tails) != len(pairs):
        raise InputError(_NOT_ITS_TREE)
    return np.column_stack(np.divmod(others, n))


def _kinds(result: Result, numbering: _Numbering, in_forest: Array, is_relay: Array) -> Array:
    is_optional, is_gateway = numbering.known(result.optional), numbering.known(result.gateways)
    is_sender, is_root = numbering.known(result.senders), numbering.mask(result.roots)
    if is_sender[in_forest & ~is_optional].all() and is_sender.sum() > 2:
        is_sender = is_root  # from any to any, marks on all would hide the relays
    rules = {
        Kind.GATEWAY: is_gateway & is_relay,
        Kind.IDLE_GATEWAY: is_gateway,
        Kind.SENDING_RELAY: is_sender & is_relay,
        Kind.SENDER: is_sender,
        Kind.ROOT: is_root,
        Kind.OPTIONAL_RELAY: is_relay & is_optional,
        Kind.RELAY: is_relay,
        Kind.LEAF: in_forest,
        Kind.UNUSED: is_optional,
    }
    return np.select([*rules.values()], [kind.value for kind in rules], Kind.NOT_REACHED.value)


def _objection(points: Array) -> str | None:
    """Why the plan cannot be drawn at these points."""
    missing, points = int(np.isnan(points).sum()), points[~np.isnan(points)]
    if missing > len(points):
        return f"not at the given positions, which leave out {missing} of the tree's vertices"
    if 0 < 2 * len(np.unique(points)) <= len(points):
        return "not at the given positions, which mostly coincide"
    return None


def _in_one_piece(points: Array) -> Array:
    """The map parts the Earth where it is emptiest, so longitudes may run on past 180.

    >>> _in_one_piece(np.array([179 + 1j, -179 + 2j])).tolist()
    [(179+1j), (181+2j)]
    """
    longitudes = np.sort(points[~np.isnan(points)].real)
    gaps = np.diff(longitudes, prepend=longitudes[-1] - 360)
    return np.asarray(points + 360 * (points.real < longitudes[gaps.argmax()]))


def _filled_in(points: Array, pairs: Array) -> Array:
    """Puts each vertex without a point near the one with a point that is the fewest links away."""
    n, is_lost = len(points), np.isnan(points)
    if not is_lost.any():
        return points
    links = csr_array((np.ones(len(pairs)), pairs.T.astype(np.int32)), shape=(n, n))
    steps, _, nearest = csgraph.dijkstra(
        links, False, np.flatnonzero(~is_lost), return_predecessors=True, min_only=True
    )
    lengths = abs(points[pairs[:, 0]] - points[pairs[:, 1]])
    step = GUESSED_LENGTH * np.median(lengths[lengths > 0]) if (lengths > 0).any() else 0
    found, filled = np.flatnonzero(is_lost & np.isfinite(steps)), points.copy()
    filled[found] = points[nearest[found]] + step * np.sqrt(steps[found]) * np.exp(1j * found)
    return filled


def _laid_out(edges: Array, parents: Array, is_needed: Array) -> Array:
    has_room = (~is_needed).sum() <= max(FEW_OUTSIDERS, is_needed.sum()) or not is_needed.any()
    is_kept = is_needed | has_room
    number, points = is_kept.cumsum() - 1, np.full(len(parents), NOWHERE)
    points[is_kept] = arrange(number[edges[is_kept[edges].all(axis=1)]], number[parents[is_kept]])
    return points
