"""A tree as GeoJSON (RFC 7946) or KML 2.2. Both hold longitude and latitude in WGS 84."""

import json
import math
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from html import escape

from dmlst.errors import InputError, counted
from dmlst.graphs.labelled import Degrees
from dmlst.inputs.parsed import listed, shown
from dmlst.outputs import palette
from dmlst.outputs.content import Content, Positions
from dmlst.outputs.wording import wording_of

Point = tuple[float, float]

KML_STYLES = {  # the folder, the colour, and the size of a point or the width of a line
    "root": ("roots", palette.ROOT, 1.4),
    "relay": ("relays", palette.BACKBONE, 1.1),
    "leaf": ("leaves", palette.LEAF, 0.7),
    "unused": ("unused optional sites", palette.FAINT, 0.5),
    "unreached": ("not reached", palette.CUT_OFF, 0.7),
    "backbone": ("backbone", palette.BACKBONE, 3),
    "branch": ("arcs to leaves", palette.LEAF, 1.5),
}


def check_places(path: object, labels: Sequence[Hashable], positions: Positions) -> list[str]:
    """Refuses positions that are no places on Earth. Gives the doubts that remain."""
    hint = "--crs says what x and y are"
    lost = [str(label) for label in labels if label not in positions]
    if len(lost) == len(labels):
        raise InputError(
            f"{path} needs positions, and {listed(lost[:1])} has none; see --positions"
        )
    for label in filter(positions.__contains__, labels):
        x, y = positions[label]
        if not (-180 <= x <= 360 and -90 <= y <= 90):
            cause = f"{path} holds longitude and latitude, but {shown(str(label))} is at {x}, {y}"
            raise InputError(f"{cause}; {hint}, and .sites.csv takes any coordinates")
    doubts = []
    if lost:
        how_many = counted(len(lost), "vertex", "vertices")
        doubts.append(f"{path} will not show {how_many} without a position: {listed(lost)}")
    if not isinstance(positions, Degrees):
        doubts.append(f"{path} takes x and y as longitude and latitude; {hint}")
    return doubts


def pieces(start: Point | None, end: Point | None) -> list[list[Point]]:
    """The line that goes the short way round, cut where it crosses the antimeridian.

    >>> pieces((170, 40), (-170, 50))
    [[(170, 40), (180.0, 45.0)], [(-180.0, 45.0), (-170, 50)]]
    >>> pieces((180, 0), (-179, 1))
    [[(-180, 0), (-179, 1)]]
    """
    if start is None or end is None:
        return []
    (x, y), (end_x, end_y) = start, end
    if abs(end_x - x) <= 180:
        return [[start, end]]
    if abs(x) == 180:
        return [[(-x, y), end]]
    if abs(end_x) == 180:
        return [[start, (-end_x, end_y)]]
    side = math.copysign(180, x)
    crossing = y + (end_y - y) * (side - x) / (end_x + 2 * side - x)
    return [[start, (side, crossing)], [(-side, crossing), end]]


def _points(tree: Content) -> dict[str, Point]:
    """Some files count longitude from 0 to 360."""
    placed = (
        (str(vertex), tree.positions[vertex])
        for vertex in tree.vertices
        if vertex in tree.positions
    )
    return {label: (float(x - 360 if x > 180 else x), float(y)) for label, (x, y) in placed}


def geojson(tree: Content) -> Iterator[str]:
    def feature(kind: str, parts: Sequence[object], properties: object) -> dict[str, object]:
        geometry = None  # which the format allows for what has no place
        if len(parts) == 1:
            geometry = {"type": kind, "coordinates": parts[0]}
        elif parts:
            geometry = {"type": f"Multi{kind}", "coordinates": parts}
        return {"type": "Feature", "geometry": geometry, "properties": properties}

    at = _points(tree)
    features = [
        feature("Point", [at[label]] if label in at else [], {"id": label} | tree.values(label))
        for label in tree.roles
    ]
    for u, v in tree.arcs:
        lines = pieces(at.get(u), at.get(v))
        features.append(feature("LineString", lines, {"source": u, "target": v}))
    about = {"format": "dmlst-tree", "version": tree.version, "graph": tree.facts}
    yield json.dumps({"type": "FeatureCollection", **about, "features": features})


def kml(tree: Content) -> Iterator[str]:
    at, wording = _points(tree), wording_of(tree.result)
    folders: dict[str, list[str]] = {style: [] for style in KML_STYLES}
    for label, role in tree.roles.items():
        point = f"<Point>{_coordinates([at[label]])}</Point>" if label in at else ""
        values = {"id": label} | dict.fromkeys(tree.columns, "") | tree.values(label)
        folders[role].append(_placemark(label, role, values, point))
    for u, v in tree.arcs:
        lines = [
            f"<LineString><tessellate>1</tessellate>{_coordinates(line)}</LineString>"
            for line in pieces(at.get(u), at.get(v))
        ]
        shape = "".join(["<MultiGeometry>", *lines, "</MultiGeometry>"] if lines[1:] else lines)
        style = "branch" if tree.roles[v] == "leaf" else "backbone"
        folders[style].append(_placemark(f"{u} → {v}", style, {"source": u, "target": v}, shape))
    question = "; ".join([*(condition.brief for condition in wording.conditions), wording.aim])
    yield '<?xml version="1.0" encoding="UTF-8"?>'
    yield f"<!-- dmlst map, version {tree.version} -->"
    yield '<kml xmlns="http://www.opengis.net/kml/2.2"><Document>'
    yield f"<name>{wording.figures}: {wording.verdict}</name>"
    yield f"<description>{as_xml(escape(question))}</description>"  # which is read as HTML
    yield from (_style(style, tree.columns) for style in KML_STYLES)
    for style, placemarks in folders.items():
        if placemarks:
            yield from [f"<Folder><name>{KML_STYLES[style][0]}</name>", *placemarks, "</Folder>"]
    yield "</Document></kml>"


def _style(name: str, columns: Iterable[str]) -> str:
    """A viewer would show a name in a balloon as HTML, so the balloons hold no names."""
    _, colour, size = KML_STYLES[name]
    tint = f"<color>ff{colour[5:7]}{colour[3:5]}{colour[1:3]}</color>"  # alpha, blue, green, red
    if name in ("backbone", "branch"):
        look, text = f"<LineStyle>{tint}<width>{size}</width></LineStyle>", "an arc of the tree"
    else:
        look = f"<IconStyle>{tint}<scale>{size}</scale></IconStyle>"
        text = escape("<br>".join(f"{column}: $[{column}]" for column in columns))
    return f'<Style id="{name}">{look}<BalloonStyle><text>{text}</text></BalloonStyle></Style>'


def _placemark(name: str, style: str, values: Mapping[str, object], geometry: str) -> str:
    data = "".join(
        f'<Data name="{key}"><value>{as_xml(str(value))}</value></Data>'
        for key, value in values.items()
    )
    head = f"<name>{as_xml(name)}</name><styleUrl>#{style}</styleUrl>"
    return f"<Placemark>{head}<ExtendedData>{data}</ExtendedData>{geometry}</Placemark>"


def _coordinates(points: Iterable[Point]) -> str:
    return f"<coordinates>{' '.join(f'{x:.7f},{y:.7f}' for x, y in points)}</coordinates>"


def as_xml(text: str) -> str:
    """A parser would change tabs and line ends that stood as they are."""
    return escape(text).translate({9: "&#9;", 10: "&#10;", 13: "&#13;"})
