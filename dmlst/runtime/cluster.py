"""Runs jobs on a Dask cluster, one on each thread of its workers, and never blocks on it."""

import importlib
import logging
import pickle
import queue
import threading
import time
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
MOST_LOSSES_IN_A_ROW = 5  # Dask has tried each of these on several workers

Job = Callable[[Any], Any]
"""Can be pickled, and is called on a worker with the value of a `Shared`."""


class Shared:
    """A value that many jobs need. It is sent once, and workers drop it when this is freed."""

    def __init__(self, value: object) -> None:
        self.value = value
        self.future: Any = None
        self.last_worker: str | None = None


class _Sent(NamedTuple):
    worker: str
    on_return: Callable[[Any], None]


class Cluster:
    """If the scheduler falls silent or a job fails, it ends the clock's time."""

    def __init__(self, client: Any, clock: Clock) -> None:
        self._client = client
        self._clock = clock
        self._name = f"the scheduler {client.scheduler.address}"
        self._threads: dict[str, int] = {}
        self._load: Counter[str] = Counter()
        self._sent: dict[Any, _Sent] = {}
        self._returned: queue.SimpleQueue[tuple[Any, bytes | BaseException]] = queue.SimpleQueue()
        self._losses = self._unanswered_calls = 0
        self._is_closed = threading.Event()
        self._has_answered = threading.Event()
        self._last_call = time.monotonic()
        threading.Thread(target=self._call_the_roll, daemon=True).start()
        if not self._has_answered.wait(CONNECT_SECONDS):
            self.close()
            raise InputError(f"{self._name} does not answer")

    @property
    def slots(self) -> int:
        """The threads of all workers."""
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
            if shared.future is None or shared.future.status in ("error", "cancelled"):
                shared.future = self._submit(
                    worker, _unpack, __version__, pickle.dumps(shared.value)
                )
            future = self._submit(worker, _perform, shared.future, __version__, pickle.dumps(job))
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

    def _submit(self, worker: str, function: Callable[..., object], *arguments: object) -> Any:
        """Left to itself, Dask would queue all jobs where their shared value is."""
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Sending large graph")
            return self._client.submit(
                function, *arguments, pure=False, workers=[worker], allow_other_workers=True
            )

    def _await(self, future: Any) -> None:
        try:
            self._returned.put((future, future.result()))
        except BaseException as error:  # Dask passes on whatever a worker met
            self._returned.put((future, error))

    def _hand_on(self, future: Any, result: bytes | BaseException) -> None:
        worker, on_return = self._sent.pop(future)
        self._load[worker] -= 1
        if isinstance(result, bytes):
            self._losses = 0
            on_return(pickle.loads(result))
            return
        self._losses += 1
        if self._client.status != "running":
            self._clock.end(f"{self._name} does not answer")
        elif self._losses >= MOST_LOSSES_IN_A_ROW:
            self._clock.end(f"the workers of {self._name} fail: {_cause(result)}")
        on_return(None)

    def _call_the_roll(self) -> None:
        while not self._is_closed.is_set():
            with suppress(Exception):  # silence is what counts, whatever its cause
                self._threads = dict(self._client.nthreads())
                self._has_answered.set()
            self._is_closed.wait(SECONDS_BETWEEN_ROLL_CALLS / 2)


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
