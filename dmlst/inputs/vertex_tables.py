"""Files that say something about a graph's vertices: their costs, their places, or just which.

Each function takes the `GraphFile` of the graph, if there is one. It tells the column of
vertices from the others and a header from a first row, and lets ids stand for labels. A name
that is no vertex is passed on as it is.
"""

import os
import re
from collections.abc import Callable, Hashable
from functools import partial
from itertools import chain, islice

from dmlst.errors import InputError
from dmlst.inputs import loading, places
from dmlst.inputs.locating import AT_ORIGIN, Locator
from dmlst.inputs.parsed import Malformed, Parsed, as_number, listed, shown
from dmlst.inputs.readers import literals
from dmlst.inputs.reading import GraphFile, Positions, positions_of
from dmlst.inputs.tables import cells, layout, names, sites, twins
from dmlst.inputs.tables.delimiters import DELIMITERS
from dmlst.inputs.tables.table import TOP_ROWS, ListedTable, Row, Table
from dmlst.inputs.tables.text_table import TextTable
from dmlst.inputs.text.lines import numbered_lines

Path = str | os.PathLike[str]
COST_NAMES = [{"cost", "costs", "kosten", "coût", "coste", "costo"}, {"price", "preis", "weight"}]
LIST_HEADINGS = {*names.NOUNS, "vertices", "nodes", "sites", "relay", "relays"}
LIST_HEADINGS |= {"required", "forbidden", "optional", "gateway", "gateways", "sender", "senders"}
LARGEST_COORDINATE = 1e8  # every grid's are smaller, and the seconds since 1970 are larger


class _Vertices:
    """Finds the vertex that a cell means."""

    def __init__(self, file: GraphFile | None) -> None:
        self._file = file
        self._labels = set(file.graph.labels if file else [])
        self._by_spelling = {
            twins.canonical(v): v for v in map(str, self._labels) if not v.isascii()
        }

    def find(self, cell: str) -> str:
        for word in (cell, cells.as_whole(cell), cell.removeprefix("'"), twins.canonical(cell)):
            label = self._file.find(self._by_spelling.get(word, word)) if self._file else word
            if label in self._labels:
                return label
        return cell

    def __contains__(self, cell: str) -> bool:
        return self.find(cell) in self._labels

    def column(self, rows: list[Row], choices: list[int]) -> int:
        """The column with the most distinct vertices; of equals, the first."""
        return max(choices, key=lambda c: len({r.fields[c] for r in rows if r.fields[c] in self}))


def read_costs(path: Path, file: GraphFile | None = None) -> dict[Hashable, str]:
    """Each vertex's cost, as text with a decimal point. What is no number is left as it is."""
    return _load(path, partial(_costs, _Vertices(file)))


def read_positions(path: Path, file: GraphFile | None = None) -> Positions:
    """Each vertex's x and y, or its longitude and latitude."""
    return _load(path, partial(_positions, _Vertices(file), file.crs if file else None))


def read_labels(path: Path, file: GraphFile | None = None) -> list[Hashable]:
    """The labels in a list: one a line or, where that is no vertex, several with marks between."""
    vertices = _Vertices(file)
    try:
        return _load(path, partial(_labels, vertices), "tsv")
    except InputError as error:
        if str(error).endswith(("the file is empty", "the workbook is empty")):
            return []
        raise


def _load(
    path: Path, interpret: Callable[[Table], loading.T], format: str | None = None
) -> loading.T:
    def from_table(found: Parsed | Table) -> loading.T:
        return interpret(found if isinstance(found, Table) else _as_table(found))

    return loading.Loader(from_table, format, wants_table=True).load(path).value


def _as_table(graph: Parsed) -> Table:
    """The attributes of a graph's vertices."""
    columns = {name: texts for name, texts in graph.attributes.items() if texts}
    if not columns:
        raise Malformed("expected a table with a row for each vertex, but the file is a graph")
    rows = [
        [graph.names.get(v) or vertex_id, *(texts.get(v) for texts in columns.values())]
        for v, vertex_id in enumerate(graph.ids())
    ]
    table = ListedTable.under(["vertex", *columns], rows)
    table.crs, table.y_is_down = graph.crs, graph.y_is_down
    return table


