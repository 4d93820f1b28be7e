"""Runs jobs on a Dask cluster, one on each thread of its workers, and never blocks on it."""

import importlib
import logging
import pickle
import queue
import threading
import time
import traceback
import warnings
from collections import Counter
from collections.abc import Callable, Iterator
from concurrent import futures
from contextlib import ExitStack, closing, contextmanager, suppress
from functools import partial
from typing import Any, NamedTuple

from dmlst import __version__
from dmlst.errors import InputError
from dmlst.runtime.clock import Clock

CONNECT_SECONDS = 10
SILENT_SECONDS = 30  # after which a scheduler counts as gone; a busy one may pause for some
SECONDS_BETWEEN_ROLL_CALLS = 0.5
MOST_FAILURES_IN_A_ROW = 2  # before a worker is dropped; more forgive more, and waste more pieces
CALLS_BEFORE_NAMING_A_PAUSE = 4  # fewer would also name the workers that are just closing
MOST_DEATHS_IN_A_ROW = 5  # of workers with a piece, before the pieces are taken for the cause
# An adaptive cluster counts a waiting task that has never run as a tenth of a core, by default.
PLACEHOLDERS_PER_THREAD, MOST_PLACEHOLDERS = 10, 10_000
MEMORY = 0.8  # of how busy the cluster was at earlier roll calls; more asks for workers later

Job = Callable[[Any], Any]
"""Can be pickled, and is called on a worker with the value of a `Shared`."""


class Shared:
    """A value that many jobs need. It is sent once, and workers drop it when this is freed."""

    def __init__(self, value: object) -> None:
        self.value = value
        self.future: Any = None  # of its bytes
        self.copies: dict[str, Any] = {}  # the future of its value on each worker
        self.last_worker: str | None = None


class _Sent(NamedTuple):
    worker: str
    on_return: Callable[[Any], None]


