"""Makes a plan of any set of relays, by a cheap path to each missed target, and prunes it."""

from collections.abc import Iterable

import cython
from cython.cimports.dmlst.engine.scenarios.network import FAR, NOBODY

from dmlst.engine.core.heap import Heap
from dmlst.engine.core.memory import Arena, Ints, Reals, Stack
from dmlst.engine.core.state import State
from dmlst.engine.parameters import as_struct
from dmlst.engine.scenarios.cut_finding import CutFinding
from dmlst.engine.scenarios.network import Hops
from dmlst.engine.trees.incumbent import Incumbent


class Repair:
    """Offers each plan to the incumbent. It changes which vertices the finder's pool has taken."""

    def __init__(self, top: State, finding: CutFinding, incumbent: Incumbent) -> None:
        self.top = top
        self.tuning = as_struct(top.parameters.repair)
        self.incumbent = incumbent
        self.finding = finding
        self.network, self.trial = self.finding.network, self.finding.trial
        self.pool, self.dice = self.finding.pool, self.finding.dice
        self.state = self.network.state
        n = self.network.n
        self.now, self.at_best = Hops(self.network, True), Hops(self.network, True)
        self.heap = Heap(n)
        self.stamp = 0
        self.arena = Arena()
        self.labelled = self.arena.longs(n)
        self.served_in = self.arena.longs(n + 1)  # the last turn of each failure, or of none
        self.hops_left, self.towards = self.arena.ints(n), self.arena.ints(n)  # to the target
        self.may_relay, self.is_relay = self.arena.ints(n), self.arena.ints(n)
        self.share = self.arena.reals(n)
        self.relays = Stack()
        self.price = self.arena.reals(n)

    def adopt(self, relays: Iterable[int]) -> None:
        """Starts from these, which may be far from a plan."""
        for v in range(self.network.n):
            self.share[v] = 0.0
        for relay in relays:
            self.share[relay] = 1.0
        with cython.nogil:
            self.round(self.share)

    def round(self, share: Reals) -> bool:
        """Starts from what an LP mostly takes. Tells whether the plan is the best yet."""
        cost_before = self.incumbent.cost
        for v in range(self.network.n):
            factor = 1 - self.tuning.pull * share[v] + self.tuning.noise * self.dice.fraction()
            self.price[v] = self.top.cost[v] * factor
            self.may_relay[v] = self.network.is_allowed[v]
            is_taken = share[v] > self.tuning.taken and self.may_relay[v]
            self.is_relay[v] = is_taken or self.top.is_internal[v]
        self._complete(self.is_relay)
        self._offer()  # pruning a large plan takes long, and may be stopped
        self._prune()
        self._offer()
        return self.incumbent.cost < cost_before

    def _offer(self) -> None:
        self.relays.size = cost = 0
        for v in range(self.network.n):
            if self.is_relay[v]:
                self.relays.push(v)
                cost += self.top.cost[v]
        if cost < self.incumbent.cost:
            self.incumbent.offer(self.relays.items, self.relays.size, cost)

    def _prune(self) -> None:
        """The dearest relays first. The pool spares most trials."""
        self.pool.take_only(self.is_relay)
        self.heap.size = 0
        for v in range(self.network.n):
            if self.is_relay[v] and not self.top.is_internal[v]:
                self.heap.push(v, self.price[v])
        work_limit = self.network.meter.work + self.tuning.pruning_work_per_arc * self.top.m
        while self.heap.size and self.network.meter.work < work_limit:
            v = self.heap.pop()
            if self.pool.can_spare(v):
                self.is_relay[v] = False
                if self.trial.is_plan(self.is_relay):
                    self.pool.flip(v)
                else:
                    self.is_relay[v] = True

    def _complete(self, is_relay: Ints) -> None:
        """Serves one start for each failure at a time, since that often serves the others too."""
        while self.trial.find_faults(is_relay, self.tuning.most_faults):
            self.stamp += 1
            faults, turn = self.trial.faults.items, self.stamp
            for i in range(0, self.trial.faults.size, 3):
                if self.served_in[faults[i + 1] + 1] != turn:
                    self.served_in[faults[i + 1] + 1] = turn
                    self._serve(is_relay, faults[i], faults[i + 1])

    def _serve(self, is_relay: Ints, start: int, failed: int) -> None:
        """The farthest targets come first, since their paths help the nearer ones."""
        if failed != NOBODY:
            is_relay[failed] = self.may_relay[failed] = False
        self.at_best.measure(start, self.may_relay)
        self.now.measure(start, is_relay)
        for i in range(self.at_best.seen.size - 1, 0, -1):
            v = self.at_best.seen.items[i]
            if self.network.is_target[v] and self.now.to[v] == FAR and v != failed:
                self._connect(is_relay, v)
        if failed != NOBODY:
            is_relay[failed] = self.may_relay[failed] = True

    def _connect(self, is_relay: Ints, target: int) -> None:
        """Dijkstra's search backwards, through the vertices that can be reached in time."""
        limit = self.network.limit
        self.stamp += 1
        self.heap.size = self.hops_left[target] = 0
        self.labelled[target], v, paid = self.stamp, target, 0.0
        while self.now.to[v] + self.hops_left[v] > limit:
            self.network.meter.spend(30 + 4 * self.state.in_degree(v))
            for u in self.state.in_tails[self.state.in_start[v] : self.state.in_start[v + 1]]:
                is_in_time = self.at_best.to[u] + self.hops_left[v] < limit
                if is_in_time and self.may_relay[u] and self.labelled[u] != self.stamp:
                    self.labelled[u], self.towards[u] = self.stamp, v
                    self.hops_left[u] = self.hops_left[v] + 1
                    self.heap.push(
                        u, -paid - self.tuning.hop_price - self.price[u] * (1 - is_relay[u])
                    )
            paid = -self.heap.keys[0]
            v = self.heap.pop()
        while v != target:
            if not is_relay[v]:
                is_relay[v] = True
                self.now.pass_on(v, is_relay)
            v = self.towards[v]
