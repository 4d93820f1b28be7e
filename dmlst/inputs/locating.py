"""From the vertices' attributes to their positions: the one rule for every format."""

import math
import re
from collections.abc import Sequence
from contextlib import suppress
from itertools import islice

from dmlst.inputs import places
from dmlst.inputs.parsed import Malformed, Parsed, as_number, listed, shown
from dmlst.inputs.places import Axes
from dmlst.inputs.systems import System, fit_degrees
from dmlst.inputs.tables import cells, choice
from dmlst.inputs.tables.names import says
from dmlst.inputs.tables.table import TOP_ROWS

Texts = dict[int, str]  # by vertex
SIDES = ({"e", "w", "east", "west"}, {"n", "s", "north", "south"})
PART_NAME = re.compile(r"""(?i)column\d|minut|se[ckg]|['′"″]""")  # beside whole degrees
AT_ORIGIN = "0,0 often stands for no place"


class Locator:
    """Fills in the positions. Each that is missing or doubtful gets a cause in `faults`."""

    def __init__(self, parsed: Parsed, crs: str | None) -> None:
        self._parsed, self._attributes = parsed, parsed.attributes
        self.columns: list[str] = []  # the attributes that were read: x, y, and their parts
        self.faults: dict[int, str] = {}
        self._system = System(crs)
        if crs is None and (stated := self._stated_system()):
            try:
                self._system = System(stated)
            except Malformed:
                parsed.note(f"x and y lie in a plane, as {shown(stated)} is unknown")

    def locate(self, wanted: Sequence[str | int] | None = None, has_unit: bool = False) -> None:
        """`wanted` names the columns, and `has_unit` says that a length is to be measured."""
        parsed, system = self._parsed, self._system
        names = list(self._attributes)
        has_unit &= not system.metres
        if wanted:
            axes: Axes | None = self._wanted_axes(names, wanted, has_unit)
        else:
            axes = places.find_axes(names, not system.metres) or places.find_axes(names)
        paired = None if wanted or (axes and axes.is_geographic) else self._paired_column(axes)
        if paired:
            xs, ys, is_geographic = self._split(paired, has_unit)
        elif axes:
            self.columns = [names[axes.across], names[axes.up]]
            xs, ys = (self._attributes[name] for name in self.columns)
            is_geographic = axes.is_geographic or "°" in next(iter(xs.values()), "")
        else:
            return
        parsed.is_geographic = system.is_geographic or (is_geographic and not system.metres)
        if parsed.is_geographic:
            self._read_angles(*((xs, ys) if paired else map(self._with_parts, (0, 1))))
        else:
            self._read_lengths(xs, ys, parsed.y_is_down and not paired and not system.metres)
            if (is_geographic or system.is_projected) and parsed.positions and fit_degrees(parsed):
                raise Malformed(f"these coordinates look like degrees; use --crs {places.WGS84}")
        self._doubt_the_origin()
        system.convert(parsed)

    def _stated_system(self) -> str | None:
        for name, texts in self._attributes.items():
            if name.lower() in ("crs", "epsg", "srid") and not self._parsed.crs:
                return _only_value(name, texts)
            if (point := places.WKT_POINT.match(next(iter(texts.values()), ""))) and point[1]:
                return _only_value("SRID", {v: t[5:].partition(";")[0] for v, t in texts.items()})
        return self._parsed.crs

    def _wanted_axes(self, names: list[str], wanted: Sequence[str | int], has_unit: bool) -> Axes:
        """As LAT,LON if nothing but degrees can give a length its meaning, else as X,Y."""
        both = [choice.find_column(str(word), names, len(names)) for word in wanted]
        first, second = (names[place] for place in both)
        named, is_geographic = places.find_axes([first, second]), self._system.is_geographic
        is_plane = not has_unit or places.unit_in(first) or "easting" in (first + second).lower()
        if named and named.is_geographic and not _are_latitudes(self._attributes[second]):
            return Axes(both[1], both[0], True)  # whatever the names say
        if named and (named.is_geographic or is_geographic or is_plane):
            return Axes(both[named.across], both[named.up], named.is_geographic)
        if not is_geographic and (not has_unit or places.unit_in(first)):
            return Axes(both[0], both[1], False)
        if named and named.across == 0:
            self._parsed.warn(f"took {shown(first)} for the latitude, as --columns is LAT,LON")
        return Axes(both[1], both[0], True)

    def _paired_column(self, axes: Axes | None) -> str | None:
        """A column with both coordinates. Beside x and y, only `pos` counts."""
        for name, texts in self._attributes.items():
            some = islice(texts.values(), TOP_ROWS) if not axes or name == "pos" else ()
            if any(places.holds_pair(name, text) for text in some):
                return name
        return None

    def _split(self, name: str, has_unit: bool) -> tuple[Texts, Texts, bool]:
        """The x, the y, and whether they are degrees."""
        self.columns, texts = [name, name], self._attributes[name]
        pairs = {v: places.pair(text) or [text, text] for v, text in texts.items()}
        xs, ys = ({v: both[side] for v, both in pairs.items()} for side in (0, 1))
        order = re.findall("lat|lon|lng", name.lower())
        has_letters = any(places.degrees(text)[1] for text in xs.values())
        is_geographic = len(order) > 1 or has_letters or has_unit or self._system.is_geographic
        if not is_geographic or has_letters or any(map(places.WKT_POINT.match, texts.values())):
            return xs, ys, is_geographic
        fits = [_are_latitudes(xs), _are_latitudes(ys)]
        if len(order) < 2 and all(fits):  # GeoJSON's habit, or else that of people
            is_list = says(name, {"coordinates", "pos"}) and next(iter(texts.values()))[0] in "[("
            order = ["lon", "lat"] if is_list else ["lat", "lon"]
            other = shown("_".join(order[::-1]))
            self._parsed.warn(f"took {shown(name)} as {', '.join(order)}; if not, name it {other}")
        is_latitude_first = order[0] == "lat" if len(order) > 1 else fits[0]
        return (ys, xs, True) if is_latitude_first else (xs, ys, True)

    def _with_parts(self, axis: int) -> Texts:
        """The degrees, joined by the minutes, seconds and hemisphere from columns of their own."""
        name, names = self.columns[axis], list(self._attributes)
        texts, place = self._attributes[name], names.index(name)
        is_whole = all(re.fullmatch(r"[-−]?\d+(\.0)?°?|\D*", text) for text in texts.values())
        meanings = (places.LONGITUDES, places.LATITUDES)[axis]
        parts = [name]
        for words in (places.MINUTES, places.SECONDS) if is_whole else ():
            named = [n for n in names if says(n, words) and says(n, meanings)]
            beside = names[place + len(parts) :][:1]
            named += [n for n in beside if says(n, words) or PART_NAME.match(n)]
            parts += [n for n in named if n not in self.columns + parts][:1]
        for other, values in self._attributes.items():
            letters = {text.lower() for text in set(values.values()) - cells.MISSING}
            if not letters or not letters <= SIDES[axis]:
                continue
            is_beside = names.index(other) in (place - 1, place + len(parts))
            is_named = says(other, places.HEMISPHERES | meanings | SIDES[axis])
            if is_named or (is_beside and len(min(letters)) < 2):
                parts.append(other)
            elif letters & {"s", "w"}:
                self._parsed.warn(f"{shown(other)} is not named as a hemisphere, and was not used")
        self.columns += parts[1:]
        columns = [self._attributes[part] for part in parts]
        side = "WS"[axis] * says(name, ({"w", "west"}, {"s", "south"})[axis])
        if len(parts) == 1 and not side:
            return texts
        return {v: " ".join([*(c.get(v, "") for c in columns), side]).strip() for v in texts}

    def _read_angles(self, xs: Texts, ys: Texts) -> None:
        swapped = 0
        for vertex in range(self._parsed.vertex_count):
            texts = [xs.get(vertex, ""), ys.get(vertex, "")]
            (x, x_side), (y, y_side) = map(places.degrees, texts)
            if x_side in ("N", "S") or y_side in ("E", "W"):
                x, y, texts, swapped = y, x, texts[::-1], swapped + 1
            if x is None or y is None:
                self._lacks_number(vertex, texts, x is not None)
            elif x_side and y_side and (x_side in "NS") == (y_side in "NS"):
                self.faults[vertex] = f"{listed(texts)} are not a latitude and a longitude"
            elif abs(x) > 360 or abs(y) > 90:
                what = f"{texts[abs(y) > 90]} is no {'latitude' if abs(y) > 90 else 'longitude'}"
                self.faults[vertex] = f"{what}; see --columns LAT,LON if swapped, or else --crs"
            else:
                self._parsed.positions[vertex] = (math.remainder(x, 360), y)
        points = list(self._parsed.positions.values())
        if 2 * len(set(points)) < len(points) and not any(x % 1 or y % 1 for x, y in points):
            self._parsed.warn("the sites heap at whole degrees; name the minutes' column 'min'")
        if swapped and self.columns[0] != self.columns[1]:
            self._parsed.warn(f"the letters N, S, E and W overrule the header at {swapped} sites")

    def _read_lengths(self, xs: Texts, ys: Texts, y_is_down: bool) -> None:
        parsed, (across, up) = self._parsed, self.columns
        units = {places.unit_in(f"{name} {parsed.units.get(name, '')}") for name in (across, up)}
        if len(units - {None}) > 1:
            raise Malformed(f"{shown(across)} and {shown(up)} have different units")
        parsed.metres = next(filter(None, units), self._system.metres)
        is_grid = "easting" in across.lower() or self._system.is_projected
        for name, texts in self._attributes.items():
            if is_grid and re.fullmatch(r"(?i)(utm|grid)?[ _]?zone( ?number)?", name):
                _only_value(name, {v: "".join(re.findall(r"^\d\d?", t)) for v, t in texts.items()})
        numbers = iter(self._plain_numbers([*xs.values(), *ys.values()], is_grid))
        xs, ys = (dict(zip(texts, numbers, strict=False)) for texts in (xs, ys))
        for vertex in range(parsed.vertex_count):
            both = [xs.get(vertex, ""), ys.get(vertex, "")]
            x, y = map(as_number, both)
            if x is None or y is None or not math.isfinite(x + y):
                self._lacks_number(vertex, both, x is not None and math.isfinite(x))
            else:
                parsed.positions[vertex] = (x, -y if y_is_down else y)

    def _plain_numbers(self, texts: list[str], is_grid: bool) -> list[str]:
        """If the coordinates do not show their decimal mark, other columns may; or their size."""
        delimiter = self._parsed.delimiter
        others = [text for c in self._attributes.values() for text in islice(c.values(), TOP_ROWS)]
        for witnesses in ([], others, ["0.5"] * (is_grid and delimiter != ";")):
            with suppress(Malformed):
                return cells.plain_numbers(texts + witnesses, delimiter, may_be_large=is_grid)
        return cells.plain_numbers(texts, delimiter, may_be_large=is_grid)

    def _lacks_number(self, vertex: int, texts: list[str], axis: int) -> None:
        name, text = shown(self.columns[axis]), shown(texts[axis])
        self.faults[vertex] = f"expected a number as {name}, not {text}"

    def _doubt_the_origin(self) -> None:
        positions = self._parsed.positions
        heap = [vertex for vertex, at in positions.items() if at == (0, 0)]
        is_on_globe = self._parsed.is_geographic or self._system.is_projected
        if len(heap) > 1 or is_on_globe or "easting" in self.columns[0].lower():
            self.faults |= dict.fromkeys(heap, AT_ORIGIN)
        for vertex in heap if is_on_globe and len(heap) > 1 else ():
            del positions[vertex]


def _are_latitudes(texts: Texts) -> bool:
    return all(abs(places.degrees(text)[0] or 0) <= 90 for text in texts.values())


def _only_value(name: str, texts: Texts) -> str | None:
    values = sorted(set(texts.values()) - {""})
    if len(values) > 1:
        cause = f"the sites lie in several grids, as {shown(name)} is {listed(values)}"
        raise Malformed(f"{cause}; give their latitude and longitude instead")
    return values[0] if values else None
