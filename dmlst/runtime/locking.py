"""Lets one process at a time write a file, and leaves no lock behind that could stop the next."""

import os
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from dmlst.errors import InputError

# Where the system has no locks, the holder rewrites the lock file at each beat. One that stays the
# same for so many beats is a dead run's. More are safer on a slow disk, and delay a resumed run.
SECONDS_PER_BEAT, BEATS_OF_SILENCE = 1.0, 8


@contextmanager
def sole_writer(path: str | os.PathLike[str], rival: str) -> Iterator[None]:
    """The lock is a file of its own, so that it holds when the path is replaced."""
    target = Path(path).resolve()
    lock = target.with_name(f".{target.name[:200]}.lock")
    with ExitStack() as stack:
        try:
            if not _flock(lock, stack):
                stack.enter_context(_beating(lock))
        except BlockingIOError:
            raise InputError(f"another {rival} is writing {path}") from None
        except OSError as error:
            raise InputError(f"cannot lock {path}: {error.strerror or error}") from error
        yield


def _flock(lock: Path, stack: ExitStack) -> bool:
    """False if the system or the file system has no such locks."""
    if sys.platform == "win32":
        return False
    import fcntl

    while True:
        with ExitStack() as attempt:
            file = attempt.enter_context(lock.open("ab"))
            try:
                fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                raise
            except OSError:
                return False
            with suppress(FileNotFoundError):  # the last holder may have just removed it
                if os.path.samestat(os.fstat(file.fileno()), lock.stat()):
                    stack.push(attempt.pop_all())
                    stack.callback(_remove, lock)
                    return True


@contextmanager
def _beating(lock: Path) -> Iterator[None]:
    def content() -> bytes:
        return lock.read_bytes() if lock.exists() else b""

    def beat() -> None:
        while not is_over.wait(SECONDS_PER_BEAT):
            with suppress(OSError), lock.open("r+b") as file:  # never empty in between
                file.write(os.urandom(16))

    last, is_over = content(), threading.Event()
    for _ in range(BEATS_OF_SILENCE if last else 0):
        time.sleep(SECONDS_PER_BEAT)
        if content() not in (last, b""):
            raise BlockingIOError
    lock.write_bytes(os.urandom(16))
    (heart := threading.Thread(target=beat, daemon=True)).start()
    try:
        yield
    finally:
        is_over.set()
        heart.join()
        _remove(lock)


def _remove(lock: Path) -> None:
    with suppress(OSError):
        lock.unlink()
