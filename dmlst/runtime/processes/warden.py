"""The process that holds some work to its limits and leaves nothing of it behind.

Its input is a lifeline: the parent writes to it to end the work, and closes it by dying.
"""

import math
import os
import shutil
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import IO, Literal, NamedTuple

from dmlst.runtime.processes.family import Family, die_with_the_warden
from dmlst.runtime.processes.launching import Job, Process, Send, forward, launch

POLL_SECONDS = 0.02
MOST_OUTPUT_BYTES = 256 << 20
Limit = Literal["time", "memory", "output"]


class Command(NamedTuple):
    """A program to run. What it prints goes to `stdout` and `stderr` in the folder."""

    words: Sequence[str]
    folder: Path
    environment: Mapping[str, str]


class Allowance(NamedTuple):
    """With `start_up_seconds`, the clock starts when a command creates `ready` in its folder."""

    seconds: float = math.inf
    bytes: float = math.inf
    start_up_seconds: float = 0


class Account(NamedTuple):
    """How the work ended, and what it and its descendants used."""

    ended_by: Limit | None
    exit_status: int
    wall_seconds: float
    cpu_seconds: float
    peak_bytes: int
    strays: int

    @property
    def exit_text(self) -> str:
        if self.exit_status >= 0:
            return f"exit status {self.exit_status}"
        return f"signal {-self.exit_status} ({signal.strsignal(-self.exit_status)})"


class Watch:
    """One run of some work. Threads wait for its end, for its messages and for the lifeline."""

    def __init__(self, work: Job | Command, lifeline: IO[bytes], send: Send) -> None:
        self.family, self.parent = Family(), os.getppid()
        self.folder = work.folder if isinstance(work, Command) else None
        self.started = time.monotonic()
        self.process = _start(work)
        self.ending: tuple[int, float] | None = None
        self.last_word: bytes | None = None
        self.news = threading.Event()
        self.waiter = threading.Thread(target=self._wait)
        self.messenger = threading.Thread(target=forward, args=(self.process, send))
        self.listener = threading.Thread(target=self._listen, args=(lifeline,))
        self.waiter.start()
        self.listener.start()
        if self.process.stdout:
            self.messenger.start()

    def is_wanted(self) -> bool:
        """A fork of the parent can hold the lifeline open, so that alone does not tell."""
        return self.last_word is None and os.getppid() == self.parent

    def broken_limit(self, allowance: Allowance) -> Limit | None:
        """Waits until the work ends, is no longer wanted, or breaks a limit."""
        is_starting = allowance.start_up_seconds > 0
        deadline = self.started + allowance.start_up_seconds + allowance.seconds
        while not self.news.wait(POLL_SECONDS) and self.is_wanted():
            if is_starting and self.folder and (self.folder / "ready").exists():
                is_starting, deadline = False, time.monotonic() + allowance.seconds
            if allowance.bytes < math.inf and self.family.resident_bytes() > allowance.bytes:
                return "memory"
            if self.folder and _printed_bytes(self.folder) > MOST_OUTPUT_BYTES:
                return "output"
            if time.monotonic() > deadline:
                return "time"
        return None

    def end(self) -> None:
        self.family.kill(self.process.pid)
        self.waiter.join()
        self.family.kill_the_rest()

    def _wait(self) -> None:
        self.ending = self.process.wait(), time.monotonic() - self.started
        self.news.set()

    def _listen(self, lifeline: IO[bytes]) -> None:
        self.last_word = lifeline.read(1)
        self.news.set()


def supervise(
    work: Job | Command, allowance: Allowance, scratch: Path | None, lifeline: IO[bytes], send: Send
) -> None:
    try:
        watch = Watch(work, lifeline, send)
    except OSError as error:
        send(error)
        return
    try:
        signal.signal(signal.SIGTERM, _give_up)
        ended_by = watch.broken_limit(allowance)
        strays = len(watch.family.living()) if watch.ending else 0
    finally:
        watch.end()
    assert watch.ending
    cpu_seconds, peak_bytes = watch.family.usage()
    ended_by = ended_by or ("memory" if peak_bytes > allowance.bytes else None)
    if watch.is_wanted() and watch.messenger.is_alive():
        watch.messenger.join()
    if watch.is_wanted():
        send(Account(ended_by, *watch.ending, cpu_seconds, peak_bytes, strays))
    while watch.is_wanted():  # the parent's last word must not meet a closed pipe
        watch.listener.join(POLL_SECONDS)
    if scratch is not None and not watch.last_word:
        shutil.rmtree(scratch, ignore_errors=True)


def _give_up(*_: object) -> None:
    raise SystemExit(1)  # through `finally`, which ends the work


def _start(work: Job | Command) -> Process:
    if not isinstance(work, Command):
        return launch(partial(_do, work), may_fork=True)
    with (work.folder / "stdout").open("wb") as out, (work.folder / "stderr").open("wb") as err:
        return subprocess.Popen(
            work.words,
            stdin=subprocess.DEVNULL,
            stdout=out,
            stderr=err,
            env=work.environment,
            start_new_session=True,
            preexec_fn=die_with_the_warden if sys.platform == "linux" else None,
        )


def _do(job: Job, _input: IO[bytes], send: Send) -> None:
    die_with_the_warden()
    job(send)


def _printed_bytes(folder: Path) -> int:
    return sum((folder / name).stat().st_size for name in ("stdout", "stderr"))
