"""The algorithms of Raible and Fernau, rule by rule, as methods of `solve`.

>>> import dmlst
>>> arcs = [(0, 1), (0, 2), (1, 3), (2, 4), (3, 1), (3, 4)]
>>> result = dmlst.solve(arcs, root=0, method="raible-fernau")
>>> result.leaf_count, result.statistics["R5"]
(2, 2)

References
----------
D. Raible and H. Fernau, A Faster Exact Algorithm for the Directed Maximum Leaf Spanning Tree
Problem, arXiv:0911.1900, 2009. Section and rule numbers in this package are that paper's.
"""

import os
from numbers import Real
from typing import Any

from dmlst.errors import InputError
from dmlst.raible_fernau.algorithms import Algorithm, Simple
from dmlst.raible_fernau.search import BranchingSearch
from dmlst.raible_fernau.table import MemoTable
from dmlst.raible_fernau.trace import open_trace
from dmlst.raible_fernau.weights import PAPER_ALPHA
from dmlst.task import Outcome, Task

__all__ = ["memoized", "raible_fernau", "simple"]

_TracePath = str | os.PathLike[str] | None


def raible_fernau(task: Task, *, trace: _TracePath = None) -> Outcome:
    """Algorithm 1, in polynomial space.

    Parameters
    ----------
    trace
        Where to write the search tree: for Graphviz if it ends in .dot or .gv, else as text.
        "-" is standard output.
    """
    return _search(task, Algorithm, None, trace)


def simple(task: Task, *, trace: _TracePath = None) -> Outcome:
    """The O*(2^n) algorithm of section 4.1: B1, B2, and otherwise internal or leaf.

    Asked for at least k leaves, it is the O*(4^k) algorithm of Kneis, Langer and Rossmanith.

    Parameters
    ----------
    trace
        As for `raible_fernau`.
    """
    return _search(task, Simple, None, trace)


def memoized(
    task: Task, *, alpha: float = PAPER_ALPHA, table_mb: float = 512, trace: _TracePath = None
) -> Outcome:
    """The exponential-space algorithm of section 4.1: `simple`, down to a table.

    Parameters
    ----------
    alpha
        From 0 to 1. Once at most αn vertices are undecided, the answer is looked up, and
        Algorithm 1 computes it if it is missing.
    table_mb
        The megabytes that the table may take. When it is full, nothing more is stored.
    trace
        As for `raible_fernau`.
    """
    if not _is_between(0, alpha, 1):
        raise InputError(f"alpha must be a number from 0 to 1, not {alpha!r}")
    if not _is_between(0, table_mb, float("inf")):
        raise InputError(f"the table must be given 0 or more megabytes, not {table_mb!r}")
    return _search(task, Simple, MemoTable(task.graph.vertex_count, alpha, table_mb * 1e6), trace)


def _is_between(least: float, value: Any, most: float) -> bool:
    return isinstance(value, Real) and least <= float(value) <= most


def _search(
    task: Task, algorithm: type[Algorithm], table: MemoTable | None, path: _TracePath
) -> Outcome:
    if path is None:
        return BranchingSearch(task, algorithm, table).run()
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"the trace must be a path, not {path!r}")
    with open_trace(path, task.name_of) as trace:
        return BranchingSearch(task, algorithm, table, trace).run()
