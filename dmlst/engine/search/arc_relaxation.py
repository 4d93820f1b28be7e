"""Raises the bound of the LP on arcs, and decides which rows are sought when.

Parent rows and near cuts are sought in every round. A *strong* relaxation also seeks far cuts and
zero-half cuts. Those close much of the gap of a graph that lies in a plane, and elsewhere only
make long rows that slow every sweep.
"""

from cython.cimports.dmlst.engine.core.pacing import (
    FAR_CUTS,
    HALF_CUTS,
    NEAR_CUTS,
    ONCE_ROWS,
    PARENT_ROWS,
    UNLISTED,
)

from dmlst.engine.bounds.arc_lp import ArcLp
from dmlst.engine.core.state import State
from dmlst.engine.cuts.far_cuts import FarCuts
from dmlst.engine.cuts.near_cuts import NearCuts
from dmlst.engine.cuts.once_rows import OnceRows
from dmlst.engine.cuts.parent_rows import ParentRows
from dmlst.engine.cuts.zero_half import ZeroHalf
from dmlst.engine.parameters import as_struct
from dmlst.engine.search.relaxation import Relaxation
from dmlst.engine.search.snapshot import Snapshot


class ArcRelaxation(Relaxation):
    def __init__(self, state: State) -> None:
        self.lp = ArcLp(state)
        self.near_cuts = NearCuts(self.lp)
        uses_rows = state.parameters.rules.arc_rows
        Relaxation.__init__(self, self.lp, self.near_cuts, uses_rows, state.parameters.arc_rounds)
        self.on_arcs = True
        self.tuning = as_struct(state.parameters.arc_rows)
        self._set_sigma(0)
        self.parent_rows = ParentRows(self.lp)
        self.is_strong = False
        self.sweep_work = self.far_work = self.half_work = 0

    def strengthen(self) -> None:
        """From now on also seeks far cuts and zero-half cuts."""
        self.is_strong, self.lp.follows_root = True, False
        self.once_rows = OnceRows(self.lp)
        self.far_cuts = FarCuts(self.lp)
        self.zero_half = ZeroHalf(self.lp)

    def snapshot(self) -> Snapshot:
        snapshot = Relaxation.snapshot(self)
        snapshot.is_strong = self.is_strong
        return snapshot

    def resume(self, snapshot: Snapshot) -> None:
        self.state.mark_reached()
        self.lp.note_reached()
        self.is_strong, self.lp.follows_root = False, True
        if snapshot.is_strong:
            self.strengthen()
        self.lp.grain = self.lp.unit * self.scale
        self._set_sigma(snapshot.rounds)
        Relaxation.resume(self, snapshot)

    def _set_sigma(self, rounds_done: int) -> None:
        """It takes effect when the LP is next rebuilt."""
        sigma = self.tuning.sigma
        self.lp.solver.sigma = sigma / 2 if rounds_done < self.tuning.cold_rounds else sigma

    def _work_at_top(self) -> None:
        if self.top_rounds and self.uses_rows:
            is_odd = self.top_rounds % 2 == 1
            far = is_odd and self.far_work <= self.tuning.far_share * self.sweep_work
            halves = not is_odd and self.half_work <= self.tuning.half_share * self.sweep_work
            warm_rounds = self.top_rounds - self.tuning.cold_rounds
            most_flow = self.tuning.first_flow + self.tuning.flow_step * max(warm_rounds, 0)
            self._separate(warm_rounds >= 0, far, halves, min(most_flow, self.tuning.most_flow))
        before = self.state.meter.work
        self._iterate(self.rounds.top_steps)
        self._set_sigma(self.top_rounds + 1)
        self.sweep_work += self.is_strong * (self.state.meter.work - before)
        self.lp.grain = self.lp.unit * self.scale

    def _work_at_node(self, turn: int) -> None:
        if turn:
            self.lp.age_rows()
            self.lp.rebuild()
        is_thorough = turn == 1  # the first estimate that knows of the branch
        far = is_thorough and self.far_work <= self.tuning.far_share * self.sweep_work
        if self.uses_rows:
            self._separate(is_thorough, far, False, self.tuning.most_flow)
        before = self.state.meter.work
        self._iterate(self.rounds.node_steps)
        self.sweep_work += self.is_strong * (self.state.meter.work - before)
        self.lp.grain = self.lp.unit * self.scale

    def _separate(self, thorough: bool, far: bool, halves: bool, most_flow: float) -> None:
        self.lp.read_shares()
        least_violation = (
            self.tuning.nearly_tight if self.is_strong and halves else self.tuning.violated
        )
        self.state.meter.lap(UNLISTED)
        self.parent_rows.add_rows(least_violation)
        self.state.meter.lap(PARENT_ROWS)
        if self.is_strong:
            self.once_rows.add_rows(least_violation)
            self.state.meter.lap(ONCE_ROWS)
            if halves:
                self.zero_half.separate()
                self.half_work += self.state.meter.lap(HALF_CUTS)
            elif far:
                self.far_cuts.separate()
                self.far_work += self.state.meter.lap(FAR_CUTS)
        self.near_cuts.grow_sets(not thorough, most_flow)
        self.state.meter.lap(NEAR_CUTS)
