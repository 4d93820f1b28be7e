"""Cutting planes for both MILPs: separators that the linear relaxation violates."""

from collections.abc import Iterator, Sequence

import highspy
import numpy as np

from baselines.covering import Covering
from baselines.problem import Problem, Row

THRESHOLDS = (0.01, 0.2, 0.34, 0.51, 0.76)
LEAST_VIOLATION = 0.02
MOST_ROUNDS = 30
MOST_ARCS = 20_000  # beyond this the rounds would only delay the solver


def tightened(problem: Problem, covering: Covering, rows: Sequence[Row]) -> list[Row]:
    """The rows, and those that rounds of solving the relaxation and separating add to them."""
    rows, n = list(rows), problem.graph.vertex_count
    if problem.graph.arc_count > MOST_ARCS:
        return rows
    lp = highspy.Highs()
    lp.setOptionValue("output_flag", False)
    lp.addVars(n, np.zeros(n), np.ones(n))
    lp.changeColsCost(n, np.arange(n, dtype=np.int32), np.array(problem.costs, float))
    new = rows
    for _ in range(MOST_ROUNDS):
        for row, demand in new:
            lp.addRow(
                demand, highspy.kHighsInf, len(row), np.array(row, np.int32), np.ones(len(row))
            )
        lp.run()
        new = list(dict.fromkeys(_cuts(covering, lp.getSolution().col_value)))
        if not new:
            break
        rows += new
    lp.resetGlobalScheduler(True)  # the MILP may want another number of threads
    return rows


def _cuts(covering: Covering, values: Sequence[float]) -> Iterator[Row]:
    for threshold in THRESHOLDS:
        chosen = [v for v, value in enumerate(values) if value >= threshold]
        for row in covering.violated(chosen) if chosen else ():
            if sum(values[v] for v in row.vertices) < row.demand - LEAST_VIOLATION:
                yield row
