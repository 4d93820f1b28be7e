"""Arc rows: the root is in W, or some relay of W has its parent outside W."""

from dmlst.engine.dominators import Dominators
from dmlst.engine.min_cut import MinCut
from dmlst.engine.row_lp import RowLp
from dmlst.engine.separation import Separator

VIOLATED = 0.95
FREE_WIDENING = 0.001
WORK_PER_ARC = 2000  # limits one round on a large graph; the next goes on from there


class ArcCuts(Separator):
    """Finds for each vertex the nearest cut through which too little of the LP's flow comes."""

    def __init__(self, row_lp: RowLp) -> None:
        Separator.__init__(self, row_lp)
        n = self.state.n
        self.min_cut = MinCut(n, self.state.m)
        self.next_target = self.neighbour_count = 0
        self.neighbours = self.arena.ints(n)  # the tails of the arcs that enter the set
        self.counted = self.arena.longs(n)
        self.arcs_in = self.arena.ints(n)
        self.flow_in = self.arena.reals(n)
        self.fingerprints = self.arena.longs(4 * n)
        self.order = self.arena.ints(n)  # depth first, so that each target is near the last
        search = Dominators(n)
        search.compute(self.state)
        for i in range(n):
            self.order[i] = search.order[i + 1]

    def add_first_rows(self) -> None:
        for w in self.order[: self.state.n]:
            if self._begin_target(w) and self.row_lp.has_room():
                self._collect_entries()
                self.row_lp.add_row(w, self.members, self.member_count, self.entries)

    def separate(self) -> int:
        self.min_cut.build(self.row_lp, self.state)
        for i in range(4 * self.state.n):
            self.fingerprints[i] = 0
        before = self.row_lp.active_count
        work_limit = self.state.meter.work + WORK_PER_ARC * self.state.m
        for _ in range(self.state.n):
            w = self.order[self.next_target]
            self.next_target = (self.next_target + 1) % self.state.n
            if not self.row_lp.has_room() or self.state.meter.work > work_limit:
                break
            if not self._begin_target(w) or self.min_cut.gather(self, VIOLATED):
                continue
            if self.inside[self.state.n] != self.stamp:  # rounding may let the root slip in
                self._widen()
                if self._collect_entries() < (1 + VIOLATED) / 2 and self._is_new():
                    self.row_lp.add_row(w, self.members, self.member_count, self.entries)
        return self.row_lp.active_count - before

    def _begin_target(self, w: int) -> bool:
        """Starts the least set that w shows to hold a relay, unless another target implies it."""
        if self.state.is_reached[w] or (
            self.state.internal_into[w] and not self.state.is_internal[w]
        ):
            return False
        self.begin_set()
        self.take_in(w)
        if not self.state.is_internal[w]:
            for u in self.state.in_tails[self.state.in_start[w] : self.state.in_start[w + 1]]:
                if not self.state.is_leaf[u]:
                    self.take_in(u)
        return True

    def _widen(self) -> None:
        """Takes in the neighbours that shorten the row without adding flow to it."""
        self.neighbour_count = counted = 0
        while counted < self.member_count:
            while counted < self.member_count:
                self._count_arcs_into(self.members[counted])
                counted += 1
            self.state.meter.spend(self.neighbour_count * (4 + self.state.m // self.state.n))
            for v in self.neighbours[: self.neighbour_count]:
                if self.inside[v] != self.stamp and self._shortens(v):
                    self.take_in(v)

    def _count_arcs_into(self, v: int) -> None:
        for arc in range(self.state.in_start[v], self.state.in_start[v + 1]):
            tail = self.state.in_tails[arc]
            if self.row_lp.is_live[arc] and self.inside[tail] != self.stamp:
                if self.counted[tail] != self.stamp:
                    self.counted[tail], self.arcs_in[tail], self.flow_in[tail] = self.stamp, 0, 0.0
                    self.neighbours[self.neighbour_count] = tail
                    self.neighbour_count += 1
                self.arcs_in[tail] += 1
                self.flow_in[tail] += self.row_lp.solver.y[arc]

    def _shortens(self, v: int) -> bool:
        if self.state.is_reached[v] and self.state.is_internal[v]:
            return False
        arcs, flow = 0, self.row_lp.root_share[v]
        for arc in range(self.state.in_start[v], self.state.in_start[v + 1]):
            if self.row_lp.is_live[arc] and self.inside[self.state.in_tails[arc]] != self.stamp:
                arcs += 1
                flow += self.row_lp.solver.y[arc]
        return arcs < self.arcs_in[v] and flow <= self.flow_in[v] + FREE_WIDENING

    def _collect_entries(self) -> float:
        """Lists the arcs that enter the set, and returns the row's value in the LP."""
        value = 0.0
        self.entries.size = 0
        for v in self.members[: self.member_count]:
            value += self.row_lp.root_share[v]
            if self.state.is_leaf[v]:
                continue
            self.state.meter.work += 2 * (self.state.in_start[v + 1] - self.state.in_start[v])
            for arc in range(self.state.in_start[v], self.state.in_start[v + 1]):
                tail = self.state.in_tails[arc]
                if self.inside[tail] != self.stamp and not self.state.is_leaf[tail]:
                    self.entries.push(arc)
                    value += self.row_lp.solver.y[arc]
        return value

    def _is_new(self) -> bool:
        """Whether this round has not seen the same arcs, as far as a small hash table knows."""
        fingerprint = 1
        for arc in self.entries.items[: self.entries.size]:
            fingerprint += (arc + 1) * 40503 % 65521 * (arc % 8191 + 1)
        place = fingerprint % (4 * self.state.n)
        is_new = self.fingerprints[place] != fingerprint
        self.fingerprints[place] = fingerprint
        return is_new
