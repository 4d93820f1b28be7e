"""A proximal method for an LP: the least price · y with y ≥ 0 and, in each row,

    Σ y(entries) - Σ y(debits) ≥ demand

It keeps a primal estimate y and z = y + rate · (load - price), where a column's load is the sum
of its rows' multipliers u, with the debits' counted negative. A sweep moves each u in turn
towards the value at which max(z, 0) meets its row, and then y takes that value: the method of
multipliers, applied to the dual. Nothing here has to be exact, since any u gives a valid bound.
"""

from cython.cimports.libc.math import fmaxf, fminf

from dmlst.engine.core.memory import Arena, Stack
from dmlst.engine.core.state import State
from dmlst.engine.parameters import as_struct


class Multipliers:
    """A column's rate is `sigma` over its price, so that cheap and dear ones settle alike."""

    def __init__(self, columns: int, row_capacity: int, state: State) -> None:
        self.arena = Arena()
        self.meter = state.meter
        self.tuning = as_struct(state.parameters.sweeps)
        self.has_rates = False  # whether prices differ
        self.is_capped = False  # whether y ≤ 1 too; debits are then ignored
        self.sigma, self.sweeps_per_step = 1.0, 2
        self.largest_multiplier = 1000.0
        self.root_price = 0.0  # the multiplier of "the root columns sum to 1"
        self.row_count = self.column_count = self.first_root_column = 0
        self.row_capacity = row_capacity
        self.start = self.arena.ints(row_capacity + 1)
        self.first_debit = self.arena.ints(row_capacity)
        self.entries = Stack()
        self.demand = self.arena.floats(row_capacity)
        self.u = self.arena.floats(row_capacity)
        self.y = self.arena.floats(columns)  # root columns come last
        self.z = self.arena.floats(columns)
        self.rate = self.arena.floats(columns)

    def clear(self) -> None:
        self.row_count = self.column_count = self.entries.size = 0

    def add_column(self, price: float, y: float) -> int:
        column = self.column_count
        self.column_count += 1
        self.rate[column] = self.sigma
        if self.has_rates and price:
            self.rate[column] /= max(price, self.tuning.lowest_price)
        self.y[column] = y
        self.z[column] = y - self.rate[column] * price
        return column

    def end_row(self, first_debit: int, demand: int, u: float) -> None:
        """Makes a row of the entries pushed since the last one."""
        row = self.row_count
        self.row_count += 1
        self.first_debit[row], self.start[row + 1] = first_debit, self.entries.size
        self.u[row], self.demand[row] = u, demand
        if u:
            self._load(row, u)

    def slack(self, row: int) -> float:
        covered = 0.0
        for column in self.entries.items[self.start[row] : self.first_debit[row]]:
            covered += self.y[column]
        for column in self.entries.items[self.first_debit[row] : self.start[row + 1]]:
            covered -= self.y[column]
        return covered - self.demand[row]

    def ascend(self) -> None:
        """Raises each multiplier in turn as far as the prices allow: exact on paths and cycles."""
        self.meter.spend(2 * self.entries.size)
        for row in range(self.row_count):
            room = self.largest_multiplier
            for column in self.entries.items[self.start[row] : self.first_debit[row]]:
                if column < self.first_root_column:
                    room = min(room, (self.y[column] - self.z[column]) / self.rate[column])
            if room == self.largest_multiplier:
                room = 1.0
            if room > 0:
                self.u[row] += room
                self._load(row, room)

    def iterate(self, steps: int) -> None:
        for _ in range(steps):
            for _ in range(self.sweeps_per_step):
                if self.is_capped:
                    self._sweep_capped()
                elif self.has_rates:
                    self._sweep_at_rates()
                else:
                    self._sweep()
                self._share_out_root()
                self.meter.spend(self.entries.size + 8 * self.row_count)
            self._recentre()
            self.meter.work += self.column_count

    def _sweep(self) -> None:
        """Most of the engine's time goes here, so equal rates have a loop of their own.

        It skips no row, since a mispredicted branch costs more than a step of 0.
        """
        z, u, entries = self.z, self.u, self.entries.items
        start, first_debit = self.start, self.first_debit
        sigma, near = self.sigma, -self.tuning.near_zero * self.sigma
        longest, largest = self.tuning.largest_step, self.largest_multiplier
        for row in range(self.row_count):
            lacking, moving = self.demand[row], 1
            for column in entries[start[row] : first_debit[row]]:
                lacking -= fmaxf(z[column], 0)
                moving += z[column] > near
            for column in entries[first_debit[row] : start[row + 1]]:
                lacking += fmaxf(z[column], 0)
                moving += z[column] > near
            step = fmaxf(lacking / (sigma * moving), -u[row])
            step = fminf(step, fminf(longest, largest - u[row]))
            u[row] += step
            step *= sigma
            for column in entries[start[row] : first_debit[row]]:
                z[column] += step
            for column in entries[first_debit[row] : start[row + 1]]:
                z[column] -= step

    def _sweep_at_rates(self) -> None:
        z, u, rate, entries = self.z, self.u, self.rate, self.entries.items
        start, first_debit = self.start, self.first_debit
        near = -self.tuning.near_zero * self.sigma
        for row in range(self.row_count):
            lacking, moving, fastest = self.demand[row], 0.0, 0.0
            for column in entries[start[row] : first_debit[row]]:
                lacking -= fmaxf(z[column], 0)
                moving += rate[column] * (z[column] > near)
                fastest = fmaxf(fastest, rate[column])
            for column in entries[first_debit[row] : start[row + 1]]:
                lacking += fmaxf(z[column], 0)
                moving += rate[column] * (z[column] > near)
                fastest = fmaxf(fastest, rate[column])
            step = lacking / (moving + (fastest if fastest else self.sigma))
            step = fminf(fmaxf(step, -u[row]), self.largest_multiplier - u[row])
            u[row] += step
            self._load(row, step)

    def _sweep_capped(self) -> None:
        """A column that is taken wholly can give no more, and so does not damp a step."""
        z, u, rate, entries = self.z, self.u, self.rate, self.entries.items
        start, first_debit = self.start, self.first_debit
        near = self.tuning.near_zero * self.sigma
        for row in range(self.row_count):
            lacking, moving, fastest = self.demand[row], 0.0, 0.0
            for column in entries[start[row] : first_debit[row]]:
                lacking -= fminf(fmaxf(z[column], 0), 1)
                speed = rate[column] * (z[column] < 1 + near)
                moving += speed * (z[column] > -near)
                fastest = fmaxf(fastest, speed)
            step = lacking / (moving + (fastest if fastest else self.sigma))
            step = fminf(fmaxf(step, -u[row]), self.largest_multiplier - u[row])
            if step:
                u[row] += step
                for column in entries[start[row] : first_debit[row]]:
                    z[column] += rate[column] * step

    def _load(self, row: int, amount: float) -> None:
        z, rate = self.z, self.rate
        for column in self.entries.items[self.start[row] : self.first_debit[row]]:
            z[column] += rate[column] * amount
        for column in self.entries.items[self.first_debit[row] : self.start[row + 1]]:
            z[column] -= rate[column] * amount

    def _share_out_root(self) -> None:
        if self.first_root_column == self.column_count:
            return
        total, moving, fastest = 0.0, 0.0, 0.0
        for column in range(self.first_root_column, self.column_count):
            total += fmaxf(self.z[column], 0)
            moving += self.rate[column] * (self.z[column] > -self.tuning.near_zero * self.sigma)
            fastest = max(fastest, self.rate[column])
        step = (total - 1) / (moving + fastest)
        self.root_price += step
        for column in range(self.first_root_column, self.column_count):
            self.z[column] -= self.rate[column] * step

    def _recentre(self) -> None:
        y, z, ceiling = self.y, self.z, 1.0 if self.is_capped else 1e30
        for column in range(self.column_count):
            estimate = fminf(fmaxf(z[column], 0), ceiling)
            z[column] += estimate - y[column]
            y[column] = estimate
