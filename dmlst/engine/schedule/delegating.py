"""Solves a node of the search as a problem of its own, once most of its vertices are settled.

Such a node often falls apart, above all when its root has just become known. As a new problem its
parts add up, where one search would multiply them, and each gets a small graph and its own cuts.
"""

from dmlst.engine.core.state import State
from dmlst.engine.schedule.blackboard import Blackboard
from dmlst.engine.schedule.context import SolverFor


class Delegate:
    """Serves the one search that `state` belongs to. Parts that come again are solved once."""

    def __init__(self, state: State, board: Blackboard, solver_for: SolverFor, search: str) -> None:
        self._state = state
        self._board = board
        self._context = board.context.aside(state.meter, keeps_proof=True)
        self._solver_for = solver_for
        self._search = search

    def __del__(self) -> None:
        self._context.close()

    def __call__(self, goal: int) -> bool:
        """Whether it settles the node: by a proof in the state's log, or a set below the goal."""
        meter, context, incumbent = self._state.meter, self._context, self._board.incumbent
        tuning = context.parameters.searching
        if len(context.solvers) > tuning.most_delegated_parts:
            context.solvers.clear()
        with self._board.context.entry("delegated nodes", meter, self._search):
            solver = self._solver_for(context.copy_of(self._state), context, incumbent.relays)
            work_limit = meter.work + tuning.most_delegated_work
            while solver.lower < goal <= solver.upper and meter.work < work_limit:
                solver.advance()
            incumbent.consider(solver.relays())
            if solver.lower >= goal and context.store is not None:
                self._state.log.append(solver.proof())
        return not solver.lower < goal <= solver.upper
