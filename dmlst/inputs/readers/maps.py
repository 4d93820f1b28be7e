"""KML, GPX, GeoPackage and shapefiles, through GDAL, and points in well-known text."""

import re
import struct
import tempfile
import warnings
from collections.abc import Iterator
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
    return geojson.read(features, None, is_degrees=False)


def _read(files: dict[str, bytes]) -> Parsed | Table:
    try:
        import pyogrio
    except ImportError:
        raise Malformed("reading this map needs GDAL: pip install 'dmlst[maps]'") from None
    kind, features, systems = next(iter(files)), list[dict[str, Any]](), set[str | None]()
    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings(action="ignore"):
        for extension, content in files.items():
            Path(folder, f"map.{extension}").write_bytes(content)
        path = Path(folder, f"map.{kind}")
        try:
            layers = [
                (n, shape) for n, shape in pyogrio.list_layers(path) if n not in GPX_LINE_PARTS
            ]
            for number, (name, shape) in enumerate(layers):
                about, _, shapes, columns = pyogrio.raw.read(path, layer=number, force_2d=True)
                own = list(_features(about["fields"], shapes, columns)) if shape else []
                for feature in own:
                    values = feature["properties"] | {"layer": name if layers[1:] else None}
                    hidden = KML_STYLE if kind == "kml" else ()
                    feature["properties"] = {k: v for k, v in values.items() if k not in hidden}
                    systems |= (
                        {about["crs"]} if "Point" in feature["geometry"].get("type", "") else set()
                    )
                features += own
        except (RuntimeError, ValueError) as error:
            cause = " ".join(str(error).replace(folder, "").split()).partition("; It might")[0]
            raise Malformed(f"cannot open it as a map: {cause}") from None
    if len(systems) > 1:
        raise Malformed("the layers have different coordinate systems; save the sites' layer alone")
    found = geojson.read(features, next(iter(systems), None), is_degrees=False)
    if isinstance(found, Table):
        found.is_only_sites = True
    return found


def _features(fields: Any, shapes: Any, columns: Any) -> Iterator[dict[str, Any]]:
    for shape, *values in zip(shapes, *(column.tolist() for column in columns), strict=True):
        yield {"geometry": _geometry(shape), "properties": dict(zip(fields, values, strict=True))}


def _geometry(wkb: bytes | None) -> dict[str, Any]:
    """From well-known binary, which GDAL gives with the low byte first."""
    kind = WKB_TYPES.get(wkb[1], "Polygon") if wkb else None
    if not wkb or kind not in ("Point", "MultiPoint"):
        return {"type": kind} if kind else {}
    points = struct.iter_unpack("<5x2d", wkb[9:] if kind == "MultiPoint" else wkb)
    return {"type": "MultiPoint", "coordinates": list(map(list, points))}
