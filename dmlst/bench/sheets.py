"""Reading CSV tables however a spreadsheet has saved them: code page, separator and spellings."""

import re
from collections.abc import Collection, Iterable
from datetime import UTC, datetime, timedelta
from decimal import Decimal
from typing import NamedTuple

import dateutil.parser

from dmlst.inputs.parsed import Malformed
from dmlst.inputs.tables.delimiters import find_delimiter
from dmlst.inputs.tables.table import Row
from dmlst.inputs.tables.text_table import TextTable
from dmlst.inputs.text.decoding import text_of

SPREADSHEET_EPOCH = datetime(1899, 12, 30)
TIME_FORMAT = "%Y-%m-%dT%H:%M:%SZ"

_AMBIGUOUS = re.compile(r"[1-9]\d{0,2}([.,])\d{3}")
_NUMBER = re.compile(
    r"\+?(?P<whole>\d*|[1-9]\d{0,2}(?P<group>[.,'’\s])\d{3}(?:(?P=group)\d{3})*)"
    r"(?:(?P<mark>[.,])(?P<fraction>\d*))?(?P<exponent>[eE][+-]?\d{1,2})?"
)


class Sheet(NamedTuple):
    columns: list[str]
    rows: list[tuple[int, dict[str, str]]]
    """Each row's line number, and its cells by column. A row that ends early has fewer."""


def read_sheet(content: bytes, column: str) -> Sheet | None:
    """The table whose header names the column, if any. Raises ValueError for a broken one."""
    try:
        text = text_of(content, None, [])
    except Malformed:
        return None
    # A title above the header would mislead the search for the separator.
    start = re.search(rf"(?im)^.*\b{column}\b", text)
    if start is None:
        return None
    try:
        rows = iter(TextTable(text, find_delimiter(text[start.start() :], "csv") or ",").rows())
        for _, cells in rows:
            columns = ["_".join(cell.lower().split()) for cell in cells]
            if column in columns:
                return Sheet([*filter(None, columns)], [(r.line, _row(columns, r)) for r in rows])
    except Malformed as error:
        raise ValueError(f"line {error.line}: {error}") from None
    return None


def _row(columns: list[str], row: Row) -> dict[str, str]:
    if any(cell for place, cell in enumerate(row.fields) if not any(columns[place:][:1])):
        raise Malformed("a cell stands in no named column", row.line)
    return dict(zip(columns, row.fields, strict=False))


def decimal_marks(cells: Iterable[str]) -> set[str]:
    """The marks that these numbers show to be decimal marks.

    >>> decimal_marks(["0,25", "1.000", "7"])
    {','}
    """
    plain = (cell.strip() for cell in cells if not _AMBIGUOUS.fullmatch(cell.strip()))
    return {match["mark"] for match in map(_NUMBER.fullmatch, plain) if match and match["mark"]}


def read_number(cell: str, marks: Collection[str]) -> Decimal:
    """A number from 0. The table's decimal marks say whether 1,234 has one.

    >>> [float(read_number(cell, {","})) for cell in ("1,234", "1.234", "1 234,5", "3,1E-04")]
    [1.234, 1234.0, 1234.5, 0.00031]
    """
    text = cell.strip()
    if ambiguous := _AMBIGUOUS.fullmatch(text):
        if len(marks) != 1:
            raise ValueError(f"{text} can be read in two ways: save it without thousands marks")
        text = text if ambiguous[1] in marks else text.replace(ambiguous[1], "")
    match = _NUMBER.fullmatch(text)
    if not match or not (match["whole"] or match["fraction"]):
        raise ValueError(f"{text!r} is not a number from 0")
    if match["group"] in marks:
        raise ValueError(f"{text} looks like a decimal that a spreadsheet took for thousands")
    whole = re.sub(r"\D", "", match["whole"])
    return Decimal(f"{whole}.{match['fraction'] or 0}{match['exponent'] or ''}")


def read_time(cell: str) -> str:
    """The time as we write it. One that is unclear stays as it is, as nothing rests on it.

    >>> [read_time(cell) for cell in ("2.1.2026 03:04", "46024,5", "1/2/2026")]
    ['2026-01-02T03:04:00Z', '2026-01-02T12:00:00Z', '1/2/2026']
    """
    text = cell.strip()
    if re.fullmatch(r"\d{4}-\d\d-\d\dT\d\d:\d\d:\d\dZ", text):
        return text
    if re.fullmatch(r"\d{5}([.,]\d+)?", text):
        seconds = round(86400 * float(text.replace(",", ".")))
        return (SPREADSHEET_EPOCH + timedelta(seconds=seconds)).strftime(TIME_FORMAT)
    is_dotted, has_year_first = re.match(r"\d\d?\.", text), re.match(r"\d{4}", text)
    orders = [False] if has_year_first else [True] if is_dotted else [False, True]
    try:
        (time,) = {
            dateutil.parser.parse(text, default=SPREADSHEET_EPOCH, dayfirst=o) for o in orders
        }
    except (ValueError, OverflowError):
        return text
    time = time.astimezone(UTC) if time.tzinfo else time
    return text if time.year == SPREADSHEET_EPOCH.year else str(time.strftime(TIME_FORMAT))
