"""Reduces and splits a problem, again and again, into parts whose answers add up."""

from collections.abc import Collection
from functools import partial

from dmlst.engine.core.state import State
from dmlst.engine.parameters import Rules
from dmlst.engine.parts.combining import Least, Part, Sum, Unexplored
from dmlst.engine.parts.root_regions import root_regions
from dmlst.engine.parts.tiling import Tiling, wants_tiles
from dmlst.engine.reductions.fixed_point import Reductions
from dmlst.engine.reductions.splitting import Quotient, Splitter
from dmlst.engine.schedule.context import Context, Solver
from dmlst.engine.schedule.portfolio import TreePortfolio
from dmlst.proofs.store import Piece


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
        self._tuning = context.parameters.splitting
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
        context = self._context
        if self._state.m > self._tuning.dense * self._state.n and self._wants_tiles():
            self._solver = self._tiling()
            return
        self._reduce(self._state)
        if self.lower < self.upper:
            with context.entry("splitting"):
                split = self._split()
            self._solver = split or (self._tiling() if self._wants_tiles() else self._portfolio())

    def _reduce(self, state: State) -> None:
        with self._context.entry("reductions"):
            Reductions(state).exhaust()
            self._reductions += state.log.take()
            before, self._solver = self._solver, Unexplored(state)
        gains = self.lower - before.lower, before.upper - self.upper
        self._context.ledger.gain("reductions", *gains)

    def _portfolio(self) -> Solver:
        context = self._context
        with context.entry("setting up"):
            solver = TreePortfolio(self._state, context, self._hint, Problem)
        return solver if context.remote is None else context.remote.travelling(solver)

    def _wants_tiles(self) -> bool:
        return (
            self._may_tile and self._context.parameters.rules.arc_rows and wants_tiles(self._state)
        )

    def _tiling(self) -> Solver:
        state, context, depth = self._state, self._context, self._depth
        if state.has_optional or (state.root_count > 1 and not state.graph.is_symmetric):
            # Even an unreduced state must lose the roots from which no tree grows.
            no_rules = context.parameters._replace(rules=Rules(*[False] * len(Rules._fields)))
            self._reduce(trial := state.clone(context.meter, context.new_log(), no_rules))
            state = context.copy_of(trial) if trial.recipe() != state.recipe() else state

        def whole(hint: Collection[int]) -> Solver:
            return Problem(context.copy_of(state), context, hint, depth, False)

        with context.entry("setting up"):
            return Tiling(state, context, self._hint, whole)

    def _split(self) -> Solver | None:
        state = self._state
        if not self._context.parameters.rules.splitting or self._depth >= self._tuning.deepest:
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
            case = context.copy_of(state)
            case.restrict((), (), region)
            cases.append(Problem(case, context, self._hint, self._depth + 1))
        return Least(regions, cases)

    def _split_into_parts(self) -> Solver | None:
        state = self._state
        splitter = Splitter(state)
        groups = splitter.groups()
        if state.is_root_free and state.root_count > self._tuning.most_roots:
            largest = max(len(splitter.free_among(members)) for members in groups)
            if largest > self._tuning.nearly_all * state.free_count:
                return None
        largest_lone_part = self._tuning.shrinking * state.n
        if len(groups) == 1 and splitter.class_count(groups[0]) + 1 > largest_lone_part:
            return None
        solver_for = partial(_solver_of_part, self._context, self._depth + 1)
        hint = set(self._hint)
        parts = [Part(self._context, splitter, members, hint, solver_for) for members in groups]
        return Sum(state, splitter, parts)


def _solver_of_part(
    context: Context, depth: int, quotient: Quotient, hint: Collection[int]
) -> Solver:
    """Parts with the same graph share one solver."""
    key = depth, quotient.key()
    if key not in context.solvers:
        state = context.new_state(quotient.graph, quotient.costs)
        state.aim(quotient.optional)
        state.restrict(quotient.internal, quotient.leaves, quotient.roots)
        context.solvers[key] = Problem(state, context, hint, depth)
    return context.solvers[key]
