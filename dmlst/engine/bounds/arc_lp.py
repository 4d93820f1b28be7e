"""The LP on arcs, which has a column for each arc that may be the parent arc of a relay.

It is the directed cut formulation of a Steiner arborescence, with the price on an arc's head.
Few of the arcs are ever worth taking. So the sweeps see only those *in play*, whose load is near
their price, while the bound weighs them all.
"""

from typing import Any

from cython.cimports.dmlst.engine.bounds.row_lp import OUT_OF_PLAY
from cython.cimports.dmlst.engine.bounds.rows import PARENT_ROW, ROUNDED_ROW

from dmlst.engine.bounds.bound import Bound
from dmlst.engine.bounds.row_lp import RowLp
from dmlst.engine.core.memory import Ints, Stack
from dmlst.engine.core.state import State


class ArcLp(RowLp):
    """While it `follows_root`, the relays that the root reaches count as the root itself.

    That drops their rows, which a rounded row may rest on. So it ends with the first of those.
    """

    def __init__(self, state: State) -> None:
        RowLp.__init__(self, state, state.m, 12 * state.n + min(12 * state.n, 50_000))
        self.solver.sweeps_per_step = 1
        self.grain = 0.0  # the `column_load` of a price of 1; while 0, all arcs are in play
        self.margin = 0.5
        self.follows_root = True
        self.is_reached = self.arena.ints(state.n)
        self.is_reached_relay = self.arena.ints(state.n)  # both as they were when last noted
        self.is_live = self.arena.ints(state.m)  # whether the sweeps may take the arc
        self.first_column = self.arena.ints(state.n + 1)  # of the arcs in play into each vertex
        self.debited = self.arena.longs(state.m + state.n)  # what debits took off `column_load`
        for v in range(self.state.n):
            for arc in range(self.state.in_start[v], self.state.in_start[v + 1]):
                self.owner[arc] = v

    def weigh(self, bound: Bound) -> None:
        self.round_multipliers(bound)
        self._add_up_loads()
        for v in range(self.state.n):
            bound.load[v] = self._heaviest_arc_into(v)
            bound.root_load[v] = self.column_load[self.root_base + v]

    def restore(self, saved: Stack, place: int) -> None:
        RowLp.restore(self, saved, place)
        for i in range(self.active_count):
            self.whole[i] = int(self.solver.u[i] * self.grain)
        self._add_up_loads()

    def add_columns(self) -> None:
        y, load, debited, is_live = self.y, self.column_load, self.debited, self.is_live
        if self.follows_root:
            self.note_reached()
        for v in range(self.state.n):
            self._find_live_arcs_into(v)
            self.first_column[v] = self.solver.column_count
            tight = self.price[v] * self.grain
            if self.state.is_internal[v]:
                tight = self._heaviest_arc_into(v)
            least = int(tight - self.margin * self.price[v] * self.grain) if self.grain else 0
            for arc in range(self.state.in_start[v], self.state.in_start[v + 1]):
                self.place[arc] = OUT_OF_PLAY
                if is_live[arc] & ((load[arc] + debited[arc] >= least) | (y[arc] > 0)):
                    self.put_in_play(arc, self.price[v])
        self.first_column[self.state.n] = self.solver.column_count
        if self.solver.column_count > self.tuning.arcs_per_free_vertex * self.state.free_count:
            self.margin = max(self.margin / self.tuning.margin_step, self.tuning.narrowest_margin)
        else:
            self.margin = min(self.margin * self.tuning.margin_step, 1.0)

    def is_met(self, row: Any) -> bool:
        if row.kind == ROUNDED_ROW:
            return False
        numbers = self.rows.numbers.items
        if row.kind == PARENT_ROW and not self.is_live[numbers[row.first_debit]]:
            return True
        is_internal, is_reached, reached = self.state.is_internal, self.is_reached, 0
        for v in numbers[row.start : row.first_entry]:
            reached |= is_internal[v] & is_reached[v]
        return reached > 0

    def end_of_roots(self, row: Any) -> int:
        end: int = row.first_entry
        return end

    def is_source(self, v: int) -> bool:
        """Whether v counts as the root, so that a set with it needs no way in."""
        if self.state.root_count == 1 and self.state.may_root[v]:
            return True
        return self.is_reached[v] & self.state.is_internal[v] > 0

    def flow_into(self, v: int, inside: Ints, stamp: int) -> float:
        """What v draws as the root, and from the vertices whose `inside` is not the stamp."""
        flow, y = self.root_share[v], self.solver.y
        for i in range(self.first_column[v], self.first_column[v + 1]):
            flow += y[i] * (inside[self.state.in_tails[self.columns[i]]] != stamp)
        return flow

    def note_reached(self) -> None:
        for v in range(self.state.n):
            self.is_reached[v] = self.state.is_reached[v]
            self.is_reached_relay[v] = self.state.is_reached[v] & self.state.is_internal[v]

    def _add_up_loads(self) -> None:
        column_load, numbers, work = self.column_load, self.rows.numbers.items, 3 * self.root_base
        for column in range(self.root_base + self.state.n):
            column_load[column] = self.debited[column] = 0
        for i in range(self.active_count):
            multiplier = self.whole[i]
            if not multiplier:
                continue
            row = self.rows.at(self.active[i])
            for v in numbers[row.start : row.first_entry]:
                column_load[self.root_base + v] += multiplier
            for column in numbers[row.first_entry : row.first_debit]:
                column_load[column] += multiplier
            for column in numbers[row.first_debit : row.first_source]:
                column_load[column] -= multiplier
                self.debited[column] += multiplier
            work += 8 + (row.first_source - row.start) // 2
        self.state.meter.spend(work)

    def _heaviest_arc_into(self, v: int) -> int:
        """Of all that a tree could use, live or not: the bound does not trust the sweeps."""
        heaviest, is_leaf, tails = 0, self.state.is_leaf, self.state.in_tails
        if not is_leaf[v]:
            for arc in range(self.state.in_start[v], self.state.in_start[v + 1]):
                heaviest = max(heaviest, self.column_load[arc] * (1 - is_leaf[tails[arc]]))
        return heaviest

    def _find_live_arcs_into(self, v: int) -> None:
        """A reached vertex needs one arc only, since no active row holds a reached relay."""
        first, end = self.state.in_start[v], self.state.in_start[v + 1]
        tails, y = self.state.in_tails, self.y
        if not self.is_reached[v] and not self.state.is_leaf[v] and not self.is_source(v):
            for arc in range(first, end):
                self.is_live[arc] = 1 - self.state.is_leaf[tails[arc]]
                y[arc] *= self.is_live[arc]
            return
        inherited, last = 0.0, -1
        for arc in range(first, end):
            inherited += y[arc]
            self.is_live[arc], y[arc] = False, 0.0
            if self.is_reached_relay[tails[arc]]:
                last = arc
        if last >= 0 and not self.state.is_leaf[v] and not self.is_reached_relay[v]:
            self.is_live[last], y[last] = True, inherited
