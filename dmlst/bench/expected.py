"""Known values: a CSV file with the columns `instance`, `at_least` and `at_most`."""

import csv
import io
from collections.abc import Mapping, Sequence
from pathlib import Path, PurePosixPath

from dmlst.bench.instances import read_bytes
from dmlst.bench.results import Run
from dmlst.errors import InputError

COLUMNS = ("instance", "at_least", "at_most")
Known = tuple[int | None, int | None]


class Expected:
    def __init__(self, values: Mapping[str, Known]) -> None:
        self._by_file_name: dict[str, dict[tuple[str, ...], Known]] = {}
        for name, known in values.items():
            path = PurePosixPath(name.replace("\\", "/"))
            self._by_file_name.setdefault(path.name, {})[path.parts] = known

    def find(self, instance: str) -> Known | None:
        """The row of that name, or else the one whose name is its end or ends in it.

        >>> Expected({"a/g.txt": (3, 4), "b/g.txt": (5, 5)}).find("sets/b/g.txt")
        (5, 5)
        """
        parts = PurePosixPath(instance).parts
        rows = self._by_file_name.get(parts[-1], {})
        alike = [v for name, v in rows.items() if name[-len(parts) :] == parts[-len(name) :]]
        return rows.get(parts) or (alike[0] if len(alike) == 1 else None)

    def apply(self, runs: Sequence[Run]) -> list[Run]:
        """The runs with their known values; those without a row keep what they had."""
        return [
            run._replace(known_at_least=known[0], known_at_most=known[1])
            if (known := self.find(run.instance))
            else run
            for run in runs
        ]


def read_expected(path: Path) -> Expected:
    text = read_bytes(path).decode("utf-8-sig", errors="replace")
    delimiter = max(",;\t", key=text.partition("\n")[0].count)
    rows = csv.DictReader(io.StringIO(text, newline=None), delimiter=delimiter, restval="")
    values = {}
    try:
        rows.fieldnames = [name.strip().lower() for name in rows.fieldnames or ()]
        if not set(COLUMNS) <= set(rows.fieldnames):
            raise InputError(f"{path} needs the columns {', '.join(COLUMNS)}")
        for row in rows:
            if name := row["instance"].strip():
                values[name] = _known(row, f"{path}, line {rows.line_num}")
    except csv.Error as error:
        raise InputError(f"{path}, line {rows.line_num}: {error}") from None
    return Expected(values)


def _known(row: Mapping[str, str], place: str) -> Known:
    cells = [row[column].strip().removesuffix(".0") for column in COLUMNS[1:]]
    if not all(cell.isdecimal() and len(cell) < 19 for cell in cells if cell):
        raise InputError(f"{place}: at_least and at_most must be whole numbers or empty")
    least, most = (int(cell) if cell else None for cell in cells)
    if least is not None and most is not None and least > most:
        raise InputError(f"{place}: at_least is above at_most")
    return least, most
