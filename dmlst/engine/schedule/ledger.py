"""Where a run's time and work went, and what they gained."""

import threading
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from time import perf_counter
from typing import Any

from dmlst.engine.core.pacing import Meter
from dmlst.task import LedgerRow


class Ledger:
    """Any thread may book. The seconds of several threads add up."""

    def __init__(self) -> None:
        self.work = 0
        self.gainers: dict[str, None] = {}  # since someone last cleared it
        self._sums: defaultdict[str, list[Any]] = defaultdict(lambda: [0, 0, 0, 0])
        self._lock = threading.Lock()
        self._thread = threading.get_ident()
        self._unbooked_since = perf_counter()  # moves on by the seconds that this thread books

    @contextmanager
    def entry(self, name: str, meter: Meter, within: str | None = None) -> Iterator[None]:
        """Books the block, but for the items that the meter has set apart, such as the cuts.

        A block inside another entry names that, so that nothing counts twice.
        """
        if within is not None:
            self._set_apart(within, meter.take_items())
        began, work = perf_counter(), meter.work
        try:
            yield
        finally:
            if within is None:
                self.book(name, perf_counter() - began, meter.work - work)
            else:
                self._set_apart(within, [(name, perf_counter() - began, meter.work - work)])
            self._set_apart(name, meter.take_items())

    def book(
        self, name: str, seconds: float = 0, work: int = 0, bound_gain: int = 0, tree_gain: int = 0
    ) -> None:
        with self._lock:
            sums = self._sums[name]
            sums[:] = sums[0] + seconds, sums[1] + work, sums[2] + bound_gain, sums[3] + tree_gain
            self.work += work
            if bound_gain or tree_gain:
                self.gainers[name] = None
            if threading.get_ident() == self._thread:
                self._unbooked_since += seconds

    def merge(self, rows: list[LedgerRow], suffix: str) -> None:
        """Adds the rows of another machine, whose seconds are not this thread's."""
        for name, seconds, *rest in rows:
            self.book(name + suffix, seconds, *rest)  # type: ignore[arg-type]
            self._unbooked_since -= seconds

    def close(self) -> list[LedgerRow]:
        """Books what lay between the entries, and takes all rows."""
        self.book("scheduling", perf_counter() - self._unbooked_since)
        return self.take()

    def take(self) -> list[LedgerRow]:
        """The rows since the last call, the dearest first."""
        rows = [LedgerRow(name, *sums) for name, sums in self._sums.items()]
        self._sums.clear()
        return sorted(rows, key=lambda row: -row.seconds)

    def _set_apart(self, name: str, items: list[tuple[str, float, int]]) -> None:
        for item, seconds, work in items:
            self.book(item, seconds, work)
            self.book(name, -seconds, -work)
