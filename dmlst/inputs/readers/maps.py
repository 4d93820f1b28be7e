"""KML, GPX, GeoPackage and shapefiles, through GDAL, and points in well-known text."""

import re
import struct
import tempfile
import warnings
from pathlib import Path
from typing import Any

from dmlst.inputs.parsed import Malformed, Parsed, shown
from dmlst.inputs.readers import detection, geojson, xml_tree
from dmlst.inputs.tables.table import Table
from dmlst.inputs.text.lines import numbered_lines

WKB_TYPES = {1: "Point", 2: "LineString", 4: "MultiPoint", 5: "MultiLineString"}
KML_STYLE = {"id", "altitudeMode", "tessellate", "extrude", "visibility", "drawOrder", "icon"}
GPX_LINE_PARTS = {"route_points", "track_points"}


def parse_xml(text: str) -> Parsed | Table:
    kind = "gpx" if re.search(r"<(\w+:)?gpx[\s>]", text) else "kml"
    xml_tree.parse(text, kind)  # GDAL would name no line, and takes some files that are cut short
    return _read({kind: re.sub(r"^\s*<\?xml[^>]*>", '<?xml version="1.0"?>', text).encode()})


def parse_files(files: dict[str, bytes]) -> Parsed | Table:
    """The files go by extension, and the first is the one to open."""
    if detection.binary_format(next(iter(files.values()))) not in ("geopackage", "shapefile"):
        raise Malformed("expected a GeoPackage or a shapefile")  # GDAL would try every format
    return _read(files)


def parse_wkt(text: str) -> Parsed | Table:
    features = []
    for line, content in numbered_lines(text):
        if content.strip() and not re.fullmatch(r"(?i)\s*[a-z ]+\(.*\)\s*", content):
            raise Malformed(f"expected a geometry, not {shown(content)}", line)
        if kind := content.partition("(")[0].title().split():
            points = [point.split() for point in re.findall(r"[-+.\d][^(),]*", content)]
            name = "MultiPoint" if kind[0].lower().endswith("point") else kind[0]
            features.append({"geometry": {"type": name, "coordinates": points}})
    return geojson.read(features, {"crs": {"name": None}})


def _read(files: dict[str, bytes]) -> Parsed | Table:
    try:
        import pyogrio
    except ImportError:
        raise Malformed("reading this map needs GDAL: pip install 'dmlst[maps]'") from None
    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings(action="ignore"):
        paths = [Path(folder, f"map.{extension}") for extension in files]
        for path, content in zip(paths, files.values(), strict=True):
            path.write_bytes(content)
        try:
            layers = [
                (name, *pyogrio.raw.read(paths[0], layer=number, force_2d=True))
                for number, (name, kind) in enumerate(pyogrio.list_layers(paths[0]))
                if kind and name not in GPX_LINE_PARTS
            ]
        except (RuntimeError, ValueError) as error:
            cause = " ".join(str(error).replace(folder, "").split()).partition("; It might")[0]
            raise Malformed(f"cannot open it as a map: {cause}") from None
    features, systems = [], set()
    for name, about, _, shapes, columns in layers:
        for shape, *values in zip(shapes, *(column.tolist() for column in columns), strict=True):
            fields = zip(
                [*about["fields"], "layer"], [*values, name] if layers[1:] else values, strict=False
            )
            kept = {
                key: value for key, value in fields if "kml" not in files or key not in KML_STYLE
            }
            features.append({"geometry": _geometry(shape), "properties": kept})
            systems |= {about["crs"]} if "coordinates" in features[-1]["geometry"] else set()
    if len(systems) > 1:
        raise Malformed("the layers have different coordinate systems; save the sites' layer alone")
    return geojson.read(features, {"crs": {"name": next(iter(systems), None)}})


def _geometry(wkb: bytes | None) -> dict[str, Any]:
    """From well-known binary, which GDAL gives with the low byte first."""
    kind = WKB_TYPES.get(wkb[1], "Polygon") if wkb else None
    if not wkb or kind not in ("Point", "MultiPoint"):
        return {"type": kind} if kind else {}
    points = struct.iter_unpack("<5x2d", wkb[9:] if kind == "MultiPoint" else wkb)
    return {"type": "MultiPoint", "coordinates": list(map(list, points))}
