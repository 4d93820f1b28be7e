"""A child process that never outlives its `with` block, nor its parent."""

import gc
import os
import pickle
import signal
import subprocess
import sys
import threading
import warnings
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from typing import IO, NoReturn

import psutil

Job = Callable[[IO[bytes]], None]

# A fork takes a millisecond or two, and a new interpreter a hundred. Only Linux forks safely.
USE_FORK = sys.platform == "linux"
_forking = threading.Lock()  # keeps one child's end of a pipe out of another


def started(job: Job, runs_programs: bool) -> AbstractContextManager[IO[bytes]]:
    """Starts `job(stream)`, and gives the other end of the stream, for the caller to close.

    If the job `runs_programs`, those end with it; looking for them takes some milliseconds.
    """
    return _forked(job, runs_programs) if USE_FORK else _spawned(job, runs_programs)


@contextmanager
def _forked(job: Job, runs_programs: bool) -> Iterator[IO[bytes]]:
    with _forking, warnings.catch_warnings():
        # Python warns of locks that other threads may hold; a job needs none of them.
        warnings.simplefilter("ignore", DeprecationWarning)
        (output, childs_output), (childs_lifeline, lifeline) = os.pipe(), os.pipe()
        pid = os.fork()
        if pid == 0:
            try:
                gc.freeze()  # collecting the parent's objects would copy all of its memory
                os.close(lifeline)
                os.close(output)
                _serve(job, childs_lifeline, childs_output)
            finally:
                os._exit(1)
        os.close(childs_output)
        os.close(childs_lifeline)
    try:
        yield os.fdopen(output, "rb")
    finally:
        with suppress(ProcessLookupError, psutil.NoSuchProcess):
            if runs_programs:
                _end_programs_of(pid)
            os.kill(pid, signal.SIGKILL)
        os.close(lifeline)
        with suppress(ChildProcessError):  # the program may reap its children itself
            os.waitpid(pid, 0)


@contextmanager
def _spawned(job: Job, runs_programs: bool) -> Iterator[IO[bytes]]:
    code = f"import sys; sys.path[:] = {sys.path!r}; import {__name__} as p; p.serve_standard_io()"
    child = subprocess.Popen(
        [sys.executable, "-c", code], stdin=subprocess.PIPE, stdout=subprocess.PIPE
    )
    assert child.stdin and child.stdout
    try:
        child.stdin.write(pickle.dumps(job))
        child.stdin.flush()
        yield child.stdout
    finally:
        if runs_programs:
            with suppress(psutil.NoSuchProcess):
                _end_programs_of(child.pid)
        child.kill()
        child.wait()
        with suppress(OSError):
            child.stdin.close()


def serve_standard_io() -> NoReturn:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    output = os.dup(1)
    _serve(pickle.load(sys.stdin.buffer), 0, output)


def _serve(job: Job, lifeline: int, output: int) -> NoReturn:
    """Runs the job until the parent's end of the lifeline closes."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent to act on
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # solvers print banners

    def work() -> None:
        with os.fdopen(output, "wb") as stream, suppress(BrokenPipeError):
            job(stream)

    # HiGHS keeps a pool for each thread, and a fork leaves the old thread's without workers.
    threading.Thread(target=work, daemon=True).start()
    os.read(lifeline, 1)
    _kill_descendants(os.getpid())
    os._exit(1)


def _end_programs_of(pid: int) -> None:
    psutil.Process(pid).suspend()  # so that it starts none after the count
    _kill_descendants(pid)


def _kill_descendants(pid: int) -> None:
    for descendant in psutil.Process(pid).children(recursive=True):
        with suppress(psutil.NoSuchProcess):
            descendant.kill()
