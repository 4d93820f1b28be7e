"""The results file's format: a CSV file of one line a run."""

import csv
import io
import re
from collections.abc import Collection, Sequence
from pathlib import Path
from typing import Any, NamedTuple, get_args

from certify.agreement import AnyClaim, Claim, CostClaim
from dmlst.bench.answers import ANSWERS
from dmlst.bench.sheets import decimal_marks, read_number, read_sheet, read_time
from dmlst.bench.text import from_cell, one_line, to_cell
from dmlst.errors import InputError
from dmlst.units import Amount

FORMAT = 3
# The columns that each format added, with the cells that stand for them in an older row.
ADDED: dict[int, dict[str, str]] = {
    2: dict.fromkeys(
        ["costs", "cost", "cost_bound", "known_cost_at_least", "known_cost_at_most"], ""
    ),
    3: {"question": "", "digest": "", "seed": "1", "numbering": "1", "solve_cpu_seconds": ""},
}
FAILURES = ("timeout", "memory", "crashed", "garbled", "refused", "wrong")
TRUTH_WORDS = {"true": "1", "false": "0"}


class InstanceKey(NamedTuple):
    name: str
    sha256: str
    undirected: bool
    costs: str = ""
    question: str = ""
    digest: str = ""


class Repeat(NamedTuple):
    """One of the runs of a solver on an instance. Numbering 1 is the file's own."""

    seed: int = 1
    numbering: int = 1


RunKey = tuple[InstanceKey, Repeat, str, float, int, int]


class Run(NamedTuple):
    """One row. docs/results-file.md describes the columns."""

    instance: str
    sha256: str
    undirected: bool
    costs: str
    question: str
    digest: str
    vertices: int
    arcs: int
    method: str
    time_limit: float
    memory_limit_mib: int
    threads: int
    seed: int
    numbering: int
    status: str
    leaves: int | None
    upper_bound: int | None
    cost: Amount | None
    cost_bound: Amount | None
    tree: str
    nodes: int | None
    seconds: float | None
    solve_cpu_seconds: float | None
    wall_seconds: float
    cpu_seconds: float
    peak_memory_mib: float
    strays: int
    detail: str
    known_at_least: int | None
    known_at_most: int | None
    known_cost_at_least: Amount | None
    known_cost_at_most: Amount | None
    flag: str
    versions: str
    machine: str
    worker: str
    command: str
    finished: str  # last, and ends in "Z", so that a line cut short never passes for a whole one

    @property
    def instance_key(self) -> InstanceKey:
        return InstanceKey._make(self[: len(InstanceKey._fields)])

    @property
    def repeat(self) -> Repeat:
        return Repeat(self.seed, self.numbering)

    @property
    def found(self) -> Amount | None:
        """How good its tree is: the cost if the question has costs, and else the leaves."""
        return self.cost if self.costs else self.leaves

    @property
    def bound(self) -> Amount | None:
        return self.cost_bound if self.costs else self.upper_bound

    @property
    def key(self) -> RunKey:
        """What makes two runs the same: a later row replaces an earlier one."""
        limits = self.time_limit, self.memory_limit_mib, self.threads
        return self.instance_key, self.repeat, self.method, *limits

    def claim(self, source: str) -> AnyClaim:
        """What it says of its question. Without a bound it has one that is always true."""
        if self.status == "infeasible":
            return (CostClaim if self.costs else Claim)(source, None, None)
        if self.costs:
            return CostClaim(source, self.cost, self.cost_bound or 0)
        return Claim(source, self.leaves, self.vertices if self.bound is None else self.upper_bound)


COLUMNS = ["format", *Run._fields]
_LACKING = {
    version: {column: cell for new in ADDED if new > version for column, cell in ADDED[new].items()}
    for version in range(1, FORMAT + 1)
}
_HEADERS = [
    ",".join(column for column in COLUMNS if column not in lacking).encode() + b"\n"
    for lacking in _LACKING.values()
]
HEADER = _HEADERS[-1]
_KINDS: dict[str, Any] = {"format": int, **Run.__annotations__}


