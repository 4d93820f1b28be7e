"""Narrows a free root down to few vertices, without losing any relaying set.

Any relay that reaches the root through relays can be the root instead. The steps REROOT and
LIFT_ROOTS of a certificate follow from that.
"""

from cython.cimports.dmlst.engine.reductions.dominance import has_arc

from dmlst.engine.core.memory import Arena, Stack
from dmlst.engine.core.state import State

UNSEEN = -1


class Rerooting:
    def __init__(self, state: State) -> None:
        self.state = state
        self.arena = Arena()
        self.parent = self.arena.ints(state.n)
        self.tails, self.origins, self.order, self.pairs = Stack(), Stack(), Stack(), Stack()

    def narrow(self, thorough: bool) -> None:
        if self.state.any_relay_may_root:
            self._move_to_best_pivot()
        else:
            if thorough:
                self._list_one_way_tails()
                self._move_to_best_pivot()
            if self.state.internal_count:
                self._lift()

    def move_to(self, pivot: int) -> None:
        """The roots become the pivot, its in-neighbours unless it is a sure relay, and `tails`."""
        self.state.log.reroot(pivot)
        for v in range(self.state.n):
            self.state.strike_root(v)
        self.state.allow_root(pivot)
        if not self.state.is_internal[pivot]:
            for arc in range(self.state.in_start[pivot], self.state.in_start[pivot + 1]):
                self.state.allow_root(self.state.in_tails[arc])
        for v in self.tails.items[: self.tails.size]:
            self.state.allow_root(v)
        self.state.settle_root()

    def _move_to_best_pivot(self) -> None:
        pivot, fewest = -1, self.state.root_count - self.tails.size
        for v in range(self.state.n):
            choices = self.state.free_into[v] + self.state.internal_into[v] + self.state.is_free[v]
            if self.state.is_internal[v]:
                choices = 1
            if choices < fewest and self.state.is_needed(v):
                pivot, fewest = v, choices
        if pivot >= 0:
            self.move_to(pivot)

    def _list_one_way_tails(self) -> None:
        self.state.meter.spend(8 * self.state.m)
        self.tails.size = 0
        for v in range(self.state.n):
            if self.state.is_leaf[v]:
                continue
            for w in self.state.out_heads[self.state.out_start[v] : self.state.out_start[v + 1]]:
                if not self.state.is_leaf[w] and not has_arc(self.state, w, v):
                    self.tails.push(v)
                    break

    def _lift(self) -> None:
        """Moves each root up a forest of sure relays, whose tops no other sure relay reaches."""
        self.state.meter.spend(6 * self.state.n + 2 * self.state.m)
        self._forget()
        self.origins.size = 0
        for wanted in range(1, -1, -1):  # a top that is a root already stays one
            for v in range(self.state.n):
                is_next = self.state.is_internal[v] and self.state.may_root[v] == wanted
                if is_next and self.parent[v] == UNSEEN:
                    self.origins.push(v)
                    self._spread(v)
        self._forget()
        while self.origins.size:  # no origin reaches a later one
            v = self.origins.pop()
            if self.parent[v] == UNSEEN:
                self._spread(v)
        self.pairs.size = 0
        while self.order.size:
            v = self.order.pop()
            if self.state.may_root[v] and self.parent[v] != v:
                self.pairs.push(v)
                self.pairs.push(self.parent[v])
                self.state.strike_root(v)
                self.state.allow_root(self.parent[v])
        if self.pairs.size:
            self.state.log.lift_roots(self.pairs)
            self.state.settle_root()

    def _forget(self) -> None:
        self.order.size = 0
        for v in range(self.state.n):
            self.parent[v] = UNSEEN

    def _spread(self, origin: int) -> None:
        done = self.order.size
        self.parent[origin] = origin
        self.order.push(origin)
        while done < self.order.size:
            u = self.order.items[done]
            done += 1
            if not self.state.is_internal[u]:
                continue
            for w in self.state.out_heads[self.state.out_start[u] : self.state.out_start[u + 1]]:
                if self.parent[w] == UNSEEN:
                    self.parent[w] = u
                    self.order.push(w)
