"""Keeping a sweep's results file whole, though the sweep is killed or the file is edited."""

import os
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

from dmlst.bench.results import Run, parse_results, results_text, row_text
from dmlst.errors import InputError
from dmlst.runtime.atomic import atomic_write, check_writable, sole_writer


class ResultsFile:
    """A results file that one sweep holds. `runs` are its rows."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self.runs: list[Run] = []
        self._content: bytes | None = None  # as we last saw it
        self._take_in_changes()

    def append(self, run: Run) -> None:
        with self._rescuing(run):
            self._take_in_changes()
            with self._path.open("ab") as file:
                file.write(row_text(run))
                file.flush()
                os.fsync(file.fileno())
        self.runs.append(run)
        self._content = (self._content or b"") + row_text(run)

    def refresh(self) -> None:
        """Makes sure that the file holds every run, as `append` does before it adds one."""
        with self._rescuing():
            self._take_in_changes()

    def replace(self, runs: Sequence[Run]) -> None:
        self.runs = list(runs)
        if (content := results_text(runs)) != self._content:
            with atomic_write(self._path) as file:
                file.write(content)
            self._content = content

    def _take_in_changes(self) -> None:
        """Keeps another program's edits, and puts back the rows that its copy lacked."""
        content = self._path.read_bytes() if self._path.exists() else b""
        if content == self._content:
            return
        runs = parse_results(content, self._path, is_to_be_rewritten=True)
        unmatched = Counter(run.key for run in runs)
        for run in self.runs:
            unmatched[run.key] -= 1
            if unmatched[run.key] < 0:
                runs.append(run)
        self._content = content
        self.replace(runs)

    @contextmanager
    def _rescuing(self, *unsaved: Run) -> Iterator[None]:
        """If the file cannot take the runs, it is left alone and they go to one beside it."""
        try:
            yield
        except (InputError, OSError) as error:
            cause = str(error)
            if isinstance(error, OSError):
                cause = f"cannot write {self._path}: {error.strerror}"
            rescue = self._path.with_stem(f"{self._path.stem}-rescued-{os.urandom(3).hex()}")
            with suppress(InputError):
                with atomic_write(rescue) as file:
                    file.write(results_text([*self.runs, *unsaved]))
                cause += f"; all runs so far are in {rescue}"
            raise InputError(cause) from error


@contextmanager
def open_results(path: Path) -> Iterator[ResultsFile]:
    check_writable(path)
    if path.exists() and not path.is_file():
        raise InputError(f"cannot keep results in {path}: it is not a regular file")
    with sole_writer(path, "sweep"):
        yield ResultsFile(path)