def _best_split(table: Table, vertices: _Vertices) -> Table:
    """With decimal commas and spaces in names, only the vertices show what parts the fields."""
    if not isinstance(table, TextTable):
        return table

    def merit(split: Table) -> tuple[int, int]:
        try:
            top = split.sample[:TOP_ROWS]
        except Malformed:
            return -1, -1
        rows = [fields for _, fields in top if fields[1:] and any(map(cells.is_amount, fields))]
        return sum(any(cell in vertices for cell in fields) for fields in rows), len(rows)

    splits: list[Table] = [TextTable(table.text, d) for d in DELIMITERS if d in table.text]
    lines = numbered_lines(table.text)
    typed = [(line, _name_and_value(content)) for line, content in islice(lines, TOP_ROWS)]
    best = max([*splits, TextTable(table.text, None)], key=merit)
    if merit(ListedTable(typed, has_header=False)) > merit(best):
        return ListedTable(chain(typed, ((n, _name_and_value(c)) for n, c in lines)), False)
    return best


def _name_and_value(content: str) -> list[str]:
    """A line such as 'Mill Lane 3', 'a: 3' or 'a = 3'."""
    found = re.fullmatch(r"\s*(.*?)\s*[:=\s]\s*([^\s:=]+)\s*", content)
    return [] if content.startswith("# ") else list(found.groups()) if found else [content.strip()]


def _header_and_body(table: Table, vertices: _Vertices) -> tuple[list[str] | None, list[Row]]:
    """The body, with rows of one length, and the names above it if there are any."""
    rows = list(table.rows())

    def is_data(row: Row) -> bool:
        filled = list(filter(None, row.fields))
        is_named = any(cell in vertices for cell in filled)
        return len(filled) > 1 and (is_named or any(map(cells.is_amount, filled[1:])))

    named = [
        index
        for index, (_, fields) in enumerate(rows[: layout.MOST_TITLE_ROWS])
        if any(names.says(f, set.union(*COST_NAMES)) for f in fields) or places.find_axes(fields)
        if not any(map(cells.is_amount, fields))
    ]
    start = 1 if table.has_header else named[0] + 1 if named else 0
    first = next((i for i in range(start, len(rows)) if is_data(rows[i])), None)
    if first is None:
        raise Malformed("expected rows of a vertex and a number", rows[0].line if rows else None)
    above = [i for i in range(1 if table.has_header else first) if len(rows[i].fields) > 1]
    above.sort(key=lambda i: (sum(map(bool, rows[i].fields)), i in named))  # a title is narrower
    body = rows[first:]
    if len(body) > 1 and any(cells.is_total(f) and f not in vertices for f in body[-1].fields):
        body.pop()
    header = layout.aligned(rows[above[-1]], body[:TOP_ROWS]).fields if above else None
    width = len(header) if header else min(len(row.fields) for row in body if len(row.fields) > 1)
    for row in body:
        row.check_width(width)
    body = [Row(line, (fields + [""] * width)[:width]) for line, fields in body if fields != header]
    return header, body


def _columns(header: list[str] | None, body: list[Row]) -> list[int]:
    """The columns that hold anything, without an index unless that names the vertices."""
    filled = [c for c in range(len(body[0].fields)) if any(row.fields[c] for row in body)]
    named = [c for c in filled if header and not names.is_index(header[c])]
    is_counting = all(cells.is_integer(row.fields[filled[0]]) for row in body)
    has_key = any(not names.is_measure(header[c]) for c in named) if header else False
    return named if len(named) > 1 and is_counting and has_key else filled


def _costs(vertices: _Vertices, table: Table) -> dict[Hashable, str]:
    table = _best_split(table, vertices)
    header, body = _header_and_body(table, vertices)
    columns = _columns(header, body)
    named = [
        [c for c in columns if header and names.says(header[c], words)] for words in COST_NAMES
    ]
    choices = named[0] or named[1]
    numeric = [c for c in columns if any(cells.is_amount(row.fields[c]) for row in body)]
    choices = choices or (numeric if len(numeric) == 1 else [])
    key = vertices.column(body, [c for c in columns if c not in choices] or columns)
    choices = [c for c in choices or numeric if c != key]
    if len(choices) != 1:
        found = listed([header[c] if header else f"column {c + 1}" for c in choices])
        cause = f"the costs may be {found}" if choices else "no column holds numbers"
        raise Malformed(f"{cause}; name one column 'cost'", body[0].line)
    texts = cells.plain_numbers([row.fields[choices[0]] for row in body], table.delimiter)
    costs = _by_vertex(vertices, body, key, texts)
    return {vertex: text for vertex, text in costs.items() if text}


