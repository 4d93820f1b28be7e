"""Effort is counted and chance is seeded, never timed, so that runs repeat."""

from collections.abc import Callable

from cython.cimports.cpython.time import perf_counter
from cython.cimports.dmlst.engine.core.bits import clear_upper_halves

MULTIPLIER = 6364136223846793005
# The items that the ledger shows apart from the activity that they serve.
UNLISTED, VERTEX_CUTS, PARENT_ROWS, NEAR_CUTS, FAR_CUTS, ONCE_ROWS, HALF_CUTS, ENUMERATED = range(8)
MINIMAL_CUTS, POOLED_CUTS = range(8, 10)
ITEMS = (
    *("", "vertex cuts", "parent rows", "near cuts", "far cuts", "once rows", "zero-half cuts"),
    *("enumeration", "minimal cuts", "pooled cuts"),
)


class Meter:
    """Counts one thread's work, in array entries touched, and calls `tick` now and then.

    An exception from `tick` unwinds the compiled code: that is how a search is stopped.
    """

    def __init__(self, tick: Callable[[], None], work_between_ticks: int) -> None:
        self.work = 0
        self.next_tick = self.work_between_ticks = work_between_ticks
        self.tick = tick
        self.lap_work, self.lap_time = 0, 0.0
        self.item_work, self.item_seconds = [0] * 16, [0.0] * 16

    def spend(self, amount: int) -> None:
        self.work += amount
        if self.work >= self.next_tick:
            self._tick()

    def lap(self, item: int) -> int:
        """Books all since the last lap to the item, and returns its work."""
        now, work = perf_counter(), self.work - self.lap_work
        self.item_work[item] += work
        self.item_seconds[item] += now - self.lap_time
        self.lap_work, self.lap_time = self.work, now
        return work

    def take_items(self) -> list[tuple[str, float, int]]:
        """The name, seconds and work of each item that has had work since the last call."""
        items = []
        for item in range(UNLISTED + 1, len(ITEMS)):
            if self.item_work[item]:
                items.append((ITEMS[item], self.item_seconds[item], self.item_work[item]))
                self.item_work[item], self.item_seconds[item] = 0, 0.0
        return items

    def _tick(self) -> None:
        self.next_tick = self.work + self.work_between_ticks
        self.tick()
        # Compressing a proof leaves the vector registers in use, which slows the LP's sweeps.
        clear_upper_halves()


class Backoff:
    """Tries an optional step the more rarely, the less often it pays."""

    def __init__(self, longest_rest: int) -> None:
        self.longest_rest = longest_rest
        self.rest = 0
        self.wait = 0

    def is_due(self) -> bool:
        self.wait -= 1
        return self.wait < 0

    def record(self, paid: bool) -> None:
        self.rest = self.rest // 2 if paid else min(self.rest + 1, self.longest_rest)
        self.wait = self.rest // 2


class Dice:
    """A linear congruential generator, of 64 bits."""

    def __init__(self, seed: int) -> None:
        self.seed = seed

    def below(self, limit: int) -> int:
        self.seed = self.seed * MULTIPLIER + 1
        return (self.seed >> 32) * limit >> 32

    def fraction(self) -> float:
        return self.below(1_000_000) / 1e6
