"""The parts at the top of a table: a title, a header, a row of units, and then the body."""

import re
from collections import Counter
from itertools import dropwhile
from typing import NamedTuple

from dmlst.inputs.parsed import is_number
from dmlst.inputs.tables import cells, names
from dmlst.inputs.tables.evidence import Column, Pair
from dmlst.inputs.tables.names import NamedEnds
from dmlst.inputs.tables.table import TOP_ROWS, Row, Table

MOST_TITLE_ROWS = 10  # above a header whose names are unknown
ROWS_TO_SHOW_A_STYLE = 3


class Layout(NamedTuple):
    title: list[Row]
    header: Row | None  # with a name for each field of the body
    units: Row | None
    body: list[Row]  # as far as the sample goes
    doubtful: list[Row]  # the rows above it that are arcs after all if they name its vertices
    is_commented: bool = False  # whether the header is a comment, and so no row of the table

    @property
    def row_of_names(self) -> list[str] | None:
        return self.header.fields if self.header and not self.is_commented else None


def find_layout(table: Table, top: list[Row], wanted: list[str], is_wary: bool) -> Layout:
    """The layout of the rows `top`. A header that holds the `wanted` names is beyond doubt.

    If `is_wary`, no row that might be an arc is taken for anything else.
    """
    for index, is_certain in _headers(table, top, wanted):
        title, header, body = top[:index], top[index], top[index + 1 :]
        doubtful = [row for row in title if _may_be_arc(row, header)] + [header] * (not is_certain)
        if is_wary and doubtful:
            continue
        units = body[0] if len(body) > 1 and is_row_of_units(body[0], body[1:]) else None
        if units and not (is_wary and _is_filled(units)):
            body, doubtful = body[1:], doubtful + [units] * _is_filled(units)
        else:
            units = None
        return Layout(title, aligned(header, body), units, body, doubtful)
    title, body = _split_title(top)
    commented = table.comment_header()
    if body and len(commented) == len(body[0].fields):
        pairs = names.named_ends(commented)
        if any(ends.is_certain for ends in pairs) or (wanted and {*wanted} <= {*commented}):
            return Layout(title, Row(0, commented), None, body, [], is_commented=True)
    return Layout(title, None, None, body, [])


def _headers(table: Table, top: list[Row], wanted: list[str]) -> list[tuple[int, bool]]:
    """The rows that may be the header, the likeliest first, and whether each is beyond doubt."""
    if table.has_header:
        return [(0, True)] if top else []
    folded = {name.casefold() for name in wanted}
    found: list[tuple[int, bool]] = []
    for index, row in enumerate(top[:TOP_ROWS]):
        if folded and folded <= {field.casefold() for field in row.fields}:
            return [(index, True)]
        if not found and (pairs := names.named_ends(row.fields)):
            body = top[index + 1 :]
            if _may_be_named_header(top[:index], row, body, pairs[0]):
                is_certain = pairs[0].is_certain and table.has_cells
                found.append((index, is_certain or _stands_above_numbers(row, body, 3)))
    for index, row in enumerate(top[:MOST_TITLE_ROWS]):
        if found or any(_filled(above) >= _filled(row) for above in top[:index]):
            break
        body = top[index + 1 :]
        if len(row.fields) < 2 or _filled(row) < 2 or not body:
            continue
        if _heads_an_index(row, body) or _stands_above_numbers(row, body, 3):
            found.append((index, True))
        elif _stands_above_numbers(row, body, 2) or _stands_apart(row, body):
            found.append((index, False))
    return found


def _may_be_named_header(title: list[Row], row: Row, body: list[Row], ends: NamedEnds) -> bool:
    if ends.is_certain:
        return True
    if not body or any(_may_be_arc(above, row) for above in title):
        return False
    below = body[0].cell(ends.tail)
    return re.sub(r"\d+", "0", below) != re.sub(r"\d+", "0", row.fields[ends.tail])


def _usual_width(body: list[Row]) -> int:
    return Counter(len(row.fields) for row in body[:TOP_ROWS]).most_common(1)[0][0]


def _without_totals(body: list[Row]) -> list[Row]:
    return body[:-1] if len(body) > 1 and any(map(cells.is_total, body[-1].fields[:3])) else body


def _stands_above_numbers(row: Row, body: list[Row], fewest_rows: int) -> bool:
    """Whether a row without numbers has a word above a column of numbers or dates."""
    if len(body) < fewest_rows or any(map(cells.is_amount, row.fields)):
        return False
    if _usual_width(body) != len(row.fields):
        return False
    below = _without_totals(body[:TOP_ROWS])
    below = below[1:] if len(below) > 2 and is_row_of_units(below[0], below[1:]) else below
    return any(
        name not in cells.MISSING
        and not cells.is_date(name)
        and not is_number(name)
        and Column(place, name, below).kind in ("whole", "fraction", "date")
        and not _is_named_below(name, place, below)
        for place, name in enumerate(row.fields[: names.MOST_NAMES])
    )


