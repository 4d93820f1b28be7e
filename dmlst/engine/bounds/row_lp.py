"""The LP of a node: its active rows, cut down to the columns that are in play.

The subclass says what a column is. While several roots are possible each has a column too,
numbered from `root_base`. The solver numbers the columns in play afresh, without gaps, so that
its sweeps stay in the cache.
"""

from typing import Any

from cython.cimports.dmlst.engine.core.numbers import as_float, as_word

from dmlst.engine.bounds.bound import Bound
from dmlst.engine.bounds.multipliers import Multipliers
from dmlst.engine.bounds.rows import Draft, Rows
from dmlst.engine.core.memory import Arena, Stack
from dmlst.engine.core.state import State
from dmlst.engine.parameters import as_struct

OUT_OF_PLAY = -1


class RowLp:
    def __init__(self, state: State, root_base: int, row_capacity: int) -> None:
        self.state = state
        self.tuning = as_struct(state.parameters.lp)
        self.root_base = root_base
        self.active_count = 0
        self.supplied = 0  # what relays give to the demand of the row that `is_met` last saw
        self.permanent_count = 0  # the rows below it are never dropped for being idle
        self.unit = state.typical_cost()  # the cost that has the price 1
        columns = self.root_base + state.n
        self.arena = Arena()
        self.rows = Rows()
        self.solver = Multipliers(columns, row_capacity, state)
        self.solver.has_rates = state.is_weighted
        self.active = self.arena.ints(row_capacity)  # for each row of the LP, its place in `rows`
        self.idle = self.arena.ints(row_capacity)
        self.whole = self.arena.longs(row_capacity)  # the multipliers as the bound has them
        self.columns = self.arena.ints(columns)  # those in play, as the solver numbers them
        self.place = self.arena.ints(columns)  # in `columns`, or OUT_OF_PLAY
        self.column_load = self.arena.longs(columns)
        self.owner = self.arena.ints(columns)  # the vertex that a column makes a relay
        self.y = self.arena.floats(columns)
        self.price = self.arena.floats(state.n)
        self.share = self.arena.reals(state.n)  # how far the LP takes a vertex as a relay
        self.root_share = self.arena.reals(state.n)
        for v in range(self.state.n):
            self.owner[self.root_base + v] = v
            # What a sure relay costs is a constant, which the bound adds by itself.
            self.price[v] = 1.0 if self.state.is_internal[v] else self.state.cost[v] / self.unit
            self.solver.largest_multiplier = max(self.solver.largest_multiplier, 4 * self.price[v])

    def weigh(self, bound: Bound) -> None:
        """Rounds the multipliers, and gives the bound their total and loads."""
        raise NotImplementedError

    def add_columns(self) -> None:
        """Sets `place` for each column but those of the roots, and puts some in play."""

    def root_cost(self, v: int) -> float:
        return self.price[v]

    def is_met(self, row: Any) -> bool:
        """Whether the state's relays meet the row, whatever the rest become."""
        return False

    def end_of_roots(self, row: Any) -> int:
        """The end, in `rows.numbers`, of the vertices that help the row by being the root."""
        return 0

    def put_in_play(self, column: int, price: float) -> None:
        self.place[column] = self.solver.add_column(price, self.y[column])
        self.columns[self.place[column]] = column

    def round_multipliers(self, bound: Bound) -> None:
        grain = self.unit * bound.scale
        bound.total = 0
        for i in range(self.active_count):
            self.whole[i] = int(self.solver.u[i] * grain + 0.5)
            bound.total += self.whole[i] * self.rows.at(self.active[i]).demand

    def rebuild(self) -> None:
        """Brings the LP up to date with the state, dropping rows that are met or long idle."""
        self.solver.clear()
        self.add_columns()
        self._add_root_columns()
        count, self.active_count = self.active_count, 0
        for i in range(count):
            if self.idle[i] < self.tuning.patience or self.active[i] < self.permanent_count:
                self._activate(self.active[i], self.solver.u[i], self.idle[i])
        self.state.meter.spend(2 * self.root_base + 3 * self.solver.entries.size)

    def iterate(self, steps: int) -> None:
        self.solver.iterate(steps)
        for i in range(self.solver.column_count):
            self.y[self.columns[i]] = self.solver.y[i]

    def has_room(self) -> bool:
        most_numbers = self.tuning.most_row_numbers + 4 * self.state.m
        return (
            self.active_count < self.solver.row_capacity and self.rows.numbers.size < most_numbers
        )

    def add_row(self, draft: Draft) -> None:
        if not self._activate(self.rows.add(draft), 0.0, 0):
            self.rows.truncate(self.rows.count - 1)

    def age_rows(self) -> None:
        for i in range(self.active_count):
            self.idle[i] = 0 if self.solver.u[i] else self.idle[i] + 1

    def compact_rows(self, first: int) -> None:
        """Forgets the rows from `first` on that no active one needs."""
        self.rows.keep_only(first, self.active, self.active_count)

    def read_shares(self) -> None:
        for v in range(self.state.n):
            self.share[v] = 0.0
            self.root_share[v] = self.state.may_root[v] if self.state.root_count == 1 else 0.0
        for column in self.columns[: self.solver.column_count]:
            self.share[self.owner[column]] += self.y[column]
            if column >= self.root_base:
                self.root_share[self.owner[column]] = self.y[column]
        for v in range(self.state.n):
            self.share[v] = 1.0 if self.state.is_internal[v] else min(self.share[v], 1.0)

    def estimated_cost(self) -> float:
        total = 0.0
        for v in range(self.state.n):
            total += self.share[v] * self.state.cost[v]
        return total

    def reinforce(self, pull: float) -> float:
        """Moves each price the way of the vertex's share. Returns how far shares are from whole."""
        undecided = 0.0
        for v in range(self.state.n):
            if self.state.is_free[v]:
                share, true_price = self.share[v], self.state.cost[v] / self.unit
                price = self.price[v] + pull * (self.tuning.even_share - share) * true_price
                self.price[v] = max(price, self.tuning.lowest_price * true_price)
                undecided += min(share, 1 - share)
        return undecided

    def save(self, saved: Stack) -> None:
        """Appends a warm start for `restore`."""
        saved.push(as_word(self.solver.root_price))
        saved.push(self.active_count)
        for i in range(self.active_count):
            saved.push(self.active[i])
            saved.push(as_word(self.solver.u[i]))
        for column in self.columns[: self.solver.column_count]:
            if self.y[column]:
                saved.push(column)
                saved.push(as_word(min(self.y[column], 2.0)))
        saved.push(-1)

    def restore(self, saved: Stack, place: int) -> None:
        self.solver.root_price = as_float(saved.items[place])
        self.active_count = saved.items[place + 1]
        place += 2
        for i in range(self.active_count):
            self.active[i] = saved.items[place]
            self.solver.u[i] = as_float(saved.items[place + 1])
            self.idle[i] = 0 if self.solver.u[i] else self.tuning.patience - 1
            place += 2
        for column in range(self.root_base + self.state.n):
            self.y[column] = 0.0
        while saved.items[place] >= 0:
            self.y[saved.items[place]] = as_float(saved.items[place + 1])
            place += 2

    def _add_root_columns(self) -> None:
        self.solver.first_root_column, z = self.solver.column_count, self.solver.z
        for v in range(self.state.n):
            column = self.root_base + v
            self.place[column] = OUT_OF_PLAY
            if self.state.root_count > 1 and self.state.may_root[v]:
                self.put_in_play(column, self.root_cost(v))
                i = self.place[column]
                z[i] -= self.solver.rate[i] * self.solver.root_price

    def _activate(self, index: int, u: float, idle: int) -> bool:
        """Adds the row to the LP, unless the state meets it already."""
        row = self.rows.at(index)
        if self.is_met(row):
            return False
        numbers, place, may_root = self.rows.numbers.items, self.place, self.state.may_root
        self.solver.entries.reserve(2 * (row.end - row.start) + 1)
        entries, size = self.solver.entries.items, self.solver.entries.size
        roots, demand = 0, row.demand - self.supplied
        for v in numbers[row.start : self.end_of_roots(row)]:
            entries[size + roots] = place[self.root_base + v]
            roots += may_root[v]
        if roots == self.state.root_count and row.first_source == row.end:
            return False
        if self.state.root_count > 1:
            size += roots
        else:
            demand -= roots
            for column in numbers[row.first_debit : row.first_source]:
                if column >= self.root_base:
                    demand += may_root[column - self.root_base]
        for column in numbers[row.first_entry : row.first_debit]:
            entries[size] = place[column]
            size += place[column] != OUT_OF_PLAY
        first_debit = size
        for column in numbers[row.first_debit : row.first_source]:
            entries[size] = place[column]
            size += place[column] != OUT_OF_PLAY
        self.solver.entries.size = size
        self.state.meter.work += row.end - row.start
        self.solver.end_row(first_debit, demand, u)
        self.active[self.active_count], self.idle[self.active_count] = index, idle
        self.active_count += 1
        return True
