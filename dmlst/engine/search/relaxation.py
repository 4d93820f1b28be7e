"""Raises the Lagrangian bound of a node: sweeps of the multipliers take turns with separation."""

from cython.cimports.dmlst.engine.core.pacing import UNLISTED, VERTEX_CUTS

from dmlst.engine.bounds.bound import Bound
from dmlst.engine.bounds.row_lp import RowLp
from dmlst.engine.bounds.vertex_lp import VertexLp
from dmlst.engine.core.state import State
from dmlst.engine.cuts.separation import Separator
from dmlst.engine.cuts.vertex_cuts import VertexCuts
from dmlst.engine.parameters import Rounds, as_struct
from dmlst.engine.search.snapshot import Snapshot


class Relaxation(Bound):
    """What all kinds of LP share. Without `uses_rows`, the bound only counts relays."""

    def __init__(
        self, row_lp: RowLp, separator: Separator, uses_rows: bool, rounds: Rounds
    ) -> None:
        Bound.__init__(self, row_lp.state)
        self.row_lp = row_lp
        self.separator = separator
        self.uses_rows = uses_rows
        self.share, self.root_share = self.row_lp.share, self.row_lp.root_share
        self.on_arcs = False
        self.top_rounds = 0
        self.rounds = as_struct(rounds)

    def open(self) -> None:
        """Sets up the LP of the top state, with a first bound."""
        self.row_lp.rebuild()
        if self.uses_rows:
            self.separator.add_first_rows()
        self.row_lp.solver.ascend()
        self._iterate(0)

    def tighten(self) -> None:
        """One round of work on the LP of the top state."""
        self.row_lp.age_rows()
        self.row_lp.rebuild()
        self.row_lp.compact_rows(0)
        self._work_at_top()
        self.row_lp.read_shares()
        self.top_rounds += 1

    def strengthen(self) -> None:
        """From now on also seeks the dear kinds of row, if there are any."""

    def snapshot(self) -> Snapshot:
        """The top LP. A stop in the middle of a round leaves one that is as sound."""
        self.row_lp.compact_rows(0)
        snapshot = Snapshot(self.top_rounds, False)
        snapshot.rows.copy_from(self.row_lp.rows, self.row_lp.rows.count)
        self.row_lp.save(snapshot.warm_start)
        return snapshot

    def resume(self, snapshot: Snapshot) -> None:
        """Goes on from the snapshot. The state must be the one that it was taken in."""
        self.top_rounds = snapshot.rounds
        self.row_lp.rows.copy_from(snapshot.rows, snapshot.rows.count)
        self.row_lp.restore(snapshot.warm_start, 0)
        self.row_lp.rebuild()
        self.row_lp.read_shares()

    def reaches(self, goal: int) -> bool:
        """Works on the LP of the current state while there is hope that it reaches the goal.

        There is hope if `patience` more rounds like the last would do.
        """
        last_value = -1e18
        self.row_lp.rebuild()
        for turn in range(self.rounds.most_rounds):
            self._work_at_node(turn)
            if self.least_cost() >= goal:
                return True
            if self.value + self.rounds.patience * (self.value - last_value) < goal - 1:
                break
            last_value = self.value
        self._leave_node()
        self.row_lp.read_shares()
        return False

    def log(self) -> None:
        if self.state.log.enabled:
            count, active, whole = self.row_lp.active_count, self.row_lp.active, self.row_lp.whole
            for i in range(count):
                if whole[i]:
                    self.row_lp.rows.log_once(active[i], self.state.log)
            self.state.log.bound(self.scale, active, whole, count)

    def _work_at_top(self) -> None:
        raise NotImplementedError

    def _work_at_node(self, turn: int) -> None:
        raise NotImplementedError

    def _leave_node(self) -> None:
        """Called when a node's LP has failed to reach the goal."""

    def _iterate(self, steps: int) -> None:
        self.row_lp.iterate(steps)
        self.row_lp.weigh(self)
        self.conclude()


class VertexRelaxation(Relaxation):
    def __init__(self, state: State) -> None:
        lp, parameters = VertexLp(state), state.parameters
        uses_rows = parameters.rules.vertex_rows
        Relaxation.__init__(self, lp, VertexCuts(lp), uses_rows, parameters.vertex_rounds)
        self.separation_backoff = state.new_backoff()

    def resume(self, snapshot: Snapshot) -> None:
        self.state.mark_reached()
        self.open()  # counts the rows that are never dropped
        Relaxation.resume(self, snapshot)

    def _work_at_top(self) -> None:
        if self.top_rounds:
            self._separate()
        self._iterate(self.rounds.top_steps)

    def _work_at_node(self, turn: int) -> None:
        if turn and self.separation_backoff.is_due():
            self.separation_backoff.record(self._separate() > 0)
        self._iterate(self.rounds.node_steps)

    def _leave_node(self) -> None:
        self.row_lp.age_rows()

    def _separate(self) -> int:
        self.row_lp.read_shares()
        self.state.meter.lap(UNLISTED)
        found = self.separator.separate() if self.uses_rows else 0
        self.state.meter.lap(VERTEX_CUTS)
        return found
