"""The cuts that are known, and which of them a changing set of vertices leaves unmet."""

import cython
from cython.cimports.dmlst.engine.core.bits import bit
from cython.cimports.dmlst.engine.reductions.refinement import mixed
from cython.cimports.dmlst.engine.search.enumeration import LARGEST_GRAPH

from dmlst.engine.core.memory import Arena, Ints, Stack
from dmlst.engine.parameters import as_struct
from dmlst.engine.scenarios.minimal_cuts import MinimalCuts
from dmlst.engine.scenarios.network import Network


def fingerprint_of(cut: Stack) -> int:
    """Positive, and the same for the same vertices in any order."""
    total = 0
    for v in cut.items[: cut.size]:
        word = v + 1
        total += mixed(word)
    fingerprint: int = cython.cast(cython.int, total >> 34) + 1
    return fingerprint


class CutPool:
    """A cut's `lacking` is its demand less its taken vertices. A vertex's *column* is its cuts."""

    def __init__(self, network: Network) -> None:
        self.network = network
        self.tuning = as_struct(self.network.state.parameters.cut_pool)
        self.meter = self.network.meter
        self.n = n = self.network.n
        for_each_vertex = self.tuning.cuts_per_pair * self.network.start_count
        self.capacity = capacity = n + min(self.tuning.most_cuts, for_each_vertex * n)
        self.count = self.first_count = self.unmet_count = 0
        self.members, self.columns = Stack(), Stack()
        self.arena = Arena()
        self.first = self.arena.ints(capacity + 1)  # in `members`
        self.start, self.target = self.arena.ints(capacity), self.arena.ints(capacity)
        self.demand, self.lacking = self.arena.ints(capacity), self.arena.ints(capacity)
        self.fingerprint = self.arena.ints(capacity)
        self.holders = self.arena.ints(capacity)  # the exclusive or of the taken vertices
        self.unmet, self.unmet_place = self.arena.ints(capacity), self.arena.ints(capacity)
        self.known = self.arena.ints(4 * capacity)  # a hash table of fingerprints, which may forget
        self.mask_words = (n + 63) // 64 if n <= LARGEST_GRAPH else 0
        self.masks = self.arena.words(capacity * self.mask_words)
        self.is_taken = self.arena.ints(n)
        self.column_start, self.column_size = self.arena.ints(n), self.arena.ints(n)
        self.column_room = self.arena.ints(n)

    def add_first_cuts(self, cuts: MinimalCuts) -> None:
        """One for each target. These are never forgotten."""
        for v in range(self.n):
            if cuts.network.is_target[v] and cuts.next_to(v):
                self.add(cuts, False)
        self.first_count = self.count

    def add(self, cuts: MinimalCuts, is_surely_new: bool) -> bool:
        """Takes the cut that was just found, if it seems new and there is room."""
        fingerprint = fingerprint_of(cuts.cut)
        slot, cut = fingerprint % (4 * self.capacity), self.count
        if (self.known[slot] == fingerprint and not is_surely_new) or cut == self.capacity:
            return False
        self.known[slot] = self.fingerprint[cut] = fingerprint
        self.start[cut], self.target[cut], self.demand[cut] = cuts.start, cuts.target, cuts.demand
        self.members.extend(cuts.cut.items, cuts.cut.size)
        self.first[cut + 1] = self.members.size
        self._file(cut)
        mask = cython.address(self.masks[cut * self.mask_words])
        for word in range(self.mask_words):
            mask[word] = 0
        for v in cuts.cut.items[: cuts.cut.size if self.mask_words else 0]:
            mask[v >> 6] |= bit(v)
        return True

    def make_room(self) -> bool:
        """Forgets all but the first cuts, if the pool is full. Tells whether it did."""
        learnt_members = self.members.size - self.first[self.first_count]
        if self.count < self.capacity and learnt_members < self.tuning.most_members:
            return False
        for cut in range(self.first_count, self.count):
            self.known[self.fingerprint[cut] % (4 * self.capacity)] = 0
        for v in range(self.n):
            self.column_size[v] = self.column_room[v] = 0
        self.members.size = self.first[self.first_count]
        self.count = self.unmet_count = self.columns.size = 0
        for cut in range(self.first_count):
            self._file(cut)
        return True

    def take_only(self, is_wanted: Ints) -> None:
        self.meter.work += self.n
        for v in range(self.n):
            if self.is_taken[v] != is_wanted[v]:
                self.flip(v)

    def can_spare(self, v: int) -> bool:
        """Whether all cuts stay met without the taken vertex."""
        first = self.column_start[v]
        for cut in self.columns.items[first : first + self.column_size[v]]:
            if self.lacking[cut] >= 0:
                return False
        return True

    def holds(self, cut: int, v: int) -> bool:
        """Only in a graph small enough to enumerate."""
        return self.masks[cut * self.mask_words + (v >> 6)] & bit(v) != 0

    def flip(self, v: int) -> None:
        """Takes the vertex, or gives it up."""
        column, lacking = cython.address(self.columns.items[self.column_start[v]]), self.lacking
        self.is_taken[v] = 1 - self.is_taken[v]
        self.meter.work += 10 + 3 * self.column_size[v]
        if self.is_taken[v]:
            for cut in column[: self.column_size[v]]:
                lacking[cut] -= 1
                self.holders[cut] ^= v
                if lacking[cut] == 0:
                    self._set_met(cut)
        else:
            for cut in column[: self.column_size[v]]:
                lacking[cut] += 1
                self.holders[cut] ^= v
                if lacking[cut] == 1:
                    self._set_unmet(cut)

    def _file(self, cut: int) -> None:
        lacking, self.holders[cut] = self.demand[cut], 0
        for v in self.members.items[self.first[cut] : self.first[cut + 1]]:
            lacking -= self.is_taken[v]
            self.holders[cut] ^= v * self.is_taken[v]
            self._file_under(v, cut)
        self.lacking[cut], self.count = lacking, cut + 1
        if lacking > 0:
            self._set_unmet(cut)

    def _file_under(self, v: int, cut: int) -> None:
        """A full column moves to the end, where it has twice the room."""
        size = self.column_size[v]
        if size == self.column_room[v]:
            room = self.column_room[v] = 2 * size + 4
            self.columns.reserve(room)
            old_start, self.column_start[v] = self.column_start[v], self.columns.size
            self.columns.extend(cython.address(self.columns.items[old_start]), size)
            self.columns.size += room - size
        self.columns.items[self.column_start[v] + size] = cut
        self.column_size[v] += 1

    def _set_unmet(self, cut: int) -> None:
        self.unmet[self.unmet_count], self.unmet_place[cut] = cut, self.unmet_count
        self.unmet_count += 1

    def _set_met(self, cut: int) -> None:
        self.unmet_count -= 1
        last = self.unmet[self.unmet_count]
        self.unmet[self.unmet_place[cut]], self.unmet_place[last] = last, self.unmet_place[cut]
