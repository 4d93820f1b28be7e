"""Excel and OpenDocument workbooks. A formula counts by the value that was saved with it."""

import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from itertools import chain

from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum

from dmlst.inputs import limits
from dmlst.inputs.parsed import Malformed, TooLarge
from dmlst.inputs.tables.table import ListedTable, Table
from dmlst.inputs.text import archives


def parse(data: bytes) -> dict[str, Table]:
    try:
        if archives.is_zip(data):
            _check_extents(data)
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets = {
            sheet.name: book.get_sheet_by_name(sheet.name).to_python(skip_empty_area=False)
            for sheet in book.sheets_metadata
            if sheet.typ == SheetTypeEnum.WorkSheet
        }
    except (CalamineError, zipfile.BadZipFile, zlib.error, OverflowError, OSError) as error:
        raise Malformed(f"cannot open it as a workbook: {' '.join(str(error).split())}") from None
    tables: dict[str, Table] = {}
    for name, rows in sheets.items():
        trimmed = ([c.strip() if isinstance(c, str) else c for c in row] for row in rows)
        table = ListedTable(enumerate(trimmed, 1), has_header=False)
        if table.sample:
            tables[name] = table
    if not tables:
        raise Malformed("the workbook is empty")
    return tables


def _check_extents(data: bytes) -> None:
    """A sheet is held as a full rectangle, which one stray cell can make huge."""
    with zipfile.ZipFile(io.BytesIO(data)) as book:
        for height, width in chain(_excel_extents(book), _open_document_extents(book)):
            if height * width > limits.MOST_CELLS:
                sheet = f"a sheet of {height:,} rows and {width:,} columns"
                raise TooLarge(f"{sheet} is over the limit of {limits.MOST_CELLS:,} cells")


def _excel_extents(book: zipfile.ZipFile) -> Iterator[tuple[int, int]]:
    for name in filter(re.compile(r"xl/worksheets/\w+\.xml").fullmatch, book.namelist()):
        with book.open(name) as sheet:
            corner = re.search(rb'<dimension ref="\w+:([A-Z]+)(\d{1,9})"', sheet.read(4096))
        if corner:
            width = sum((letter - 64) * 26**i for i, letter in enumerate(corner[1][::-1]))
            yield int(corner[2]), width


def _open_document_extents(book: zipfile.ZipFile) -> Iterator[tuple[int, int]]:
    """The rectangle so far, at each cell with a value. One tag may stand for many rows or cells."""
    content = book.read("content.xml") if "content.xml" in book.namelist() else b""
    row = column = width = 0
    for tag in re.finditer(rb"<table:(?:covered-)?table(-row|-cell|)([\s/>][^<]*)", content):
        repeated = re.search(rb'-repeated="(\d{1,18})"', tag[2])
        count = int(repeated[1]) if repeated else 1
        if not tag[1]:
            row = width = 0
        elif tag[1] == b"-row":
            row, column = row + count, 0
        else:
            column += count
            if b"value-type" in tag[2]:
                width = max(width, column)
                yield row, width
