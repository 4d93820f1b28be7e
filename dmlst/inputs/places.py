"""Which names mean coordinates, and coordinates as people write them."""

import math
import re
from collections.abc import Sequence
from typing import NamedTuple

from dmlst.inputs.parsed import Parsed, as_number
from dmlst.inputs.tables.cells import words_of

LONGITUDES = {"longitude", "lon", "long", "lng", "longitud", "längengrad", "decimallongitude"}
LATITUDES = {"latitude", "lat", "latitud", "breitengrad", "decimallatitude"}
EASTINGS = {"x", "easting", "xcoord", "xpos", "posx"}
NORTHINGS = {"y", "northing", "ycoord", "ypos", "posy"}
AXIS_NAMES = LONGITUDES | LATITUDES | EASTINGS | NORTHINGS
_PART = r"(\d+(?:[.,]\d+)?)\s*"
_DEGREES = rf"""(?i)([-+NSEW]?)\s*{_PART}(?:[°º]\s*(?:{_PART}['′’]\s*(?:{_PART}["″”']*)?)?)?"""


class Axes(NamedTuple):
    """The places of the two coordinates among some names."""

    across: int
    up: int
    is_geographic: bool


def find_axes(names: Sequence[str]) -> Axes | None:
    """Longitude and latitude or, failing those, x and y, if one name means each.

    >>> find_axes(["site", "Lat (deg)", "Lon (deg)"])
    Axes(across=2, up=1, is_geographic=True)
    """
    words = [set(words_of(name)) for name in names]
    for axes in [(LONGITUDES, LATITUDES), (EASTINGS, NORTHINGS)]:
        across, up = (
            [i for i, own in enumerate(words) if own and own <= meanings]
            or [i for i, own in enumerate(words) if own & meanings]
            for meanings in axes
        )
        if len(across) == len(up) == 1 and across != up:
            return Axes(across[0], up[0], axes[0] is LONGITUDES)
    return None


def coordinate(text: str) -> float | None:
    """A finite number, also as degrees, minutes and seconds.

    >>> coordinate("-3,5"), coordinate("51°30'S"), coordinate("far")
    (-3.5, -51.5, None)
    """
    value = as_number(text.replace("−", "-"))
    if value is not None:
        return value if math.isfinite(value) else None
    found = re.fullmatch(_DEGREES + r"\s*([NSEW]?)", text)
    if found is None:
        return None
    parts = [as_number(part or "0") or 0 for part in found.group(2, 3, 4)]
    is_negative = any(side in "-SW" for side in (found[1] + found[5]).upper())
    return (parts[0] + parts[1] / 60 + parts[2] / 3600) * (-1 if is_negative else 1)


def pair(text: str) -> list[str]:
    """The two coordinates in "1,4!", "(1.5, 4)" or "POINT (1.5 4)"; nothing for other text."""
    parts = re.split(r"[,;\s]+", text.upper().removeprefix("POINT").strip("Z ()[]!"))
    return parts[:2] if 2 <= len(parts) <= 3 else []


def from_attributes(parsed: Parsed) -> None:
    """Places the vertices by their attributes, if the format itself did not."""
    if parsed.positions or not parsed.attributes:
        return
    for vertex, text in parsed.attributes.get("pos", {}).items():
        if coordinates := pair(text):
            parsed.place(vertex, coordinates[0], coordinates[1])
    names = list(parsed.attributes)
    if not parsed.positions and (axes := find_axes(names)):
        across, up = parsed.attributes[names[axes.across]], parsed.attributes[names[axes.up]]
        for vertex, text in across.items():
            parsed.place(vertex, text, up.get(vertex))
        parsed.is_geographic = axes.is_geographic
