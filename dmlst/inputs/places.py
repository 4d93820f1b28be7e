"""Which names mean coordinates and lengths, and coordinates as people write them."""

import math
import re
from collections.abc import Sequence
from typing import NamedTuple

from dmlst.inputs.parsed import as_number
from dmlst.inputs.tables.cells import words_of

WGS84 = "EPSG:4326"
LONGITUDES = {"longitude", "lon", "long", "lng", "longitud", "längengrad", "decimallongitude"}
LATITUDES = {"latitude", "lat", "latitud", "breitengrad", "decimallatitude"}
EASTINGS = {"x", "easting", "eastings", "xcoord", "xpos", "posx"}
NORTHINGS = {"y", "northing", "northings", "ycoord", "ypos", "posy"}
AXIS_NAMES = LONGITUDES | LATITUDES | EASTINGS | NORTHINGS
# The words for what may stand in a column of its own beside the degrees.
MINUTES, SECONDS = {"m", "min", "mins", "minute", "minutes"}, {"s", "sec", "secs", "seconds"}
HEMISPHERES = {"ns", "ew", "n", "e", "h", "hem", "hemi", "hemisphere", "dir", "direction", "ref"}
METRES = {"mm": 0.001, "cm": 0.01, "yd": 0.9144, "yards": 0.9144, "usft": 1200 / 3937}
METRES |= dict.fromkeys(["m", "metre", "metres", "meter", "meters"], 1.0)
METRES |= dict.fromkeys(["km", "kilometre", "kilometres", "kilometer", "kilometers"], 1000.0)
METRES |= dict.fromkeys(["ft", "foot", "feet"], 0.3048) | {"ftus": METRES["usft"]}
METRES |= dict.fromkeys(["mi", "mile", "miles"], 1609.344)
METRES |= dict.fromkeys(["nm", "nmi", "nautical"], 1852.0)
WKT_POINT = re.compile(r"(?i)(?:srid=(\d+);)?(?:multi)?point ?z?m? ?\(")
_PAIR_NAME = re.compile(r"(?i)(?<![a-z])(pos(?!t)|loca|coord|gps|geo|lat|lon|lng|xy|point)")
_PAIR_GAPS = [";", r",\s", r"(?<=[NSEW])\s*(?=\d)", r"(?<!^)(?=[NSEW]\s*\d)", r"\s+", ","]
_SIDE = re.compile(r"(?i)^(?:north|south|east|west|[NSEW])|(?:north|south|east|west|[NSEW])$")
_PART = r"(\d+(?:[.,]\d+)?(?:[eE][-+]\d\d)?)"
_NEXT = rf"(?:(?:\s*(?:deg|[°º˚dm:'′’‘´])\s*|\s+|-){_PART})?"
_ANGLE = re.compile(rf"""\s*([-+]?)\s*{_PART}{_NEXT}{_NEXT}[\s°º˚'′’´"″”]*""")


class Axes(NamedTuple):
    """The places of the two coordinates among some names."""

    across: int
    up: int
    is_geographic: bool


def find_axes(names: Sequence[str], may_be_geographic: bool = True) -> Axes | None:
    """Longitude and latitude or, failing those, x and y, if one name means each.

    >>> find_axes(["site", "Lat (deg)", "Lat (min)", "Lon (deg)", "Lon (min)"])
    Axes(across=3, up=1, is_geographic=True)
    """
    last = [{*words_of(name.rpartition(".")[2])} for name in names]  # of a path in JSON
    words = [
        own if own & AXIS_NAMES else {*words_of(n)} for own, n in zip(last, names, strict=True)
    ]
    for axes in [(LONGITUDES, LATITUDES), (EASTINGS, NORTHINGS)][not may_be_geographic :]:
        across, up = (_named(words, meanings) for meanings in axes)
        if len(across) == len(up) == 1 and across != up:
            return Axes(across[0], up[0], axes[0] is LONGITUDES)
    return None


def _named(words: list[set[str]], meanings: set[str]) -> list[int]:
    named = [i for i, own in enumerate(words) if own & meanings]
    whole = [i for i in named if words[i].isdisjoint(MINUTES | SECONDS | HEMISPHERES)]
    return [i for i in named if words[i] <= meanings] or whole or named


def unit_in(name: str) -> float | None:
    """The metres in the unit that a name such as "reach (km)" gives."""
    return next(filter(None, map(METRES.get, words_of(name))), None)


def degrees(text: str) -> tuple[float | None, str]:
    """The angle, if the text is one, and the letter of its hemisphere, if it has one.

    >>> degrees("-3,5"), degrees("51°30'S"), degrees("W 2 15 00"), degrees("far")
    ((-3.5, ''), (-51.5, 'S'), (-2.25, 'W'), (None, ''))
    """
    text = text.replace("−", "-").strip()
    if (value := as_number(text)) is not None:
        return value if math.isfinite(value) else None, ""
    text = re.sub(r"(?<=m)(\s*[\d.,]+)s", r"\1", text)  # seconds, not south
    side = "".join(word[0] for word in _SIDE.findall(text)).upper()
    text = _SIDE.sub("", text).strip()
    if side and (
        packed := re.fullmatch(r"(\d{2,3}?)(\d\d)(\d\d)?([.,]\d+)?", text)
    ):  # as pilots write
        text = " ".join(filter(None, packed.groups()[:3])) + (packed[4] or "")
    found = _ANGLE.fullmatch(text)
    if found is None or len(side) > 1:
        return None, ""
    parts = [as_number(part) or 0 for part in found.group(2, 3, 4) if part]
    if any(part % 1 for part in parts[:-1]) or max(parts[1:], default=0) > 60:
        return None, side
    sign = -1 if found[1] == "-" or side in ("S", "W") else 1
    return sign * sum(part / 60**place for place, part in enumerate(parts)), side


def pair(text: str) -> list[str]:
    """The two coordinates in "1,4!", "51°N 2°W" or "POINT (1.5 4)"; nothing for other text."""
    text = WKT_POINT.sub("", text).strip(" ()[]!")
    for gap in _PAIR_GAPS:
        parts = [part.strip() for part in re.split(gap, text)]
        if 2 <= len(parts) <= 3 and all(degrees(part)[0] is not None for part in parts):
            return parts[:2]
    return []


def holds_pair(name: str, text: str) -> bool:
    """Whether a cell under that name has both coordinates."""
    return bool(WKT_POINT.match(text) or (_PAIR_NAME.search(name) and pair(text)))
