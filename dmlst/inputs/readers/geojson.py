"""GeoJSON: points as a table of sites, or as a graph if lines say which points they join."""

from typing import Any

from dmlst.inputs import places
from dmlst.inputs.parsed import Malformed, Parsed
from dmlst.inputs.readers import node_link
from dmlst.inputs.tables.table import ListedTable, Table

GEOGRAPHIC_SYSTEMS = ("CRS84", "4326", "4258", "4269")


def read(collection: dict[str, Any]) -> Parsed | Table:
    features, is_tree = collection.get("features"), node_link.is_our_tree(collection)
    system = collection.get("crs")  # by which older files say that they do not hold degrees
    if not isinstance(features, list) or not all(isinstance(f, dict) for f in features):
        raise Malformed("expected a list of GeoJSON features")
    is_geographic = not system or any(name in str(system) for name in GEOGRAPHIC_SYSTEMS)
    points, links = [], []
    for place, feature in enumerate(features, 1):
        geometry, values = (_object(feature.get(key)) for key in ("geometry", "properties"))
        if "id" in feature:
            values = {"id": feature["id"]} | values
        at = geometry.get("coordinates")
        if geometry.get("type") == "MultiPoint" and isinstance(at, list) and len(at) == 1:
            geometry, at = {"type": "Point"}, at[0]
        if geometry.get("type") == "Point" and isinstance(at, list) and len(at) > 1:
            points.append((values, at[:2]))
        elif "source" in values and "target" in values:
            links.append(values)
        else:
            raise Malformed(f"feature {place} is no point, nor a line with a source and a target")
    if not links and not is_tree:
        return _table(points, ["longitude", "latitude"] if is_geographic else ["x", "y"])
    nodes = [values | {"pos": at} for values, at in points]
    parsed = node_link.read(
        {"nodes": nodes, "links": links} | ({"directed": True} if is_tree else {})
    )
    parsed.is_geographic = is_geographic
    return parsed


def _object(value: Any) -> dict[str, Any]:
    return value if isinstance(value, dict) else {}


def _table(points: list[tuple[dict[str, Any], list[Any]]], axes: list[str]) -> Table:
    """Properties that repeat the geometry are left out: it has the last word."""
    keys = dict.fromkeys(key for values, _ in points for key in values)
    kept = [key for key in keys if key.lower() not in places.AXIS_NAMES]
    rows = [[*map(values.get, kept), *at] for values, at in points]
    return ListedTable(enumerate([[*kept, *axes], *rows]), has_header=True)
