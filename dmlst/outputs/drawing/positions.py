"""The coordinates that the caller or the graph gives, in whichever form."""

import math
import os
from collections.abc import Hashable, Mapping, Sequence
from numbers import Integral
from typing import Any, NamedTuple

import numpy as np

from dmlst.errors import InputError
from dmlst.graphs.labelled import Degrees, LabelledGraph
from dmlst.inputs import places
from dmlst.outputs.drawing.forest import Array

NOWHERE = complex(math.nan, math.nan)


class Given(NamedTuple):
    """A point for each vertex, or `NOWHERE`."""

    points: Array
    is_geographic: bool = False
    metres_a_unit: float | None = None


def given_positions(graph: LabelledGraph, positions: Any) -> Given:
    if positions is None:
        return _by_label(graph.labels, graph.positions) if graph.positions else _own(graph)
    if isinstance(positions, str | os.PathLike):
        from dmlst.inputs.vertex_tables import read_positions

        return _by_label(graph.labels, read_positions(positions))
    if hasattr(positions, "columns") and (axes := places.find_axes([*map(str, positions)])):
        pairs = positions.iloc[:, [axes.across, axes.up]].to_numpy()
        by_index = dict(zip(positions.index, pairs, strict=True))
        given = _by_label(graph.labels, by_index)
        points = _by_row(graph.labels, pairs) if np.isnan(given.points).all() else given.points
        return Given(points, axes.is_geographic)
    if isinstance(positions, Mapping):
        return _by_label(graph.labels, positions)
    return Given(_by_row(graph.labels, positions))


def _own(graph: LabelledGraph) -> Given:
    """From the vertices' attributes: `pos`, or else a pair that names two axes."""
    vertices, attributes = graph.digraph.vertices, graph.attributes
    names = [name for name in attributes if isinstance(name, str)]
    axes = places.find_axes(names)
    by_axes = np.full(len(vertices), NOWHERE)
    if axes:
        across, up = attributes[names[axes.across]], attributes[names[axes.up]]
        by_axes = np.array([_point((across.get(v), up.get(v))) for v in vertices])
    if "pos" in attributes:
        points = np.array([_point(attributes["pos"].get(v)) for v in vertices])
        if not np.array_equal(points, by_axes, equal_nan=True):
            return Given(points)
    return Given(by_axes, axes is not None and axes.is_geographic)


def _by_label(labels: Sequence[Hashable], positions: Mapping[Any, Any]) -> Given:
    """A file's labels are text, so the key 7 also stands for the vertex "7", and the reverse."""
    by_text = {str(key): value for key, value in positions.items()}
    found = (positions[v] if v in positions else by_text.get(str(v)) for v in labels)
    points = np.array([*map(_point, found)])
    return Given(points, isinstance(positions, Degrees), getattr(positions, "metres", None))


def _by_row(labels: Sequence[Any], positions: Any) -> Array:
    """Vertices that are row numbers take their own rows, and others take the rows in order."""
    try:
        rows = np.asarray(positions, dtype=float)
    except (TypeError, ValueError):
        rows = np.empty(0)
    if rows.ndim != 2 or rows.shape[1] not in (2, 3):
        raise InputError(
            "positions are a mapping from vertices to (x, y), an array with a row (x, y) for"
            " each vertex, or the path of a table"
        )
    if all(isinstance(v, Integral) and 0 <= int(v) < len(rows) for v in labels):
        rows = rows[[int(v) for v in labels]]
    elif len(rows) != len(labels):
        raise InputError(f"the graph has {len(labels)} vertices, but {len(rows)} have positions")
    return np.array([*map(_point, rows)])


def _point(position: Any) -> complex:
    """
    >>> _point((1, "2.5")), _point("3,4!"), _point({"lat": 50, "lon": 8}), _point(None)
    ((1+2.5j), (3+4j), (8+50j), (nan+nanj))
    """
    if isinstance(position, str):
        position = places.pair(position.strip('"'))
    elif isinstance(position, Mapping) and (axes := places.find_axes([*map(str, position)])):
        values = list(position.values())
        position = values[axes.across], values[axes.up]
    try:
        x, y = float(position[0]), float(position[1])
    except (TypeError, ValueError, LookupError):
        return NOWHERE
    return complex(x, y) if math.isfinite(x * x + y * y) else NOWHERE
