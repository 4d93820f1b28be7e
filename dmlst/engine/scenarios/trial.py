"""Tries a set of relays in every scenario, 64 at a time: each has one bit of a word."""

from collections.abc import Iterable

from cython.cimports.dmlst.engine.core.bits import NO_BITS, bit, lowest_bit
from cython.cimports.dmlst.engine.scenarios.network import NOBODY

from dmlst.engine.core.memory import Arena, Ints, Stack
from dmlst.engine.core.pacing import Dice
from dmlst.engine.core.state import State
from dmlst.engine.scenarios.network import Network

BATCH = 64


class Trial:
    """A *fault* is a start, a failed relay or NOBODY, and a target that is due but not reached."""

    def __init__(self, network: Network, dice: Dice) -> None:
        self.network = network
        self.dice = dice
        n = self.network.n
        self.faults, self.failing = Stack(), Stack()
        self.size = 0  # of the batch
        self.arena = Arena()
        self.start_of, self.failed_of = self.arena.ints(BATCH), self.arena.ints(BATCH)
        self.missed_from = self.arena.ints(n)  # the start of a target's last fault
        self.frontier, self.coming = self.arena.ints(n + 1), self.arena.ints(n + 1)
        self.heard, self.due = self.arena.words(n), self.arena.words(n)
        self.news, self.later_news = self.arena.words(n), self.arena.words(n)
        self.uses_hub = self.network.limit >= n and self.network.start_count > BATCH
        self.is_served = self.arena.words(n)  # for a start, a bit for each of the next failures

    def is_plan(self, is_relay: Ints) -> bool:
        return not self.find_faults(is_relay, 1)

    def find_faults(self, is_relay: Ints, most: int) -> int:
        """Lists some in `faults`, if there are any, and counts them. Stops once it has so many."""
        starts, start_count = self.network.starts, self.network.start_count
        self.faults.size = self.size = 0
        for v in range(self.network.n):
            self.missed_from[v] = NOBODY
        self._list_failing(is_relay)
        first = self.dice.below(start_count)
        for place in range(self.failing.size):
            failed = self.failing.items[place]
            if self.uses_hub and place % BATCH == 0:
                self._serve_through_hub(is_relay, place)
            for i in range(start_count):
                start = starts[(first + i) % start_count]
                self.start_of[self.size], self.failed_of[self.size] = start, failed
                self.size += start != failed and not self.is_served[start] & bit(place)
                if self.size == BATCH:
                    before = self.faults.size
                    self._try_batch(is_relay)
                    if self.faults.size >= 3 * most:
                        return self.faults.size // 3
                    if self.uses_hub and self.faults.size > before:
                        break  # the other starts would mostly show the same
        if self.size:
            self._try_batch(is_relay)
        return self.faults.size // 3

    def _list_failing(self, is_relay: Ints) -> None:
        self.failing.size = 0
        self.failing.push(NOBODY)
        if self.network.survive:
            first = self.dice.below(self.network.n)
            for i in range(self.network.n):
                v = (first + i) % self.network.n
                if is_relay[v] and self.network.is_allowed[v]:
                    self.failing.push(v)

    def _serve_through_hub(self, is_relay: Ints, first: int) -> None:
        """Without a hop limit, a start needs no trial if it reaches a relay that reaches all."""
        if self.size:
            self._try_batch(is_relay)
        hub, served = self.network.n - 2, NO_BITS
        while hub >= 0 and not is_relay[hub]:
            hub -= 1
        if hub >= 0:
            for failed in self.failing.items[first : min(first + BATCH, self.failing.size)]:
                self.start_of[self.size], self.failed_of[self.size] = hub, failed
                served |= bit(self.size) * (failed != hub)
                self.size += 1
            self._broadcast(is_relay, self.heard, True)
            for v in range(self.network.n):
                if self.network.is_target[v]:
                    served &= self.heard[v]
            self._broadcast(is_relay, self.heard, False)
        for v in range(self.network.n):
            self.is_served[v] = served & self.heard[v]
        self.size = 0

    def _try_batch(self, is_relay: Ints) -> None:
        """Notes at most one fault for each target: that of a scenario drawn by chance."""
        self._broadcast(is_relay, self.heard, True)
        everything = ~NO_BITS >> (BATCH - self.size)
        has_failure, knows_due = self.failed_of[self.size - 1] != NOBODY, False
        for target in range(self.network.n):
            missed = everything & ~self.heard[target]
            if not missed or not self.network.is_target[target]:
                continue
            if has_failure:
                if not knows_due:
                    self._broadcast(self.network.is_allowed, self.due, True)
                    knows_due = True
                missed &= self.due[target]
            if missed:
                turn = self.dice.below(self.size)
                lowest = turn + lowest_bit(missed >> turn) if missed >> turn else lowest_bit(missed)
                if self.missed_from[target] != self.start_of[lowest]:
                    self.missed_from[target] = self.start_of[lowest]
                    self.faults.push(self.start_of[lowest])
                    self.faults.push(self.failed_of[lowest])
                    self.faults.push(target)
        self.size = 0

    def _broadcast(self, is_relay: Ints, heard: Ints, is_forwards: bool) -> None:
        """A failed vertex counts as having heard, so that it is not due and passes nothing on."""
        start, heads = self.network.state.out_start, self.network.state.out_heads
        if not is_forwards:
            start, heads = self.network.state.in_start, self.network.state.in_tails
        frontier, coming, later_news = self.frontier, self.coming, self.later_news
        for v in range(self.network.n):
            heard[v] = later_news[v] = 0
        count, work = 0, 3 * self.network.n
        for i in range(self.size):
            sender = self.start_of[i]
            coming[count] = sender
            count += not later_news[sender]
            later_news[sender] |= bit(i)
            heard[sender] |= bit(i)
            if self.failed_of[i] != NOBODY:
                heard[self.failed_of[i]] |= bit(i)
        for _ in range(self.network.limit):
            frontier, coming, size, count = coming, frontier, count, 0
            for u in frontier[:size]:
                self.news[u], later_news[u] = later_news[u], 0
            for u in frontier[:size]:
                news = self.news[u]
                work += 10 + 2 * (start[u + 1] - start[u])
                for w in heads[start[u] : start[u + 1]]:
                    new = news & ~heard[w]
                    heard[w] |= news
                    if is_relay[w] and new:
                        coming[count] = w
                        count += not later_news[w]
                        later_news[w] |= new
            if not count:
                break
        self.network.meter.spend(work)


def first_fault(state: State, relays: Iterable[int]) -> tuple[int, int] | None:
    """A start and a target that it misses, if the relays are no plan."""
    trial, arena = Trial(Network(state, state.meter), state.new_dice(1)), Arena()
    is_relay = arena.ints(state.n)
    for relay in relays:
        is_relay[relay] = True
    return None if trial.is_plan(is_relay) else (trial.faults.items[0], trial.faults.items[2])
