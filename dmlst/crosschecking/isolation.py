"""Calls that cannot take the caller down with them."""

import gc
import os
import pickle
import selectors
import signal
import sys
import time
import warnings
from collections.abc import Callable
from contextlib import suppress
from typing import NoReturn, TypeVar

Value = TypeVar("Value")

CAN_FORK = sys.platform == "linux"
TIDYING_SECONDS = 2.0


class Died(Exception):
    """The call ended its process."""


class Overran(Exception):
    """The call was ended because it took too long."""


def isolated(job: Callable[[], Value], seconds: float) -> Value:
    """The value of `job()`, from a forked process where that is safe and else from this one."""
    if not CAN_FORK:
        return job()
    reading, writing = os.pipe()
    for stream in filter(None, (sys.stdout, sys.stderr)):
        stream.flush()  # or else the child would print the same text again
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", DeprecationWarning)  # of other threads' locks
        pid = os.fork()
    if pid == 0:
        _answer(job, writing)
    os.close(writing)
    try:
        data = _read(reading, seconds)
    except KeyboardInterrupt:
        os.kill(pid, signal.SIGINT)
        with suppress(Overran):
            _read(reading, TIDYING_SECONDS)
        raise
    finally:
        os.close(reading)
        os.kill(pid, signal.SIGKILL)
        code = os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1])
    if not data:
        raise Died(signal.strsignal(-code) if code < 0 else f"exit status {code}")
    value: Value | KeyboardInterrupt = pickle.loads(data)
    if isinstance(value, KeyboardInterrupt):
        raise value
    return value


def _answer(job: Callable[[], object], pipe: int) -> NoReturn:
    try:
        gc.freeze()  # collecting the parent's objects would copy all of its memory
        try:
            value = job()
        except KeyboardInterrupt as interrupt:
            value = interrupt
        with os.fdopen(pipe, "wb") as stream:
            pickle.dump(value, stream)
    finally:
        os._exit(0)


def _read(pipe: int, seconds: float) -> bytes:
    deadline, data = time.monotonic() + seconds, b""
    with selectors.DefaultSelector() as selector:
        selector.register(pipe, selectors.EVENT_READ)
        while time.monotonic() < deadline:
            if selector.select(min(1.0, seconds)):
                if not (chunk := os.read(pipe, 1 << 16)):
                    return data
                data += chunk
    raise Overran
