"""Running a command in a process of its own, under the warden."""

import json
import os
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Literal, NamedTuple

from dmlst.errors import InputError

MIB = 1 << 20
THREAD_VARIABLES = ["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"]


class Limits(NamedTuple):
    """What a run may use. It is asked to stop after `seconds`, and killed `grace` later."""

    seconds: float
    memory_mib: int
    threads: int
    grace: float


class Account(NamedTuple):
    """How a process ended, and what it and its descendants used."""

    ended_by: Literal["time", "memory", "output"] | None
    exit_status: int
    wall_seconds: float
    cpu_seconds: float
    peak_bytes: int
    strays: int


class RunLost(Exception):
    """The harness lost a run through no known fault of the solver; it is not recorded."""


class Lifeline:
    """A pipe that wardens watch. Their runs end when it is cut, or when this process dies."""

    def __init__(self) -> None:
        read_end, write_end = os.pipe()
        self.watched_end = os.fdopen(read_end, "rb")
        self._held_end = os.fdopen(write_end, "wb")

    def cut(self) -> None:
        self._held_end.close()

    def close(self) -> None:
        self.cut()
        self.watched_end.close()


def run_isolated(
    command: Sequence[str],
    folder: Path,
    limits: Limits,
    start_up_seconds: float,
    lifeline: Lifeline,
) -> Account:
    """Runs the command, which leaves `stdout` and `stderr` in the folder.

    With `start_up_seconds`, the clock starts when the command creates `ready` in the folder.
    """
    order = {
        "command": command,
        "folder": str(folder),
        "start_up_seconds": start_up_seconds,
        "seconds": limits.seconds + limits.grace,
        "bytes": limits.memory_mib * MIB,
    }
    warden = subprocess.run(
        [sys.executable, "-P", str(Path(__file__).with_name("warden.py")), json.dumps(order)],
        stdin=lifeline.watched_end,
        capture_output=True,
        env=os.environ | dict.fromkeys(THREAD_VARIABLES, str(limits.threads)),
        start_new_session=True,  # to outlive a signal to the sweep's group, and clear up
    )
    if not warden.stdout:
        cause = warden.stderr.decode(errors="replace").strip().rpartition("\n")[2]
        raise RunLost(cause or "its supervising process was killed")
    account = json.loads(warden.stdout)
    if "error" in account:
        raise InputError(account["error"])
    return Account(**account)