def _positions(vertices: _Vertices, crs: str | None, table: Table) -> Positions:
    table = _best_split(table, vertices)
    header, body = _header_and_body(table, vertices)
    titles = names.distinct(header or [""] * len(body[0].fields))
    parsed = sites.numbered(table, titles, body)
    locator, columns = Locator(parsed, crs), _columns(header, body)
    locator.locate()
    others = [c for c, title in enumerate(titles) if title not in locator.columns]
    if not others:
        raise Malformed("no column names the vertices", body[0].line)
    key = vertices.column(body, [c for c in others if c in columns] or others)
    if not locator.columns:  # two columns will do, unless they are named or sized as other things
        values = {c: as_number(body[0].fields[c]) for c in columns if c != key}
        numbers = [c for c, value in values.items() if abs(value or 0) < LARGEST_COORDINATE]
        both = [titles[c] for c in numbers if values[c] is not None]
        if len(both) != 2 or not all(re.fullmatch(r".|.*\d", title) for title in both):
            cause = "name two columns 'x' and 'y', or 'latitude' and 'longitude'"
            raise Malformed(cause, body[0].line)
        locator.locate(both)
    for row, fault in locator.faults.items():
        texts = {parsed.attributes[title].get(row, "") for title in locator.columns}
        if fault != AT_ORIGIN and not texts <= cells.MISSING:
            raise Malformed(fault, body[row].line)
    placed = [body[row] for row in parsed.positions]
    return positions_of(parsed, _by_vertex(vertices, placed, key, [*parsed.positions.values()]))


def _by_vertex(
    vertices: _Vertices, body: list[Row], key: int, values: list[loading.T]
) -> dict[Hashable, loading.T]:
    by_vertex: dict[Hashable, loading.T] = {}
    for (line, fields), value in zip(body, values, strict=True):
        if fields[key] and by_vertex.setdefault(vertices.find(fields[key]), value) != value:
            raise Malformed(f"{shown(fields[key])} comes twice, with different values", line)
    return by_vertex


def _labels(vertices: _Vertices, table: Table) -> list[Hashable]:
    if isinstance(table, TextTable) and re.fullmatch(r"(?s)\s*\[.*,.*\]\s*", table.text):
        rows = [list(map(cells.cell_text, values)) for values in literals.load(table.text)]
    elif isinstance(table, TextTable):
        lines = [content.strip() for content in table.text.split("\n")]
        rows = [_split_labels(c, vertices) for c in lines if c in vertices or c[:1] not in "#"]
    else:
        rows = [list(filter(None, row.fields)) for row in table.rows()]
    rows = list(filter(None, rows))
    is_header = len(rows) > 1 and not any(cell in vertices for cell in rows[0])
    if table.has_header or (is_header and names.says(rows[0][0], LIST_HEADINGS)):
        header, *rows = rows
        if len(header) > 1:  # a table, of which one column is the list
            wide = [Row(0, row + [""] * len(header)) for row in rows]
            key = vertices.column(wide, list(range(len(header))))
            rows = [row[key : key + 1] for row in rows]
    return list(dict.fromkeys(vertices.find(cell) for row in rows for cell in row))


def _split_labels(content: str, vertices: _Vertices) -> list[str]:
    if content in vertices:
        return [content]
    parts = re.findall(r'"((?:[^"]|"")*)"|([^,;\t\s][^,;\t]*)', content)
    labels = [quoted.replace('""', '"') or bare.strip() for quoted, bare in parts]
    is_spaced = len(labels) == 1 and labels[0] not in vertices
    return content.split() if is_spaced and any(w in vertices for w in content.split()) else labels
