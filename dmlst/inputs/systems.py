"""Coordinate systems, through pyproj."""

from typing import Any

from dmlst.inputs.parsed import Malformed, Parsed, shown
from dmlst.inputs.places import METRES, WGS84

MARGIN = 5  # degrees beyond a system's area of use; fewer warn of more grids that are stretched


class System:
    """What x and y are: degrees, places on a map's grid, or lengths in a plane of their own."""

    def __init__(self, code: str | None) -> None:
        self._crs: Any = None
        self.metres = METRES.get((code or "").lower())  # in a unit, if that is a known length
        self.is_geographic, self.is_projected = code == WGS84, False
        if code and not self.metres and not self.is_geographic:
            import pyproj

            try:
                crs = pyproj.CRS.from_user_input(code)
            except pyproj.exceptions.CRSError:
                cause = f"unknown coordinate system {shown(code)}"
                raise Malformed(f"{cause}; --crs takes a code such as EPSG:27700, or m") from None
            self.is_geographic, self.is_projected = crs.is_geographic, crs.is_projected
            self._crs = crs if crs.is_geographic or crs.is_projected else None
            self.metres = None if crs.is_geographic else crs.axis_info[0].unit_conversion_factor

    def convert(self, parsed: Parsed) -> None:
        """Turns the positions into longitude and latitude of WGS 84, if they lie on the globe."""
        if self._crs is None or not parsed.positions:
            return
        import pyproj

        name, area = shown(self._crs.name), self._crs.area_of_use
        xs, ys = zip(*parsed.positions.values(), strict=True)
        scale = (parsed.metres or self.metres) / self.metres if self.metres else 1
        try:
            to_degrees = pyproj.Transformer.from_crs(self._crs, WGS84, always_xy=True).transform
            xs, ys = to_degrees([x * scale for x in xs], [y * scale for y in ys], errcheck=True)
        except pyproj.exceptions.ProjError:
            raise Malformed(f"the coordinates are no places on Earth in {name}") from None
        parsed.positions = dict(zip(parsed.positions, zip(xs, ys, strict=True), strict=True))
        parsed.is_geographic, parsed.metres = True, parsed.metres or self.metres
        parsed.note(f"the coordinates are in {name}")
        if area and not all(
            area.south - MARGIN <= y <= area.north + MARGIN
            and (area.west > area.east or area.west - MARGIN <= x <= area.east + MARGIN)
            for x, y in parsed.positions.values()
        ):
            parsed.warn(f"some sites lie outside the area of {name}; are x and y swapped?")


def fit_degrees(parsed: Parsed) -> bool:
    return all(abs(x) <= 180 and abs(y) <= 90 for x, y in parsed.positions.values())
