"""Finds a minimal cut between a start and a target: one that needs each of its vertices.

Each of those lies on a path, within the hop limit, that avoids the others. So if the cut has two,
the target is still due after any one of them fails, and a plan that survives holds two of them.
"""

from cython.cimports.dmlst.engine.reductions.dominance import has_arc
from cython.cimports.dmlst.engine.scenarios.network import FAR, NOBODY

from dmlst.engine.core.heap import Heap
from dmlst.engine.core.memory import Arena, Ints, Reals, Stack
from dmlst.engine.core.pacing import Dice
from dmlst.engine.parameters import as_struct
from dmlst.engine.scenarios.network import Hops, Network


class MinimalCuts:
    """A search that succeeds leaves its `cut`, `demand`, `start` and `target` here."""

    def __init__(self, network: Network, dice: Dice) -> None:
        self.network = network
        self.state = self.network.state
        self.tuning = as_struct(self.network.state.parameters.minimal_cuts)
        self.dice = dice
        self.forth, self.back = Hops(network, True), Hops(network, False)
        self.heap = Heap(self.network.n)
        self.cut = Stack()
        self.start = self.target = self.demand = 0
        self.arena = Arena()
        self.is_open = self.arena.ints(self.network.n)
        self.room = self.arena.reals(self.network.n)

    def next_to(self, target: int) -> bool:
        """The target's in-neighbours, unless all starts are among those."""
        is_allowed = self.network.is_allowed
        for start in self.network.starts[: self.network.start_count]:
            if start == target or has_arc(self.state, start, target):
                continue
            self.start, self.target = start, target
            if self.network.survive:  # only then does it matter that the cut is minimal
                for v in range(self.network.n):
                    self.is_open[v] = False
                self.back.measure(target, self.is_open)
                self._thin(self.room)
                return True
            self.cut.size, self.demand = 0, 1
            for u in self.state.in_tails[
                self.state.in_start[target] : self.state.in_start[target + 1]
            ]:
                if is_allowed[u]:
                    self.cut.push(u)
            return True
        return False

    def missed_by(self, is_relay: Ints, start: int, failed: int, target: int, share: Reals) -> None:
        """A cut that shows why the relays have that fault."""
        self.start, self.target = start, target
        for v in range(self.network.n):
            self.is_open[v] = is_relay[v]
        if failed != NOBODY:
            self.is_open[failed] = False
        self.back.measure(target, self.is_open)
        self._thin(share)

    def lightest(self, share: Reals, start: int, target: int) -> bool:
        """Sends flow along short paths, as far as the shares let it. What then binds is a cut."""
        self.start, self.target = start, target
        for v in range(self.network.n):
            self.room[v] = share[v]
            self.is_open[v] = share[v] > self.tuning.negligible
        flow, wanted = 0.0, 1 + self.network.survive - self.tuning.nearly
        for _ in range(self.tuning.most_paths):
            self.back.measure(target, self.is_open, start)
            if self.back.to[start] < FAR:
                flow += self._send_flow()
                if flow > wanted:
                    return False
                continue
            self._thin(share)
            if self.cut.size != 1 or share[self.cut.items[0]] < 1 - self.tuning.nearly:
                return True
            self.room[self.cut.items[0]] += 1  # the only way must not hide the cuts around it
            for v in range(self.network.n):
                self.is_open[v] = self.room[v] > self.tuning.negligible
        return False

    def _send_flow(self) -> float:
        amount, v = 2.0, self.back.via[self.start]
        while v != self.target:
            amount, v = min(amount, self.room[v]), self.back.via[v]
        v = self.back.via[self.start]
        while v != self.target:
            self.room[v] -= amount
            self.is_open[v], v = self.room[v] > self.tuning.negligible, self.back.via[v]
        return amount

    def _thin(self, share: Reals) -> None:
        """Of the closed vertices that `back` has met, opens all that it can, the heaviest first."""
        is_open, is_allowed = self.is_open, self.network.is_allowed
        self.heap.size = self.cut.size = 0
        for v in self.back.seen.items[1 : self.back.seen.size]:
            if is_allowed[v] and not is_open[v]:
                self.heap.push(v, share[v] + self.tuning.negligible * self.dice.fraction())
        for v in range(self.network.n):
            is_open[v] = is_allowed[v]
        for v in self.heap.items[: self.heap.size]:
            is_open[v] = False
        self.network.meter.work += 2 * self.network.n + 30 * self.heap.size
        self.forth.measure(self.start, is_open)
        while self.heap.size:
            v = self.heap.pop()
            if self.forth.to[v] + self.back.to[v] <= self.network.limit:
                self.cut.push(v)
            else:
                is_open[v] = True
                self.forth.pass_on(v, is_open)
                self.back.pass_on(v, is_open)
        self.demand = 2 if self.network.survive and self.cut.size > 1 else 1

    def add_paths(self, numbers: Stack) -> None:
        """For a certificate: a path through each of the first two vertices of the cut."""
        for v in range(self.network.n):
            self.is_open[v] = self.network.is_allowed[v]
        for v in self.cut.items[: self.cut.size]:
            self.is_open[v] = False
        is_made_up = self.start == self.network.n - 1
        for way in self.cut.items[:2]:
            self.is_open[way] = True
            self.back.measure(self.target, self.is_open, self.start)
            self.is_open[way] = False
            v = self.back.via[self.start] if is_made_up else self.start
            numbers.push(self.back.to[v] + 1)
            numbers.push(v)
            while v != self.target:
                v = self.back.via[v]
                numbers.push(v)
