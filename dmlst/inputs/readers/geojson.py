"""The features of a map: points as a table of sites, or as a graph if lines say what they join."""

from typing import Any

from dmlst.inputs import places
from dmlst.inputs.parsed import Malformed, Parsed, counted
from dmlst.inputs.readers import node_link
from dmlst.inputs.readers.records import Object, Records
from dmlst.inputs.tables import names
from dmlst.inputs.tables.table import Table


def read(
    features: list[Object], crs: str | None, is_degrees: bool, context: Object | None = None
) -> Parsed | Table:
    axes = ["longitude", "latitude"] if is_degrees or crs == "EPSG:4326" else ["x", "y"]
    sites, links, others = [], [], []
    for feature in features:
        geometry, values = (_object(feature.get(key)) for key in ("geometry", "properties"))
        values = {"id": feature["id"]} | values if "id" in feature else values
        kind, at = str(geometry.get("type", "Point")), geometry.get("coordinates")
        is_point = kind in ("Point", "MultiPoint")
        if not (is_point and at) and any(
            e.is_certain or not is_point for e in names.named_ends([*values])
        ):
            links.append(values)
        elif is_point:  # the geometry has the last word
            values = {key: v for key, v in values.items() if key.lower() not in places.AXIS_NAMES}
            for point in at if kind == "MultiPoint" and at and isinstance(at, list) else [at]:
                both = point if isinstance(point, list) else [None, None]
                sites.append(values | dict(zip(axes, both, strict=False)))
        else:
            others.append(kind)
    nodes = Records("nodes", sites, context or {})
    if not sites and not links:
        raise Malformed("the map has no point, nor a line with a source and a target")
    is_graph = bool(links) or node_link.is_our_tree(nodes.context)
    graph = node_link.read([nodes, Records("links", links, nodes.context)]) if is_graph else None
    found = graph or nodes.table()
    found.crs, found.y_is_down = crs, False
    if others:  # an outline may well stand for a site, but a line does not
        are_lines = all("line" in kind.lower() for kind in others)
        remark = f"passed over {counted(len(others), 'line' if are_lines else 'shape')}"
        found.notes.append(remark) if are_lines else found.warn(f"{remark}: a site is a point")
    return found


def _object(value: Any) -> Object:
    return value if isinstance(value, dict) else {}
