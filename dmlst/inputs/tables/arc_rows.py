"""The body of a table of arcs, once its two columns are known."""

from collections import Counter
from unicodedata import normalize

from dmlst.errors import counted
from dmlst.inputs.parsed import Malformed, Parsed, check_size, is_number, shown
from dmlst.inputs.tables import cells, names
from dmlst.inputs.tables.table import Row, Shortcut, Table

# The columns that state a direction, as Gephi's Type does, and what their values mean.
DIRECTIONS = {
    "type": {"directed": True, "undirected": False, "mutual": False},
    "directed": {"true": True, "false": False, "1": True, "0": False, "yes": True, "no": False},
    "undirected": {"true": False, "false": True},
}
ROWS_BETWEEN_CHECKS = 1 << 16


class BodyReader:
    """Reads the arcs from the first of the rows `sample` to the end of the table."""

    def __init__(
        self, table: Table, sample: list[Row], header: list[str] | None, columns: tuple[int, int]
    ) -> None:
        self.table, self.sample, self.header, self.columns = table, sample, header, columns
        self.parsed = Parsed()
        self.parsed.delimiter = table.delimiter
        self._width = len(header or sample[0].fields)
        ends = {r.fields[c] for r in sample for c in columns if c < len(r.fields)} - cells.MISSING
        is_numeric = any(map(is_number, ends)) and all(
            is_number(e) or cells.is_total(e) for e in ends
        )
        self._missing = cells.MISSING if is_numeric and header else {""}
        self._direction: int | None = None  # in most tables a column named Type means other things
        for place, name in enumerate(header or []):
            if name.lower() in DIRECTIONS and place not in columns and self._direction is None:
                is_stated = any(self._stated_direction(row, place) is not None for row in sample)
                self._direction = place if is_stated else None
        self._others = self._other_columns()
        # Joined files have a header each. But pandas' 0,1 is as likely to be an arc.
        is_wordy = header and not table.has_header and not is_number(header[columns[0]])
        self._repeated_header = header if is_wordy else None
        self._widths: Counter[int] = Counter()
        self._first_of_width: dict[int, Row] = {}
        self._lone_rows: list[Row] = []
        self._tailless_count = 0

    def read(self) -> Parsed:
        parsed, first_line, shortcut = self.parsed, self.sample[0].line, self._shortcut()
        add_row = self._add_named_row if self.header else self._add_plain_row
        row = self.sample[0]
        for count, row in enumerate(self.table.rows(shortcut), 1):
            if row.line >= first_line:
                add_row(row)
            if not count % ROWS_BETWEEN_CHECKS:
                check_size(parsed.vertex_count, parsed.link_count)
        self._drop_closing_total(row)
        self._report_lone_vertices(row)
        if len(self._widths) > 1:
            self._widths[self._width] += shortcut.taken if shortcut else 0
            self._check_widths(row)
        return parsed

    def _other_columns(self) -> dict[int, str]:
        """The names of the links' attributes, by place. NetworkX calls a third column weight."""
        width = names.MOST_NAMES
        header = self.header or ["", "", "weight" * (self.columns == (0, 1)), *[""] * width]
        others = {
            place: name
            for place, name in enumerate(names.distinct(header[:width]))
            if place not in (*self.columns, self._direction)
            if not self.header or not names.is_index(header[place])
        }
        for row in self.sample:
            self.parsed.link_fields |= cells.named_values(row.fields, others)
        return others

    def _link(self, fields: list[str], directed: bool | None = None) -> None:
        parsed, (tail, head) = self.parsed, self.columns
        values = cells.named_values(fields, self._others) if parsed.keeps_link_values else None
        parsed.link(parsed.number[fields[tail]], parsed.number[fields[head]], directed, values)

    def _shortcut(self) -> Shortcut | None:
        first = self.sample[0]
        if max(self.columns) >= self._width or self.parsed.keeps_link_values:
            return None
        special = self._missing | {*(self._repeated_header or [])}
        shortcut = Shortcut(
            self.parsed, self._width, self.columns, special.__contains__, first.line
        )
        if self._direction is None:
            return shortcut
        directed = self._stated_direction(first, self._direction)
        shortcut.marker = self._direction, first.cell(self._direction)
        shortcut.links = self.parsed.links(directed)
        return None if directed is None else shortcut

    def _stated_direction(self, row: Row, place: int | None) -> bool | None:
        if place is None or self.header is None:
            return None
        word = normalize("NFKC", row.cell(place)).lower().rstrip(".")
        return DIRECTIONS[self.header[place].lower()].get(word)

    def _add_named_row(self, row: Row) -> None:
        (line, fields), header, parsed = row, self.header or [], self.parsed
        if len(fields) > len(header) and fields[len(header)] != cells.ATTRIBUTES:
            row.check_width(len(header))
        if len(fields) <= max(self.columns):
            if not self._skips_total(row):
                name = header[max(self.columns)]
                raise Malformed(f"the row has no {shown(name)} or is cut short", line)
            return
        tail, head = fields[self.columns[0]], fields[self.columns[1]]
        if self._repeated_header and [tail, head] == [header[c] for c in self.columns]:
            return
        if tail in self._missing or head in self._missing:
            self._add_lone_vertex(row, tail, head)
            return
        directed = self._stated_direction(row, self._direction)
        if directed is not None:
            parsed.directed = True
        elif self._direction is not None and (word := row.cell(self._direction)):
            raise Malformed(f"expected Directed or Undirected, not {shown(word)}", line)
        self._link(fields, directed)

    def _add_lone_vertex(self, row: Row, tail: str, head: str) -> None:
        """The top of a hierarchy has no parent, and a vertex without arcs no neighbour."""
        if not self._skips_total(row):
            self.parsed.add_vertices(end for end in (tail, head) if end not in self._missing)
            self._lone_rows.append(row)
            self._tailless_count += tail in self._missing and head not in self._missing

    def _skips_total(self, row: Row) -> bool:
        is_total = any(cells.is_total(f) and f not in self.parsed.number for f in row.fields)
        if is_total and len(self.parsed.notes) < 3:
            self.parsed.note(f"skipped the totals in line {row.line}")
        return is_total

    def _add_plain_row(self, row: Row) -> None:
        fields = row.fields if len(row.fields) == self._width else unpadded(row.fields, self.table)
        tail, head = self.columns
        is_short = len(fields) <= max(tail, head)
        if is_short or (self.table.has_cells and not (fields[tail] and fields[head])):
            if self.parsed.link_count and self._skips_total(row):
                return
            found = shown(("," if self.table.has_cells else " ").join(row.fields))
            raise Malformed(f"expected two vertices, not {found}", row.line)
        self._link(fields)
        self._first_of_width.setdefault(len(fields), row)
        self._widths[len(fields)] += 1

    def _drop_closing_total(self, row: Row) -> None:
        """A last row such as "Total,11" has been read as an arc."""
        parsed, fields = self.parsed, row.fields
        tail, head = map(row.cell, self.columns)
        is_last = [parsed.number.get(tail), parsed.number.get(head)] == list(parsed.arcs[-2:])
        is_total = any(map(cells.is_total, fields[: max(self.columns) + 1]))
        if not is_total or not is_last or len(parsed.arcs) < 6 or parsed.edges:
            return
        new = {e for e in (tail, head) if parsed.number[e] not in parsed.arcs[:-2]}
        words = [end for end in (tail, head) if not cells.is_amount(end)]
        others = [field for field in fields if cells.is_total(field)]
        is_first_total = not any(field in r.fields for field in others for r in self.sample[:-1])
        if is_first_total and new and all(end in new for end in words):
            parsed.drop_arc(len(parsed.arcs) // 2 - 1, new)
            parsed.note(f"skipped the totals in line {row.line}")

    def _report_lone_vertices(self, last: Row) -> None:
        if not self._lone_rows:
            return
        line = self._lone_rows[0].line
        if len(self._lone_rows) > 1 and not self.parsed.link_count:
            raise Malformed("no row has both a tail and a head", line)
        if self._lone_rows[-1] is last and self.table.may_be_cut and not last.fields[-1]:
            raise Malformed("the last row has only one vertex; is the file cut short?", last.line)
        is_filled_down = 5 * self._tailless_count < self.parsed.link_count
        if self._tailless_count > 2 and not is_filled_down and self.columns[0] < self.columns[1]:
            raise Malformed("many rows have no tail; if cells are merged, fill them down", line)
        if len(self._lone_rows) == 1:
            self.parsed.note(f"line {line} lacks an end, and is no arc")
        else:
            rows = counted(len(self._lone_rows), "row")
            self.parsed.warn(f"{rows} lack an end and are no arcs, the first in line {line}")

    def _check_widths(self, last: Row) -> None:
        """Rows of unequal length may hold unquoted names, or be an adjacency list."""
        widths, parsed = self._widths, self.parsed
        odd = self._first_of_width[min(reversed(widths), key=widths.__getitem__)]
        is_short = odd is last and len(last.fields) < max(widths)
        if is_short and self.table.may_be_cut and widths.total() > 2:
            cause = "the last row is shorter than the others; is the file cut short?"
            raise Malformed(cause, odd.line)
        rows = [*self.sample, *self._first_of_width.values()]
        extras = {
            f for row in rows for f in unpadded(row.fields, self.table)[max(self.columns) + 1 :]
        }
        is_wordy = not all(map(is_number, extras - {"", cells.ATTRIBUTES}))
        may_be_lists = max(widths) > 3 or extras <= parsed.number.keys()
        tails = parsed.arcs[::2]
        is_one_row_a_tail = len(tails) <= parsed.vertex_count and len(set(tails)) == len(tails)
        if is_wordy or (may_be_lists and is_one_row_a_tail):
            cause = "rows differ in length: quote names with separators in them"
            raise Malformed(f"{cause}, or use --format adjlist", odd.line)
        parsed.link_fields |= cells.named_values(odd.fields, self._others)


def unpadded(fields: list[str], table: Table) -> list[str]:
    """A row without the tabs that only align its two names."""
    if table.delimiter != "\t":
        return fields
    if len(fields) == 1 and len(fields[0].split()) == 2:
        return fields[0].split()
    filled = [field for field in fields if field]
    return filled if len(filled) == 2 and is_number(filled[0]) == is_number(filled[1]) else fields
