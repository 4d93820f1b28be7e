"""Tries all ways to give every vertex a parent with a few more relays, on bit masks.

A row is a vertex without an internal in-neighbour, and a column is a free vertex. The checker
repeats this search, so its order and its tie-breaking are part of the certificate format.
"""

import cython
from cython.cimports.dmlst.engine.core.bits import bit, lowest_bit, popcount

from dmlst.engine.core.memory import Arena, Ints
from dmlst.engine.core.state import State

LARGEST_GRAPH = 512  # larger serves more parts, with longer masks
LARGEST_BUDGET = 24  # sizes the stack; node.py decides how deep it pays to go
WORDS = LARGEST_GRAPH // 64
REFUTED, FOUND, UNDECIDED = range(3)


def count_gains(
    covers: Ints, stride: int, count: int, needy: Ints, words: int, gain: Ints, threshold: int
) -> int:
    """Counts the needy rows of each column, and sums what exceeds the threshold.

    Nearly all the time goes here; the loops are plain so that the compiler vectorizes them.
    """
    mask = needy[0]
    for i in range(count):
        gain[i] = popcount(covers[i] & mask)
    for word in range(1, words):
        mask, part = needy[word], cython.address(covers[word * stride])
        for i in range(count):
            gain[i] += popcount(part[i] & mask)
    total = 0
    for i in range(count):
        total += gain[i] - threshold if gain[i] > threshold else 0
    return total


