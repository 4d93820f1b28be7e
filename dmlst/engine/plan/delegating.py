"""Solves a node of the search as a problem of its own, once most of its vertices are settled.

Such a node often falls apart, above all when its root has just become known. As a new problem its
parts add up, where one search would multiply them, and each gets a small graph and its own cuts.
"""

from collections.abc import Callable, Collection

from dmlst.engine.core.state import State
from dmlst.engine.plan.context import Context
from dmlst.engine.plan.solvers import Solver
from dmlst.engine.trees.incumbent import Incumbent

SolverFor = Callable[[State, Context, Collection[int]], Solver]

MOST_WORK = 2_000_000_000  # for one node; meanwhile its search cannot pause or share work
MOST_PARTS = 2000  # that are remembered: memory against solving them again


class Delegate:
    """Serves the one search that `state` belongs to. Parts that come again are solved once."""

    def __init__(
        self, state: State, incumbent: Incumbent, context: Context, solver_for: SolverFor
    ) -> None:
        self._state = state
        self._incumbent = incumbent
        self._context = context.aside(state.meter)
        self._solver_for = solver_for

    def close(self) -> None:
        self._context.close()

    def __call__(self, goal: int) -> bool:
        """Whether it settles the node: by a proof in the state's log, or a set below the goal."""
        meter, context = self._state.meter, self._context
        if len(context.solvers) > MOST_PARTS:
            context.solvers.clear()
        copy = self._state.clone(meter, context.new_log(), context.parameters)
        solver = self._solver_for(copy, context, self._incumbent.relays)
        work_limit = meter.work + MOST_WORK
        while solver.lower < goal <= solver.upper and meter.work < work_limit:
            solver.advance()
        self._incumbent.consider(solver.relays())
        if solver.lower >= goal:
            self._state.log.append(solver.proof())
        return not solver.lower < goal <= solver.upper
