"""Arc rows, for a vertex set W that must hold a relay, and what their separators share:

    root(W) + y(arcs into W) ≥ 1

They are the directed cuts of Wong's formulation for Steiner arborescences.
"""

from cython.cimports.dmlst.engine.bounds.rows import ARC_ROW

from dmlst.engine.bounds.arc_lp import ArcLp
from dmlst.engine.cuts.separation import Separator


class ArcCuts(Separator):
    """Builds a set around a target vertex. The subclass chooses how it grows."""

    def __init__(self, lp: ArcLp) -> None:
        Separator.__init__(self, lp)
        n = self.state.n
        self.lp = lp
        self.neighbour_count = 0
        self.neighbours = self.arena.ints(n)  # the tails of the arcs that enter the set
        self.counted = self.arena.longs(n)
        self.arcs_in = self.arena.ints(n)
        self.flow_in = self.arena.reals(n)
        self.fingerprints = self.arena.longs(4 * n)

    def add_first_rows(self) -> None:
        for w in range(self.state.n):
            if self.begin_target(w) and self.lp.has_room():
                self.collect_entries()
                self.lp.add_row(self)

    def begin_round(self) -> None:
        for i in range(4 * self.state.n):
            self.fingerprints[i] = 0

    def begin_target(self, w: int) -> bool:
        """Starts the least set that w shows to hold a relay, unless another target implies it."""
        if self.lp.is_reached[w] or self.lp.is_source(w) or not self.state.is_needed(w):
            return False
        if self.state.internal_into[w] and not self.state.is_internal[w]:
            return False
        self.begin_set(ARC_ROW, w, 1)
        self.take_in(w)
        if not self.state.is_internal[w]:
            for u in self.state.in_tails[self.state.in_start[w] : self.state.in_start[w + 1]]:
                if not self.state.is_leaf[u]:
                    self.take_in(u)
        return True

    def count_entering(self, arc: int) -> None:
        tail = self.state.in_tails[arc]
        if self.counted[tail] != self.stamp:
            self.counted[tail], self.arcs_in[tail], self.flow_in[tail] = self.stamp, 0, 0.0
            self.neighbours[self.neighbour_count] = tail
            self.neighbour_count += 1
        self.arcs_in[tail] += 1
        self.flow_in[tail] += self.lp.y[arc]

    def collect_entries(self) -> float:
        """Lists the row's entries, and returns by how much the LP violates it."""
        start, tails, is_leaf = self.state.in_start, self.state.in_tails, self.state.is_leaf
        lacking = 1.0
        self.entries.size = 0
        for v in self.members[: self.member_count]:
            lacking -= self.lp.root_share[v]
            if is_leaf[v]:
                continue
            self.state.meter.work += 2 * (start[v + 1] - start[v])
            for arc in range(start[v], start[v + 1]):
                if self.inside[tails[arc]] != self.stamp and not is_leaf[tails[arc]]:
                    self.entries.push(arc)
                    lacking -= self.lp.y[arc]
        return lacking

    def add_row_once(self) -> None:
        """Adds the row, unless this round had the same arcs, as far as a small hash table knows."""
        fingerprint = 1
        for arc in self.entries.items[: self.entries.size]:
            fingerprint += (arc % 65521 + 1) * (arc % 8191 + 1) * (arc % 3 + 1)
        place = fingerprint % (4 * self.state.n)
        if self.fingerprints[place] != fingerprint:
            self.fingerprints[place] = fingerprint
            self.lp.add_row(self)
