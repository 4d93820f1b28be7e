"""The LP of a node: its active rows, cut down to the columns that are still open.

A column is a free vertex or, with arc rows, an arc that may be a relay's parent arc. While
several roots are possible each has a column too, numbered from `root_base`.
"""

from dmlst.engine.memory import Arena, Ints, Stack
from dmlst.engine.multipliers import Multipliers
from dmlst.engine.rows import Rows
from dmlst.engine.state import State

SAVED_UNIT = 1e-6
PATIENCE = 2  # rounds that a row may stay active with multiplier 0
VERTEX_SIGMA, ARC_SIGMA = 1.0, 3.0
MOST_ROW_NUMBERS = 10_000_000


class RowLp:
    def __init__(self, state: State, on_arcs: bool) -> None:
        self.state = state
        self.on_arcs = on_arcs
        self.root_base = state.m if on_arcs else state.n
        self.active_count = 0
        self.permanent_count = 0  # the rows below it are never dropped for being idle
        columns, row_capacity = self.root_base + state.n, 2 * state.n + min(8 * state.n, 50_000)
        self.arena = Arena()
        self.rows = Rows()
        sigma = ARC_SIGMA if on_arcs else VERTEX_SIGMA
        self.solver = Multipliers(columns, row_capacity, sigma, state.meter)
        self.active = self.arena.ints(row_capacity)  # for each row of the LP, its place in `rows`
        self.idle = self.arena.ints(row_capacity)
        self.is_live = self.arena.ints(self.root_base)
        self.owner = self.arena.ints(columns)  # the vertex that a column makes a relay
        self.share = self.arena.reals(state.n)  # how far the LP takes a vertex as a relay
        self.root_share = self.arena.reals(state.n)
        for v in range(self.state.n):
            self.owner[self.root_base + v] = v
            if self.on_arcs:
                for arc in range(self.state.in_start[v], self.state.in_start[v + 1]):
                    self.owner[arc] = v
            else:
                self.owner[v] = v

    def rebuild(self) -> None:
        """Brings the LP up to date with the state, dropping rows that are met or long idle."""
        self.solver.clear()
        self._add_columns()
        count, self.active_count = self.active_count, 0
        for i in range(count):
            if self.idle[i] < PATIENCE or self.active[i] < self.permanent_count:
                self._activate(self.active[i], self.solver.u[i], self.idle[i])
        self.state.meter.spend(2 * self.root_base + 4 * self.solver.entries.size)

    def has_room(self) -> bool:
        most_numbers = MOST_ROW_NUMBERS + 4 * self.state.m
        return (
            self.active_count < self.solver.row_capacity and self.rows.numbers.size < most_numbers
        )

    def add_row(self, witness: int, members: Ints, count: int, entries: Stack) -> None:
        if not self._activate(self.rows.add(witness, members, count, entries), 0.0, 0):
            self.rows.truncate(self.rows.count - 1)

    def age_rows(self) -> None:
        for i in range(self.active_count):
            self.idle[i] = 0 if self.solver.u[i] else self.idle[i] + 1

    def compact_rows(self, first: int) -> None:
        """Forgets the inactive rows from `first` on."""
        place = first
        for i in range(self.active_count):
            if self.active[i] >= first:
                self.rows.move_down(self.active[i], place)
                self.active[i] = place
                place += 1
        self.rows.truncate(place)

    def read_shares(self) -> None:
        for v in range(self.state.n):
            self.share[v] = 0.0
            self.root_share[v] = self.state.may_root[v] if self.state.root_count == 1 else 0.0
        for column in self.solver.columns[: self.solver.column_count]:
            self.share[self.owner[column]] += self.solver.y[column]
            if column >= self.root_base:
                self.root_share[self.owner[column]] = self.solver.y[column]
        for v in range(self.state.n):
            self.share[v] = 1.0 if self.state.is_internal[v] else min(self.share[v], 1.0)

    def save(self, saved: Stack) -> None:
        """Appends a warm start for `restore`."""
        saved.push(int(max(-1e3, min(self.solver.root_price, 1e3)) / SAVED_UNIT))
        saved.push(self.active_count)
        for i in range(self.active_count):
            saved.push(self.active[i])
            saved.push(int(self.solver.u[i] / SAVED_UNIT))
        for column in self.solver.columns[: self.solver.column_count]:
            if self.solver.y[column]:
                saved.push(column)
                saved.push(int(min(self.solver.y[column], 2.0) / SAVED_UNIT))
        saved.push(-1)

    def restore(self, saved: Stack, place: int) -> None:
        self.solver.root_price = saved.items[place] * SAVED_UNIT
        self.active_count = saved.items[place + 1]
        place += 2
        for i in range(self.active_count):
            self.active[i] = saved.items[place]
            self.solver.u[i] = saved.items[place + 1] * SAVED_UNIT
            self.idle[i] = 0 if self.solver.u[i] else PATIENCE - 1
            place += 2
        for column in range(self.root_base + self.state.n):
            self.solver.y[column] = 0.0
        while saved.items[place] >= 0:
            self.solver.y[saved.items[place]] = saved.items[place + 1] * SAVED_UNIT
            place += 2

    def _add_columns(self) -> None:
        for v in range(self.state.n):
            if self.on_arcs:
                self._add_arcs_into(v)
            else:
                self.is_live[v] = self.state.is_free[v]
                if self.is_live[v]:
                    self.solver.add_column(v, 1.0)
        self.solver.first_root_column = self.solver.column_count
        if self.state.root_count > 1:
            for v in range(self.state.n):
                if self.state.may_root[v]:
                    cost = 1.0 if self.on_arcs or self.state.is_free[v] else 0.0
                    self.solver.add_column(self.root_base + v, cost + self.solver.root_price)

    def _add_arcs_into(self, v: int) -> None:
        """A reached vertex needs one arc only, since no active row holds a reached relay."""
        is_reached = self.state.is_reached[v]
        is_open = self.state.is_free[v] or (self.state.is_internal[v] and not is_reached)
        inherited, last = 0.0, -1
        for arc in range(self.state.in_start[v], self.state.in_start[v + 1]):
            tail = self.state.in_tails[arc]
            self.is_live[arc] = is_open and not is_reached and not self.state.is_leaf[tail]
            if self.is_live[arc]:
                self.solver.add_column(arc, 1.0)
                continue
            inherited += self.solver.y[arc]
            self.solver.y[arc] = 0.0
            if self.state.is_internal[tail] and self.state.is_reached[tail]:
                last = arc
        if is_open and is_reached:
            self.is_live[last], self.solver.y[last] = True, inherited
            self.solver.add_column(last, 1.0)

    def _activate(self, row: int, u: float, idle: int) -> bool:
        """Adds the row to the LP, unless the state meets it already."""
        numbers, may_root = self.rows.numbers.items, self.state.may_root
        start, end = self.rows.start.items[row], self.rows.start.items[row + 1]
        first_entry = self.rows.first_entry.items[row]
        self.solver.entries.reserve(2 * (end - start) + 1)
        entries, size = self.solver.entries.items, self.solver.entries.size
        is_internal, is_reached = self.state.is_internal, self.state.is_reached
        is_met = 0
        if self.on_arcs:
            for v in numbers[start:first_entry]:
                is_met |= is_internal[v] & is_reached[v]
        else:
            for v in numbers[first_entry:end]:
                is_met |= is_internal[v]
        if is_met:
            return False
        for v in numbers[start : first_entry if self.on_arcs else end]:
            entries[size] = self.root_base + v
            size += may_root[v]
        if size - self.solver.entries.size == self.state.root_count:
            return False
        for column in numbers[first_entry:end]:
            entries[size] = column
            size += self.is_live[column]
        self.solver.entries.size = size
        self.solver.end_row(u)
        self.active[self.active_count], self.idle[self.active_count] = row, idle
        self.active_count += 1
        return True