def read_results(path: Path) -> list[Run]:
    try:
        return parse_results(path.read_bytes(), path)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from error


def latest(runs: Sequence[Run]) -> list[Run]:
    """The runs that no later row replaces, in the order of the file."""
    last = {run.key: run for run in runs}
    return [run for run in runs if last[run.key] is run]


def results_text(runs: Sequence[Run]) -> bytes:
    return HEADER + b"".join(map(row_text, runs))


def row_text(run: Run) -> bytes:
    cells = [to_cell(v) if isinstance(v, str) else int(v) if type(v) is bool else v for v in run]
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerow([FORMAT, *cells])
    return text.getvalue().encode()


def parse_results(content: bytes, path: Path, is_to_be_rewritten: bool = False) -> list[Run]:
    """Reads every format, also as a spreadsheet saves it."""
    if any(header.startswith(content) for header in _HEADERS):
        return []
    try:
        sheet = read_sheet(_without_cut_line(content), "sha256")
    except ValueError as error:
        raise InputError(f"{path}, {error}") from None
    if sheet is None:
        raise InputError(f"{path} is not a dmlst results file")
    marks = decimal_marks(
        cell for _, row in sheet.rows for c, cell in row.items() if _KINDS.get(c, str) is not str
    )
    runs = []
    for number, row in sheet.rows:
        try:
            runs.append(_run(row, sheet.columns, marks))
        except ValueError as error:
            raise InputError(f"{path}, line {number}: {error}") from None
    if is_to_be_rewritten and (added := [c for c in sheet.columns if c not in COLUMNS]):
        raise InputError(f"{path} has the column {added[0]!r}, which a sweep would not keep")
    return runs


def _without_cut_line(content: bytes) -> bytes:
    """Drops a last line that a sweep was killed in the middle of."""
    header, (whole, end, last) = content.partition(b"\n")[0] + b"\n", content.rpartition(b"\n")
    if header not in _HEADERS or b"\r" in last:
        return content
    cells = next(csv.reader([last.decode(errors="replace")])) or [""]
    is_in_time = "0000-00-00T00:00:00".startswith(re.sub(r"\d", "0", cells[-1]))
    return whole + end if len(cells) <= header.count(b",") or is_in_time else content


def _run(row: dict[str, str], columns: Sequence[str], marks: Collection[str]) -> Run:
    version = _value(row.get("format", ""), "format", marks)
    if not isinstance(version, int) or version not in _LACKING:
        raise ValueError(f"format '{version}' is unknown to this dmlst, which reads 1 to {FORMAT}")
    row = _LACKING[version] | row
    for column in COLUMNS:
        if column not in row:
            is_named = column in columns
            raise ValueError("the row is incomplete" if is_named else f"no column {column!r}")
    run = Run._make(_value(row[column], column, marks) for column in Run._fields)
    if run.status not in ANSWERS + FAILURES:
        raise ValueError(f"{run.status!r} is not a status")
    if run.time_limit == 0 or (run.status in ANSWERS and run.seconds is None):
        raise ValueError("a time is missing")
    return run


def _value(cell: str, column: str, marks: Collection[str]) -> object:
    kinds = get_args(_KINDS[column]) or [_KINDS[column]]
    if column == "finished":
        return read_time(one_line(from_cell(cell)))
    if column in ("sha256", "digest", "status", "tree", "flag"):
        return cell.strip().lower()
    if str in kinds:
        return one_line(from_cell(cell))
    if type(None) in kinds and not cell.strip():
        return None
    try:
        number = read_number(TRUTH_WORDS.get(cell.strip().lower(), cell), marks)
        if number == int(number) and kinds[0] is not float:
            return kinds[0](number)
        if float not in kinds:
            raise ValueError(f"{cell} is not a whole number")
    except ValueError as error:
        raise ValueError(f"in the column {column}, {error}") from None
    return float(number)
