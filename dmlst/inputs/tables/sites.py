"""A table of sites, as vertices with attributes."""

import math
from collections.abc import Collection, Sequence

from dmlst.inputs import places
from dmlst.inputs.parsed import Malformed, Parsed, as_number, check_size, is_whole, listed, shown
from dmlst.inputs.tables import cells, layout, names
from dmlst.inputs.tables.table import TOP_ROWS, Row, Table

LABEL_NAMES = {"id", "name", "label", "site", "node", "vertex", "station", "code"}
UNITS = {*places.METRES, "deg", "degree", "degrees", "dd", "decimal", "wgs", "float", "number"}


def read(table: Table, wanted: Sequence[str | int] | None) -> Parsed:
    """The rows below the header that names the coordinates. `wanted` names them instead."""
    rows = list(table.rows())
    header = _header(rows[:TOP_ROWS], wanted)
    rows = [row for row in rows if row.line > header.line and row.fields != header.fields]
    is_ragged = any(len(row.fields) != len(header.fields) for row in rows)
    if table.delimiter == "\t" and is_ragged:  # more tabs may only align the columns
        packed = [
            Row(line, [f for f in fields if f.strip(";")]) for line, fields in [header, *rows]
        ]
        if len({len(row.fields) for row in packed}) == 1:
            header, *rows = packed
    units = rows.pop(0) if len(rows) > 1 and _gives_units(rows[0], header) else None
    if rows and _ends_in_total(rows, places.find_axes(header.fields)):
        rows.pop()
    if not rows:
        raise Malformed("the table holds no site", header.line)
    parsed = numbered(table, header.fields, rows)
    if units:
        parsed.units = dict(zip(parsed.attributes, units.fields, strict=False))
        parsed.note(f"line {units.line} gives the units")
    return parsed


def numbered(table: Table, header: list[str], rows: list[Row]) -> Parsed:
    """A vertex for each row, and an attribute for each column."""
    check_size(vertices=len(rows))
    parsed, width = Parsed(), len(header)
    parsed.add_vertices(map(str, range(1, len(rows) + 1)))
    parsed.lines, parsed.delimiter = dict(enumerate(row.line for row in rows)), table.delimiter
    parsed.crs, parsed.y_is_down = table.crs, table.y_is_down
    for row in rows:
        row.check_width(width)
    for place, name in enumerate(names.distinct(header)):
        parsed.attributes[name] = {
            v: text for v, row in enumerate(rows) if (text := row.cell(place))
        }
    return parsed


def _header(top: list[Row], wanted: Sequence[str | int] | None) -> Row:
    given = {str(word).casefold() for word in wanted or [] if not is_whole(str(word))}
    rows = [layout.aligned(row, top[index + 1 :]) for index, row in enumerate(top)]
    for row in rows:
        if not wanted and places.find_axes(row.fields):
            return row
        if wanted and given <= {f.casefold() for f in row.fields} and any(row.fields[1:]):
            is_site = not given and sum(places.degrees(f)[0] is not None for f in row.fields) > 1
            return Row(row.line - 1, [""] * len(row.fields)) if is_site else row
    if wanted:
        raise Malformed(f"no row names the columns {listed(list(map(str, wanted)))}")
    for index, row in enumerate(rows):
        if any(map(places.WKT_POINT.match, row.fields)):
            return Row(row.line - 1, [""] * len(row.fields))
        below = [r.fields for r in top[index + 1 :] if any(row.fields[1:]) or not r.fields[1:]]
        if any(any(map(places.holds_pair, row.fields, fields)) for fields in below):
            return row
    cause = "no header names the columns of latitude and longitude, or of x and y"
    raise Malformed(f"{cause}; give their names or numbers as --columns LAT,LON or --columns X,Y")


def _gives_units(row: Row, header: Row) -> bool:
    """A site whose coordinates are words has a name, and no unit in their place."""
    axes = places.find_axes(header.fields)
    below = [row.cell(place) for place in axes[:2]] if axes else list(filter(None, row.fields))
    if any(places.degrees(text)[0] is not None for text in row.fields):
        return False
    is_merged = set(below) <= set(header.fields) - {""}
    is_unnamed = axes is not None and 0 not in axes[:2] and row.fields[0][:1] in "(["
    return is_merged or is_unnamed or all("°" in t or names.says(t, UNITS) for t in below)


def _ends_in_total(rows: list[Row], axes: places.Axes | None) -> bool:
    """A site may be named Total too, but then its coordinate is neither missing nor the sum."""
    if not any(map(cells.is_total, rows[-1].fields)):
        return False
    *texts, last = (row.cell(axes.across) if axes else "" for row in rows)
    if not axes or not last:
        return sum(map(bool, rows[-1].fields)) < sum(map(bool, rows[0].fields))
    total = sum(filter(None, map(as_number, texts)))
    return len(texts) > 1 and math.isclose(as_number(last) or math.nan, total)


def name(parsed: Parsed, coordinates: Collection[str]) -> str | None:
    """Labels the sites by the first column that tells them apart, and gives its name."""
    columns = {
        name: list(texts.values())
        for name, texts in parsed.attributes.items()
        if texts and name not in coordinates and not names.is_measure(name)
    }
    named = [name for name in columns if names.says(name, LABEL_NAMES)]
    wordy = [n for n, texts in columns.items() if not all(map(cells.is_amount, texts[:TOP_ROWS]))]
    leading = [n for n in list(parsed.attributes)[:1] if all(map(is_whole, columns.get(n, "-")))]
    for name in named + wordy + leading:
        if len(set(columns[name])) == parsed.vertex_count:
            parsed.merge(columns[name])
            parsed.note(f"sites go by column {shown(name)}")
            return name
    if named:
        parsed.warn(f"{shown(named[0])} has repeats or gaps, so sites go by number, from 1")
    else:
        parsed.note("sites go by number, from 1")
    return None
