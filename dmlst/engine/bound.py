"""The Lagrangian bound and reduced-cost fixing, in whole numbers, exactly as the checker has them."""

from dmlst.engine.memory import Arena, Stack
from dmlst.engine.relaxation import Relaxation
from dmlst.engine.state import State


class Bound:
    """All amounts are in units of 1 / `scale` relays."""

    def __init__(self, relaxation: Relaxation) -> None:
        n = relaxation.state.n
        self.arena = Arena()
        self.scale = 1 << 14 if n < 500 else 1 << 20  # short numbers make a small certificate
        self.total = self.best_root_gain = 0
        self.value = 0.0
        self.column_load = self.arena.longs(relaxation.root_base + n)
        self.load = self.arena.longs(n)
        self.root_gain = self.arena.longs(n)  # what the bound loses if this vertex is the root
        self.multipliers = Stack()  # pairs of a row and its multiplier

    def evaluate(self, relaxation: Relaxation, state: State) -> None:
        column_load, start = self.column_load, relaxation.lp.start
        for column in relaxation.lp.columns[: relaxation.lp.column_count]:
            column_load[column] = 0
        self.total = self.multipliers.size = 0
        for i in range(relaxation.active_count):
            multiplier = int(relaxation.lp.u[i] * self.scale + 0.5)
            if multiplier > 0:
                self.total += multiplier
                self.multipliers.push(relaxation.active[i])
                self.multipliers.push(multiplier)
                for column in relaxation.lp.entries.items[start[i] : start[i + 1]]:
                    column_load[column] += multiplier
        for v in range(state.n):
            self.load[v] = 0
        for column in relaxation.lp.columns[: relaxation.lp.first_root_column]:
            owner = relaxation.owner[column]
            self.load[owner] = max(self.load[owner], column_load[column])
        self.best_root_gain = -self.scale * 2**30
        for v in range(state.n):
            self.total -= self._excess(state, v)
            if state.may_root[v]:
                root_load = column_load[relaxation.root_base + v] if state.root_count > 1 else 0
                self.root_gain[v] = root_load - self.scale - self._excess(state, v)
                self.best_root_gain = max(self.best_root_gain, self.root_gain[v])
        self.value = (self.total - self.best_root_gain) / (1.0 * self.scale)
        state.meter.spend(relaxation.lp.entries.size + 4 * state.n)

    def relays(self) -> int:
        """The bound, rounded up."""
        return (max(self.total - self.best_root_gain, 0) + self.scale - 1) // self.scale

    def log(self, relaxation: Relaxation, state: State) -> None:
        if state.log.enabled:
            for i in range(0, self.multipliers.size, 2):
                relaxation.rows.log_once(self.multipliers.items[i], state.log)
            state.log.bound(self.scale, self.multipliers)

    def fix(self, relaxation: Relaxation, state: State, goal: int) -> bool:
        """Rules out each choice that would lift the bound to the goal; tells if there was one."""
        before = state.trail.size
        allowed = (goal - 1) * self.scale
        slack = allowed - (self.total - self.best_root_gain)
        for v in range(state.n):
            if state.may_root[v] and self.total - self.root_gain[v] > allowed:
                state.strike_root(v)
            if state.is_free[v] and self.load[v] - self.scale > slack:
                state.make_internal(v)
            elif state.is_free[v] and self.scale - self.load[v] > slack and not state.may_root[v]:
                state.make_leaf(v)
        if state.trail.size == before:
            return False
        self.log(relaxation, state)
        state.settle_root()
        return True

    def _excess(self, state: State, v: int) -> int:
        if state.is_internal[v]:
            return self.load[v] - self.scale
        return max(self.load[v] - self.scale, 0)