class Cluster:
    """If the scheduler falls silent or all workers fail, it ends the clock's time."""

    def __init__(self, client: Any, clock: Clock) -> None:
        self._client = client
        self._clock = clock
        self._name = f"the scheduler {client.scheduler.address}"
        self._roll: tuple[dict[str, int], dict[str, int]] = {}, {}  # all workers; those not paused
        self._threads: dict[str, int] = {}  # of the workers that can take pieces
        self._failures: Counter[str] = Counter()
        self._pauses: Counter[str] = Counter()  # the roll calls that found each worker paused
        self._placeholders: list[Any] = []
        self._load: Counter[str] = Counter()
        self._sent: dict[Any, _Sent] = {}
        self._returned: queue.SimpleQueue[tuple[Any, bytes | BaseException]] = queue.SimpleQueue()
        self._deaths = self._unanswered_calls = 0
        self._is_closed = threading.Event()
        self._has_answered = threading.Event()
        self._last_call = time.monotonic()
        threading.Thread(target=self._call_the_roll, daemon=True).start()
        if not self._has_answered.wait(CONNECT_SECONDS):
            self.close()
            raise InputError(f"{self._name} does not answer")
        self._heed_the_roll()

    @property
    def slots(self) -> int:
        """The threads of all workers that can take pieces."""
        return sum(self._threads.values())

    @property
    def has_room(self) -> bool:
        return any(self._load[worker] < count for worker, count in self._threads.items())

    def send(self, shared: Shared, job: Job, on_return: Callable[[Any], None]) -> None:
        """`collect` calls `on_return` with the job's result, or with None if that was lost."""
        threads = self._threads

        def merit(worker: str) -> tuple[bool, bool, int]:
            room = threads[worker] - self._load[worker]
            return room > 0, worker == shared.last_worker, room

        worker = shared.last_worker = max(threads, key=merit, default="")
        try:
            if _is_missing(shared.future):
                shared.future = self._submit(
                    worker, bytes, pickle.dumps(shared.value), may_move=True
                )
                shared.copies.clear()
            if _is_missing(shared.copies.get(worker)):
                shared.copies[worker] = self._submit(worker, _unpack, __version__, shared.future)
            value, packed = shared.copies[worker], pickle.dumps(job)
            future = self._submit(worker, _perform, value, __version__, packed)
        except Exception as error:  # Dask raises plain Exceptions once its client is closed
            self._clock.end(f"{self._name} does not answer: {_cause(error)}")
            return
        self._sent[future] = _Sent(worker, on_return)
        self._load[worker] += 1
        threading.Thread(target=self._await, args=[future], daemon=True).start()

    def collect(self, patience: float) -> None:
        """Hands on the results that have come, after waiting at most so long for the first."""
        with suppress(queue.Empty):
            self._hand_on(*self._returned.get(timeout=patience))
            while True:
                self._hand_on(*self._returned.get_nowait())
        if self._roll is not self._heeded:
            self._heed_the_roll()
        # Counted calls, unlike a look at the time, take no sleep of this machine for silence.
        if time.monotonic() - self._last_call > SECONDS_BETWEEN_ROLL_CALLS:
            self._last_call = time.monotonic()
            self._unanswered_calls = (
                0 if self._has_answered.is_set() else self._unanswered_calls + 1
            )
            self._has_answered.clear()
        if self._unanswered_calls * SECONDS_BETWEEN_ROLL_CALLS > SILENT_SECONDS:
            self._clock.end(f"{self._name} does not answer")

    def close(self) -> None:
        """Jobs that have begun run to their end, which is near."""
        self._is_closed.set()
        for future in self._sent:
            future.release()
        self._sent.clear()
        self._placeholders = []

    def _submit(
        self,
        worker: str,
        function: Callable[..., object],
        *arguments: object,
        may_move: bool = False,
    ) -> Any:
        """Left to itself, Dask would queue all jobs where their data is, and hide who fails."""
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Sending large graph")
            return self._client.submit(
                function, *arguments, pure=False, workers=[worker], allow_other_workers=may_move
            )

    def _await(self, future: Any) -> None:
        try:
            self._returned.put((future, future.result()))
        except BaseException as error:  # Dask passes on whatever a worker met
            self._returned.put((future, error))

    def _hand_on(self, future: Any, result: bytes | BaseException | None) -> None:
        if future not in self._sent:  # it has been given up
            return
        worker, on_return = self._sent.pop(future)
        self._load[worker] -= 1
        if isinstance(result, bytes):
            self._deaths = self._failures[worker] = 0
        elif self._client.status != "running":
            self._clock.end(f"{self._name} does not answer")
        elif result is not None:
            self._blame(worker, result)
        on_return(pickle.loads(result) if isinstance(result, bytes) else None)

    def _blame(self, worker: str, error: BaseException) -> None:
        self._failures[worker] += 1
        if self._failures[worker] == MOST_FAILURES_IN_A_ROW:
            self._threads.pop(worker, None)
            details = "".join(traceback.format_exception(error)).rstrip()
            self._clock.warn(f"the worker {worker} fails, and is dropped:\n{details}")
            if all(self._failures[each] >= MOST_FAILURES_IN_A_ROW for each in self._roll[0]):
                self._clock.end(f"the workers of {self._name} fail: {_cause(error)}")

    def _heed_the_roll(self) -> None:
        """Takes back the pieces of workers that have paused or gone."""
        present, running = self._heeded = self._roll
        is_sound = {w: self._failures[w] < MOST_FAILURES_IN_A_ROW for w in running}
        self._threads = {w: count for w, count in running.items() if is_sound[w]}
        for worker in present.keys() - running.keys():
            self._pauses[worker] += 1
            if self._pauses[worker] == CALLS_BEFORE_NAMING_A_PAUSE:
                self._clock.warn(f"the worker {worker} has paused, as at its memory limit")
        lost = {f: sent.worker for f, sent in self._sent.items() if sent.worker not in running}
        self._deaths += any(worker not in present for worker in lost.values())
        if self._deaths >= MOST_DEATHS_IN_A_ROW:
            self._clock.end(f"the workers of {self._name} keep dying")
        for future in lost:
            future.release()
            self._hand_on(future, None)

    def _call_the_roll(self) -> None:
        client, busy = self._client, 0.0
        while not self._is_closed.is_set():
            with suppress(Exception):  # silence is what counts, whatever its cause
                present = dict(client.nthreads())
                self._roll = present, dict(client.sync(client.scheduler.ncores_running))
                self._has_answered.set()
                busy = MEMORY * busy + (1 - MEMORY) * (not self.has_room)
                self._ask_for(2 * self.slots + 1 if busy > 1 / 2 else 0)
            self._is_closed.wait(SECONDS_BETWEEN_ROLL_CALLS / 2)
        self._placeholders = []

    def _ask_for(self, threads: int) -> None:
        """An adaptive cluster grows by the tasks that wait. These need what no worker has."""
        count = min(PLACEHOLDERS_PER_THREAD * threads, MOST_PLACEHOLDERS)
        del self._placeholders[count:]
        if more := range(count - len(self._placeholders)):
            wish = {"dmlst-more-workers": 1}
            self._placeholders += self._client.map(int, more, pure=False, resources=wish)


