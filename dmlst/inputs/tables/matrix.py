"""Adjacency matrices as tables: a non-zero entry is an arc from its row to its column."""

import math

from dmlst.inputs.parsed import Malformed, Parsed, check_count, check_size, shown
from dmlst.inputs.tables import names
from dmlst.inputs.tables.matrix_shape import Shape, entry, unpadded
from dmlst.inputs.tables.table import Table


def read(table: Table, shape: Shape) -> Parsed:
    parsed = Parsed()
    parsed.format = "matrix"
    top_line = shape.header.line if shape.header else shape.first_line
    if shape.has_title:
        parsed.note(f"skipped the title above line {top_line}")
    if shape.may_be_arcs:
        parsed.warn("took the numbers as a matrix; if each row is an arc, use --columns 1,2")
    labels = shape.header.fields if shape.header else []
    for label in labels:
        parsed.declare(label, top_line)
    done: set[int] = set()
    by_name = shape.has_row_names
    for line, fields in table.rows():
        if line < shape.first_line:
            continue
        cells = fields[shape.margin :]
        if not labels and not done:
            parsed.declare_numbered(str(len(unpadded(cells))), line)
        if by_name and not done and cells[0] not in labels:
            by_name = not all(map(names.is_generic, labels))
        tail = parsed.number.get(cells[0]) if by_name else len(done)
        if tail is None or tail in done:
            raise Malformed(f"the row {shown(cells[0])} has no column, or comes twice", line)
        if tail == parsed.vertex_count:
            raise Malformed(f"the matrix has {tail} columns, but more rows", line)
        done.add(tail)
        _add_row(parsed, tail, cells[shape.has_row_names :], line)
        check_size(arcs=parsed.link_count, line=line)
    check_count("rows (one a column)", parsed.vertex_count, len(done), top_line)
    if shape.has_row_names and not by_name:
        rows = (row for row in table.rows() if row.line >= shape.first_line)
        parsed.names = {vertex: row.fields[shape.margin] for vertex, row in enumerate(rows)}
    return parsed


def _add_row(parsed: Parsed, tail: int, cells: list[str], line: int) -> None:
    n = parsed.vertex_count
    if len(cells) < n or any(cells[n:]):
        raise Malformed(f"a row of the matrix has {len(cells)} entries, not {n}", line)
    for head, cell in enumerate(cells):
        if cell and cell != "0":
            value = entry(cell)
            if value is None or not math.isfinite(value):
                cause = f"expected a finite number, or 0 for no arc, not {shown(cell)}"
                raise Malformed(cause, line)
            if value:
                is_telling = value != 1 or parsed.keeps_link_values
                parsed.link(tail, head, None, {"weight": cell} if is_telling else None)
