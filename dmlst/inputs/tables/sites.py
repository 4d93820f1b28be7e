"""A table of sites, and the graph that links those within range of each other."""

import math
import re
from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

from dmlst.errors import suggestion
from dmlst.inputs import places
from dmlst.inputs.parsed import Malformed, Parsed, check_size, is_whole, listed, shown
from dmlst.inputs.tables import cells, choice, layout, names
from dmlst.inputs.tables.table import TOP_ROWS, Row, Table

METRES = {"m": 1.0, "km": 1000.0, "mi": 1609.344}
UNIT_NAMES = {"m": "m", "km": "km", "mi": "mi", "mile": "mi", "miles": "mi"}
UNIT_NAMES |= {
    f"{k}{w}{s}": f"{k[:1]}m" for k in ("", "kilo") for w in ("metre", "meter") for s in ("", "s")
}
LABEL_NAMES = {"id", "name", "label", "site", "node", "vertex", "station", "code"}
_LENGTH = r"(?s)(.*?)\s*([A-Za-z]*)"


class Sites(NamedTuple):
    header: list[str]
    rows: list[Row]
    axes: places.Axes
    points: list[tuple[float, float]]

    def column(self, place: int) -> list[str]:
        return [row.fields[place] for row in self.rows]


def read(table: Table, reach: str | float, wanted: Sequence[str | int] | None) -> Parsed:
    from dmlst.graphs import proximity

    is_in_degrees = _split_unit(str(reach))[1] is not None
    sites = find_sites(table, wanted, is_in_degrees)
    parsed = Parsed()
    parsed.is_geographic = sites.axes.is_geographic
    parsed.positions = dict(enumerate(sites.points))
    across, up = (shown(sites.header[place]) for place in sites.axes[:2])
    parsed.notes.append(f"linked the sites within range, by the columns {across} and {up}")
    label = _name_sites(parsed, sites)
    for place, name in enumerate(sites.header):
        if name and place != label:
            parsed.attributes[name] = _attribute(sites.column(place), table.delimiter)
    ranges = _ranges(sites, str(reach), table.delimiter)
    parsed.directed = isinstance(ranges, list)
    links = parsed.arcs if parsed.directed else parsed.edges
    for count, found in proximity.links(sites.points, ranges, parsed.is_geographic):
        check_size(arcs=count)
        links.frombytes(found)
    return parsed


def find_sites(
    table: Table, wanted: Sequence[str | int] | None = None, is_in_degrees: bool = False
) -> Sites:
    """The rows below the header that names the coordinates. `wanted` names them instead."""
    header, axes = _header(table, wanted, is_in_degrees)
    rows = [row for row in table.rows() if row.line > header.line and row.fields != header.fields]
    if len(rows) > 1 and all(re.fullmatch(r"\D+", _cell(rows[0], place)) for place in axes[:2]):
        del rows[0]  # the units
    if rows and _ends_in_total(rows, axes.across):
        rows.pop()
    if not rows:
        raise Malformed("the table holds no site", header.line)
    check_size(vertices=len(rows))
    width = len(header.fields)
    for line, fields in rows:
        if any(fields[width:]):
            raise Malformed(
                f"{len(fields)} fields under a header of {width}; quote names that need it", line
            )
    rows = [Row(line, fields + [""] * (width - len(fields))) for line, fields in rows]
    return Sites(header.fields, rows, axes, [point(row, header.fields, axes) for row in rows])


def _cell(row: Row, place: int) -> str:
    return "".join(row.fields[place : place + 1])


def _ends_in_total(rows: list[Row], place: int) -> bool:
    """A site may be named Total too, but then its coordinate is neither missing nor the sum."""
    if not any(map(cells.is_total, rows[-1].fields)):
        return False
    *values, last = (places.coordinate(_cell(row, place)) for row in rows)
    if last is None:
        return not _cell(rows[-1], place)
    return len(values) > 1 and math.isclose(last, sum(filter(None, values)))


def _header(
    table: Table, wanted: Sequence[str | int] | None, is_in_degrees: bool
) -> tuple[Row, places.Axes]:
    top = table.sample[:TOP_ROWS]
    given = {str(word).casefold() for word in wanted or [] if not is_whole(str(word))}
    for index, row in enumerate(top):
        row = layout.aligned(row, top[index + 1 :])
        axes = places.find_axes(row.fields)
        if not wanted and axes:
            return row, axes
        if not wanted and (place := _column_of_points(top[index + 1 :])) is not None:
            return row, places.Axes(place, place, is_in_degrees)
        if wanted and given <= {field.casefold() for field in row.fields} and len(row.fields) > 1:
            first, second = (
                choice.find_column(str(w), row.fields, len(row.fields)) for w in wanted
            )
            if all(places.coordinate(row.fields[place]) is not None for place in (first, second)):
                row = Row(row.line - 1, [f"column{i + 1}" for i in range(len(row.fields))])
            if named := places.find_axes([row.fields[first], row.fields[second]]):
                both = first, second
                return row, places.Axes(both[named.across], both[named.up], named.is_geographic)
            return row, places.Axes(
                *((second, first) if is_in_degrees else (first, second)), is_in_degrees
            )
    if wanted:
        raise Malformed(f"no row names the columns {listed(list(map(str, wanted)))}")
    cause = "no header names the columns of latitude and longitude, or of x and y"
    raise Malformed(f"{cause}; name them with --columns LAT,LON or --columns X,Y")


