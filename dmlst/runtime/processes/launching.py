"""Calls a function in a new process, with a pipe in each direction."""

import gc
import os
import pickle
import signal
import subprocess
import sys
import threading
import warnings
from collections.abc import Callable
from contextlib import suppress
from typing import IO, NamedTuple, NoReturn, TypeAlias

Send = Callable[[object], None]
Job = Callable[[Send], None]
"""A child's work. Where processes are not forked, it must be fit to be pickled."""
Entry = Callable[[IO[bytes], Send], None]
Process: TypeAlias = "Forked | subprocess.Popen[bytes]"

# A fork takes a millisecond or two, and a new interpreter a hundred. Only Linux forks safely.
CAN_FORK = sys.platform == "linux"
NEW_PROCESS_GROUP = getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0)  # Windows has no sessions
_forking = threading.Lock()  # keeps one child's end of a pipe out of another


class Forked(NamedTuple):
    """A forked process, with as much of the face of `subprocess.Popen` as we use."""

    pid: int
    stdin: IO[bytes]
    stdout: IO[bytes]

    def wait(self) -> int:
        with suppress(ChildProcessError):  # the program may reap its children itself
            return os.waitstatus_to_exitcode(os.waitpid(self.pid, 0)[1])
        return 0


def launch(entry: Entry, may_fork: bool) -> Process:
    """The process has a session of its own, so Ctrl-C is for its parent to act on."""
    if sys.platform == "linux" and CAN_FORK and may_fork:
        for stream in filter(None, (sys.stdout, sys.stderr)):
            with suppress(OSError, ValueError):
                stream.flush()  # or else the child could print the same text again
        with _forking, warnings.catch_warnings():
            # Python warns of locks that other threads may hold; a job needs none of them.
            warnings.simplefilter("ignore", DeprecationWarning)
            (output, childs_output), (childs_input, input_) = os.pipe(), os.pipe()
            pid = os.fork()
            for end in (childs_input, childs_output) if pid else (input_, output):
                os.close(end)
        if pid:
            return Forked(pid, os.fdopen(input_, "wb"), os.fdopen(output, "rb"))
        os.setsid()
        gc.freeze()  # collecting the parent's objects would copy all of its memory
        _serve(entry, os.fdopen(childs_input, "rb"), childs_output)
    order = pickle.dumps(entry)
    code = f"import sys; sys.path[:] = sys.argv[1:]; import {__name__} as m; m.serve_standard_io()"
    child = subprocess.Popen(
        [sys.executable, "-c", code, *map(str, sys.path)],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        start_new_session=True,
        creationflags=NEW_PROCESS_GROUP,
    )
    assert child.stdin
    child.stdin.write(order)
    child.stdin.flush()
    return child


def forward(process: Process, send: Send) -> None:
    """Passes on what the process sends until it ends; a message that was cut short is dropped."""
    assert process.stdout
    with process.stdout, suppress(EOFError, pickle.UnpicklingError):
        while True:
            send(pickle.load(process.stdout))


def silence_output() -> None:
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)


def serve_standard_io() -> NoReturn:
    output = os.dup(1)
    silence_output()
    _serve(pickle.load(sys.stdin.buffer), sys.stdin.buffer, output)


def _serve(entry: Entry, input_: IO[bytes], output: int) -> NoReturn:
    """Never returns, as a forked process would go on in its parent's code."""

    def send(message: object) -> None:
        data = memoryview(pickle.dumps(message))
        with suppress(BrokenPipeError):  # nobody is left to tell
            while data:
                data = data[os.write(output, data) :]

    try:
        signal.signal(signal.SIGTERM, signal.SIG_DFL)
        entry(input_, send)
        os._exit(0)
    except Exception as error:
        print(repr(error), file=sys.stderr, flush=True)
    finally:
        os._exit(1)
