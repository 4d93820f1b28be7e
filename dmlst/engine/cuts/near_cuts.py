"""Finds violated arc rows by growing each vertex's least set, greedily, by a few vertices.

The row of a set W is root(W) + y(arcs into W) ≥ 1.
"""

from dmlst.engine.bounds.arc_lp import ArcLp
from dmlst.engine.cuts.arc_cuts import ArcCuts
from dmlst.engine.parameters import as_struct


class NearCuts(ArcCuts):
    def __init__(self, lp: ArcLp) -> None:
        ArcCuts.__init__(self, lp)
        self.tuning = as_struct(lp.state.parameters.near_cuts)

    def grow_sets(self, only_from_relays: bool, most_flow: float) -> None:
        """Adds the rows that less than `most_flow` enters."""
        self.begin_round()
        for w in range(self.state.n):
            if only_from_relays and not self.state.is_internal[w]:
                continue
            if self.lp.has_room() and self.begin_target(w) and self._grow(w) < most_flow:
                self.collect_entries()
                self.add_row_once()

    def _grow(self, w: int) -> float:
        """Leaves the set of the least flow in, of those on the way, and returns that flow."""
        self.neighbour_count, flow = 0, 0.0
        for v in self.members[: self.member_count]:
            flow += self._count_flow_into(v)
        least_flow, best_count, is_relay = flow, self.member_count, self.state.is_internal[w]
        least_gain = self.tuning.least_gain_from_relay if is_relay else self.tuning.least_gain
        for _ in range(self.tuning.most_steps_from_relay if is_relay else self.tuning.most_steps):
            v = self._best_neighbour(least_gain)
            if v < 0:
                break
            self.take_in(v)
            flow += self._count_flow_into(v) - self.flow_in[v]
            if flow < least_flow - self.tuning.least_gain:
                least_flow, best_count = flow, self.member_count
        for v in self.members[best_count : self.member_count]:
            self.inside[v] = 0
        self.member_count = best_count
        return least_flow

    def _best_neighbour(self, least_gain: float) -> int:
        """The one that sends the set the most flow beyond what it draws from outside, or -1."""
        best = -1
        self.state.meter.spend(6 * self.neighbour_count)
        for v in self.neighbours[: self.neighbour_count]:
            if self.flow_in[v] > least_gain and self.inside[v] != self.stamp:
                gain = self.flow_in[v] - self.lp.flow_into(v, self.inside, self.stamp)
                if gain > least_gain and not self.lp.is_source(v):
                    best, least_gain = v, gain
        return best

    def _count_flow_into(self, v: int) -> float:
        flow, y = self.lp.root_share[v], self.lp.y
        self.state.meter.work += 20
        for arc in self.lp.columns[self.lp.first_column[v] : self.lp.first_column[v + 1]]:
            if y[arc] and self.inside[self.state.in_tails[arc]] != self.stamp:
                self.count_entering(arc)
                flow += y[arc]
        return flow