def _column_of_points(body: list[Row]) -> int | None:
    """A column in well-known text, as geographic programs write it."""
    fields = body[0].fields if body else []
    return next(
        (i for i, field in enumerate(fields) if re.match(r"(?i)point ?z? ?\(", field)), None
    )


def point(row: Row, header: list[str], axes: places.Axes) -> tuple[float, float]:
    texts = [row.fields[axes.across], row.fields[axes.up]]
    if axes.across == axes.up:
        texts = places.pair(texts[0]) or texts
    both = []
    for place, text, most in zip(axes[:2], texts, (360, 90), strict=True):
        value = places.coordinate(text)
        if value is None:
            raise Malformed(
                f"expected a number as {shown(header[place])}, not {shown(text)}", row.line
            )
        if axes.is_geographic and abs(value) > most:
            cause = f"{text} is no {'latitude' if most == 90 else 'longitude'}"
            raise Malformed(f"{cause}; are the columns swapped, or not in degrees?", row.line)
        both.append(value)
    return both[0], both[1]


def _name_sites(parsed: Parsed, sites: Sites) -> int | None:
    """Declares the vertices, and gives the column that names them."""
    others = [place for place in range(len(sites.header)) if place not in sites.axes[:2]]
    others = [p for p in others if not names.is_measure(sites.header[p]) and any(sites.column(p))]
    named = [p for p in others if names.says(sites.header[p], LABEL_NAMES)]
    wordy = [p for p in others if not all(map(cells.is_amount, sites.column(p)[:TOP_ROWS]))]
    leading = [p for p in others[:1] if p == 0 and all(map(is_whole, sites.column(p)))]
    for place in named + wordy + leading:
        labels = sites.column(place)
        if all(labels) and len(set(labels)) == len(labels):
            parsed.add_vertices(labels)
            parsed.notes.append(f"sites go by column {shown(sites.header[place] or '1')}")
            return place
    parsed.add_vertices(map(str, range(1, len(sites.rows) + 1)))
    if named:
        parsed.warn(
            f"{shown(sites.header[named[0]])} has repeats or gaps, so sites go by number, from 1"
        )
    else:
        parsed.notes.append("sites go by number, from 1")
    return None


def _attribute(texts: list[str], delimiter: str | None) -> dict[int, str]:
    if any(map(cells.is_amount, texts[:TOP_ROWS])):
        with suppress(Malformed):  # the column may never be used, and as it is it is no number
            texts = cells.plain_numbers(texts, delimiter)
    return {vertex: text for vertex, text in enumerate(texts) if text}


def _split_unit(text: str) -> tuple[str, str | None]:
    """
    >>> _split_unit("1.2 km"), _split_unit("radio")
    (('1.2', 'km'), ('radio', None))
    """
    found = re.fullmatch(_LENGTH, text.strip())
    unit = UNIT_NAMES.get(found[2].lower()) if found and found[1] else None
    return (found[1], unit) if found and unit else (text.strip(), None)


def _unit_in(name: str) -> str | None:
    return next(filter(None, map(UNIT_NAMES.get, cells.words_of(name)[1:])), None)


def _ranges(sites: Sites, reach: str, delimiter: str | None) -> float | list[float]:
    """One range or each site's own: in metres on the globe, else in the unit of x and y."""
    amount, unit = _split_unit(reach)
    folded = [name.casefold() for name in sites.header]
    name = next((n for n in (reach.casefold(), amount.casefold()) if n in folded), None)
    if name is None:
        if not cells.is_amount(amount):
            hint = suggestion(reach, sites.header) or "; units are m, km and mi"
            raise Malformed(f"the range {shown(reach)} is no distance and no column{hint}")
        return _length(sites, cells.plain_numbers([amount], None)[0], unit, f"{amount}km", None)
    place = folded.index(name)
    unit = unit or _unit_in(sites.header[place])
    amounts, units = zip(*map(_split_unit, sites.column(place)), strict=True)
    return [
        _length(sites, text, own or unit, f"'{sites.header[place]} km'", row.line)
        for text, own, row in zip(
            cells.plain_numbers(amounts, delimiter), units, sites.rows, strict=True
        )
    ]


def _length(sites: Sites, text: str, unit: str | None, example: str, line: int | None) -> float:
    value = places.coordinate(text)
    if value is None or value < 0:
        raise Malformed(f"expected a range of 0 or more, not {shown(text)}", line)
    if sites.axes.is_geographic:
        if unit is None:
            raise Malformed(f"on the globe a range needs m, km or mi, as in --range {example}")
        return value * METRES[unit]
    if unit is None:
        return value
    name = sites.header[sites.axes.across]
    own = _unit_in(name) or ("m" if "easting" in name.lower() else None)
    if own is not None:
        return value * METRES[unit] / METRES[own]
    if line is not None:  # a column's unit is that of its neighbours x and y
        return value
    cause = "x and y have no known unit: give the range as a plain number in theirs"
    raise Malformed(f"{cause}, or use --columns LAT,LON if they are degrees")
