"""What a picture shows, whether it is then painted or written as a page."""

import math
from collections.abc import Hashable, Mapping, Sequence
from enum import IntEnum
from typing import Any, NamedTuple

import numpy as np

from dmlst.errors import InputError
from dmlst.graphs.labelled import LabelledGraph
from dmlst.inputs.parsed import counted
from dmlst.outputs.drawing.forest import Array, subtree_sizes
from dmlst.outputs.drawing.layout import arrange
from dmlst.outputs.drawing.positions import Given, given_positions
from dmlst.result import Result
from dmlst.units import Amount, shown

LEAST_SQUEEZE = 0.1  # of a degree of longitude, which shrinks to nothing at a pole


class Role(IntEnum):
    ROOT = 0
    RELAY = 1
    LEAF = 2
    NOT_REACHED = 3

    @property
    def word(self) -> str:
        return self.name.lower().replace("_", " ")


class Scene(NamedTuple):
    """The vertices that have a place, numbered from 0.

    Attributes
    ----------
    parents
        The root and a vertex outside the tree are their own parents.
    loads
        How many vertices each one's subtree has.
    edges
        A row for each pair of neighbours that the tree does not join.
    aspect
        How much longer a unit of y is on the page than a unit of x.
    """

    labels: Sequence[Hashable]
    points: Array
    roles: Array
    parents: Array
    loads: Array
    edges: Array
    aspect: float
    title: str
    costs: Mapping[Hashable, Amount] | None

    def having(self, role: Role) -> Array:
        return np.flatnonzero(self.roles == role)


def compose(graph: LabelledGraph, result: Result, positions: Any) -> Scene:
    edges, parents, roles = _tree_in(graph, result)
    given = given_positions(graph, positions)
    in_tree = roles != Role.NOT_REACHED
    objection = _objection(given.points[in_tree])
    is_kept = in_tree if objection is not None else ~np.isnan(given.points)
    kept, number = np.flatnonzero(is_kept), is_kept.cumsum() - 1
    edges, parents = number[edges[is_kept[edges].all(axis=1)]], number[parents[kept]]
    if objection is None:
        given = given._replace(points=given.points[kept])
    else:
        given = Given(arrange(edges, parents))
    title = _title(result, len(graph.labels)) + (f"\n{objection}" if objection else "")
    return Scene(
        labels=[graph.labels[v] for v in kept.tolist()],
        points=given.points,
        roles=roles[kept],
        parents=parents,
        loads=subtree_sizes(parents),
        edges=edges,
        aspect=_aspect(given),
        title=title,
        costs=result.costs,
    )


def _tree_in(graph: LabelledGraph, result: Result) -> tuple[Array, Array, Array]:
    """The other edges, the parents and the roles. Arcs match either way, as after `undirected`."""
    n, number = len(graph.labels), {label: v for v, label in enumerate(graph.labels)}
    refusal = InputError("the result is not a tree of this graph")
    try:
        root, relays = number[result.root], [number[v] for v in result.relays]
        tree = np.array([(number[u], number[v]) for u, v in result.arcs], np.int64).reshape(-1, 2)
    except KeyError:
        raise refusal from None

    def codes(ends: Array, other_ends: Array) -> Array:
        return np.asarray(np.minimum(ends, other_ends) * n + np.maximum(ends, other_ends))

    tails = np.repeat(np.arange(n, dtype=np.int64), np.diff(graph.digraph.out_start))
    pairs = np.sort(codes(tails, np.array(graph.digraph.out_heads, np.int64)))
    pairs = pairs[np.diff(pairs, prepend=-1) > 0]
    others = np.setdiff1d(pairs, codes(tree[:, 0], tree[:, 1]), assume_unique=True)
    if len(others) + len(tree) != len(pairs):
        raise refusal
    parents, roles = np.arange(n), np.full(n, Role.NOT_REACHED.value)
    parents[tree[:, 1]] = tree[:, 0]
    roles[tree[:, 1]], roles[relays], roles[root] = Role.LEAF, Role.RELAY, Role.ROOT
    return np.column_stack(np.divmod(others, n)), parents, roles


def _objection(points: Array) -> str | None:
    """Why the tree cannot be drawn at these points; empty if there are none."""
    missing = int(np.isnan(points).sum())
    if missing == len(points):
        return ""
    if missing:
        return f"not at the given positions, which leave out {missing} of the tree's vertices"
    if 2 * len(np.unique(points)) <= len(points):
        return "not at the given positions, which mostly coincide"
    return None


def _aspect(given: Given) -> float:
    if not given.is_geographic:
        return 1
    latitude = (given.points.imag.min() + given.points.imag.max()) / 2
    return 1 / max(LEAST_SQUEEZE, math.cos(math.radians(latitude)))


def _title(result: Result, vertex_count: int) -> str:
    relays = counted(len(result.relays), "relay")
    counts = f"{relays}, {counted(result.leaf_count or 0, 'leaf', 'leaves')}"
    if result.size < vertex_count:
        counts += f", {vertex_count - result.size} not reached"
    if result.has_costs:
        counts = f"cost {shown(result.cost or 0)}, {counts}"
    if result.status == "optimal":
        return f"{counts}: optimal"
    if result.has_costs:
        return f"{counts}; no tree costs under {shown(result.cost_bound or 0)}"
    return f"{counts}; no tree has over {result.upper_bound} leaves"
