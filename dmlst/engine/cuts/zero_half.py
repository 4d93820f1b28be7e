"""Zero-half cuts: add up some rows, halve the sum, and round each number up.

All variables are whole, so the result holds too. If the demands sum to an odd number, the LP's
estimate violates it by

    (1 - Σ slack of the rows - Σ y of the columns with an odd sum) / 2

after Caprara and Fischetti. These cuts see what the LP cannot: that a junction of roads is a relay
or is not. They are sought in one window of nearby rows after another, so their gains add up.
"""

from cython.cimports.dmlst.engine.bounds.rows import ROUNDED_ROW
from cython.cimports.dmlst.engine.core.bits import lowest_bit, popcount

from dmlst.engine.bounds.row_lp import RowLp
from dmlst.engine.bounds.rows import Draft
from dmlst.engine.core.heap import Heap
from dmlst.engine.core.memory import Stack
from dmlst.engine.cuts.parity import Parity
from dmlst.engine.parameters import as_struct


class ZeroHalf(Draft):
    def __init__(self, lp: RowLp) -> None:
        n, columns = lp.state.n, lp.root_base + lp.state.n
        Draft.__init__(self, 2 * n)
        self.lp = lp
        self.solver = self.lp.solver
        self.state = lp.state
        self.tuning = as_struct(lp.state.parameters.zero_half)
        self.dice = self.state.new_dice(1)
        most_bits = self.tuning.largest_window * (self.tuning.columns_per_row + 1)
        self.parity = Parity(self.tuning.largest_window, most_bits)
        self.heap = Heap(most_bits)
        self.window_size = self.tuning.smallest_window
        self.stamp = self.round = 0
        self.first_row_at = self.arena.ints(n)  # the nearly tight rows, in a list at each vertex
        self.next_row = self.arena.ints(self.solver.row_capacity)
        self.slack = self.arena.floats(self.solver.row_capacity)
        self.visited = self.arena.longs(n)
        self.was_central = self.arena.longs(n)
        self.queue = self.arena.ints(n)
        self.column_seen = self.arena.longs(columns)
        self.bit_of_column = self.arena.ints(columns)
        self.row_of_bit = self.arena.ints(most_bits)
        self.uses = self.arena.ints(self.solver.row_capacity)
        self.coefficient = self.arena.ints(columns)
        self.fingerprints = self.arena.longs(4 * n)
        self.window, self.window_columns, self.touched = Stack(), Stack(), Stack()

    def separate(self) -> int:
        before, windows = self.lp.active_count, 0
        self.round += 1
        self._file_rows()
        first, margin = self.dice.below(self.state.n), self.tuning.undecided
        for step in range(self.state.n):
            v = (first + step) % self.state.n
            if self.was_central[v] != self.round and margin < self.lp.share[v] < 1 - margin:
                windows += 1
                self._gather_window(v)
                self._fill_matrix()
                self.state.meter.spend(self.parity.eliminate())
                self._add_best_cuts()
        found = self.lp.active_count - before
        if found * self.tuning.windows_per_cut < windows:
            is_last = self.window_size >= min(self.tuning.largest_window, before)
            self.window_size = self.tuning.smallest_window if is_last else 2 * self.window_size
        return found

    def _file_rows(self) -> None:
        """Files each nearly tight row under the head of one of its taken columns."""
        for v in range(self.state.n):
            self.first_row_at[v] = -1
        for i in range(4 * self.state.n):
            self.fingerprints[i] = 0
        for row in range(self.lp.active_count):
            self.uses[row] = 0
            self.slack[row] = abs(self.solver.slack(row))
            first, length = (
                self.solver.start[row],
                self.solver.start[row + 1] - self.solver.start[row],
            )
            if self.slack[row] < self.tuning.most_slack and length:
                column = self.lp.columns[self.solver.entries.items[first + self.dice.below(length)]]
                v = self.lp.owner[column]
                self.next_row[row], self.first_row_at[v] = self.first_row_at[v], row
        self.state.meter.spend(self.solver.entries.size + 8 * self.lp.active_count)

    def _gather_window(self, centre: int) -> None:
        """Takes the rows of the vertices nearest the centre, and lists their taken columns."""
        self.stamp += 1
        self.window.size = self.window_columns.size = 0
        self.queue[0], self.visited[centre], done, count = centre, self.stamp, 0, 1
        most_columns = self.tuning.columns_per_row * self.window_size
        negligible = self.tuning.negligible
        while done < count and self.window.size < self.window_size:
            v = self.queue[done]
            done += 1
            if 2 * self.window.size < self.window_size:
                self.was_central[v] = self.round
            row = self.first_row_at[v]
            while row >= 0 and self.window.size < self.window_size:
                length = self.solver.start[row + 1] - self.solver.start[row]
                if self.window_columns.size + length <= most_columns:
                    self.window.push(row)
                    for i in self.solver.entries.items[
                        self.solver.start[row] : self.solver.start[row + 1]
                    ]:
                        if self.solver.y[i] > negligible and self.column_seen[i] != self.stamp:
                            self.column_seen[i] = self.stamp
                            self.window_columns.push(i)
                self.state.meter.work += length
                row = self.next_row[row]
            if self.state.out_degree(v) + self.state.in_degree(v) > self.tuning.hub_degree:
                continue
            for u in self.state.in_tails[self.state.in_start[v] : self.state.in_start[v + 1]]:
                if self.visited[u] != self.stamp:
                    self.visited[u], self.queue[count] = self.stamp, u
                    count += 1
            for u in self.state.out_heads[self.state.out_start[v] : self.state.out_start[v + 1]]:
                if self.visited[u] != self.stamp:
                    self.visited[u], self.queue[count] = self.stamp, u
                    count += 1

    def _fill_matrix(self) -> None:
        """Each row has one more column, for its slack, which also tells the sums that it is in."""
        self.heap.size = 0
        for i in self.window_columns.items[: self.window_columns.size]:
            self.heap.push(i, self.solver.y[i])
        for place in range(self.window.size):
            row = self.window.items[place]
            length = self.solver.start[row + 1] - self.solver.start[row]
            size = self.dice.fraction() + 0.1 * length
            weight = self.slack[row] + self.tuning.row_weight * size
            self.heap.push(-1 - place, weight)
        self.parity.clear(self.window.size, self.heap.size)
        for position in range(self.parity.column_count):
            self.parity.weight[position] = self.heap.keys[0]
            item = self.heap.pop()
            self.row_of_bit[position] = -1
            if item < 0:
                self.row_of_bit[position] = self.window.items[-1 - item]
                self.parity.flip(-1 - item, position)
            else:
                self.bit_of_column[item] = position
        for place in range(self.window.size):
            row = self.window.items[place]
            self.parity.is_odd[place] = self.solver.demand[row] % 2 != 0
            for i in self.solver.entries.items[self.solver.start[row] : self.solver.start[row + 1]]:
                if self.column_seen[i] == self.stamp:
                    self.parity.flip(place, self.bit_of_column[i])
        self.state.meter.spend(60 * self.parity.column_count)

    def _add_best_cuts(self) -> None:
        limit = 1 - 2 * self.tuning.least_violation
        self.heap.size = 0
        for i in range(self.parity.row_count):
            if self.parity.is_odd[i]:
                weight = self.parity.weight_of(i, limit)
                if weight < limit:
                    length = 0
                    for word in range(self.parity.words):
                        length += popcount(self.parity.row(i)[word])
                    self.heap.push(i, (1 - weight) * (1 - weight) / length)
        added = 0
        while self.heap.size and added < self.tuning.cuts_per_window and self.lp.has_room():
            if not self._list_sources(self.heap.pop()):
                continue
            if self._halve_sources() > self.tuning.least_violation and self._is_new():
                self.lp.add_row(self)
                added += 1

    def _list_sources(self, i: int) -> bool:
        """Starts a cut from the matrix's row, unless earlier cuts have used most of its sources."""
        self.begin(ROUNDED_ROW, -1, 0)
        used = 0
        for word in range(self.parity.words):
            rest = self.parity.row(i)[word]
            while rest:
                row = self.row_of_bit[64 * word + lowest_bit(rest)]
                rest &= rest - 1
                if row >= 0:
                    self.sources.push(row)
                    used += self.uses[row] >= self.tuning.most_uses
        if 2 * used > self.sources.size:
            return False
        for place in range(self.sources.size):
            self.uses[self.sources.items[place]] += 1
            self.sources.items[place] = self.lp.active[self.sources.items[place]]
        return True

    def _halve_sources(self) -> float:
        """Writes the cut, and returns its violation: 0 if it is too long or too steep to use."""
        numbers, root_base, demand = self.lp.rows.numbers.items, self.lp.root_base, 0
        self.touched.size = 0
        for source in self.sources.items[: self.sources.size]:
            row = self.lp.rows.at(source)
            demand += row.demand
            for v in numbers[row.start : row.first_entry]:
                self._count(root_base + v, 1)
            for column in numbers[row.first_entry : row.first_debit]:
                self._count(column, 1)
            for column in numbers[row.first_debit : row.first_source]:
                self._count(column, -1)
            self.state.meter.work += 4 * (row.first_source - row.start)
        self.demand = (demand + 1) >> 1
        lacking, is_steep, in_play = 1.0 * self.demand, False, 0
        for column in self.touched.items[: self.touched.size]:
            half = (self.coefficient[column] + 1) >> 1
            self.coefficient[column] = 0
            is_root = column >= root_base
            is_steep |= abs(half) > 2 and not is_root
            lacking -= half * (
                self.lp.root_share[column - root_base] if is_root else self.lp.y[column]
            )
            in_play += half != 0 and self.lp.place[column] >= 0
            for _ in range(-half):
                self.debits.push(column)
            for _ in range(half):
                if not is_root:
                    self.entries.push(column)
                elif self.member_count < 2 * self.state.n:
                    self.members[self.member_count] = column - root_base
                    self.member_count += 1
                else:
                    is_steep = True
        return 0.0 if is_steep or in_play > self.tuning.longest_cut else lacking

    def _count(self, column: int, amount: int) -> None:
        if not self.coefficient[column]:
            self.touched.push(column)
        self.coefficient[column] += amount

    def _is_new(self) -> bool:
        """Whether no cut of this round has the same taken arcs, as far as a hash table knows."""
        fingerprint, negligible = 1, self.tuning.negligible
        for arc in self.entries.items[: self.entries.size]:
            fingerprint += (arc % 65521 + 1) * (arc % 8191 + 1) * (self.lp.y[arc] > negligible)
        place = fingerprint % (4 * self.state.n)
        is_new = self.fingerprints[place] != fingerprint
        self.fingerprints[place] = fingerprint
        return is_new
