"""Swap local search, with weights that grow on the vertices left uncovered."""

import cython

from dmlst.engine.bounds.row_lp import RowLp
from dmlst.engine.core.memory import Arena
from dmlst.engine.core.pacing import Meter
from dmlst.engine.core.state import State
from dmlst.engine.parameters import as_struct
from dmlst.engine.trees.growth import Growth
from dmlst.engine.trees.incumbent import Incumbent


class LocalSearch:
    """Holds relays cheaper than its last relaying set, and swaps until all is covered again."""

    def __init__(self, state: State, incumbent: Incumbent, meter: Meter, stream: int) -> None:
        self.state = state
        self.tuning = as_struct(state.parameters.local_search)
        self.incumbent = incumbent
        self.dice = state.new_dice(stream)
        self.growth = Growth(state, incumbent, meter, self.dice)
        self.tree = self.growth.tree
        self.step = self.restart_at = self.cost_to_beat = 0
        self.patience = self.tuning.steps_per_relay
        self.arena = Arena()
        self.changed_at = self.arena.longs(state.n)
        self.resting_until = self.arena.longs(state.n)
        self.seen_at = self.arena.longs(state.n)
        self.queue, self.towards = self.arena.ints(state.n), self.arena.ints(state.n)
        self.share = self.arena.reals(state.n)
        self.root_share = self.arena.reals(state.n)

    def follow(self, lp: RowLp) -> None:
        """Starts afresh, now and at each restart, from the LP's estimate."""
        for v in range(self.state.n):
            self.share[v], self.root_share[v] = lp.share[v], lp.root_share[v]
        self.restart_at = 0

    def walk(self, work: int, goal: int) -> None:
        """Searches for about that much work, or until the incumbent is down to the goal."""
        amount, cost = cython.cast(cython.longlong, work), cython.cast(cython.longlong, goal)
        with cython.nogil:
            self._walk(amount, cost)

    def _walk(self, work: int, goal: int) -> None:
        work_limit = self.tree.meter.work + work
        while self.tree.meter.work < work_limit and self.incumbent.cost > goal:
            self.tree.meter.spend(60)
            self.step += 1
            if self.step > self.restart_at:
                self._restart()
            elif not self.tree.uncovered_count and self.tree.cost < self.cost_to_beat:
                self.cost_to_beat = self.tree.cost
                self.restart_at = self.step + self.patience * self.tree.size
                # Copying a large set at each of many quick gains would cost more than they do.
                if self.tree.cost < self.incumbent.cost - self.tree.size // 2000:
                    self.incumbent.offer(self.tree.members, self.tree.size, self.tree.cost)
            elif self.tree.cost < self.cost_to_beat or not self._remove_cheapest():
                self._shift_root()
                self._cover_one()
                if self.dice.fraction() < self.tuning.detour_chance:
                    self._open_detour()
                while self.tree.cost >= self.cost_to_beat and self._remove_cheapest():
                    pass
                self.tree.raise_weights()

    def _restart(self) -> None:
        self.growth.grow(self.share, self.root_share)
        self.cost_to_beat = self.tree.cost
        self.patience += self.patience // 4
        self.restart_at = self.step + self.patience * self.tree.size

    def _remove_cheapest(self) -> bool:
        members, changed_at = self.tree.members, self.changed_at
        for _ in range(2 * self.tuning.tries):
            best, count = -1, min(self.tree.size, self.tuning.sample)
            first = self.dice.below(self.tree.size - count + 1)
            self.tree.meter.work += 5 * count
            for v in members[first : first + count]:
                if self.resting_until[v] > self.step or self.state.is_internal[v]:
                    continue
                if best < 0 or self._is_preferred(v, best, -self._lead(v, best)):
                    best = v
            if best < 0:
                return False
            if self.tree.try_to_remove(best):
                changed_at[best] = self.step
                self.resting_until[best] = self.step + 2 + self.dice.below(2)
                return True
            rest = self.dice.below(self.tuning.rest + self.tree.size // 50)
            self.resting_until[best] = self.step + 1 + rest
        return False

    def _cover_one(self) -> None:
        """Adds the best parent of a random uncovered vertex."""
        if not self.tree.uncovered_count:
            return
        best = -1
        w = self.tree.uncovered[self.dice.below(self.tree.uncovered_count)]
        for u in self.state.in_tails[self.state.in_start[w] : self.state.in_start[w + 1]]:
            if self.state.is_leaf[u] or not self.tree.cover[u] or self.resting_until[u] > self.step:
                continue
            if best < 0 or self._is_preferred(u, best, self._lead(u, best)):
                best = u
        if best >= 0:
            self._add(best)
        elif self.state.has_optional:
            self._connect(w)

    def _add(self, v: int) -> None:
        self.tree.add(v)
        self.changed_at[v] = self.step
        self.resting_until[v] = self.step + 1 + self.dice.below(2)

    def _connect(self, w: int) -> None:
        """Adds a shortest path to w. No weight would draw the tree over optional vertices."""
        queue, towards, seen_at = self.queue, self.towards, self.seen_at
        queue[0], seen_at[w], done, count = w, self.step, 0, 1
        while done < count and not self.tree.cover[queue[done]]:
            v = queue[done]
            done += 1
            degree = self.state.in_degree(v)
            turn = self.dice.below(degree)
            self.tree.meter.work += 10 + 4 * degree
            for i in range(degree):
                u = self.state.in_tails[self.state.in_start[v] + (turn + i) % degree]
                is_ready = not self.state.is_leaf[u] and self.resting_until[u] <= self.step
                if is_ready and seen_at[u] != self.step:
                    seen_at[u], towards[u], queue[count] = self.step, v, u
                    count += 1
        v = queue[done] if done < count else w
        while v != w:
            self._add(v)
            v = towards[v]

    def _lead(self, v: int, rival: int) -> float:
        """Positive if v covers more weight for its cost than the rival."""
        score, cost = self.tree.score, self.state.cost
        return 1.0 * score[v] * cost[rival] - 1.0 * score[rival] * cost[v]

    def _is_preferred(self, v: int, rival: int, lead: float) -> bool:
        """A tie goes to the vertex that has been left alone for longer."""
        return lead > 0 or (lead == 0 and self.changed_at[v] < self.changed_at[rival])

    def _open_detour(self) -> None:
        """Adds a vertex beside two relays: the cycle that it closes lets one of the trunk go."""
        for _ in range(self.tuning.tries):
            v = self.dice.below(self.state.n)
            if self.tree.place[v] < 0 and self.tree.cover[v] > 1 and not self.state.is_leaf[v]:
                self.tree.add(v)
                self.changed_at[v] = self.step
                self.resting_until[v] = self.step
                break

    def _shift_root(self) -> None:
        """Lets the root wander against the arcs of the relays."""
        first, end = self.state.in_start[self.tree.root], self.state.in_start[self.tree.root + 1]
        if first < end:
            v = self.state.in_tails[first + self.dice.below(end - first)]
            is_useful = self.tree.place[v] >= 0 or not self.tree.cover[v]
            if is_useful and self.tree.may_root(v) and not self.state.is_leaf[v]:
                self.tree.move_root_up(v)
