"""How an adjacency matrix differs from a table of arcs, and where its labels are."""

from typing import NamedTuple

from dmlst.inputs.parsed import as_number, is_number
from dmlst.inputs.tables import names
from dmlst.inputs.tables.table import TOP_ROWS, Row, Table

TRUTHS = {"true": 1.0, "false": 0.0, "": 0.0, "-": 0.0, "–": 0.0}
WIDEST_ARC_TABLE = 8  # a square of numbers with more columns is a matrix whatever it holds
Block = list[list[str]]


class Shape(NamedTuple):
    first_line: int  # of the entries
    margin: int  # the empty columns on the left
    header: Row | None  # the names of the columns of entries
    has_row_names: bool
    has_title: bool
    may_be_arcs: bool = False


def entry(cell: str) -> float | None:
    return TRUTHS[cell.lower()] if cell.lower() in TRUTHS else as_number(cell)


def find_shape(table: Table, is_known: bool = False) -> Shape | None:
    """The shape of the matrix, or None if the table is none. `is_known` says that it is one."""
    top = table.sample if table.has_header else _below_title(table.sample)
    if not top or (len(top) < 2 and not is_known):
        return None
    margin = min(
        next(i for i, field in enumerate(row.fields) if field)
        for row in top[:TOP_ROWS]
        if any(row.fields)
    )
    rows = [row.fields[margin:] for row in top]
    first, body, is_whole = unpadded(rows[0]), rows[1:], table.is_all_in_sample
    has_title = len(top) < len(table.sample)
    if body and all(body):
        is_short = len(unpadded(body[0])) == len(first) + 1 and bool(first[0])
        labels = first if is_short else first[1:]
        if _has_row_names(first, labels, body, is_whole, is_short):
            return Shape(top[1].line, margin, Row(top[0].line, labels), True, has_title)
        if not is_known and any(names.named_ends(row) for row in rows[:TOP_ROWS]):
            return None
        if _has_header_alone(first, body, is_whole, is_known):
            header, is_doubt = Row(top[0].line, first), not is_known and _may_be_arcs(body)
            return Shape(top[1].line, margin, header, False, has_title, is_doubt)
    block = [row[: len(first)] if not any(row[len(first) :]) else row for row in rows]
    if is_known or (not table.has_header and _is_bare_matrix(block, is_whole)):
        is_doubt = not is_known and _may_be_arcs(block)
        return Shape(top[0].line, margin, None, False, has_title, is_doubt)
    return None


def unpadded(cells: list[str]) -> list[str]:
    end = len(cells)
    while end and not cells[end - 1]:
        end -= 1
    return cells[:end]


def _below_title(top: list[Row]) -> list[Row]:
    """Without the rows of words that are too short to be the header."""
    width = max((len(list(filter(None, row.fields))) for row in top[:TOP_ROWS]), default=0)
    for index, row in enumerate(top[:TOP_ROWS]):
        filled = list(filter(None, row.fields))
        if len(filled) >= max(2, width - 1) or all(map(is_number, filled)):
            return top[index:]
    return top


def _has_row_names(
    first: list[str], labels: list[str], body: Block, is_whole: bool, is_short: bool
) -> bool:
    if len(labels) < 2 or len(set(labels)) < len(labels):
        return False
    row_names, block = [row[0] for row in body], [row[1 : len(labels) + 1] for row in body]
    has_corner = is_short or not first[0]
    are_labels = len(set(row_names)) == len(body) and set(row_names) <= set(labels)
    if not any(map(is_number, labels)) and row_names[0] in labels:
        return (has_corner and not is_short) or (are_labels and _values(block) is not None)
    if not has_corner and is_number(first[0]):
        return False
    if all(map(names.is_generic, labels)) or are_labels:  # R's V1, V2, ... or numbers
        is_cut = len(labels) > 3 and _is_binary(block)
        return is_cut or (_is_square(block, len(labels), is_whole) and _is_matrix_like(block))
    return not all(map(is_number, labels)) and len(labels) > 2 and _is_binary(block) and has_corner


def _has_header_alone(first: list[str], body: Block, is_whole: bool, is_known: bool) -> bool:
    is_counting = any(first == [str(i + start) for i in range(len(first))] for start in (0, 1))
    is_wordy = not any(entry(name) is not None for name in first)
    if is_known and is_wordy:
        return True
    fits = len(first) > 2 and (is_wordy or is_counting) and _is_square(body, len(first), is_whole)
    return fits and (_is_binary(body) or _has_empty_diagonal(body))


def _is_bare_matrix(block: Block, is_whole: bool) -> bool:
    width = len(block[0])
    if width < 3 or any(len(row) != width for row in block[:-1]) or _values(block[:-1]) is None:
        return False
    if _is_square(block, width, is_whole):
        return _is_matrix_like(block)
    is_cut = 2 < len(block) < width and _has_empty_diagonal(block)
    return width > 3 and (_is_binary(block) or is_cut)


def _is_square(block: Block, width: int, is_whole: bool) -> bool:
    return len(block) == width if is_whole else len(block) < width


def _is_matrix_like(block: Block) -> bool:
    """Whether a square of numbers is likelier a matrix than as many arcs as it has columns."""
    values = _values(block)
    if values is None:
        return False
    width = len(block[0])
    if width > WIDEST_ARC_TABLE or _is_binary(block) or _has_empty_diagonal(block):
        return True
    return not _may_be_arcs(block) and (width > 4 or 4 * values.count(0) >= len(values))


def _may_be_arcs(block: Block) -> bool:
    """Whether the first two columns are whole numbers without a loop or a repeat."""
    pairs = {(entry(row[0]), entry(row[1])) for row in block if len(row) > 1}
    are_arcs = all(
        u is not None and v is not None and u != v and u % 1 == v % 1 == 0 for u, v in pairs
    )
    return are_arcs and len(pairs) == len(block) <= WIDEST_ARC_TABLE


def _values(block: Block) -> list[float | None] | None:
    values = [entry(cell) for row in block[:TOP_ROWS] for cell in row]
    return None if None in values else values


def _is_binary(block: Block) -> bool:
    return all(entry(cell) in (0, 1) for row in block for cell in row)


def _has_empty_diagonal(block: Block) -> bool:
    is_empty = all(entry(row[i]) == 0 for i, row in enumerate(block) if i < len(row))
    return is_empty and _values(block) is not None
