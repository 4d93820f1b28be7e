"""The results file: a CSV file of one line a run, which survives being killed at any moment."""

import csv
import fcntl
import io
import math
import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO, NamedTuple, get_args

from dmlst.atomic import atomic_write, check_writable
from dmlst.bench.answers import ANSWERS
from dmlst.bench.text import from_cell, to_cell
from dmlst.errors import InputError

FORMAT = "1"
FAILURES = ("timeout", "memory", "crashed", "garbled", "refused", "wrong")


class InstanceKey(NamedTuple):
    name: str
    sha256: str
    undirected: bool


RunKey = tuple[InstanceKey, str, float, int, int]


class Run(NamedTuple):
    """One row. docs/benchmarking.md describes the columns."""

    instance: str
    sha256: str
    undirected: bool
    vertices: int
    arcs: int
    method: str
    time_limit: float
    memory_limit_mib: int
    threads: int
    status: str
    leaves: int | None
    upper_bound: int | None
    tree: str
    nodes: int | None
    seconds: float | None
    wall_seconds: float
    cpu_seconds: float
    peak_memory_mib: float
    strays: int
    detail: str
    known_at_least: int | None
    known_at_most: int | None
    flag: str
    versions: str
    machine: str
    worker: str
    command: str
    finished: str  # last, and ends in "Z", so that a line cut short never passes for a whole one

    @property
    def instance_key(self) -> InstanceKey:
        return InstanceKey(self.instance, self.sha256, self.undirected)

    @property
    def key(self) -> RunKey:
        """What makes two runs the same: a later row replaces an earlier one."""
        return self.instance_key, self.method, self.time_limit, self.memory_limit_mib, self.threads


HEADER = ",".join(["format", *Run._fields]).encode() + b"\n"


class ResultsFile:
    """A results file that one sweep holds."""

    def __init__(self, path: Path, file: BinaryIO) -> None:
        self._path, self._file = path, file
        file.seek(0)
        content = file.read()
        self.runs, whole_bytes = _parse(content, path)
        if whole_bytes < len(content):
            file.truncate(whole_bytes)
        if whole_bytes == 0:
            self._write(HEADER)
        elif not content[:whole_bytes].endswith(b"\n"):
            self._write(b"\n")

    def append(self, run: Run) -> None:
        self._write(_line(run))
        self.runs.append(run)

    def finish(self, runs: Sequence[Run]) -> None:
        """Stores the runs with their flags, if those changed. Nothing is appended afterwards."""
        if list(runs) != self.runs:
            with atomic_write(self._path) as file:
                file.write(HEADER + b"".join(map(_line, runs)))

    def _write(self, data: bytes) -> None:
        try:
            while data:
                data = data[self._file.write(data) :]
            os.fsync(self._file.fileno())
        except OSError as error:
            raise InputError(f"cannot write {self._path}: {error.strerror}") from error


@contextmanager
def open_results(path: Path) -> Iterator[ResultsFile]:
    check_writable(path)
    if path.exists() and not path.is_file():
        raise InputError(f"cannot keep results in {path}: it is not a regular file")
    with path.open("a+b", buffering=0) as file:
        try:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
            is_ours = os.path.samestat(os.fstat(file.fileno()), path.stat())
        except BlockingIOError:
            is_ours = False
        except OSError:  # some network file systems have no locks
            is_ours = True
        if not is_ours:
            raise InputError(f"another sweep is writing {path}")
        yield ResultsFile(path, file)


def read_results(path: Path) -> list[Run]:
    try:
        return _parse(path.read_bytes(), path)[0]
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from error


def latest(runs: Sequence[Run]) -> list[Run]:
    """The runs that no later row replaces, in the order of the file."""
    last = {run.key: run for run in runs}
    return [run for run in runs if last[run.key] is run]


def _parse(content: bytes, path: Path) -> tuple[list[Run], int]:
    """The runs, and how many bytes precede a last line that was cut short."""
    if HEADER.startswith(content) and content != HEADER:
        return [], 0
    header, *lines = content.split(b"\n")
    columns = header.removeprefix(b"\xef\xbb\xbf").replace(b'"', b"").rstrip()
    if columns != HEADER.rstrip():
        raise InputError(f"{path} is not a dmlst results file of format {FORMAT}")
    runs = []
    for number, line in enumerate(lines, 2):
        try:
            if line.strip():
                runs.append(_run(line))
        except (ValueError, csv.Error) as error:
            if number == len(lines) + 1:
                return runs, len(content) - len(line)
            raise InputError(f"{path}, line {number}: {error}") from None
    return runs, len(content)


def _run(line: bytes) -> Run:
    version, *cells = next(csv.reader([line.decode().rstrip("\r")]))
    if version != FORMAT:
        raise ValueError(f"format {version!r} is unknown to this dmlst, which reads {FORMAT}")
    if len(cells) != len(Run._fields) or not cells[-1].endswith("Z"):
        raise ValueError("the row is incomplete")
    run = Run._make(map(_value, cells, Run.__annotations__.values()))
    if run.status not in ANSWERS + FAILURES:
        raise ValueError(f"{run.status!r} is not a status")
    if run.time_limit == 0 or (run.status in ANSWERS and run.seconds is None):
        raise ValueError("a time is missing")
    return run


def _value(cell: str, kind: type) -> object:
    if kind is str:
        return from_cell(cell)
    if get_args(kind) and not cell:
        return None
    if kind is bool:
        return bool(int(cell))
    number = (get_args(kind) or [kind])[0](cell)
    if not 0 <= number < math.inf:
        raise ValueError(f"{cell} is not a count or a time")
    return number


def _line(run: Run) -> bytes:
    cells = [to_cell(v) if isinstance(v, str) else int(v) if type(v) is bool else v for v in run]
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerow([FORMAT, *cells])
    return text.getvalue().encode()
