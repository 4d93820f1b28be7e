"""Known values: a CSV file of instances, and the range of each one's most leaves or least cost."""

from collections.abc import Collection, Mapping, Sequence
from itertools import product
from pathlib import Path, PurePosixPath
from typing import Any

from dmlst.bench.instances import read_bytes
from dmlst.bench.options import InstanceOptions
from dmlst.bench.results import Run
from dmlst.bench.sheets import Sheet, decimal_marks, read_number, read_sheet
from dmlst.bench.text import from_cell
from dmlst.errors import InputError
from dmlst.units import Amount

LEAF_COLUMNS, COST_COLUMNS = ("at_least", "at_most"), ("cost_at_least", "cost_at_most")
Known = tuple[Amount | None, Amount | None]


class Expected:
    """The rows by their `question`, their instance, and whether they are of costs."""

    def __init__(self, values: Mapping[tuple[str, str, bool], Known]) -> None:
        self._by_file_name: dict[tuple[str, str, bool], dict[tuple[str, ...], Known]] = {}
        for (name, question, has_costs), known in values.items():
            path = PurePosixPath(name.replace("\\", "/"))
            self._by_file_name.setdefault((path.name, question, has_costs), {})[path.parts] = known

    def find(self, instance: str, question: str = "", has_costs: bool = False) -> Known | None:
        """The row of that name, or else the one whose name is its end or ends in it.

        >>> rows = {("a/g.txt", "", False): (3, 4), ("b/g.txt", "", False): (5, 5)}
        >>> Expected(rows).find("sets/b/g.txt")
        (5, 5)
        """
        parts = PurePosixPath(instance).parts
        rows = self._by_file_name.get((parts[-1], question, has_costs), {})
        alike = [v for name, v in rows.items() if name[-len(parts) :] == parts[-len(name) :]]
        return rows.get(parts) or (alike[0] if len(alike) == 1 else None)

    def apply(self, runs: Sequence[Run]) -> list[Run]:
        """The runs with their known values; those without a row keep what they had."""
        return [self._applied(run) for run in runs]

    def _applied(self, run: Run) -> Run:
        known = self.find(run.instance, run.question, bool(run.costs))
        if known is None:
            return run
        columns = COST_COLUMNS if run.costs else LEAF_COLUMNS
        fields: dict[str, Any] = {f"known_{c}": end for c, end in zip(columns, known, strict=True)}
        return run._replace(**fields)


def read_expected(path: Path, kinds: Collection[bool] = ()) -> Expected:
    """The columns of leaves and of costs. `kinds` says of each instance if it has costs."""
    content = read_bytes(path)
    try:
        sheet = read_sheet(content, "instance") or Sheet([], [])
    except ValueError as error:
        raise InputError(f"{path}, {error}") from None
    wanted = [COST_COLUMNS if has_costs else LEAF_COLUMNS for has_costs in kinds or (False, True)]
    present = [columns for columns in wanted if set(columns) <= set(sheet.columns)]
    if not present:
        raise InputError(f"{path} needs the columns instance, {', '.join(wanted[0])}")
    cells = (row.get(c, "") for _, row in sheet.rows for columns in present for c in columns)
    marks, values = decimal_marks(cells), {}
    for (number, row), columns in product(sheet.rows, present):
        try:
            if name := row.get("instance", ""):
                question = InstanceOptions.of(from_cell(row.get("question", ""))).question
                known = _known([row.get(column, "") for column in columns], columns, marks)
                values[name, question, columns == COST_COLUMNS] = known
        except ValueError as error:
            raise InputError(f"{path}, line {number}: {error}") from None
    return Expected(values)


def _known(cells: Sequence[str], columns: Sequence[str], marks: Collection[str]) -> Known:
    numbers = (read_number(cell, marks) if cell.strip() else None for cell in cells)
    least, most = (None if x is None else int(x) if x == int(x) else float(x) for x in numbers)
    if columns == LEAF_COLUMNS and float in (type(least), type(most)):
        raise ValueError("at_least and at_most must be whole numbers or empty")
    if least is not None and most is not None and least > most:
        raise ValueError(f"{columns[0]} is above {columns[1]}")
    return least, most
