"""The Lagrangian bound and reduced-cost fixing, in whole numbers, just as the checker has them.

    cost ≥ total - Σ excess(v) - the largest, over possible roots r, of root gain(r)

docs/certificate-format.md derives it. The subclass fills in `total` and the loads.
"""

from dmlst.engine.core.memory import Arena
from dmlst.engine.core.state import State


def choose_scale(n: int, typical_cost: float) -> int:
    """Short multipliers make a small certificate, but rounding them must lose far less than 1."""
    grain = 1 << 14 if n < 500 else 1 << 20
    fine_enough = max(int(grain / typical_cost), 1 << 10)
    return min(fine_enough, max(1, int(2**30 / typical_cost)))  # keeps all sums within 63 bits


class Bound:
    """Amounts are in units of 1 / `scale` of a cost of 1."""

    def __init__(self, state: State) -> None:
        self.state = state
        self.scale = choose_scale(state.n, state.typical_cost())
        self.total = self.best_root_gain = 0
        self.value = 0.0
        self.arena = Arena()
        self.load = self.arena.longs(state.n)
        self.root_load = self.arena.longs(state.n)

    def conclude(self) -> None:
        """Takes the excess off `total`, once the loads are in."""
        self.best_root_gain = self._root_gain(self.state.first_root())
        for v in range(self.state.n):
            self.total -= self._excess(v)
            if self.state.may_root[v]:
                self.best_root_gain = max(self.best_root_gain, self._root_gain(v))
        self.value = (self.total - self.best_root_gain) / (1.0 * self.scale)

    def least_cost(self) -> int:
        """The bound, rounded up."""
        return (max(self.total - self.best_root_gain, 0) + self.scale - 1) // self.scale

    def fix(self, goal: int) -> bool:
        """Rules out each choice that would lift the bound to the goal; tells if there was one."""
        before = self.state.trail.size
        allowed = (goal - 1) * self.scale
        slack = allowed - (self.total - self.best_root_gain)
        for v in range(self.state.n):
            if self.state.may_root[v] and self.total - self._root_gain(v) > allowed:
                self.state.strike_root(v)
            if not self.state.is_free[v]:
                continue
            if self._surplus(v) > slack:
                self.state.make_internal(v)
            elif -self._surplus(v) > slack and not self.state.may_root[v]:
                self.state.make_leaf(v)
        return self.state.trail.size != before

    def _surplus(self, v: int) -> int:
        return self.load[v] - self.state.cost[v] * self.scale

    def _excess(self, v: int) -> int:
        return self._surplus(v) if self.state.is_internal[v] else max(self._surplus(v), 0)

    def _root_gain(self, v: int) -> int:
        return self.root_load[v] - self.state.cost[v] * self.scale - self._excess(v)
