"""Improves the best relaying set by solving a patch of it exactly, with all else held fixed.

The reductions then merge the relays around the patch, so the search sees a small graph.
"""

from collections.abc import Collection
from contextlib import closing
from functools import cached_property
from random import Random

from dmlst.engine.schedule.blackboard import Blackboard
from dmlst.engine.schedule.context import SolverFor
from dmlst.engine.schedule.picker import Activity
from dmlst.engine.schedule.top_lp import TopLp


class _Freeing(Activity):
    def __init__(self, board: Blackboard, solver_for: SolverFor) -> None:
        super().__init__(board)
        self._solver_for = solver_for
        self._tuning = board.parameters.patches
        self._set_up_work: int = self._tuning.set_up_work_per_arc * board.top.m

    @cached_property
    def _free(self) -> set[int]:
        return set(self.board.top.free())

    def _work_for_wide(self, patch: set[int]) -> int:
        work: int = self._tuning.wide_work + self._tuning.wide_work_per_vertex * len(patch)
        return work

    def _solve(self, patch: set[int], relays: set[int], work: int, hint: Collection[int]) -> bool:
        """Tells whether that work settled the patch."""
        top, meter = self.board.top, self.meter
        if top.has_optional:  # a relay that is held must be reached
            relays = set(self._tree_of(relays)[1])
        drought = self.board.work_of(self.name) - self.board.work_at_gain.get(self.name, 0)
        work += int(self._tuning.drought_share * drought)
        cost, held, work_limit = top.cost_of(relays), sorted(relays - patch), meter.work + work
        with closing(self.board.context.aside(meter, keeps_proof=False)) as side:
            side.first_stream = next(self.board.streams)
            state = side.copy_of(top)
            state.restrict(
                held, sorted(self._free - patch - relays), self._roots(patch, held, relays)
            )
            solver = self._solver_for(state, side, hint)
            # Another set of the same cost is worth finding: it may open the way to a cheaper one.
            while solver.lower < solver.upper and meter.work < work_limit:
                solver.advance()
        if solver.upper <= cost:
            self.board.incumbent.consider(solver.relays())
        return solver.lower >= cost

    def _tree_of(self, relays: Collection[int]) -> tuple[int, list[int]]:
        tree = self.board.top.tree_of(relays)
        assert tree is not None
        return tree

    def _roots(self, patch: set[int], held: list[int], relays: Collection[int]) -> list[int]:
        """A free root stays where it is, unless that is in the patch."""
        top = self.board.top
        if top.any_relay_may_root:
            return held[:1] or sorted(patch)
        if not top.is_root_free:
            return top.roots()
        root, _ = self._tree_of(relays)
        return sorted(patch) if root in patch else [root]


class Patching(_Freeing):
    """A patch is what the tree or the LP takes of a ball. Its size adapts to what can be solved."""

    name = "patches"

    def __init__(self, lp: TopLp, solver_for: SolverFor) -> None:
        super().__init__(lp.board, solver_for)
        self._lp = lp
        self._size = float(self._tuning.first_size)
        self._centres: list[int] = []

    def step(self, work: int) -> int:
        tuning, top = self._tuning, self.board.top
        work = tuning.work + tuning.work_per_arc * top.m
        relays = set(self.board.incumbent.relays)
        is_settled = self._solve(self._next_patch(relays), relays, work, ())
        self._size *= tuning.growth if is_settled else tuning.shrinking
        self._size = max(tuning.smallest_size, min(self._size, top.free_count / 2))
        return self._set_up_work

    def _next_patch(self, relays: set[int]) -> set[int]:
        """The likely relays nearest to a vertex that no patch has held lately."""
        graph, free = self.board.top.graph, self._free
        if not self._centres:
            self._centres = sorted(free)
            Random(f"{self.board.parameters.seed} {next(self.board.streams)}").shuffle(
                self._centres
            )
        ball, shares, least = [self._centres[-1]], self._lp.estimate, self._tuning.least_share
        seen = set(ball)
        patch: set[int] = set()
        for u in ball:
            if len(patch) >= self._size:
                break
            if u in free and (u in relays or shares is None or shares[u] >= least):
                patch.add(u)
            near = sorted({*graph.predecessors(u), *graph.successors(u)} - seen)
            ball += near
            seen.update(near)
        core = set(ball[: len(ball) // 4 + 1])
        self._centres = [v for v in self._centres if v not in core]
        return patch


class Reconciling(_Freeing):
    """The patch is wherever the tree and the LP disagree: RINS, of Danna, Rothberg and Le Pape."""

    name = "RINS"

    def __init__(self, lp: TopLp, solver_for: SolverFor) -> None:
        super().__init__(lp.board, solver_for)
        self._lp = lp
        self._tolerance = self._tuning.first_tolerance  # it adapts to what can be solved

    def is_ready(self) -> bool:
        return self._lp.estimate is not None

    def step(self, work: int) -> int:
        tuning, relays, shares = self._tuning, set(self.board.incumbent.relays), self._lp.estimate
        assert shares is not None
        patch = {v for v in self._free if abs(shares[v] - (v in relays)) > self._tolerance}
        hint = relays if len(patch) > tuning.most_without_a_hint else ()
        is_settled = not patch or self._solve(patch, relays, self._work_for_wide(patch), hint)
        self._tolerance *= tuning.shrinking if is_settled else 1 / tuning.shrinking
        self._tolerance = max(self._tolerance, tuning.least_share / 10)
        return self._set_up_work


class Merging(_Freeing):
    """The patch is where the best tree and some fresh ones differ, so each lends its best."""

    name = "merging"

    def __init__(self, board: Blackboard, solver_for: SolverFor) -> None:
        super().__init__(board, solver_for)
        self._count = 1  # of fresh trees; it adapts to what can be solved
        self._last: Collection[int] | None = None

    def is_ready(self) -> bool:
        return bool(self.board.fresh_trees) and self.board.fresh_trees[-1] is not self._last

    def step(self, work: int) -> int:
        board = self.board
        relays, others = set(board.incumbent.relays), board.fresh_trees[-self._count :]
        self._last = others[-1]
        patch = {v for other in others for v in relays.symmetric_difference(other)}
        is_settled = not patch or self._solve(patch, relays, self._work_for_wide(patch), relays)
        self._count = max(1, len(others) + (1 if is_settled else -1))
        return self._set_up_work
