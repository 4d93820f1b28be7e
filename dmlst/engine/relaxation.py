"""Raises the bound: sweeps of the multipliers take turns with separation."""

from dmlst.engine.arc_cuts import ArcCuts
from dmlst.engine.bound import Bound
from dmlst.engine.memory import Stack
from dmlst.engine.pacing import Habit
from dmlst.engine.row_lp import RowLp
from dmlst.engine.separation import Separator
from dmlst.engine.state import State
from dmlst.engine.vertex_cuts import VertexCuts

VERTEX_STEPS = 3  # of two sweeps each, in one round
ARC_STEPS = 12
TOP_STEPS = 10
MOST_ROUNDS = 8
PATIENCE = 4.0  # go on if so many more rounds like the last would reach the goal


class Relaxation(Bound):
    def __init__(self, state: State, on_arcs: bool, uses_rows: bool) -> None:
        Bound.__init__(self, state)
        self.on_arcs = on_arcs
        self.row_lp = RowLp(state, on_arcs)
        self.rows = self.row_lp.rows
        self.share, self.root_share = self.row_lp.share, self.row_lp.root_share
        self.solver = self.row_lp.solver
        self.separator: Separator = ArcCuts(self.row_lp) if on_arcs else VertexCuts(self.row_lp)
        self.separation_habit = Habit()
        self.uses_rows, self.has_estimate = uses_rows, False
        self.column_load = self.arena.longs(self.row_lp.root_base + state.n)
        self.multipliers = Stack()  # pairs of a row and its multiplier

    def open(self) -> None:
        """Sets up the LP of the top state, with a first bound."""
        self.row_lp.rebuild()
        if self.uses_rows:
            self.separator.add_first_rows()
        self.solver.ascend(self.row_lp.root_base)
        self._evaluate()

    def tighten(self) -> None:
        """One round of work on the LP of the top state."""
        self.row_lp.age_rows()
        self.row_lp.rebuild()
        self.row_lp.compact_rows(0)
        if self.has_estimate:
            self._separate()
        self.solver.iterate(ARC_STEPS if self.on_arcs else TOP_STEPS)
        self._evaluate()
        self.row_lp.read_shares()
        self.has_estimate = True

    def reaches(self, goal: int) -> bool:
        """Works on the LP of the current state while there is hope that it reaches the goal."""
        self.row_lp.rebuild()
        last_value = -1e9
        for rounds_left in range(MOST_ROUNDS - 1, -1, -1):
            self.solver.iterate(ARC_STEPS if self.on_arcs else VERTEX_STEPS)
            self._evaluate()
            if self.relays() >= goal:
                return True
            if not rounds_left or self.value + PATIENCE * (self.value - last_value) < goal - 1:
                break
            last_value = self.value
            if self.on_arcs:
                self.row_lp.age_rows()
                self.row_lp.rebuild()
                self._separate()
            elif self.separation_habit.is_due():
                self.separation_habit.record(self._separate() > 0)
        if not self.on_arcs:
            self.row_lp.age_rows()
        self.row_lp.read_shares()
        return False

    def log(self) -> None:
        if self.state.log.enabled:
            for i in range(0, self.multipliers.size, 2):
                self.rows.log_once(self.multipliers.items[i], self.state.log)
            self.state.log.bound(self.scale, self.multipliers)

    def _separate(self) -> int:
        self.row_lp.read_shares()
        return self.separator.separate() if self.uses_rows else 0

    def _evaluate(self) -> None:
        column_load, start, load = self.column_load, self.solver.start, self.load
        for column in self.solver.columns[: self.solver.column_count]:
            column_load[column] = 0
        self.multipliers.size = total = size = 0
        self.multipliers.reserve(2 * self.row_lp.active_count)
        for i in range(self.row_lp.active_count):
            multiplier = int(self.solver.u[i] * self.scale + 0.5)
            if multiplier > 0:
                total += multiplier
                self.multipliers.items[size] = self.row_lp.active[i]
                self.multipliers.items[size + 1] = multiplier
                size += 2
                for column in self.solver.entries.items[start[i] : start[i + 1]]:
                    column_load[column] += multiplier
        self.total, self.multipliers.size = total, size
        for v in range(self.state.n):
            load[v] = self.root_load[v] = 0
        for column in self.solver.columns[: self.solver.column_count]:
            owner = self.row_lp.owner[column]
            if column < self.row_lp.root_base:
                load[owner] = max(load[owner], column_load[column])
            else:
                self.root_load[owner] = column_load[column]
        self.conclude()
        self.state.meter.spend(self.solver.entries.size + 4 * self.state.n)
