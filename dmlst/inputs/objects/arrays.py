"""Graphs from NumPy arrays and SciPy's sparse matrices, with no Python step for each arc."""

import warnings
from array import array
from typing import Any

import numpy as np

from dmlst.errors import InputError
from dmlst.graphs.digraph import Digraph
from dmlst.graphs.labelled import LabelledGraph
from dmlst.inputs import ends

MOST_ROWS = 2**31 - 2
WIDEST_ARCS = 8  # a square with more columns is a matrix beyond doubt
SPARSEST_NUMBERING = 4  # numbers up to this many times their count index a table; others are sorted


def from_array(values: Any) -> LabelledGraph:
    """A square array is an adjacency matrix, and one of two columns is a list of arcs."""
    if values.ndim == 1 and (values.dtype.kind == "O" or len(values.dtype.names or ()) == 2):
        return LabelledGraph.from_arcs(values.tolist())
    if values.ndim == 2 and values.shape[1] == 2 != values.shape[0]:
        return _from_arcs(np.asarray(values))
    graph = from_matrix(values)
    if _looks_like_arcs(np.asarray(values)):
        doubt = "a square array is read as an adjacency matrix"
        warnings.warn(f"{doubt}; if its rows are arcs, pass array[:, :2].tolist()", stacklevel=2)
    return graph


def from_matrix(matrix: Any) -> LabelledGraph:
    """The graph on 0 to n - 1 with an arc from i to j wherever `matrix[i, j]` is not zero."""
    _check_matrix(matrix)
    matrix = np.asarray(np.ma.filled(matrix, 0))
    _check_finite(matrix)
    return LabelledGraph(range(len(matrix)), _digraph(len(matrix), *matrix.nonzero()))


def from_sparse(matrix: Any) -> LabelledGraph:
    _check_matrix(matrix)
    rows = matrix.tocsr()
    if not rows.has_canonical_format or not rows.data.all():
        rows = rows.copy()
        rows.sum_duplicates()
        rows.eliminate_zeros()
    _check_finite(rows.data)
    n = rows.shape[0]
    return LabelledGraph(range(n), _digraph(n, _tails(rows.indptr), rows.indices))


def both_ways(digraph: Digraph) -> Digraph:
    tails, heads = _tails(np.asarray(digraph.out_start)), np.asarray(digraph.out_heads)
    return _digraph(digraph.vertex_count, np.append(tails, heads), np.append(heads, tails))


def _tails(starts: Any) -> Any:
    return np.repeat(np.arange(len(starts) - 1, dtype=np.intc), np.diff(starts))


def _digraph(n: int, *columns: Any) -> Digraph:
    tails, heads = (array("i", column.astype(np.intc, copy=False).tobytes()) for column in columns)
    return Digraph(n, tails, heads)


def _check_matrix(matrix: Any) -> None:
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
        hint = ""
        if matrix.ndim == 2 and isinstance(matrix, np.ndarray):
            hint = "; pass array.T" if len(matrix) == 2 else "; pass array[:, :2] if rows are arcs"
        cause = "an adjacency matrix is square, and an array of arcs has two columns"
        raise InputError(f"{cause}; this has the shape {matrix.shape}{hint}")
    if matrix.dtype.kind not in "biufc":
        hint = "; for two arcs, pass array.tolist()" * (matrix.shape == (2, 2))
        raise InputError(f"an adjacency matrix holds numbers, not {matrix.dtype}{hint}")
    if matrix.shape[0] > MOST_ROWS:
        raise InputError(f"a matrix of {matrix.shape[0]:,} rows is too large")


def _check_finite(values: Any) -> None:
    if not np.isfinite(values).all():
        raise InputError("the adjacency matrix holds NaN or infinity; write 0 for no arc")


def _looks_like_arcs(square: Any) -> bool:
    """Whether the rows begin with two different whole numbers, as in no usual matrix."""
    if not 2 <= len(square) <= WIDEST_ARCS or square.dtype.kind not in "iuf":
        return False
    pairs = square[:, :2]
    are_arcs = (pairs % 1 == 0).all() and pairs.min() >= 0 and (pairs[:, 0] != pairs[:, 1]).all()
    is_usual_matrix = not square.diagonal().any() and (
        len(square) > 3 or (square == square.T).all()
    )
    return bool(are_arcs and pairs.max() > 1 and not is_usual_matrix)


def _from_arcs(arcs: Any) -> LabelledGraph:
    """Numbers the vertices in order of first appearance, as for a list of pairs."""
    if arcs.dtype.kind == "f":
        if not (np.abs(arcs) < 2**53).all() or (arcs % 1).any():
            raise InputError("an array of arcs holds whole numbers or names, not fractions or NaN")
        arcs = arcs.astype(np.int64)
    if arcs.dtype.kind not in "iuUS" or not len(arcs):
        return LabelledGraph.from_arcs(arcs.tolist())
    flat = arcs.ravel()
    table_size = min(SPARSEST_NUMBERING * len(flat), MOST_ROWS)
    if arcs.dtype.kind in "iu" and 0 <= flat.min() <= flat.max() < table_size:
        values, codes = np.arange(int(flat.max()) + 1), flat
    else:
        values, codes = np.unique(flat, return_inverse=True)
    codes = codes.astype(np.intc)
    labels = values[np.asarray(ends.renumber(codes, len(values)))].tolist()
    return LabelledGraph(labels, _digraph(len(labels), codes[::2], codes[1::2]))
