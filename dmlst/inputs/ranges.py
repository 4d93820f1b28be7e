"""Links between the sites that are within range of each other."""

import re

from dmlst.errors import suggestion
from dmlst.inputs import places, systems
from dmlst.inputs.parsed import Malformed, Parsed, as_number, check_size, shown
from dmlst.inputs.tables import cells

NO_UNIT = (
    "x and y have no known unit: give it, as in --crs m, or their system, as in --crs EPSG:27700;"
    f" if x is the longitude, use --crs {places.WGS84}"
)


class Range:
    """One range for all sites, or the column with each site's own."""

    def __init__(self, text: str, parsed: Parsed) -> None:
        self._parsed, (self._amount, self._unit) = parsed, _split_unit(text)
        by_folded = {name.casefold(): name for name in parsed.attributes}
        self.column = by_folded.get(text.casefold()) or by_folded.get(self._amount.casefold())
        if self.column is not None:
            name = f"{self.column} {parsed.units.get(self.column, '')}"
            self._unit = self._unit or places.unit_in(name)
        elif not cells.is_amount(self._amount):
            hint = suggestion(text, parsed.attributes) or "; units are m, km, ft, mi and the like"
            raise Malformed(f"the range {shown(text)} is no distance and no column{hint}")

    @property
    def has_unit(self) -> bool:
        texts = self._parsed.attributes[self.column].values() if self.column else ()
        return bool(self._unit) or any(_split_unit(text)[1] for text in texts)

    def link(self, across: str) -> None:
        """Adds an edge, or an arc from each site. `across` is the name of the column of x."""
        from dmlst.graphs import proximity

        parsed = self._parsed
        if self.column is None:
            amounts, units = cells.plain_numbers([self._amount], None), [self._unit]
        else:
            texts = (parsed.attributes[self.column].get(v, "") for v in range(parsed.vertex_count))
            amounts, units = map(list, zip(*map(_split_unit, texts), strict=True))
            amounts = cells.plain_numbers(amounts, parsed.delimiter)
        lengths = list(map(self._length, range(len(amounts)), amounts))
        units = [unit or self._unit for unit in units]
        if parsed.is_geographic and not parsed.metres and not all(units):
            example = repr(f"{self.column} km") if self.column else f"{self._amount}km"
            raise Malformed(f"on the globe a range needs m, km or mi, as in --range {example}")
        own = parsed.metres or 1.0
        if any(units) and not parsed.is_geographic and not parsed.metres:
            own = self._guess_unit(across, max(lengths), next(filter(None, units)))
        scale = 1.0 if parsed.is_geographic else own
        ranges = [size * (unit or own) / scale for size, unit in zip(lengths, units, strict=True)]
        points = [parsed.positions[v] for v in range(parsed.vertex_count)]
        parsed.directed = self.column is not None
        reach = ranges if parsed.directed else ranges[0]
        for count, found in proximity.links(points, reach, parsed.is_geographic):
            check_size(arcs=count)
            parsed.links().frombytes(found)

    def _length(self, vertex: int, text: str) -> float:
        value = as_number(text)
        if value is None or not 0 <= value < float("inf"):
            line = self._parsed.lines.get(vertex) if self.column else None
            hint = f" (--sites '{self.column}!=' leaves out the sites with none)" * (not text)
            raise Malformed(f"expected a range of 0 or more, not {shown(text)}{hint}", line)
        return value

    def _guess_unit(self, across: str, longest: float, unit: float) -> float:
        """An easting is in metres, and x may have the unit of a column beside it."""
        is_grid = "easting" in across.lower()
        xs, ys = zip(*self._parsed.positions.values(), strict=True)
        extent = max(max(xs) - min(xs), max(ys) - min(ys))
        are_degrees = extent < (1 if is_grid else longest) and systems.fit_degrees(self._parsed)
        if are_degrees or not (is_grid or self.column):
            raise Malformed(NO_UNIT)
        if is_grid:
            self._parsed.note("took the coordinates for metres (see --crs)")
            return 1.0
        self._parsed.warn(f"took x and y to have the unit of {self.column!r} (see --crs)")
        return unit


def _split_unit(text: str) -> tuple[str, float | None]:
    """
    >>> _split_unit("1.2 km"), _split_unit("radio")
    (('1.2', 1000.0), ('radio', None))
    """
    found = re.fullmatch(r"(?s)(.*[\d\s])([A-Za-z]+)", text.strip())
    unit = places.METRES.get(found[2].lower()) if found else None
    return (found[1].strip(), unit) if found and unit else (text.strip(), None)
