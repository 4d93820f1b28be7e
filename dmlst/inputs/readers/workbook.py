"""Excel and OpenDocument workbooks. A formula counts by the value that was saved with it."""

import html
import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from typing import NamedTuple

import python_calamine as calamine

from dmlst.inputs import limits
from dmlst.inputs.parsed import Malformed, TooLarge, is_whole, listed
from dmlst.inputs.readers import xml_tree
from dmlst.inputs.tables.table import ListedTable, Table
from dmlst.inputs.text import archives

DAMAGE = (zipfile.BadZipFile, zlib.error, OverflowError, OSError, KeyError, UnicodeError)
TABLE_TAG = r"<table:(?:covered-)?table(-row|-cell|)([\s/>][^<]*)(?:<text:p>(#\S+?)<)?"
FAILED_CELL = re.compile(rb'<c r="(\w+)"[^>]* t="e"[^>]*(?<!/)>.*?<v>([^<]*)')


class Marks(NamedTuple):
    """What calamine does not tell of a sheet: failed formulas, and OpenDocument's merged cells."""

    errors: list[str]
    spans: list[tuple[int, int, int]]  # top, left and bottom


def parse(data: bytes) -> dict[str, Table]:
    try:
        marks = dict(_marks(data)) if archives.is_zip(data) else {}
        book = calamine.CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets = [s for s in book.sheets_metadata if s.typ == calamine.SheetTypeEnum.WorkSheet]
        names = [s.name for s in sheets if s.visible == calamine.SheetVisibleEnum.Visible]
        tables = {n: _table(book.get_sheet_by_name(n), marks.get(n, Marks([], []))) for n in names}
    except (calamine.CalamineError, *DAMAGE) as error:
        raise Malformed(f"cannot open it as a workbook: {' '.join(str(error).split())}") from None
    if not (tables := {name: table for name, table in tables.items() if table.sample}):
        raise Malformed("the workbook is empty")
    hidden = [sheet.name for sheet in sheets if sheet.name not in names]
    for table in tables.values() if hidden else ():
        table.note(f"skipped the hidden {listed(hidden)}")
    return tables


def _table(sheet: calamine.CalamineSheet, marks: Marks) -> Table:
    """A merged cell holds for each of its rows. Across columns it is a title, and is not copied."""
    rows = sheet.to_python(skip_empty_area=False)
    spans = [(top, left, bottom) for (top, left), (bottom, _) in sheet.merged_cell_ranges or []]
    for top, left, bottom in spans + marks.spans:
        for row in rows[top + 1 : bottom + 1] if rows and left < len(rows[0]) else ():
            row[left] = rows[top][left]
    trimmed = ([c.strip() if isinstance(c, str) else c for c in row] for row in rows)
    table = ListedTable(enumerate(trimmed, 1), has_header=False)
    if marks.errors:
        table.warn(f"failed formulas count as empty cells: {listed(marks.errors)}")
    return table


def _marks(data: bytes) -> Iterator[tuple[str, Marks]]:
    with zipfile.ZipFile(io.BytesIO(data)) as book:
        if "content.xml" in book.namelist():
            yield from _open_document_marks(book.read("content.xml").decode(errors="replace"))
        elif "xl/workbook.xml" in book.namelist():
            yield from _excel_marks(book)


def _check_extent(height: int, width: int) -> None:
    """A sheet is held as a full rectangle, which one stray cell can make huge."""
    if height * width > limits.MOST_CELLS:
        sheet = f"a sheet of {height:,} rows and {width:,} columns"
        raise TooLarge(f"{sheet} is over the limit of {limits.MOST_CELLS:,} cells")


def _excel_marks(book: zipfile.ZipFile) -> Iterator[tuple[str, Marks]]:
    links = xml_tree.parse(book.read("xl/_rels/workbook.xml.rels").decode(), "Relationships")
    files = {link.get("Id"): link.get("Target") for link in links}
    for sheet in xml_tree.parse(book.read("xl/workbook.xml").decode(), "workbook").iter("sheet"):
        file = next((files[v] for key, v in sheet.items() if key.endswith(":id") and v), None)
        content = book.read("xl/" + file.rpartition("xl/")[2]) if file else b""
        if corner := re.search(rb'<dimension ref="\w+:([A-Z]+)(\d{1,9})"', content[:4096]):
            width = sum((letter - 64) * 26**i for i, letter in enumerate(corner[1][::-1]))
            _check_extent(int(corner[2]), width)
        errors = FAILED_CELL.findall(content) if b't="e"' in content else []
        yield sheet.get("name", ""), Marks([b" in ".join(e[::-1]).decode() for e in errors], [])


def _open_document_marks(content: str) -> Iterator[tuple[str, Marks]]:
    """One tag may stand for many rows or cells."""
    row, column, width, marks = 0, 0, 0, Marks([], [])
    for tag in re.finditer(TABLE_TAG, content):
        given = dict(re.findall(r'([\w-]+)="([^"]*)"', tag[2]))
        count = next((int(v) for k, v in given.items() if "repeated" in k and is_whole(v)), 1)
        if not tag[1]:
            row, width, marks = 0, 0, Marks([], [])
            yield html.unescape(given.get("name", "")), marks
        elif tag[1] == "-row":
            row, column = row + count, 0
        else:
            if is_whole(height := given.get("number-rows-spanned", "")):
                marks.spans.append((row - 1, column, row + int(height) - 2))
            if given.get("value-type") == "error":
                marks.errors.append(f"{tag[3]} in row {row}")
            column += count
            if "value-type" in given:
                width = max(width, column)
                _check_extent(row, width)
