"""From a table to a graph: its layout, its two columns, its body, and an account of all three."""

from collections.abc import Sequence
from typing import NamedTuple

from dmlst.errors import counted
from dmlst.inputs import ends
from dmlst.inputs.parsed import Malformed, Parsed, is_number, is_whole, shown
from dmlst.inputs.tables import cells, choice, matrix, matrix_shape, names, twins, weights
from dmlst.inputs.tables.arc_rows import BodyReader, unpadded
from dmlst.inputs.tables.evidence import Column, Pair, columns_of
from dmlst.inputs.tables.layout import Layout, find_layout
from dmlst.inputs.tables.table import Row, Shortcut, Table

Wanted = Sequence[str | int] | None  # what the user gave as the columns: names, or numbers from 1
SOUND_OVERLAP = 0.5  # columns that share less are compared with the others, which takes passes
MOST_VALUES_TO_COMPARE = 2_000_000  # more judge larger graphs better, and take more memory


class Chosen(NamedTuple):
    pair: Pair
    doubts: list[str]
    is_by_values: bool = False
    is_among_others: bool = False  # by values, from more than two columns that could be ends

    @property
    def places(self) -> tuple[int, int]:
        return self.pair.tail.place, self.pair.head.place


def read_table(table: Table, wanted: Wanted = None) -> Parsed:
    """The graph in a table of arcs or in an adjacency matrix."""
    shape = None if wanted else matrix_shape.find_shape(table)
    parsed = matrix.read(table, shape) if shape else read_arcs(table, table.sample, wanted)[0]
    twins.settle(parsed)
    if table.is_undirected:
        parsed.make_undirected()
    return parsed


def read_arcs(table: Table, top: list[Row], wanted: Wanted) -> tuple[Parsed, Layout, Pair]:
    """The arcs of the rows from `top` on, and how they were found."""
    given = [word for word in wanted or [] if isinstance(word, str) and not is_whole(word)]
    for is_wary in (False, True):
        layout = find_layout(table, top, given, is_wary)
        if layout.doubtful and _are_arcs(layout.doubtful, layout.body):
            continue
        parsed, chosen = _read_body(table, layout, wanted)
        if not any(row.cell(c) in parsed.number for row in layout.doubtful for c in chosen.places):
            break
    if not wanted:
        weights.check_arcs(parsed, layout.body[0].line)
    _give_account(parsed, table, layout, chosen)
    return parsed, layout, chosen.pair


def _read_body(table: Table, layout: Layout, wanted: Wanted) -> tuple[Parsed, Chosen]:
    """The top of a large table may mislead, so its choice is checked against the whole."""

    def read(chosen: Chosen) -> Parsed:
        return BodyReader(table, _trimmed(table, layout), layout.row_of_names, chosen.places).read()

    try:
        first = _choose(table, layout, wanted, sees_all=False)
    except choice.Unclear:
        if table.is_all_in_sample:
            raise
        first = None
    if first and (table.is_all_in_sample or not first.is_among_others):
        return read(first), first
    if first and not first.pair.tail.is_serial:  # which may have more values than fit in memory
        parsed = read(first)
        if ends.overlap(parsed.arcs, parsed.vertex_count) >= SOUND_OVERLAP:
            return parsed, first._replace(doubts=[] if first.places == (0, 1) else first.doubts)
        chosen = _choose(table, layout, wanted, sees_all=True)
        return parsed if chosen.places == first.places else read(chosen), chosen
    chosen = _choose(table, layout, wanted, sees_all=True)
    return read(chosen), chosen


def _are_arcs(doubtful: list[Row], body: list[Row]) -> bool:
    """Whether the sample already shows it, which spares reading the table twice."""
    vertices = {field for row in body for field in row.fields[:2] if not is_number(field)}
    return any(field in vertices for row in doubtful for field in row.fields[:2] if field)


def _trimmed(table: Table, layout: Layout) -> list[Row]:
    if layout.header or len({len(row.fields) for row in layout.body}) == 1:
        return layout.body
    return [Row(line, unpadded(fields, table)) for line, fields in layout.body]


