"""The warden's view of the system: its descendants, what they use, and how to end them."""

import ctypes
import os
import signal
import sys
import time
from contextlib import suppress
from typing import Any

import psutil

CENSUS_SECONDS = 0.2  # listing descendants reads every process on the machine
DYING_SECONDS = 10.0  # a process that waits for a disk can ignore SIGKILL for long
PR_SET_PDEATHSIG, PR_SET_CHILD_SUBREAPER = 1, 36
_prctl = ctypes.CDLL(None).prctl if sys.platform == "linux" else lambda *_: None


class Family:
    """All that this process starts from now on."""

    def __init__(self) -> None:
        _prctl(PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0)  # orphans come to us, from any session
        if sys.platform != "win32":
            import resource

            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            signal.signal(signal.SIGCHLD, signal.SIG_DFL)
        self._members: set[Any] = set()
        self._next_census = 0.0
        self._peak_bytes = 0
        self._cpu_seconds: dict[Any, float] = {}

    def resident_bytes(self) -> int:
        if time.monotonic() >= self._next_census:
            self._census()
        total = 0
        for member in self._members:
            with suppress(psutil.Error):
                total += member.memory_info().rss
                self._cpu_seconds[member] = sum(member.cpu_times()[:2])
        self._peak_bytes = max(self._peak_bytes, total)
        return total

    def living(self) -> set[Any]:
        """Reaps the dead, so call it only once the first child's exit status is taken."""
        if sys.platform != "win32":
            try:
                while os.waitpid(-1, os.WNOHANG)[0]:  # only what is reaped adds to the CPU time
                    pass
            except ChildProcessError:
                if sys.platform == "linux":  # there, no child means no descendant
                    return set()
        return self._census()

    def kill(self, leader: int) -> None:
        """Kills the first child and its process group."""
        if sys.platform != "linux":
            self._census()  # its children could not be traced afterwards
        if sys.platform != "win32":
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(leader, signal.SIGKILL)
        with suppress(psutil.Error):
            if (process := psutil.Process(leader)).ppid() == os.getpid():
                process.kill()

    def kill_the_rest(self) -> None:
        give_up = time.monotonic() + DYING_SECONDS
        while (members := self.living()) and time.monotonic() < give_up:
            for member in members:
                with suppress(psutil.Error):
                    member.kill()
            time.sleep(0.002)

    def usage(self) -> tuple[float, int]:
        """CPU seconds and peak bytes. Windows has only what `resident_bytes` saw."""
        if sys.platform == "win32":
            return sum(self._cpu_seconds.values()), self._peak_bytes
        import resource

        used = resource.getrusage(resource.RUSAGE_CHILDREN)
        largest = used.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
        return used.ru_utime + used.ru_stime, max(self._peak_bytes, largest)

    def _census(self) -> set[Any]:
        self._next_census = time.monotonic() + CENSUS_SECONDS
        self._members = set(filter(_is_alive, self._members.union(psutil.Process().children(True))))
        return self._members


def die_with_the_warden() -> None:
    """For the first child to call, against a kill that hits the warden itself. Linux only."""
    _prctl(PR_SET_PDEATHSIG, 9, 0, 0, 0)


def _is_alive(process: Any) -> bool:
    try:
        return bool(process.is_running() and process.status() != psutil.STATUS_ZOMBIE)
    except psutil.Error:
        return False
