"""Improves the best relaying set by solving one patch of it exactly, with all else held fixed.

The reductions then merge the relays around the patch, so the search sees a small graph.
"""

from collections.abc import Callable, Collection
from contextlib import closing
from functools import cached_property

from dmlst.engine.core.log import ProofLog
from dmlst.engine.core.pacing import Meter
from dmlst.engine.core.state import State
from dmlst.engine.plan.context import Context
from dmlst.engine.plan.solvers import Solver
from dmlst.engine.trees.incumbent import Incumbent
from dmlst.graphs import reachability

SolverFor = Callable[[State, Context, Collection[int]], Solver]

# Larger patches can gain more, but fewer are solved within their work.
FIRST_SIZE, SMALLEST_SIZE = 80, 20  # free vertices
GROWTH, SHRINKING = 1.1, 0.85  # of the size, after a patch that is solved and one that is not
WORK_PER_PATCH = 10_000_000  # more solves larger patches, and fewer
SET_UP_WORK_PER_ARC = 200  # what cutting a patch out costs; solving it gets a few times that
SOLVING_WORK_PER_ARC = 600


class Patching:
    def __init__(
        self,
        top: State,
        incumbent: Incumbent,
        context: Context,
        meter: Meter,
        solver_for: SolverFor,
    ) -> None:
        self._top = top
        self._incumbent = incumbent
        self._context = context
        self._meter = meter
        self._solver_for = solver_for
        self._size = float(FIRST_SIZE)
        self._centres: list[int] = []
        self.set_up_work = 0  # it is done by the interpreter, which the meter does not see

    @cached_property
    def _free(self) -> set[int]:
        return set(self._top.free())

    def advance(self) -> None:
        meter, relays, cost = self._meter, self._incumbent.relays, self._incumbent.cost
        self.set_up_work += SET_UP_WORK_PER_ARC * self._top.m
        work_limit = meter.work + WORK_PER_PATCH + SOLVING_WORK_PER_ARC * self._top.m
        with closing(self._context.without_proof(meter)) as side:
            solver = self._solver_for(self._freeing(self._next_patch(), relays, side), side, ())
            while solver.lower < min(solver.upper, cost) and meter.work < work_limit:
                solver.advance()
        if solver.upper <= cost:
            self._incumbent.consider(solver.relays())
        self._size *= GROWTH if solver.lower >= min(solver.upper, cost) else SHRINKING
        self._size = max(SMALLEST_SIZE, min(self._size, self._top.free_count / 2))

    def _next_patch(self) -> set[int]:
        """The free vertices nearest to one that no patch has held lately."""
        graph, free = self._top.graph, self._free
        if not self._centres:
            seed = self._meter.work
            self._centres = sorted(free, key=lambda v: hash((v, seed)))  # a fixed shuffle
        ball = [self._centres[-1]]
        seen = set(ball)
        patch: set[int] = set()
        for u in ball:
            if len(patch) >= self._size:
                break
            if u in free:
                patch.add(u)
            near = sorted({*graph.predecessors(u), *graph.successors(u)} - seen)
            ball += near
            seen.update(near)
        core = set(ball[: len(patch) // 3 + 1])
        self._centres = [v for v in self._centres if v not in core]
        return patch

    def _freeing(self, patch: set[int], relays: Collection[int], side: Context) -> State:
        top, relay_set = self._top, set(relays)
        held = sorted(relay_set - patch)
        leaves = sorted(self._free - patch - relay_set)
        state = top.clone(self._meter, ProofLog(None), side.parameters)
        state.restrict(held, leaves, self._roots(patch, held, relays))
        return state

    def _roots(self, patch: set[int], held: list[int], relays: Collection[int]) -> list[int]:
        """A free root stays where it is, unless that is in the patch."""
        if self._top.any_relay_may_root:
            return held[:1] or sorted(patch)
        if not self._top.is_root_free:
            return self._top.roots()
        root, _ = reachability.grow_tree(self._top.graph, None, relays)
        return sorted(patch) if root in patch else [root]
