"""Tries all ways to meet the known cuts with a few more relays.

The shortest cuts are the rows of the bit masks. Long ones would only blunt the bound on gains, so
they are looked at when all short ones are met, and new ones are found then. The checker is given
both lists, and repeats the search.
"""

import cython
from cython.cimports.dmlst.engine.search.enumeration import FOUND, LARGEST_GRAPH, REFUTED, UNDECIDED

from dmlst.engine.core.heap import Heap
from dmlst.engine.core.memory import Stack
from dmlst.engine.parameters import as_struct
from dmlst.engine.scenarios.cover_relaxation import CoverRelaxation
from dmlst.engine.search.enumeration import Enumeration

NO_CUT, NO_ROOM = -1, -2


class CutEnumeration(Enumeration):
    """The pool must have taken just the internal vertices, and each demand must be 1.

    With demands of 2 the bound on gains is so weak that the LP does better.
    """

    def __init__(self, cover: CoverRelaxation) -> None:
        Enumeration.__init__(self, cover.state, LARGEST_GRAPH)
        self.tuning = as_struct(self.state.parameters.cut_enumeration)
        self.cover = cover
        self.pool = self.cover.pool
        self.heap = Heap(self.pool.capacity)
        self.listed = Stack()  # the cuts that are rows, and then the others that were needed
        self.is_candidate = self.arena.ints(self.state.n)

    def _prepare(self) -> int:
        self._list_shortest_cuts()
        self.row_count = self.listed.size
        count = self._list_columns()
        for row in range(self.row_count):
            cut = self.listed.items[row]
            vertices = cython.address(self.pool.members.items[self.pool.first[cut]])
            self._fill_row(row, vertices, self.pool.first[cut + 1] - self.pool.first[cut])
        return count

    def _list_shortest_cuts(self) -> None:
        members, first = self.pool.members.items, self.pool.first
        self.heap.size = self.listed.size = 0
        for cut in self.pool.unmet[: self.pool.unmet_count]:
            length = 0
            for v in members[first[cut] : first[cut + 1]]:
                length += self.state.is_free[v]
            self.heap.push(cut, -length)
            self.state.meter.work += 20 + first[cut + 1] - first[cut]
        longest = 1e9
        while self.heap.size and self.listed.size < self.tuning.most_rows:
            if -self.heap.keys[0] > longest:
                break
            if self.listed.size == self.tuning.typical_place:
                longest = -self.heap.keys[0] * self.tuning.longest_row
            self.listed.push(self.heap.pop())

    def _when_all_are_met(self, level: int, first: int, count: int, budget: int) -> int:
        if budget:
            for v in range(self.state.n):
                self.is_candidate[v] = 0
            columns = cython.address(self.columns[level * self.stride])
            for column in columns[first:count]:
                self.is_candidate[self.vertex_of_column[column]] = 1
        return self._meet_other_cuts(budget)

    def _meet_other_cuts(self, budget: int) -> int:
        """A call marks the vertices that it drops by its budget, to bring them back."""
        self.nodes_left -= 1
        cut = self._first_unmet_cut()
        if cut == NO_CUT:
            return FOUND
        if cut == NO_ROOM or self.nodes_left < 0:
            return UNDECIDED
        if not budget:
            return REFUTED
        for v in range(self.state.n):
            if self.is_candidate[v] == 1 and self.pool.holds(cut, v):
                self.is_candidate[v] = -budget
                self.chosen[self.chosen_count], self.is_chosen[v] = v, True
                self.chosen_count += 1
                verdict = self._meet_other_cuts(budget - 1)
                if verdict != REFUTED:
                    return verdict
                self.chosen_count -= 1
                self.is_chosen[v] = False
        for v in range(self.state.n):
            if self.is_candidate[v] == -budget:
                self.is_candidate[v] = 1
        return REFUTED

    def _first_unmet_cut(self) -> int:
        """Of those listed; or else one of the pool, or a new one, which is then listed."""
        for cut in self.listed.items[self.row_count : self.listed.size]:
            if self._is_unmet(cut):
                return cut
        for cut in self.pool.unmet[: self.pool.unmet_count]:
            if self._is_unmet(cut):
                self.listed.push(cut)
                return cut
        cut = self.pool.count
        if not self.cover.finding.refutes(self.is_chosen, self.cover.share):
            return NO_CUT
        if cut == self.pool.count:
            return NO_ROOM
        self.listed.push(cut)
        return cut

    def _is_unmet(self, cut: int) -> bool:
        self.state.meter.work += 4 + self.chosen_count
        held = 0
        for v in self.chosen[: self.chosen_count]:
            held += self.pool.holds(cut, v)
        return not held

    def _log(self) -> None:
        if self.state.log.enabled:
            count = self.cover.row_lp.rows.count
            self.cover.log_cuts(self.listed)
            self.state.log.enumerated_rows(self.row_count, self.listed)
            self.cover.row_lp.rows.truncate(count)
