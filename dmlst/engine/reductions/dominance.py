"""A vertex may be a leaf if another, which is no dearer, can do all that it does."""

from cython.cimports.dmlst.engine.core.bits import NO_BITS, bit

from dmlst.engine.core.memory import Arena, Stack
from dmlst.engine.core.state import State


def needs_parent(state: State, v: int) -> bool:
    """Whether it can still matter who has an arc into v."""
    if state.is_leaf[v] and (state.internal_into[v] or not state.is_target[v]):
        return False
    return not state.is_reached[v]


def has_arc(state: State, tail: int, head: int) -> bool:
    low, high = state.out_start[tail], state.out_start[tail + 1]
    while low < high:
        middle = low + (high - low) // 2
        if state.out_heads[middle] < head:
            low = middle + 1
        else:
            high = middle
    return low < state.out_start[tail + 1] and state.out_heads[low] == head


class Dominance:
    def __init__(self, n: int, most_rivals: int) -> None:
        self.most_rivals = most_rivals
        self.arena = Arena()
        self.served = self.arena.ints(n)
        self.signature = self.arena.words(n)  # a vertex and its out-neighbours, modulo 64
        self.pairs = Stack()

    def fix(self, state: State) -> bool:
        """Makes leaves of the vertices that have a stand-in. `is_reached` must be up to date."""
        state.meter.spend(4 * state.n + 3 * state.m)
        for v in range(state.n):
            signature = bit(v)
            if not state.is_leaf[v]:
                for w in state.out_heads[state.out_start[v] : state.out_start[v + 1]]:
                    signature |= bit(w)
            self.signature[v] = signature
        self.pairs.size = 0
        for v in range(state.n):
            stand_in = self._stand_in_for(state, v) if state.is_free[v] else -1
            if stand_in >= 0:
                self.pairs.push(v)
                self.pairs.push(stand_in)
                state.make_leaf(v)
        if self.pairs.size:
            state.log.dominated(self.pairs)
            state.settle_root()
        return self.pairs.size > 0

    def _stand_in_for(self, state: State, v: int) -> int:
        """A vertex that can take v's place, v itself if none is needed, or -1."""
        count, scarcest, fewest = 0, -1, state.n
        wanted = NO_BITS
        for x in state.out_heads[state.out_start[v] : state.out_start[v + 1]]:
            if needs_parent(state, x):
                self.served[count] = x
                count += 1
                wanted |= bit(x)
                if state.free_into[x] + state.internal_into[x] < fewest:
                    scarcest, fewest = x, state.free_into[x] + state.internal_into[x]
        if not count:
            return -1 if state.may_root[v] else v
        if self._can_stand_in(state, scarcest, v, count):
            return scarcest
        first = state.in_start[scarcest]
        for w in state.in_tails[
            first : min(state.in_start[scarcest + 1], first + self.most_rivals)
        ]:
            if not wanted & ~self.signature[w] and self._can_stand_in(state, w, v, count):
                return w
        return -1

    def _can_stand_in(self, state: State, w: int, v: int, count: int) -> bool:
        if w == v or state.is_leaf[w]:
            return False
        if state.cost[w] > state.cost[v] and not state.is_internal[w]:
            return False
        if state.may_root[v] and not (state.may_root[w] and has_arc(state, w, v)):
            return False
        for x in self.served[:count]:
            state.meter.spend(8)
            if x != w and not has_arc(state, w, x):
                return False
        if not state.is_reached[w]:
            for parent in state.in_tails[state.in_start[v] : state.in_start[v + 1]]:
                if parent != w and not state.is_leaf[parent] and not has_arc(state, parent, w):
                    return False
        return True