def _choose(table: Table, layout: Layout, wanted: Wanted, sees_all: bool) -> Chosen:
    """The two columns. `sees_all` takes the values below the sample into account, at a cost."""
    body, header = _trimmed(table, layout), layout.header.fields if layout.header else None
    if not body:
        raise Malformed("the file holds no arc")
    if len(body) > 2 and any(map(cells.is_total, body[-1].fields[:3])):
        body = body[:-1]
    width = len(header) if header else max(2, min(len(row.fields) for row in body))
    columns = columns_of(body, header, min(width, names.MOST_NAMES))
    if wanted:
        width = len(header or body[0].fields)
        tail, head = (
            choice.find_column(str(word), None if isinstance(word, int) else header, width)
            for word in wanted
        )
        if tail == head:
            raise Malformed("the tails and the heads must be two different columns")
        both = (Column(place, header[place] if header else None, body) for place in (tail, head))
        return Chosen(Pair(*both), [])
    if not header:
        weights.check_top(body)
        if any(len(row.fields) < 2 for row in body):
            return Chosen(Pair(*columns[:2]), [])  # the body's reader names the row at fault
    for column in columns[: choice.MOST_CANDIDATES] if sees_all else []:
        _add_further_values(column, table, body)
    try:
        doubts: list[str] = []
        named = choice.by_names(columns)
        pair = named or choice.by_values(columns, doubts)
        if (columns[min(pair.tail.place, pair.head.place)].name or "").lower().startswith("head"):
            doubts.append("a head before a tail may mean either direction")
        choice.check_single_heads(pair)
        if table.needs_evidence:
            choice.check_evidence(pair, columns)
    except Malformed as fault:
        raise type(fault)(str(fault), (layout.header or body[0]).line or None) from None
    return Chosen(pair, doubts, not named, not named and len(choice.candidates(columns)) > 2)


def _add_further_values(column: Column, table: Table, body: list[Row]) -> None:
    place, first = column.place, body[0]
    if column.kind not in ("whole", "word") or column.is_serial or place >= len(first.fields):
        return
    if 2 * column.cells.count("") > len(body):  # no ends, and each gap would stop the shortcut
        return
    seen = Parsed()

    def is_enough(_: str) -> bool:
        return len(seen.number) >= MOST_VALUES_TO_COMPARE

    shortcut = Shortcut(seen, len(first.fields), (place, place), is_enough, first.line)
    for line, fields in table.rows(shortcut):
        if is_enough(""):
            break
        seen.add_vertices(fields[place : place + 1] if line >= first.line else [])
    column.values |= set(map(cells.as_whole, seen.number)) - cells.MISSING


def _give_account(parsed: Parsed, table: Table, layout: Layout, chosen: Chosen) -> None:
    notes, pair = [], chosen.pair
    if layout.title:
        first = shown(" ".join(layout.title[0].fields).strip())
        notes.append(f"skipped {counted(len(layout.title), 'title line')} ({first})")
    if layout.row_of_names or chosen.places != (0, 1):
        reason = ", which share their values" * (chosen.is_among_others and pair.overlap > 0)
        notes.append(f"arcs run from column {pair.tail} to {pair.head}{reason}")
    if layout.units:
        notes.append(f"skipped the units in line {layout.units.line}")
    parsed.notes[:0] = notes
    for doubt in chosen.doubts:
        parsed.warn(f"{doubt} (see --columns)")
    if layout.header and chosen.is_by_values and _share_nothing(parsed, pair):
        parsed.warn(f"columns {pair} share no vertex (see --columns)")
    if not layout.header and table.has_cells and len(layout.body) > 2:
        _doubt_first_arc(parsed, layout.body[0], pair)


def _share_nothing(parsed: Parsed, pair: Pair) -> bool:
    """Whether no vertex is both a tail and a head, although the graph is no star."""
    is_star = len(pair.tail.values) == 1
    is_telling = len(parsed.arcs) >= 2 * choice.FEW_ROWS and not pair.overlap and not is_star
    return is_telling and not ends.overlap(parsed.arcs, parsed.vertex_count)


def _doubt_first_arc(parsed: Parsed, first: Row, pair: Pair) -> None:
    """A first row whose names never return may be a header, as may the 0,1 of pandas."""
    tail, head = first.fields[pair.tail.place], first.fields[pair.head.place]
    if ends.occurs_after_first_link(parsed.arcs, 0):
        return
    doubt = f"took line {first.line} ({shown(tail)}, {shown(head)}) as an arc"
    if (tail, head) == ("0", "1"):
        parsed.note(f"{doubt}, not as the header that pandas writes")
    elif not is_number(tail) and not ends.occurs_after_first_link(parsed.arcs, 1):
        parsed.warn(f"{doubt}; if it is a header, name its columns with --columns")
