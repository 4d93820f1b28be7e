"""Vertex rows: the root is in S, or some vertex of S's border is internal."""

from cython.cimports.dmlst.engine.bounds.rows import VERTEX_ROW

from dmlst.engine.bounds.row_lp import RowLp
from dmlst.engine.cuts.separation import Separator
from dmlst.engine.parameters import as_struct


class VertexCuts(Separator):
    """Finds sets that the vertices with a large share do not connect to the root."""

    def __init__(self, row_lp: RowLp) -> None:
        Separator.__init__(self, row_lp)
        self.tuning = as_struct(self.state.parameters.vertex_cuts)
        self.on_border = self.arena.longs(self.state.n)
        self.is_done = self.arena.ints(self.state.n)
        self.queue = self.arena.ints(self.state.n)

    def add_first_rows(self) -> None:
        for v in range(self.state.n):
            if not self.state.is_needed(v):
                continue
            self.begin_set(VERTEX_ROW, -1, 1)
            self.take_in(v)
            for u in self.state.in_tails[self.state.in_start[v] : self.state.in_start[v + 1]]:
                if not self.state.is_leaf[u]:
                    self.entries.push(u)
            self.row_lp.add_row(self)
        self.row_lp.permanent_count = self.row_lp.rows.count

    def separate(self) -> int:
        return self._separate_at(self.tuning.light) + self._separate_at(self.tuning.heavy)

    def _separate_at(self, threshold: float) -> int:
        self._mark_served(threshold)
        before = self.row_lp.active_count
        for v in range(self.state.n):
            if self.is_done[v] or self.row_lp.share[v] < threshold:
                continue
            if self._close_backwards(v, threshold) and self.row_lp.has_room():
                self._shrink_border()
                if self._coverage() < self.tuning.violated and self._put_witness_first():
                    self.row_lp.add_row(self)
        return self.row_lp.active_count - before

    def _mark_served(self, threshold: float) -> None:
        """Marks what the likely roots reach through the vertices above the threshold."""
        done = count = 0
        for v in range(self.state.n):
            self.is_done[v] = self.row_lp.root_share[v] >= 0.5
            self.queue[count] = v
            count += self.is_done[v]
        while done < count:
            u = self.queue[done]
            done += 1
            for w in self.state.out_heads[self.state.out_start[u] : self.state.out_start[u + 1]]:
                if not self.is_done[w] and self.row_lp.share[w] >= threshold:
                    self.is_done[w], self.queue[count] = True, w
                    count += 1
        self.state.meter.spend(3 * self.state.n + self.state.m // 2)

    def _close_backwards(self, target: int, threshold: float) -> bool:
        """Takes the target and its ancestors above the threshold, unless they are too many."""
        self.begin_set(VERTEX_ROW, -1, 1)
        self.take_in(target)
        done = 0
        while done < self.member_count <= self.tuning.largest_set:
            w = self.members[done]
            done += 1
            self.is_done[w] = True
            self.state.meter.spend(2 * self.state.in_degree(w))
            for u in self.state.in_tails[self.state.in_start[w] : self.state.in_start[w + 1]]:
                if self.state.is_leaf[u] or self.stamp in (self.inside[u], self.on_border[u]):
                    continue
                if self.row_lp.share[u] >= threshold:
                    self.take_in(u)
                else:
                    self.on_border[u] = self.stamp
                    self.entries.push(u)
        return 1 < done == self.member_count

    def _shrink_border(self) -> None:
        """Moves into the set each border vertex that nothing beyond the border enters."""
        kept = 0
        for v in self.entries.items[: self.entries.size]:
            is_entered = False
            for u in self.state.in_tails[self.state.in_start[v] : self.state.in_start[v + 1]]:
                is_near = self.stamp in (self.inside[u], self.on_border[u])
                if not is_near and not self.state.is_leaf[u]:
                    is_entered = True
                    break
            if is_entered:
                self.entries.items[kept] = v
                kept += 1
            else:
                self.take_in(v)
        self.entries.size = kept

    def _put_witness_first(self) -> bool:
        """The row holds only if the root must reach a member."""
        for i in range(self.member_count):
            if self.state.is_needed(self.members[i]):
                self.members[0], self.members[i] = self.members[i], self.members[0]
                return True
        return False

    def _coverage(self) -> float:
        total = 0.0
        for v in self.members[: self.member_count]:
            total += self.row_lp.root_share[v]
        for v in self.entries.items[: self.entries.size]:
            total += self.row_lp.share[v]
        return total
