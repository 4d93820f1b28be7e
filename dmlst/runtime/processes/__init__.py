"""The one way to run a child process: under limits, and never for longer than its parent.

Between the two stands a small process, the warden, which does no work of its own and so can
always act. Imports nothing else of dmlst.
"""

import pickle
import queue
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path

from dmlst.runtime.processes import launching
from dmlst.runtime.processes.launching import Job, Send
from dmlst.runtime.processes.warden import Account, Allowance, Command, supervise

__all__ = ["Account", "Allowance", "Command", "Job", "Lost", "Send", "running"]

UNLIMITED = Allowance()


class Lost(Exception):
    """The warden ended without an account."""


@contextmanager
def running(
    work: Job | Command, allowance: Allowance = UNLIMITED, scratch: Path | None = None
) -> Iterator["queue.SimpleQueue[object]"]:
    """Starts the work, and ends it and all that it started when the block ends.

    The queue gets what a job sends, and then an `Account`, or else an exception that says why
    there is none. If this process is killed, the warden ends the work and removes `scratch`.
    """
    # A command's peak memory would count that of a forked warden, which is this process's.
    may_fork = not isinstance(work, Command)
    warden = launching.launch(partial(supervise, work, allowance, scratch), may_fork)
    messages: queue.SimpleQueue[object] = queue.SimpleQueue()

    def listen() -> None:
        try:
            launching.forward(warden, messages.put)
            messages.put(Lost("its supervising process was killed"))
        except (ImportError, AttributeError, TypeError, pickle.PickleError) as error:
            messages.put(error)  # left in this thread, it would keep the caller waiting

    try:
        threading.Thread(target=listen, daemon=True).start()
        yield messages
    finally:
        assert warden.stdin
        with suppress(OSError), warden.stdin:
            warden.stdin.write(b"stop")
        warden.wait()
