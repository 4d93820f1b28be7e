"""Where runs take place: in processes on this machine, or on the workers of a Dask cluster."""

import threading
from collections.abc import Iterator
from concurrent import futures
from contextlib import contextmanager
from typing import Any, Protocol

from dmlst.bench.results import Run
from dmlst.bench.running import Job, RunLost, perform
from dmlst.bench.text import one_line
from dmlst.errors import InputError
from dmlst.runtime.cluster import connection_to, dask


class Executor(Protocol):
    def capacity(self) -> int:
        """How many jobs to have submitted at once; each holds its instance in memory."""

    def submit(self, job: Job) -> Any:
        """A future for the job's run."""

    def wait(self, pending: list[Any]) -> list[Any]:
        """The futures that are done, after a while or as soon as there is one."""

    def result(self, future: Any) -> Run:
        """The run, or else `RunLost` or `InputError`."""


class LocalExecutor:
    def __init__(self, pool: futures.ThreadPoolExecutor, jobs: int) -> None:
        self._pool, self._jobs = pool, jobs
        self.cancelled = threading.Event()

    def capacity(self) -> int:
        return self._jobs

    def submit(self, job: Job) -> futures.Future[Run]:
        return self._pool.submit(perform, job, self.cancelled)

    def wait(self, pending: list[Any]) -> list[Any]:
        return list(futures.wait(pending, return_when=futures.FIRST_COMPLETED).done)

    def result(self, future: futures.Future[Run]) -> Run:
        try:
            return future.result()
        except OSError as error:
            raise RunLost(str(error)) from error


@contextmanager
def on_this_machine(jobs: int) -> Iterator[Executor]:
    with futures.ThreadPoolExecutor(jobs) as pool:
        executor = LocalExecutor(pool, jobs)
        try:
            yield executor
        finally:
            executor.cancelled.set()


class ClusterExecutor:
    def __init__(self, client: Any) -> None:
        self._client = client

    def capacity(self) -> int:
        return 2 * max(1, int(sum(self._ask("nthreads").values())))

    def submit(self, job: Job) -> Any:
        return self._ask("submit", run_on_worker, job, pure=False)

    def wait(self, pending: list[Any]) -> list[Any]:
        try:  # not for long, as new workers may have come
            dask().wait(pending, timeout=2, return_when="FIRST_COMPLETED")
        except (TimeoutError, futures.CancelledError):
            self.capacity()  # raises if the scheduler has gone
        return [future for future in pending if future.done()]

    def result(self, future: Any) -> Run:
        try:
            run: Run = future.result()
        except InputError:
            raise
        except Exception as error:  # Dask passes on whatever a worker met
            raise RunLost(one_line(f"{type(error).__name__}: {error}", 200)) from error
        return run

    def _ask(self, request: str, *arguments: object, **options: object) -> Any:
        try:
            return getattr(self._client, request)(*arguments, **options)
        except Exception as error:
            raise RunLost(f"the scheduler is gone: {one_line(str(error), 200)}") from error


@contextmanager
def on_cluster(address: str) -> Iterator[Executor]:
    with connection_to(address) as client:
        yield ClusterExecutor(client)


def run_on_worker(job: Job) -> Run:
    return perform(job, threading.Event())._replace(worker=one_line(str(dask().get_worker().name)))
