"""A vertex that lies on every path to a needed one is internal (the paper's R5)."""

from dmlst.engine.core.memory import Arena
from dmlst.engine.core.state import State


class Dominators:
    """Lengauer and Tarjan's algorithm. Vertex n stands above all the possible roots."""

    def __init__(self, n: int) -> None:
        self.arena = Arena()
        self.count = 0
        self.parent = self.arena.ints(n + 1)  # the immediate dominator
        self.order = self.arena.ints(n + 1)  # the vertices in depth-first order
        self.number = self.arena.ints(n + 1)
        self.search_parent = self.arena.ints(n + 1)
        self.cursor = self.arena.ints(n + 1)
        self.semi = self.arena.ints(n + 1)
        self.link = self.arena.ints(n + 1)
        self.lowest = self.arena.ints(n + 1)
        self.bucket = self.arena.ints(n + 1)
        self.next_in_bucket = self.arena.ints(n + 1)
        self.path = self.arena.ints(n + 1)

    def fix(self, state: State) -> bool:
        """Makes the dominators of needed vertices internal; tells whether that changed anything."""
        before = state.internal_count
        if self.compute(state):
            for i in range(self.count - 1, 0, -1):  # each comes before its own dominators
                v = self.order[i]
                if self.parent[v] < state.n and state.is_needed(v):
                    state.make_internal(self.parent[v])
        if state.internal_count > before:
            state.log.dominators(self.parent, state.n)
        return state.internal_count > before

    def compute(self, state: State) -> bool:
        """Fills `parent`, unless a vertex that is needed or may relay cannot be reached."""
        top = state.n
        for v in range(top + 1):
            self.number[v] = self.link[v] = self.bucket[v] = -1
            self.lowest[v] = v
        self.order[0], self.number[top], self.semi[top], self.count = top, 0, 0, 1
        for v in range(top):
            if state.may_root[v] and self.number[v] < 0:
                self._number_from(state, v)
        for v in range(top):
            if self.number[v] < 0:
                if state.is_target[v] or not state.is_leaf[v]:
                    return False
                self.parent[v] = top
        for i in range(self.count - 1, 0, -1):
            w = self.order[i]
            state.meter.spend(10 + 2 * state.in_degree(w))
            semi = 0 if state.may_root[w] else i
            for u in state.in_tails[state.in_start[w] : state.in_start[w + 1]]:
                if semi and not state.is_leaf[u]:
                    semi = min(semi, self.semi[self._lowest_above(u)])
            self.semi[w] = semi
            self.next_in_bucket[w] = self.bucket[self.order[semi]]
            self.bucket[self.order[semi]] = w
            above = self.link[w] = self.search_parent[w]
            while self.bucket[above] >= 0:
                waiting = self.bucket[above]
                self.bucket[above] = self.next_in_bucket[waiting]
                lowest = self._lowest_above(waiting)
                self.parent[waiting] = lowest if self.semi[lowest] < self.semi[waiting] else above
        for w in self.order[1 : self.count]:
            if self.parent[w] != self.order[self.semi[w]]:
                self.parent[w] = self.parent[self.parent[w]]
        return True

    def _number_from(self, state: State, root: int) -> None:
        self._enter(state, root, state.n)
        v = root
        while v != state.n:
            if self.cursor[v] == state.out_start[v + 1]:
                v = self.search_parent[v]
                continue
            w = state.out_heads[self.cursor[v]]
            self.cursor[v] += 1
            if self.number[w] < 0:
                self._enter(state, w, v)
                v = w

    def _enter(self, state: State, v: int, parent: int) -> None:
        state.meter.spend(10 + 2 * state.out_degree(v))
        self.number[v] = self.semi[v] = self.count
        self.order[self.count] = v
        self.count += 1
        self.search_parent[v] = parent
        self.cursor[v] = state.out_start[v + state.is_leaf[v]]  # a leaf's arcs are skipped

    def _lowest_above(self, v: int) -> int:
        """The vertex of least semidominator on the linked path above v, which is compressed."""
        length, u = 0, v
        while self.link[u] >= 0 and self.link[self.link[u]] >= 0:
            self.path[length] = u
            length += 1
            u = self.link[u]
        for i in range(length - 1, -1, -1):
            u = self.path[i]
            above = self.link[u]
            if self.semi[self.lowest[above]] < self.semi[self.lowest[u]]:
                self.lowest[u] = self.lowest[above]
            self.link[u] = self.link[above]
        return self.lowest[v]
