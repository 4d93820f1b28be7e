"""Node-link JSON as NetworkX, D3, Cytoscape, graphology and the JSON Graph Format have it."""

import json
from functools import lru_cache
from typing import Any

from dmlst.inputs.parsed import Malformed, Parsed, check_size, shown
from dmlst.inputs.tables import counts, names
from dmlst.inputs.tables.cells import cell_text
from dmlst.inputs.tables.text_table import TREE_VERSIONS

LINK_KEYS = ["links", "edges", "arcs"]
COUNT_KEYS = ["n", "num_nodes", "num_vertices", "node_count", "vertex_count"]


def read(document: dict[str, Any]) -> Parsed:
    parsed = Parsed(is_our_tree(document) or _direction(document))
    nodes = document.get("nodes", document.get("vertices"))
    nodes = nodes if isinstance(nodes, list | dict) else []
    ids = _declare_nodes(parsed, nodes)
    links = [fields_of(link) for link in _links(document, ids)]
    ends = [_ends(link, place) for place, link in enumerate(links, 1)]
    by_place = _refer_by_place(ids, ends)
    if by_place:
        parsed.notes.append("links name their vertices by place in the list of nodes")
    as_written = {_label(vertex): vertex for vertex in ids}
    for link, pair in zip(links, ends, strict=True):
        if by_place:
            tail, head = pair
        elif ids:
            tail, head = (parsed.declared(_label(end), None) for end in pair)
        else:
            tail, head = (parsed.number[_label(end)] for end in pair)
            for end in pair:
                if as_written.setdefault(_label(end), end) != end:
                    raise Malformed(f"{shown(_label(end))} is given both as text and as a value")
        own = False if link.get("undirected") is True else link.get("directed")
        parsed.link(tail, head, own if isinstance(own, bool) else None)
    stated = next(filter(None, map(document.get, COUNT_KEYS)), None)
    if not ids and type(stated) is int:
        check_size(vertices=stated)
        if not counts.add_vertices_without_arcs(parsed, stated):
            parsed.warn(f"the file declares {stated} vertices, not {parsed.vertex_count}")
    return parsed


def is_our_tree(document: dict[str, Any]) -> bool:
    is_tree = document.get("format") == "dmlst-tree"
    if is_tree and document.get("version") not in TREE_VERSIONS:
        raise Malformed("this tree was written by a newer dmlst")
    return is_tree


def unwrapped(document: dict[str, Any]) -> dict[str, Any] | None:
    """The object that holds the nodes and the links, or None if the document is of another kind."""
    graphs = document.get("graphs")
    only = graphs[0] if isinstance(graphs, list) and len(graphs) == 1 else None
    for candidate in (document, document.get("graph"), document.get("elements"), only):
        if isinstance(candidate, dict):
            for key in filter(candidate.__contains__, [*LINK_KEYS, "adjacency"]):
                links = candidate[key]
                is_listed = isinstance(links, list) and all(
                    isinstance(x, list | dict) for x in links
                )
                if is_listed and (links or "nodes" in candidate):
                    return document | candidate
    return None


def _direction(document: dict[str, Any]) -> bool | None:
    directed, options = document.get("directed"), document.get("options")
    if isinstance(options, dict) and options.get("type") in ("directed", "undirected"):
        return bool(options["type"] == "directed")
    if directed not in (None, True, False):
        raise Malformed(f"expected 'directed' to be true or false, not {shown(str(directed))}")
    return None if directed is None else bool(directed)


def _declare_nodes(parsed: Parsed, nodes: list[Any] | dict[str, Any]) -> list[Any]:
    """Adds the vertices, and gives their ids as JSON values."""
    if isinstance(nodes, dict):
        nodes = [fields_of(node) | {"id": key} for key, node in nodes.items()]
    entries = [fields_of(node) if isinstance(node, dict) else {"id": node} for node in nodes]
    key = next((k for k in ("id", "key", "name", "label") if any(k in e for e in entries)), None)
    if key and not all(key in entry for entry in entries):
        raise Malformed(f"some nodes have no {key!r}")
    ids = [entry[key] if key else place for place, entry in enumerate(entries)]
    for vertex_id, entry in zip(ids, entries, strict=True):
        vertex = parsed.declare(_label(vertex_id), None)
        values = {k: v for k, v in entry.items() if k != key and not isinstance(v, list | dict)}
        parsed.describe(vertex, {name: cell_text(value) for name, value in values.items()})
        at = entry.get("pos") or entry.get("position") or entry
        if isinstance(at, dict):
            parsed.place(vertex, at.get("x"), at.get("y"), y_is_down=True)
        elif isinstance(at, list) and len(at) > 1:
            parsed.place(vertex, at[0], at[1])
    return ids


def _links(document: dict[str, Any], ids: list[Any]) -> list[Any]:
    lists = [document[key] for key in LINK_KEYS if key in document]
    if len(lists) > 1 or not isinstance(lists[0] if lists else document["adjacency"], list):
        raise Malformed("expected one list of 'links' or 'edges'")
    if lists:
        return list(lists[0])
    rows = document["adjacency"]
    if len(rows) != len(ids) or not all(isinstance(row, list) for row in rows):
        raise Malformed("expected 'adjacency' to hold a list for each node")
    return [[u, fields_of(v).get("id")] for u, row in zip(ids, rows, strict=True) for v in row]


def fields_of(item: Any) -> dict[str, Any]:
    if isinstance(item, list) and 2 <= len(item) <= 3:
        return {"source": item[0], "target": item[1]}
    if not isinstance(item, dict):
        return {}
    inner = [
        item[key] for key in ("data", "attributes", "metadata") if isinstance(item.get(key), dict)
    ]
    return dict(inner[0] | item if inner else item)


def _ends(link: dict[str, Any], place: int) -> list[Any]:
    for keys in _end_keys(tuple(link)):
        ends = [link[key] for key in keys]
        ends = [end.get("id") if isinstance(end, dict) else end for end in ends]  # D3, once run
        if None not in ends:
            return ends
    raise Malformed(f"link {place} has no source or no target")


@lru_cache(100)
def _end_keys(keys: tuple[str, ...]) -> list[tuple[str, str]]:
    return [(keys[ends.tail], keys[ends.head]) for ends in names.named_ends(list(keys))]


def _refer_by_place(ids: list[Any], ends: list[list[Any]]) -> bool:
    """Older D3 files give a link's ends as indices into the nodes."""
    flat = [end for pair in ends for end in pair]
    if not all(type(end) is int and 0 <= end < len(ids) for end in flat):
        return False
    return not set(map(str, flat)) <= set(map(_label, ids))


def _label(value: Any) -> str:
    if isinstance(value, list):  # a tuple of NetworkX
        return f"({', '.join(map(_label, value))})"
    return value if isinstance(value, str) else json.dumps(value, default=float)
