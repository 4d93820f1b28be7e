"""The time limit and Ctrl-C, which every phase of a solve heeds."""

import _signal as signal  # type: ignore[import-not-found]  # `signal` takes 5 µs a call for enums
import math
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager


class Clock:
    def __init__(self, time_limit: float | None = None) -> None:
        self._started = time.monotonic()
        self._time_limit = math.inf if time_limit is None else float(time_limit)
        self.interrupted = False
        self.mishap: str | None = None  # why the time was ended early
        self.warnings: list[str] = []

    def end(self, mishap: str) -> None:
        """Stops the search as a time limit does, so that the best answer so far is not lost."""
        self._time_limit, self.mishap = 0.0, self.mishap or mishap

    def warn(self, warning: str) -> None:
        """Tells the user at once, since the run may last for hours, and again in its notes."""
        import logging  # slow to import

        self.warnings.append(warning)
        logging.getLogger("dmlst").warning("dmlst: %s", warning)

    @property
    def notes(self) -> list[str]:
        return [*filter(None, [self.mishap]), *self.warnings]

    def seconds(self) -> float:
        return time.monotonic() - self._started

    def seconds_left(self) -> float:
        return 0.0 if self.interrupted else max(0.0, self._time_limit - self.seconds())

    def should_stop(self) -> bool:
        return self.seconds_left() == 0

    @contextmanager
    def paused(self) -> Iterator[None]:
        """The time in this block does not count."""
        began = time.monotonic()
        try:
            yield
        finally:
            self._started += time.monotonic() - began

    @contextmanager
    def stopped_by_ctrl_c(self) -> Iterator[None]:
        """The first Ctrl-C in this block ends the time; a second one raises as usual."""
        is_main = threading.current_thread() is threading.main_thread()
        if not is_main or signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
            yield
            return

        def interrupt(*_: object) -> None:
            self.interrupted = True
            signal.signal(signal.SIGINT, signal.default_int_handler)

        signal.signal(signal.SIGINT, interrupt)
        try:
            yield
        finally:
            signal.signal(signal.SIGINT, signal.default_int_handler)