def _is_named_below(name: str, place: int, body: list[Row]) -> bool:
    """A vertex such as "root" may be the only word among numbers."""
    return place < 2 and any(name in row.fields[:2] for row in body)


def _heads_an_index(row: Row, body: list[Row]) -> bool:
    """The header of pandas and R: it has an empty cell above the names of the rows, or none."""
    given = list(dropwhile(lambda name: not name, row.fields))
    is_counting = given == list(map(str, range(len(given))))
    if not is_counting and any(map(cells.is_amount, given)):
        return False
    if len(given) < len(row.fields):
        index = Column(len(row.fields) - len(given) - 1, "", body)
        if index.kind != "blank":
            return index.is_distinct or len(body) == 1 or is_counting or index.kind == "whole"
    is_short = aligned(row, body) is not row and Column(0, "", body).kind == "whole"
    return is_short and (is_counting or not any(name in r.fields for name in given for r in body))


def _stands_apart(row: Row, body: list[Row]) -> bool:
    """Whether the row is made of names that are not vertices, by its words or by its style."""
    given = list(filter(None, row.fields))
    if _usual_width(body) != len(row.fields):
        return False
    if given == list(map(str, range(len(given)))):  # pandas' own names
        return sum(Column(place, "", body).kind == "word" for place in range(len(row.fields))) > 1
    if any(map(cells.is_amount, given)) or any(name in r.fields for name in given for r in body):
        return False
    below = [field for r in body[:TOP_ROWS] for field in r.fields if field]
    if all(map(names.is_generic, given)):
        return not any(map(names.is_generic, below))
    if len(body) < ROWS_TO_SHOW_A_STYLE:
        return False
    if 2 * sum(names.says(name, names.NOUNS) for name in given) >= len(given):
        return 2 * sum(names.says(field, names.NOUNS) for field in below) < len(below) / 2
    for place, name in enumerate(row.fields):
        column = Column(place, name, body)
        styles = {_style(cell) for cell in column.cells[:TOP_ROWS] if cell}
        is_category = place > 0 and len(row.fields) > 2 and 3 * len(column.values) <= len(body)
        differs = len(styles) == 1 and {_style(name)} != styles
        if name and column.values and (is_category or differs):
            return True
    return False


def _style(text: str) -> object:
    """What the names in a column tend to have in common."""
    return text[:1].isupper(), text.isupper(), any(map(str.isdigit, text))


def aligned(header: Row, body: list[Row]) -> Row:
    """The header, with an empty name put first if the rows begin with a name of their own."""
    width = len(header.fields) + 1
    if width < 3 or not body or any(len(row.fields) != width for row in body):
        return header
    if {row.fields[-1] for row in body} <= {"", cells.ATTRIBUTES}:
        return header
    first, second, third = (Column(place, None, body) for place in range(3))
    unmoved, moved = Pair(first, second).score, Pair(second, third).score
    if first.is_serial or len(body) == 1:
        has_row_names = first.cells[0] in ("0", "1") and (unmoved < 0.55 or 2 * moved > unmoved)
    else:
        has_row_names = first.is_distinct and (moved > unmoved or first.kind != second.kind)
    return Row(header.line, ["", *header.fields]) if has_row_names else header


def is_row_of_units(row: Row, body: list[Row]) -> bool:
    """Such as ",,km" or "(name),(name),(m)", right below the header."""
    filled = [field for field in row.fields if field not in cells.MISSING]
    if any(any(map(str.isdigit, field[:1])) or is_number(field) for field in filled):
        return False
    if any(field in other.fields for field in filled for other in body):
        return False
    if all(re.fullmatch(r"[(\[][^,]*[)\]]|[-=:_ ]+", field) for field in filled):
        return not filled or not any(field[:1] in "([" for field in filter(None, body[0].fields))
    below = _without_totals(body[:TOP_ROWS])
    return len(below) > 1 and any(
        field in filled and Column(place, None, below).kind in ("whole", "fraction", "date")
        for place, field in enumerate(row.fields[: names.MOST_NAMES])
        if place > 1 or len(row.fields) == 2 == len(filled)
    )


def _split_title(top: list[Row]) -> tuple[list[Row], list[Row]]:
    """Words above a table of numbers are a title, and so is a phrase in a cell of its own."""
    body = list(dropwhile(lambda row: not is_number(row.fields[0]), top[:TOP_ROWS]))
    if len(body) >= 2 and all(is_number(field) for row in body for field in row.fields[:2]):
        title = top[: len(top[:TOP_ROWS]) - len(body)]
        if not any(len(row.fields) > 1 and _may_be_arc(row, body[-1]) for row in title):
            return title, top[len(title) :]
    body = list(dropwhile(lambda row: _filled(row) == 1 and " " in "".join(row.fields), top))
    return (top[: len(top) - len(body)], body) if body else ([], top)


def _filled(row: Row) -> int:
    return sum(map(bool, row.fields))


def _is_filled(row: Row) -> bool:
    return sum(field not in cells.MISSING for field in row.fields) > 1


def _may_be_arc(row: Row, sample: Row) -> bool:
    return len(row.fields) == len(sample.fields) and all(row.fields[:2])
