"""Where a run's time and work went, and what they gained."""

from collections import defaultdict, deque
from collections.abc import Iterable
from threading import Lock, get_ident
from time import perf_counter
from typing import Any

from dmlst.engine.core.pacing import Meter
from dmlst.task import LedgerRow

MOST_UNSUMMED = 1000  # entries: memory, against summing them more often


class Ledger:
    """Any thread may book, and their seconds add up. Booking is quick, as turns may be short."""

    def __init__(self) -> None:
        self.work = 0  # of all entries; threads may miss some
        self.gainers: dict[str, None] = {}  # since someone last cleared it
        self._entries: deque[tuple[str, float, int, Iterable[Any], int | None]] = deque()
        self._sums: defaultdict[str, list[Any]] = defaultdict(lambda: [0.0, 0, 0, 0])
        self._lock = Lock()
        self._thread = get_ident()
        self._unbooked_since = perf_counter()  # moves on by the seconds that this thread books

    def book(self, name: str, seconds: float, work: int, meter: Meter | None = None) -> None:
        """The items that the meter has set apart, such as the cuts, get rows of their own."""
        self._entries.append(
            (name, seconds, work, meter.take_items() if meter else (), get_ident())
        )
        self.work += work
        if len(self._entries) > MOST_UNSUMMED:
            self._sum_up()

    def gain(self, name: str, bound_gain: int = 0, tree_gain: int = 0) -> None:
        if bound_gain or tree_gain:
            with self._lock:
                self._sums[name][2] += bound_gain
                self._sums[name][3] += tree_gain
                self.gainers[name] = None

    def merge(self, rows: list[LedgerRow], suffix: str) -> None:
        """Adds the rows of another machine."""
        for row in rows:
            self._entries.append((row.activity + suffix, row.seconds, row.work, (), None))
            self.gain(row.activity + suffix, int(row.bound_gain), int(row.tree_gain))

    def close(self) -> list[LedgerRow]:
        """Books what lay between the entries, and takes all rows."""
        self._sum_up()
        self.book("scheduling", perf_counter() - self._unbooked_since, 0)
        return self.take()

    def take(self) -> list[LedgerRow]:
        """The rows since the last call, the dearest first."""
        self._sum_up()
        rows = sorted(self._sums.items(), key=lambda row: -row[1][0])
        self._sums.clear()
        return [LedgerRow(name, *sums) for name, sums in rows]

    def _sum_up(self) -> None:
        with self._lock:
            while self._entries:
                name, seconds, work, items, thread = self._entries.popleft()
                if thread == self._thread:
                    self._unbooked_since += seconds
                for item, item_seconds, item_work in items:
                    seconds, work = seconds - item_seconds, work - item_work
                    self._sums[item][0] += item_seconds
                    self._sums[item][1] += item_work
                self._sums[name][0] += seconds
                self._sums[name][1] += work


class Entry:
    """Books a block. One inside another entry names that, so that nothing counts twice."""

    def __init__(self, ledger: Ledger, name: str, meter: Meter, within: str | None) -> None:
        self._ledger, self._name, self._meter, self._within = ledger, name, meter, within

    def __enter__(self) -> None:
        if self._within is not None:
            self._ledger.book(self._within, 0, 0, self._meter)
        self._began, self._work = perf_counter(), self._meter.work

    def __exit__(self, *_: object) -> None:
        seconds, work = perf_counter() - self._began, self._meter.work - self._work
        self._ledger.book(self._name, seconds, work, self._meter)
        if self._within is not None:
            self._ledger.book(self._within, -seconds, -work)
