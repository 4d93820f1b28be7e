"""Finds for each vertex the nearest arc row through which too little of the LP's flow comes.

The row is root(W) + y(arcs into W) ≥ 1, and the set W is one side of a minimum cut.
"""

from dmlst.engine.bounds.arc_lp import ArcLp
from dmlst.engine.core.memory import Stack
from dmlst.engine.cuts.arc_cuts import ArcCuts
from dmlst.engine.cuts.min_cut import MinCut
from dmlst.engine.parameters import as_struct


class FarCuts(ArcCuts):
    def __init__(self, lp: ArcLp) -> None:
        ArcCuts.__init__(self, lp)
        self.tuning = as_struct(lp.state.parameters.far_cuts)
        self.min_cut = MinCut(self.state)
        self.dice = self.state.new_dice(1)
        self.effort, self.round = self.tuning.least_effort, 0
        self.listed = self.arena.ints(self.state.n)  # these three hold the number of a round
        self.explored = self.arena.ints(self.state.n)
        self.in_cut = self.arena.ints(self.state.n)
        self.order, self.waiting = Stack(), Stack()

    def separate(self) -> int:
        self.round += 1
        self.min_cut.build(self.lp)
        self.begin_round()
        self._order_targets()
        before, in_batch = self.lp.active_count, 0
        due = self.state.meter.work + self.effort * self.state.n // 4
        for w in self.order.items[: self.order.size]:
            due += self.effort
            if not self.lp.has_room() or self.in_cut[w] == self.round or not self.begin_target(w):
                continue
            in_batch += 1
            if self.min_cut.has_false_sources and in_batch > self.tuning.batch:
                self.min_cut.undo_pulls()
                in_batch = 0
            bonus = max(due - self.state.meter.work, 0) // self.tuning.work_per_reach
            reach = min(self.tuning.shortest_reach + bonus, self.state.n)
            if not self.min_cut.gather(self, 1 - self.tuning.least_violation, reach):
                self._add_if_violated()
        found = self.lp.active_count - before
        if found * self.tuning.vertices_per_row < self.state.n:
            self.effort = min(2 * self.effort, self.tuning.most_effort)
        return found

    def _order_targets(self) -> None:
        """Lists each vertex after those that the LP feeds it from, so that sources are near."""
        n, first = self.state.n, self.dice.below(self.state.n)
        self.order.size = 0
        for step in range(n):
            self.waiting.push((first + step) % n)
            while self.waiting.size:
                u = self.waiting.pop()
                if u < 0:
                    self._list_with_children(-1 - u)
                elif self.explored[u] != self.round:
                    self.explored[u] = self.round
                    self.waiting.push(-1 - u)
                    for i in range(self.lp.first_column[u], self.lp.first_column[u + 1]):
                        if self.lp.solver.y[i] > self.tuning.feeding:
                            self.waiting.push(self.state.in_tails[self.lp.columns[i]])
        self.state.meter.spend(40 * n + 2 * self.state.m)

    def _list_with_children(self, u: int) -> None:
        self._list(u)
        if self.lp.share[u] > self.tuning.relaying:
            for w in self.state.out_heads[self.state.out_start[u] : self.state.out_start[u + 1]]:
                self._list(w)

    def _list(self, w: int) -> None:
        if self.listed[w] != self.round:
            self.listed[w] = self.round
            self.order.push(w)

    def _add_if_violated(self) -> None:
        for v in self.members[: self.member_count]:
            if self.member_count > self.tuning.large_set:
                self.in_cut[v] = self.round
                self.min_cut.is_source[v] = self.lp.share[v] > self.tuning.sure
        self._widen()
        if self.collect_entries() > self.tuning.least_violation / 2:
            self.add_row_once()

    def _widen(self) -> None:
        """Takes in the neighbours that shorten the row without adding flow to it."""
        self.neighbour_count = counted = 0
        while counted < self.member_count:
            while counted < self.member_count:
                self._count_arcs_into(self.members[counted])
                counted += 1
            self.state.meter.spend(self.neighbour_count * (4 + self.state.m // self.state.n))
            for v in self.neighbours[: self.neighbour_count]:
                if self.inside[v] != self.stamp and not self.lp.is_source(v) and self._shortens(v):
                    self.take_in(v)

    def _count_arcs_into(self, v: int) -> None:
        for arc in range(self.state.in_start[v], self.state.in_start[v + 1]):
            if self.lp.is_live[arc] and self.inside[self.state.in_tails[arc]] != self.stamp:
                self.count_entering(arc)

    def _shortens(self, v: int) -> bool:
        arcs, flow = 0, self.lp.root_share[v]
        for arc in range(self.state.in_start[v], self.state.in_start[v + 1]):
            if self.lp.is_live[arc] and self.inside[self.state.in_tails[arc]] != self.stamp:
                arcs += 1
                flow += self.lp.y[arc]
        return arcs < self.arcs_in[v] and flow <= self.flow_in[v] + self.tuning.free_widening