class Enumeration:
    """Each level has its needy rows, and its own list of columns with their covers."""

    def __init__(self, state: State, most_rows: int) -> None:
        self.state = state
        self.fits = state.n <= LARGEST_GRAPH
        self.stride = n = state.n if self.fits else 0
        rows = most_rows if self.fits else 0
        self.words, self.column_words = (rows + 63) // 64, (n + 63) // 64
        self.row_count = self.chosen_count = self.nodes_left = 0
        self.verdict = UNDECIDED
        levels = LARGEST_BUDGET + 3
        self.arena = Arena()
        self.vertex_of_row = self.arena.ints(n)
        self.vertex_of_column = self.arena.ints(n)
        self.column_of = self.arena.ints(n)
        self.chosen = self.arena.ints(levels)
        self.is_chosen = self.arena.ints(n)
        self.columns = self.arena.ints(levels * n)
        self.gain = self.arena.ints(n)
        self.tally = self.arena.ints(rows + 1)
        self.kept = self.arena.ints(2 * n + 1)
        self.seen = self.arena.ints(n)
        self.queue = self.arena.ints(n)
        self.covers = self.arena.words(levels * self.words * n)  # by level, word and place
        self.parents = self.arena.words(rows * self.column_words)  # by row and word: its columns
        self.needy = self.arena.words(levels * WORDS)
        self.live = self.arena.words(WORDS)

    def refutes(self, budget: int, node_limit: int) -> bool:
        """Whether it shows, within the limit, that `budget` more relays are too few."""
        self.verdict, self.chosen_count, self.nodes_left = UNDECIDED, 0, node_limit
        if self.fits and budget <= LARGEST_BUDGET:
            count = self._prepare()
            self.verdict = self._search(0, 0, count, budget, self.state.root_count > 1)
        if self.verdict == REFUTED:
            self._log()
        return self.verdict == REFUTED

    def has_found(self) -> bool:
        """Whether the internal vertices and `chosen` are a relaying set."""
        return self.verdict == FOUND

    def _prepare(self) -> int:
        self.row_count = 0
        for v in range(self.state.n):
            if not self.state.internal_into[v] and not self.state.is_reached[v]:
                self.vertex_of_row[self.row_count] = v
                self.row_count += 1
        count = self._list_columns()
        for row in range(self.row_count):
            w = self.vertex_of_row[row]
            tails = cython.address(self.state.in_tails[self.state.in_start[w]])
            self._fill_row(row, tails, self.state.in_degree(w))
        return count

    def _list_columns(self) -> int:
        """Counts them, and clears the masks for `row_count` rows."""
        count = 0
        for v in range(self.state.n):
            self.column_of[v] = -1
            self.is_chosen[v] = self.state.is_internal[v]
            if self.state.is_free[v]:
                self.column_of[v], self.vertex_of_column[count] = count, v
                self.columns[count] = count
                count += 1
        self.words, self.column_words = max(1, (self.row_count + 63) // 64), (count + 63) // 64
        for word in range(self.words):
            self.needy[word] = 0
            for i in range(count):
                self.covers[word * self.stride + i] = 0
        self.state.meter.spend(4 * self.state.n + 3 * self.row_count * self.state.m // self.state.n)
        return count

    def _fill_row(self, row: int, vertices: Ints, length: int) -> None:
        self.needy[row >> 6] |= bit(row)
        parents = cython.address(self.parents[row * self.column_words])
        for word in range(self.column_words):
            parents[word] = 0
        for u in vertices[:length]:
            column = self.column_of[u]
            if column >= 0:
                parents[column >> 6] |= bit(column)
                self.covers[(row >> 6) * self.stride + column] |= bit(row)

    def _when_all_are_met(self, level: int, first: int, count: int, budget: int) -> int:
        return FOUND if self._is_relaying() else UNDECIDED if budget else REFUTED

    def _log(self) -> None:
        self.state.log.enumerated()

    def _search(self, level: int, first: int, count: int, budget: int, spare: int) -> int:
        """Chooses among the level's columns from `first` on. A spare row is left to the root."""
        needy, missing = cython.address(self.needy[level * WORDS]), 0
        for word in range(self.words):
            missing += popcount(needy[word])
        if not missing:
            return self._when_all_are_met(level, first, count, budget)
        missing -= spare
        self.nodes_left -= 1
        if self.nodes_left < 0:
            return UNDECIDED
        if missing and not budget:
            return REFUTED
        covers = cython.address(self.covers[level * self.words * self.stride + first])
        threshold = max(missing - 1, 0) // max(budget, 1)
        above = count_gains(
            covers, self.stride, count - first, needy, self.words, self.gain, threshold
        )
        self.state.meter.work += 16 + (count - first) * self.words // 8
        if budget * threshold + above < missing:
            return REFUTED
        self.state.meter.spend(50 + 3 * (count - first))
        least_gain = self._least_useful_gain(self.gain, count - first, budget, missing)
        if least_gain < 0:
            return REFUTED
        count = self._keep(level, first, count, least_gain)
        row = self._scarcest_row(level)
        branches = self._list_candidates(level, first, count, row)
        for place in range(branches):
            verdict = self._choose(level + 1, place, place + 1, count, budget, spare, row)
            if verdict != REFUTED:
                return verdict
        return self._try_as_root(level + 1, row, branches, count, budget) if spare else REFUTED

    def _least_useful_gain(self, gain: Ints, count: int, budget: int, missing: int) -> int:
        """The gain below which a column cannot be among `budget` that suffice; -1 if none do."""
        if not budget:
            return self.row_count + 1
        tally, largest = self.tally, 0
        for i in range(count):
            largest = max(largest, gain[i])
        for value in range(largest + 1):
            tally[value] = 0
        for i in range(count):
            tally[gain[i]] += 1
        value = largest
        while value and tally[value] < budget:
            missing -= tally[value] * value
            budget -= tally[value]
            value -= 1
        slack = budget * value - missing
        return -1 if slack < 0 else max(value - slack, 0)

    def _keep(self, level: int, first: int, count: int, least_gain: int) -> int:
        """Notes the places of the useful columns in `kept`, and the columns in `live`."""
        kept, gain, size = self.kept, self.gain, 0
        columns = cython.address(self.columns[level * self.stride + first])
        for i in range(count - first):
            kept[size] = i
            size += gain[i] >= least_gain
        for word in range(self.column_words):
            self.live[word] = 0
        for i in kept[:size]:
            self.live[columns[i] >> 6] |= bit(columns[i])
        return size

    def _scarcest_row(self, level: int) -> int:
        best, fewest = 0, self.stride + 1
        for word in range(self.words):
            rest = self.needy[level * WORDS + word]
            while rest and fewest:
                row = 64 * word + lowest_bit(rest)
                rest &= rest - 1
                choices = 0
                for i in range(self.column_words):
                    choices += popcount(self.parents[row * self.column_words + i] & self.live[i])
                if choices < fewest:
                    best, fewest = row, choices
        return best

    def _list_candidates(self, level: int, first: int, count: int, row: int) -> int:
        """Fills the next level: first the columns of the row, by falling gain. Counts those."""
        gain, columns = self.gain, cython.address(self.columns[level * self.stride + first])
        covers = cython.address(self.covers[level * self.words * self.stride + first])
        order = cython.address(self.kept[self.stride])
        branches, back = 0, count
        for i in self.kept[:count]:
            if not covers[(row >> 6) * self.stride + i] & bit(row):
                back -= 1
                order[back] = i
                continue
            place = branches
            while place and (
                gain[order[place - 1]] * LARGEST_GRAPH - columns[order[place - 1]]
                < gain[i] * LARGEST_GRAPH - columns[i]
            ):
                order[place] = order[place - 1]
                place -= 1
            order[place] = i
            branches += 1
        next_columns = cython.address(self.columns[(level + 1) * self.stride])
        for place in range(count):
            next_columns[place] = columns[order[place]]
        for word in range(self.words):
            target = cython.address(self.covers[((level + 1) * self.words + word) * self.stride])
            for place in range(count):
                target[place] = covers[word * self.stride + order[place]]
        return branches

    def _choose(
        self, level: int, place: int, first: int, count: int, budget: int, spare: int, met_row: int
    ) -> int:
        for word in range(self.words):
            cover = self.covers[(level * self.words + word) * self.stride + place]
            self.needy[level * WORDS + word] = self.needy[(level - 1) * WORDS + word] & ~cover
        self.needy[level * WORDS + (met_row >> 6)] &= ~bit(met_row)
        v = self.vertex_of_column[self.columns[level * self.stride + place]]
        self.chosen[self.chosen_count], self.is_chosen[v] = v, True
        self.chosen_count += 1
        verdict = self._search(level, first, count, budget - 1, spare)
        if verdict == REFUTED:
            self.chosen_count -= 1
            self.is_chosen[v] = False
        return verdict

    def _try_as_root(self, level: int, row: int, first: int, count: int, budget: int) -> int:
        """The last branch: the row's vertex has no parent, so it is the root."""
        root = self.vertex_of_row[row]
        if not self.state.may_root[root]:
            return REFUTED
        if self.is_chosen[root]:
            for word in range(self.words):
                self.needy[level * WORDS + word] = self.needy[(level - 1) * WORDS + word]
            self.needy[level * WORDS + (row >> 6)] &= ~bit(row)
            return self._search(level, first, count, budget, 0)
        columns = cython.address(self.columns[level * self.stride])
        for place in range(first, count):
            if columns[place] == self.column_of[root]:
                columns[place], columns[first] = columns[first], columns[place]
                for word in range(self.words):
                    covers = cython.address(self.covers[(level * self.words + word) * self.stride])
                    covers[place], covers[first] = covers[first], covers[place]
                return self._choose(level, first, first + 1, count, budget, 0, row)
        return REFUTED

    def _is_relaying(self) -> bool:
        self.nodes_left -= 10
        for root in range(self.state.n):
            if not (self.state.may_root[root] and self.is_chosen[root]):
                continue
            self.state.meter.spend(self.state.n + self.state.m // 4)
            for v in range(self.state.n):
                self.seen[v] = v == root
            self.queue[0], done, count = root, 0, 1
            while done < count:
                u = self.queue[done]
                done += 1
                if self.is_chosen[u]:
                    for arc in range(self.state.out_start[u], self.state.out_start[u + 1]):
                        w = self.state.out_heads[arc]
                        if not self.seen[w]:
                            self.seen[w], self.queue[count] = True, w
                            count += 1
            if count == self.state.n:
                return True
        return False
