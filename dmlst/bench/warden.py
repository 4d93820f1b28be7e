"""A small process that holds one run to its limits and leaves nothing of it behind.

It is run as a script with a JSON order as its argument, and prints a JSON account. Its standard
input is a lifeline: when that closes, because the sweep was killed, it ends the run.
"""

import contextlib
import ctypes
import json
import os
import resource
import select
import shutil
import signal
import subprocess
import sys
import threading
import time
from pathlib import Path
from typing import Any

import psutil

POLL_SECONDS = 0.02
CENSUS_SECONDS = 0.2  # listing descendants reads every process on the machine
MOST_OUTPUT_BYTES = 256 << 20
PR_SET_CHILD_SUBREAPER = 36


class Watched:
    """A command and all that it starts."""

    def __init__(self, command: list[str], folder: Path) -> None:
        self.folder = folder
        self.started = time.monotonic()
        with (folder / "stdout").open("wb") as out, (folder / "stderr").open("wb") as err:
            self.process = subprocess.Popen(
                command, stdin=subprocess.DEVNULL, stdout=out, stderr=err, process_group=0
            )
        self.wall_seconds = 0.0
        self.peak_bytes = 0
        self._family: set[Any] = set()
        self._next_census = 0.0
        self.waiter = threading.Thread(target=self._wait)
        self.waiter.start()

    def _wait(self) -> None:
        self.process.wait()
        self.wall_seconds = time.monotonic() - self.started

    def living(self) -> set[Any]:
        self._family = set(filter(is_alive, self._family.union(psutil.Process().children(True))))
        return self._family

    def resident_bytes(self) -> int:
        if time.monotonic() >= self._next_census:
            self.living()
            self._next_census = time.monotonic() + CENSUS_SECONDS
        total = 0
        for member in self._family:
            with contextlib.suppress(psutil.Error):
                total += member.memory_info().rss
        self.peak_bytes = max(self.peak_bytes, total)
        return total

    def output_bytes(self) -> int:
        return sum((self.folder / name).stat().st_size for name in ("stdout", "stderr"))

    def end(self) -> None:
        with contextlib.suppress(ProcessLookupError, PermissionError):
            os.killpg(self.process.pid, signal.SIGKILL)
        give_up = time.monotonic() + 10
        while (members := self.living()) and time.monotonic() < give_up:
            for member in members:
                with contextlib.suppress(psutil.Error):
                    member.kill()
            time.sleep(0.002)
        self.waiter.join()
        with contextlib.suppress(ChildProcessError):
            while os.waitpid(-1, os.WNOHANG)[0]:  # only what is reaped adds to the CPU time
                pass


def is_alive(process: Any) -> bool:
    try:
        return bool(process.is_running() and process.status() != psutil.STATUS_ZOMBIE)
    except psutil.Error:
        return False


def watch(run: Watched, order: dict[str, Any]) -> str | None:
    """Waits for the run to exit, or returns why it must be ended."""
    is_starting = order["start_up_seconds"] > 0
    deadline = run.started + order["start_up_seconds"] + order["seconds"]
    while True:
        run.waiter.join(POLL_SECONDS)
        if select.select([sys.stdin], [], [], 0)[0]:
            return "abandoned"
        if not run.waiter.is_alive():
            return None
        if is_starting and (run.folder / "ready").exists():
            is_starting, deadline = False, time.monotonic() + order["seconds"]
        if run.resident_bytes() > order["bytes"]:
            return "memory"
        if run.output_bytes() > MOST_OUTPUT_BYTES:
            return "output"
        if time.monotonic() > deadline:
            return "time"


def supervise(order: dict[str, Any]) -> dict[str, Any]:
    if sys.platform == "linux":  # orphans come to us, even from a session of their own
        ctypes.CDLL(None).prctl(PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0)
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    try:
        run = Watched(order["command"], Path(order["folder"]))
    except OSError as error:
        return {"error": f"cannot run {order['command'][0]!r}: {error.strerror}"}
    try:
        ended_by = watch(run, order)
        strays = 0 if ended_by else len(run.living())
    finally:
        run.end()
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    peak_bytes = max(run.peak_bytes, usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024))
    return {
        "ended_by": ended_by or ("memory" if peak_bytes > order["bytes"] else None),
        "exit_status": run.process.returncode,
        "wall_seconds": run.wall_seconds,
        "cpu_seconds": usage.ru_utime + usage.ru_stime,
        "peak_bytes": peak_bytes,
        "strays": strays,
    }


def main() -> None:
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(1))  # so that the run is ended too
    order = json.loads(sys.argv[1])
    account = supervise(order)
    if account.get("ended_by") == "abandoned":
        shutil.rmtree(order["folder"], ignore_errors=True)
    else:
        print(json.dumps(account))


if __name__ == "__main__":
    main()
