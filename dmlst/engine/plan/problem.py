"""Reduces and splits a problem, again and again, into parts whose answers add up."""

from collections.abc import Collection
from functools import partial

from dmlst.engine.core.state import State
from dmlst.engine.plan.context import Context
from dmlst.engine.plan.deepening import Deepening
from dmlst.engine.plan.root_regions import root_regions
from dmlst.engine.plan.solvers import Least, Part, Solver, Sum, Unexplored
from dmlst.engine.plan.tiling import Tiling, wants_tiles
from dmlst.engine.reductions.fixed_point import Reductions
from dmlst.engine.reductions.splitting import Quotient, Splitter
from dmlst.proofs.store import Piece

DEEPEST_SPLIT = 12  # each level reduces and copies the graph again
DENSE = 8  # arcs a vertex; reducing a huge graph with more takes long and settles little
WORTHWHILE_SHRINKING = 0.95  # a lone part is made only if it is this much smaller
# In a part, each possible root has an arc to the outside, which then is near to everything. That
# blunts the cuts and the patches, so a graph with so many roots splits only into true pieces.
MOST_ROOTS_OF_A_PART, NEARLY_ALL = 100, 0.9


class Problem:
    """A state that is reduced on the first `advance`, and then passed to a fitting solver."""

    def __init__(
        self,
        state: State,
        context: Context,
        hint: Collection[int] = (),
        depth: int = 0,
        may_tile: bool = True,
    ) -> None:
        self._state = state
        self._context = context
        self._hint = hint
        self._depth = depth
        self._may_tile = may_tile
        self._reductions: list[Piece] = []
        self._solver: Solver = Unexplored(state)

    @property
    def lower(self) -> int:
        return self._solver.lower

    @property
    def upper(self) -> int:
        return self._solver.upper

    def relays(self) -> Collection[int]:
        return self._solver.relays()

    def proof(self) -> list[Piece]:
        return self._reductions + self._solver.proof()

    def advance(self) -> None:
        if not isinstance(self._solver, Unexplored):
            self._solver.advance()
            return
        state = self._state
        if state.m > DENSE * state.n and (tiling := self._tiling()):
            self._solver = tiling
            return
        Reductions(state).exhaust()
        self._reductions = state.log.take()
        self._solver = Unexplored(state)
        if self.lower < self.upper:
            self._solver = self._split() or self._tiling() or self._deepening()

    def _deepening(self) -> Solver:
        solver, remote = deepening(self._state, self._context, self._hint), self._context.remote
        return solver if remote is None else remote.travelling(self._state, solver)

    def _tiling(self) -> Solver | None:
        state, context, depth = self._state, self._context, self._depth

        def whole(hint: Collection[int]) -> Solver:
            return Problem(
                state.clone(context.meter, context.new_log()), context, hint, depth, False
            )

        if self._may_tile and context.parameters.rules.arc_rows and wants_tiles(state):
            return Tiling(state, context, self._hint, whole)
        return None

    def _split(self) -> Solver | None:
        state = self._state
        if not self._context.parameters.rules.splitting or self._depth >= DEEPEST_SPLIT:
            return None
        if state.any_relay_may_root and state.root_count > 1:
            return None  # the parts would lose the freedom to choose the root
        return self._split_into_parts() or self._split_by_root()

    def _split_by_root(self) -> Solver | None:
        state, context = self._state, self._context
        regions = root_regions(state, context) if state.root_count > 1 else []
        if len(regions) < 2:
            return None
        cases = []
        for region in regions:
            case = state.clone(context.meter, context.new_log())
            case.restrict((), (), region)
            cases.append(Problem(case, context, self._hint, self._depth + 1))
        return Least(regions, cases)

    def _split_into_parts(self) -> Solver | None:
        state = self._state
        splitter = Splitter(state)
        groups = splitter.groups()
        if state.is_root_free and state.root_count > MOST_ROOTS_OF_A_PART:
            largest = max(len(splitter.free_among(members)) for members in groups)
            if largest > NEARLY_ALL * state.free_count:
                return None
        if (
            len(groups) == 1
            and splitter.class_count(groups[0]) + 1 > WORTHWHILE_SHRINKING * state.n
        ):
            return None
        solver_for = partial(_solver_of_part, self._context, self._depth + 1)
        hint = set(self._hint)
        parts = [Part(splitter, members, hint, solver_for) for members in groups]
        return Sum(state, splitter, parts)


def deepening(state: State, context: Context, hint: Collection[int] = ()) -> Solver:
    """The solver of a reduced state that splits no further."""
    return Deepening(state, context, hint, Problem)


def _solver_of_part(
    context: Context, depth: int, quotient: Quotient, hint: Collection[int]
) -> Solver:
    """Parts with the same graph share one solver."""
    key = depth, quotient.key()
    if key not in context.solvers:
        state = State(
            quotient.graph, context.meter, context.new_log(), quotient.costs, context.parameters
        )
        state.restrict(quotient.internal, quotient.leaves, quotient.roots)
        context.solvers[key] = Problem(state, context, hint, depth)
    return context.solvers[key]
