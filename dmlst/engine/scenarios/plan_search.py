"""Swap local search for a plan, with weights that grow on the cuts that it leaves unmet.

It holds relays that cost less than the best plan. Whenever they meet all cuts of its pool, they
are tried in every scenario, and either become the best plan or teach it more cuts.
"""

import cython

from dmlst.engine.bounds.row_lp import RowLp
from dmlst.engine.core.memory import Arena, Ints, Stack
from dmlst.engine.core.pacing import Meter
from dmlst.engine.core.state import State
from dmlst.engine.parameters import as_struct
from dmlst.engine.scenarios.cut_finding import CutFinding
from dmlst.engine.trees.incumbent import Incumbent


class PlanSearch:
    """A relay's `loss` is the weight of the cuts that cannot spare it."""

    def __init__(self, state: State, incumbent: Incumbent, meter: Meter, stream: int) -> None:
        self.state = state
        self.tuning = as_struct(state.parameters.plan_search)
        self.meter = meter
        self.incumbent = incumbent
        self.finding = CutFinding(state, meter, stream)
        self.pool, self.dice = self.finding.pool, self.finding.dice
        self.taken = Stack()
        self.step = self.cost = self.weighed_count = 0
        self.cost_to_beat = self.incumbent.cost + 1
        self.arena = Arena()
        self.place = self.arena.ints(state.n)  # in `taken`
        self.weight = self.arena.longs(self.pool.capacity)
        self.loss, self.gain = self.arena.longs(state.n), self.arena.longs(state.n)
        self.changed_at, self.resting_until = self.arena.longs(state.n), self.arena.longs(state.n)
        self.share = self.arena.reals(state.n)
        self._weigh_new_cuts()

    def follow(self, lp: RowLp) -> None:
        """New cuts will keep to the vertices that the LP takes least."""
        for v in range(self.state.n):
            self.share[v] = lp.share[v]

    def walk(self, work: int, goal: int) -> None:
        """Searches for about that much work, or until the incumbent is down to the goal."""
        amount, cost = cython.cast(cython.longlong, work), cython.cast(cython.longlong, goal)
        with cython.nogil:
            self._walk(amount, cost)

    def _walk(self, work: int, goal: int) -> None:
        work_limit = self.meter.work + work
        while self.meter.work < work_limit and self.incumbent.cost > goal:
            self.meter.spend(60)
            self.step += 1
            if self.incumbent.cost < self.cost_to_beat:
                self._adopt_incumbent()
            if self.pool.unmet_count:
                self._meet_one_cut()
            elif self.cost < self.cost_to_beat:
                self._try_as_plan()
            while self.cost >= self.cost_to_beat and self._give_up_cheapest():
                pass

    def _adopt_incumbent(self) -> None:
        relays = set(self.incumbent.relays)
        self.cost_to_beat = self.state.cost_of(relays)
        for v in range(self.state.n):
            if v in relays and not self.pool.is_taken[v]:
                self._take(v)
            elif self.pool.is_taken[v] and v not in relays:
                self._give_up(v)

    def _try_as_plan(self) -> None:
        if self.pool.make_room():
            self.weighed_count = 0
            for v in range(self.state.n):
                self.loss[v] = 0
            self._weigh_new_cuts()
        if self.finding.refutes(self.pool.is_taken, self.share):
            self._weigh_new_cuts()
        else:
            self.cost_to_beat = self.cost
            self.incumbent.offer(self.taken.items, self.taken.size, self.cost)

    def _weigh_new_cuts(self) -> None:
        for cut in range(self.weighed_count, self.pool.count):
            self.weight[cut] = 1
            if self.pool.lacking[cut] >= 0:
                self._charge(cut, 1)
        self.weighed_count = self.pool.count

    def _give_up_cheapest(self) -> bool:
        best, count = -1, min(self.taken.size, self.tuning.sample)
        first = self.dice.below(self.taken.size - count + 1)
        self.meter.work += 5 * count
        for v in self.taken.items[first : first + count]:
            if self.resting_until[v] > self.step or self.state.is_internal[v]:
                continue
            if best < 0 or self._is_preferred(v, best, self.loss, -1):
                best = v
        if best >= 0:
            self._give_up(best)
            self.resting_until[best] = self.step + 2 + self.dice.below(self.tuning.rest)
        return best >= 0

    def _meet_one_cut(self) -> None:
        """Takes the vertex of a random unmet cut that helps the most weight. Weights then grow."""
        members, gain = self.pool.members.items, self.gain
        chosen = self.pool.unmet[self.dice.below(self.pool.unmet_count)]
        for v in members[self.pool.first[chosen] : self.pool.first[chosen + 1]]:
            gain[v] = 0
        for cut in self.pool.unmet[: self.pool.unmet_count]:
            self.weight[cut] += 1
            self.meter.work += 8 + 2 * (self.pool.first[cut + 1] - self.pool.first[cut])
            for v in members[self.pool.first[cut] : self.pool.first[cut + 1]]:
                gain[v] += self.weight[cut]
                self.loss[v] += self.pool.is_taken[v]
        best = -1
        for v in members[self.pool.first[chosen] : self.pool.first[chosen + 1]]:
            if self.pool.is_taken[v] or self.state.is_leaf[v] or self.resting_until[v] > self.step:
                continue
            if best < 0 or self._is_preferred(v, best, gain, 1):
                best = v
        if best >= 0:
            self._take(best)
            self.resting_until[best] = self.step + 1 + self.dice.below(self.tuning.rest)

    def _is_preferred(self, v: int, rival: int, score: Ints, sign: int) -> bool:
        """By the score for its cost. A tie goes to the vertex that has been left alone longer."""
        cost = self.state.cost
        lead = sign * (1.0 * score[v] * cost[rival] - 1.0 * score[rival] * cost[v])
        return lead > 0 or (lead == 0 and self.changed_at[v] < self.changed_at[rival])

    def _give_up(self, v: int) -> None:
        column = cython.address(self.pool.columns.items[self.pool.column_start[v]])
        self.changed_at[v] = self.step
        self.pool.flip(v)
        last = self.taken.pop()
        self.taken.items[self.place[v]], self.place[last] = last, self.place[v]
        self.cost -= self.state.cost[v]
        for cut in column[: self.pool.column_size[v]]:
            if self.pool.lacking[cut] == 0:
                self._charge(cut, self.weight[cut])

    def _take(self, v: int) -> None:
        lacking = self.pool.lacking
        column = cython.address(self.pool.columns.items[self.pool.column_start[v]])
        self.changed_at[v] = self.step
        self.loss[v], self.place[v] = 0, self.taken.size
        for cut in column[: self.pool.column_size[v]]:
            if lacking[cut] > 0:
                self.loss[v] += self.weight[cut]
            elif lacking[cut] == 0:
                self._charge(cut, -self.weight[cut])
        self.pool.flip(v)
        self.taken.push(v)
        self.cost += self.state.cost[v]

    def _charge(self, cut: int, amount: int) -> None:
        """Adds to the loss of each relay in the cut."""
        if self.pool.demand[cut] - self.pool.lacking[cut] == 1:
            self.loss[self.pool.holders[cut]] += amount
        else:
            self.meter.work += self.pool.first[cut + 1] - self.pool.first[cut]
            for v in self.pool.members.items[self.pool.first[cut] : self.pool.first[cut + 1]]:
                self.loss[v] += amount * self.pool.is_taken[v]
