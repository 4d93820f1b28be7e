"""The LP of cuts: the least Σ cost(v) · x(v) with x(cut) ≥ its demand, and each x(v) ≤ 1."""

from typing import Any

import cython
from cython.cimports.dmlst.engine.bounds.row_lp import OUT_OF_PLAY
from cython.cimports.dmlst.engine.bounds.rows import CUT_ROW, ONCE_ROW

from dmlst.engine.bounds.bound import Bound
from dmlst.engine.bounds.row_lp import RowLp
from dmlst.engine.bounds.rows import Rows
from dmlst.engine.core.log import ProofLog
from dmlst.engine.core.memory import Stack
from dmlst.engine.core.state import State
from dmlst.engine.scenarios.minimal_cuts import MinimalCuts


class CutRows(Rows):
    """A cut's members are its target and, unless that is made up, its start.

    Its entries are the cut's vertices, and its witness is their fingerprint.
    """

    def __init__(self, cuts: MinimalCuts) -> None:
        Rows.__init__(self)
        self.cuts = cuts
        self.words = Stack()

    def write(self, row: int, log: ProofLog) -> None:
        if self.at(row).kind == CUT_ROW:
            self._write_cut(row, log)
        else:
            Rows.write(self, row, log)

    def _write_cut(self, row: int, log: ProofLog) -> None:
        record, numbers = self.at(row), self.numbers.items
        has_sender = record.first_entry > record.start + 1
        self.cuts.start = numbers[record.start + 1] if has_sender else self.cuts.network.n - 1
        self.cuts.target = numbers[record.start]
        self.cuts.cut.size = self.words.size = 0
        vertices = cython.address(numbers[record.first_entry])
        self.cuts.cut.extend(vertices, record.first_debit - record.first_entry)
        self.words.push(self.cuts.target)
        self.words.push(self.cuts.cut.size)
        self.words.extend(vertices, self.cuts.cut.size)
        if record.demand > 1:
            self.cuts.add_paths(self.words)
        log.row(CUT_ROW, row, self.cuts.start, self.words.items, self.words.size)


class CoverLp(RowLp):
    def __init__(self, state: State, cuts: MinimalCuts) -> None:
        RowLp.__init__(self, state, state.n, 4 * state.n + min(30 * state.n, 50_000))
        self.rows = CutRows(cuts)
        self.solver.is_capped = True
        for v in range(self.state.n):
            self.owner[v] = v

    def weigh(self, bound: Bound) -> None:
        """Internal vertices have been taken off the demands, which comes to the same bound."""
        load, entries = self.column_load, self.solver.entries.items
        for i in range(self.solver.column_count):
            load[i] = 0
        self.round_multipliers(bound)
        bound.total = 0
        for row in range(self.active_count):
            multiplier = self.whole[row]
            if multiplier:
                bound.total += multiplier * cython.cast(cython.longlong, self.solver.demand[row])
                for i in entries[self.solver.start[row] : self.solver.first_debit[row]]:
                    load[i] += multiplier
        for v in range(self.state.n):
            bound.load[v] = 0
        for i in range(self.solver.column_count):
            bound.load[self.columns[i]] = load[i]
        self.state.meter.spend(self.solver.entries.size + 4 * self.state.n)

    def add_columns(self) -> None:
        for v in range(self.state.n):
            self.place[v] = OUT_OF_PLAY
            if self.state.is_free[v]:
                self.put_in_play(v, self.price[v])
            else:
                self.y[v] = self.state.is_internal[v]

    def is_met(self, row: Any) -> bool:
        self.supplied = 0
        if row.kind == ONCE_ROW:
            return not self.state.is_free[row.witness]
        for v in self.rows.numbers.items[row.first_entry : row.first_debit]:
            self.supplied += self.state.is_internal[v]
        is_met: bool = self.supplied >= row.demand
        return is_met
