"""Applies a function to a stream of items in several processes, and keeps their order."""

import queue
import threading
import time
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from typing import Any, Generic, NamedTuple, TypeVar

from dmlst.runtime.processes import Account, Send, running

Item = TypeVar("Item")
Value = TypeVar("Value")

# A batch has a process to itself. A longer one pays less for that, and shares the work less evenly.
SECONDS_A_BATCH, LARGEST_BATCH = 0.5, 2048
BATCHES_AHEAD = 8  # for each worker: more rides out a slower item, and holds more in memory
POLL_SECONDS = 0.1


class Died(NamedTuple):
    """Stands for the value of an item whose process ended."""

    cause: str


class _Done(NamedTuple):
    value: Any


class _End(NamedTuple):
    error: Exception | None = None


def mapped(
    function: Callable[[Item], Value], items: Iterable[Item], workers: int
) -> Generator[tuple[Item, Value | Died], None, None]:
    """Each item with its value, as soon as those before it have theirs. Close it to stop.

    The items are drawn in a thread, so a pipe that is slow to fill delays no value.
    """
    pool = _Pool(function, workers)
    threading.Thread(target=pool.feed, args=[items], daemon=True).start()
    threads = [threading.Thread(target=pool.work, daemon=True) for _ in range(workers)]
    for thread in threads:
        thread.start()
    try:
        yield from pool.values()
    finally:
        pool.is_stopped = True
        for thread in threads:
            thread.join()


class _Stopped(Exception):
    """Nobody wants the values any more."""


class _Pool(Generic[Item, Value]):
    def __init__(self, function: Callable[[Item], Value], workers: int) -> None:
        self.is_stopped = False
        self._function = function
        self._waiting: queue.Queue[Item | _End] = queue.Queue(workers * LARGEST_BATCH)
        self._batches: queue.Queue[tuple[list[Item], Any] | _End]
        self._batches = queue.Queue(workers * BATCHES_AHEAD)
        self._taking = threading.Lock()
        self._end: _End | None = None

    def values(self) -> Iterator[tuple[Item, Value | Died]]:
        while not isinstance(batch := self._patiently(self._batches.get), _End):
            items, values = batch
            yield from ((item, self._patiently(values.get)) for item in items)
        if batch.error is not None:
            raise batch.error

    def feed(self, items: Iterable[Item]) -> None:
        with suppress(_Stopped):
            try:
                for item in items:
                    self._patiently(self._waiting.put, item)
                self._patiently(self._waiting.put, _End())
            except Exception as error:  # is raised to the caller, after the values before it
                self._patiently(self._waiting.put, _End(error))

    def work(self) -> None:
        size = 1
        with suppress(_Stopped):
            while batch := self._take(size, values := queue.SimpleQueue[Value | Died]()):
                started, left = time.monotonic(), deque(batch)
                while left:
                    self._run(left, values.put)
                fitting = len(batch) * SECONDS_A_BATCH / (time.monotonic() - started + 1e-9)
                size = max(1, min(int(fitting), 4 * size, LARGEST_BATCH))

    def _take(self, size: int, values: object) -> list[Item]:
        """Waits for one item, and takes as many more as have come."""
        batch: list[Item] = []
        with self._taking:
            if self._end is not None:
                return []
            while self._end is None and len(batch) < size and not (batch and self._waiting.empty()):
                if isinstance(item := self._patiently(self._waiting.get), _End):
                    self._end = item
                else:
                    batch.append(item)
            self._patiently(self._batches.put, (batch, values))
            if self._end is not None:
                self._patiently(self._batches.put, self._end)
        return batch

    def _run(self, left: deque[Item], deliver: Callable[[Value | Died], None]) -> None:
        """Takes items off until none is left, or until the process dies over one."""
        message: object
        try:
            with running(partial(_apply, self._function, list(left))) as messages:
                while left and isinstance(message := self._patiently(messages.get), _Done):
                    deliver(message.value)
                    left.popleft()
        except OSError as error:
            message = error
        if left:
            deliver(Died(message.exit_text if isinstance(message, Account) else repr(message)))
            left.popleft()

    def _patiently(self, get_or_put: Callable[..., Any], *item: object) -> Any:
        while not self.is_stopped:
            try:
                return get_or_put(*item, timeout=POLL_SECONDS)
            except (queue.Empty, queue.Full):
                continue
        raise _Stopped


def _apply(function: Callable[[Item], Value], items: Sequence[Item], send: Send) -> None:
    for item in items:
        send(_Done(function(item)))
