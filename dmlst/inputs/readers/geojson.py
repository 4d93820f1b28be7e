"""The features of a map: points as a table of sites, or as a graph if lines say what they join."""

from dmlst.errors import counted
from dmlst.inputs import places
from dmlst.inputs.parsed import Malformed, Parsed
from dmlst.inputs.readers import node_link
from dmlst.inputs.readers.records import Object, Records
from dmlst.inputs.tables import names
from dmlst.inputs.tables.table import Table
from dmlst.inputs.tree_files import is_tree_document


def read(features: list[Object], around: Object) -> Parsed | Table:
    """Coordinates are degrees of WGS 84, unless the objects `around` the features have a "crs"."""
    stated = Records("", [around.get("crs")], {}).columns
    crs = next((str(stated[k][0]) for k in ("name", "code", "id") if stated.get(k)), None)
    is_degrees = not around.get("crs") or crs == places.WGS84
    axes = ["longitude", "latitude"] if is_degrees else ["x", "y"]
    sites, links, others = [], [], []
    for feature in features:
        parts = (feature.get(key) for key in ("geometry", "properties"))
        geometry, values = (part if isinstance(part, dict) else {} for part in parts)
        values = {"id": feature["id"]} | values if "id" in feature else values
        kind, at = str(geometry.get("type", "Point")), geometry.get("coordinates")
        is_point = kind in ("Point", "MultiPoint")
        if not (is_point and at) and _names_ends(list(values)):
            links.append(values)
        elif is_point:  # the geometry has the last word
            values = {key: v for key, v in values.items() if key.lower() not in places.AXIS_NAMES}
            for point in at if kind == "MultiPoint" and at and isinstance(at, list) else [at]:
                both = point if isinstance(point, list) else [None, None]
                sites.append(values | dict(zip(axes, both, strict=False)))
        else:
            others.append(kind)
    if not sites and not links:
        raise Malformed("the map has no point, nor a line with a source and a target")
    nodes, is_graph = Records("nodes", sites, around), links or is_tree_document(around)
    found = (is_graph and node_link.read([nodes, Records("links", links, around)])) or nodes.table()
    found.crs, found.y_is_down = crs, False
    if others:  # an outline may well stand for a site, but a line does not
        is_doubt = not all("line" in kind.lower() for kind in others)
        found.note(f"passed over {counted(len(others), 'shape' if is_doubt else 'line')}", is_doubt)
    return found


def _names_ends(fields: list[str]) -> bool:
    return any(
        not e.stem or names.says(fields[e.tail], names.PARENTS) for e in names.named_ends(fields)
    )
