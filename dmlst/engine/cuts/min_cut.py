"""Minimum cuts under the LP's arc values, for one target set after another.

Fluid is drawn into each target along breadth-first paths, and stays there for the next one. A
vertex that has gathered a whole unit lies behind no small cut, so it becomes a *source* like the
root, as in the algorithm of Hao and Orlin. A search that has seen `reach` vertices takes its
frontier for sources, for a while. That may hide a large cut, but bounds the work.
"""

from dmlst.engine.bounds.arc_lp import ArcLp
from dmlst.engine.core.memory import Arena, Stack
from dmlst.engine.core.state import State
from dmlst.engine.cuts.arc_cuts import ArcCuts
from dmlst.engine.parameters import as_struct

WHOLE = 1 << 20  # one unit of flow; finer rounds less, and leaves less room for sums


class MinCut:
    """The residual graph of the arcs with y > 0. Vertex n stands for the reached relays."""

    def __init__(self, state: State) -> None:
        n, m = state.n, state.m
        self.tuning = as_struct(state.parameters.min_cut)
        self.arena = Arena()
        self.start = self.arena.ints(n + 2)
        self.end = self.arena.ints(n + 1)
        self.other = self.arena.ints(2 * m)
        self.twin = self.arena.ints(2 * m)
        self.room = self.arena.ints(2 * m)  # how much can be drawn from the other end
        self.fluid = self.arena.ints(n + 1)
        self.is_source = self.arena.ints(n + 1)
        self.via = self.arena.ints(n + 1)
        self.mean = self.arena.floats(m)
        self.capacity = self.arena.floats(m)
        self.pulls = Stack()  # pairs of an edge, or of -1 - a vertex, and what was drawn there

    def build(self, lp: ArcLp) -> None:
        n, y, columns = lp.state.n, self.capacity, lp.columns
        memory, smoothing = self.tuning.memory, self.tuning.smoothing
        for arc in columns[: lp.solver.first_root_column]:
            if not self.mean[arc]:
                self.mean[arc] = lp.y[arc]
            self.mean[arc] = memory * self.mean[arc] + (1 - memory) * lp.y[arc]
            y[arc] = smoothing * self.mean[arc] + (1 - smoothing) * lp.y[arc]
        for v in range(n + 1):
            self.end[v] = 0
        for arc in columns[: lp.solver.first_root_column]:
            if y[arc] > self.tuning.negligible:
                self.end[lp.owner[arc]] += 1
                self.end[self._tail(lp, arc)] += 1
        for v in range(n + 1):
            self.start[v + 1] = self.start[v] + self.end[v]
            self.end[v] = self.start[v]
        for arc in columns[: lp.solver.first_root_column]:
            if y[arc] > self.tuning.negligible:
                tail, head = self._tail(lp, arc), lp.owner[arc]
                at_tail, at_head = self.end[tail], self.end[head]
                self.end[tail] += 1
                self.end[head] += 1
                self.other[at_tail], self.other[at_head] = head, tail
                self.twin[at_tail], self.twin[at_head] = at_head, at_tail
                self.room[at_tail], self.room[at_head] = 0, int(min(y[arc], 1.0) * WHOLE)
        self.is_source[n] = True
        for v in range(n):
            self.fluid[v] = int(min(lp.root_share[v], 1.0) * WHOLE)
            self.is_source[v] = False
        self.pulls.size, self.has_false_sources = 0, False
        lp.state.meter.spend(8 * lp.solver.column_count + 4 * n)

    def gather(self, sink: ArcCuts, enough: float, reach: int) -> bool:
        """Draws fluid into the set. If it is not enough, the set is grown to the cut that binds."""
        targets, missing = sink.member_count, int(enough * WHOLE)
        for v in sink.members[:targets]:
            if self.is_source[v]:
                return True
            missing -= self.fluid[v]
            self.via[v] = -1
        while missing > 0:
            drawn = self._search(sink, targets, missing, reach)
            if not drawn:
                break
            missing -= drawn
        for v in sink.members[:targets]:
            if self.fluid[v] > self.tuning.nearly_whole * WHOLE:
                self.is_source[v] = True
        return missing <= 0

    def _search(self, sink: ArcCuts, targets: int, missing: int, reach: int) -> int:
        """Draws what one breadth-first search finds, and leaves what it saw in the sink's set."""
        members, inside, room, other = sink.members, sink.inside, self.room, self.other
        stamp = sink.stamp = sink.stamp + 1
        for v in members[:targets]:
            inside[v] = stamp
        drawn, done, count, work = 0, 0, targets, 0
        while done < count < targets + reach and drawn < missing:
            v = members[done]
            done += 1
            work += 4 + self.end[v] - self.start[v]
            for edge in range(self.start[v], self.end[v]):
                u = other[edge]
                if not room[edge] or inside[u] == stamp:
                    continue
                self.via[u] = edge
                if self.is_source[u]:
                    drawn += self._pull(u, WHOLE)
                    continue
                inside[u], members[count] = stamp, u
                count += 1
                if self.fluid[u]:
                    amount = self._pull(u, self.fluid[u])
                    self._add_fluid(u, -amount)
                    drawn += amount
        for u in members[done:count]:
            if drawn < missing:
                drawn += self._pull(u, missing - drawn)
                self.has_false_sources = True
        sink.state.meter.spend(6 * work)
        sink.member_count = count
        return drawn

    def _add_fluid(self, v: int, amount: int) -> None:
        self.fluid[v] += amount
        self.pulls.push(-1 - v)
        self.pulls.push(-amount)

    def _tail(self, lp: ArcLp, arc: int) -> int:
        tail = lp.state.in_tails[arc]
        return lp.state.n if lp.is_source(tail) else tail

    def _pull(self, origin: int, amount: int) -> int:
        """Moves up to that much from the origin to the target, and tells how much."""
        v = origin
        while amount and self.via[v] >= 0:
            amount = min(amount, self.room[self.via[v]])
            v = self.other[self.twin[self.via[v]]]
        v = origin
        while amount and self.via[v] >= 0:
            edge = self.via[v]
            self.room[edge] -= amount
            self.room[self.twin[edge]] += amount
            self.pulls.push(edge)
            self.pulls.push(amount)
            v = self.other[self.twin[edge]]
        if amount:
            self._add_fluid(v, amount)
        return amount

    def undo_pulls(self) -> None:
        self.has_false_sources = False
        while self.pulls.size:
            amount = self.pulls.pop()
            edge = self.pulls.pop()
            if edge < 0:
                self.fluid[-1 - edge] += amount
            else:
                self.room[edge] += amount
                self.room[self.twin[edge]] -= amount