def _is_missing(future: Any) -> bool:
    return future is None or future.status in ("error", "cancelled", "lost")


def _unpack(version: str, packed: bytes) -> Any:
    if version != __version__:
        raise InputError(f"a worker has dmlst {__version__}, and not {version}")
    return pickle.loads(packed)


def _perform(value: object, version: str, job: bytes) -> bytes:
    """Jobs travel as bytes, since Dask would search anything else for tasks of its own."""
    return pickle.dumps(_unpack(version, job)(value))


@contextmanager
def joining(scheduler: Any, clock: Clock) -> Iterator[Cluster]:
    """`scheduler` is an address, or a client, which is left open."""
    with ExitStack() as stack:
        if isinstance(scheduler, str):
            scheduler = stack.enter_context(connection_to(scheduler, is_default=False))
        elif not isinstance(scheduler, dask().Client) or scheduler.asynchronous:
            wanted = "an address or a synchronous Dask client"
            raise InputError(f"the scheduler must be {wanted}, not {scheduler!r}")
        elif scheduler.status != "running":
            raise InputError(f"the scheduler's client is {scheduler.status}")
        yield stack.enter_context(closing(Cluster(scheduler, clock)))


@contextmanager
def connection_to(address: str, is_default: bool = True) -> Iterator[Any]:
    connect, log = dask().Client, logging.getLogger("distributed.client")
    if not address.strip():
        raise InputError("the scheduler's address is empty")
    was_disabled, log.disabled = log.disabled, True  # tracebacks of what we say in a line
    try:
        try:
            client = _connected(partial(connect, address, set_as_default=is_default))
        except (OSError, ValueError, TypeError, RuntimeError) as error:
            raise InputError(f"cannot reach the scheduler {address}: {_cause(error)}") from None
        try:
            yield client
        finally:
            with suppress(OSError):  # a scheduler that has gone takes no leave
                client.close(timeout=CONNECT_SECONDS)
    finally:
        log.disabled = was_disabled


def _connected(connect: Callable[..., Any]) -> Any:
    """Dask's own limit leaves out the handshake, so a port that is open but silent would hang."""
    outcome: futures.Future[Any] = futures.Future()

    def attempt() -> None:
        try:
            client = connect(timeout=CONNECT_SECONDS)
        except Exception as error:
            if outcome.set_running_or_notify_cancel():
                outcome.set_exception(error)
            return
        if outcome.set_running_or_notify_cancel():
            outcome.set_result(client)
        else:
            client.close()

    threading.Thread(target=attempt, daemon=True).start()
    futures.wait([outcome], timeout=CONNECT_SECONDS)
    if outcome.cancel():
        raise TimeoutError(f"it did not answer within {CONNECT_SECONDS} s")
    return outcome.result()


def dask() -> Any:
    try:
        return importlib.import_module("distributed")
    except ImportError:
        raise InputError("--scheduler needs Dask: install dmlst's extra 'cluster'") from None


def _cause(error: BaseException) -> str:
    return " ".join((str(error) or type(error).__name__).split())[:300]
