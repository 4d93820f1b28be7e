"""What nested lists and objects hold: nodes and links, a table, adjacency lists, or places."""

from typing import Any

from dmlst.inputs.parsed import Malformed, Parsed, is_number, is_whole, shown
from dmlst.inputs.readers import geojson, node_link
from dmlst.inputs.tables import names, twins
from dmlst.inputs.tables.cells import cell_text
from dmlst.inputs.tables.table import ListedTable, Table

Object = dict[str, Any]
WRAPPERS = ["graph", "adjacency", "adjacency_list", "adj", "data", "records", "rows", "elements"]
WRAPPERS += node_link.LINK_KEYS
EXPECTED = "expected nodes and links, a list of records or pairs, or an object of lists"


def interpret(document: Any) -> Parsed | Table:
    if isinstance(document, dict) and document:
        return _from_object(document)
    if isinstance(document, list) and document:
        if all(isinstance(item, dict) for item in document):
            return _from_records(document)
        if all(isinstance(item, list) for item in document):
            return _from_rows(document)
    raise Malformed(EXPECTED, 1)


def _from_object(document: Object) -> Parsed | Table:
    if document.get("type") == "FeatureCollection":
        return geojson.read(document)
    if graph := node_link.unwrapped(document):
        return node_link.read(graph)
    if _are_all(document.get("data"), list) and isinstance(document.get("columns"), list):
        index = document.get("index") or range(len(document["data"]))  # pandas' "split"
        rows = [[name, *row] for name, row in zip(index, document["data"], strict=False)]
        return _table(["", *document["columns"]], rows)
    for key in filter(document.__contains__, WRAPPERS):
        if _is_wrapper(document, key):
            found = interpret(document[key])
            if document.get("directed") is False:
                if isinstance(found, Table):
                    found.is_undirected = True
                else:
                    found.make_undirected()
            return found
    values = list(document.values())
    if not any(isinstance(value, list | dict) for value in values):
        if names.named_ends(list(document)):  # JSON Lines with one line
            return _from_records([document])
        return _table(["key", "value"], list(document.items()))  # costs, perhaps
    if _are_all(values, dict) and (table := _as_frame(document)):
        return table
    if _are_all(values, list) and are_columns(document):
        return _table(list(document), list(zip(*values, strict=True)))
    if _are_all(values, list) and _are_points(document):
        return _table(["key", "x", "y"], [[key, *at] for key, at in document.items()])
    return _from_adjacency(list(document.items()))


def _are_points(document: dict[str, list[Any]]) -> bool:
    """Whether each key has two numbers that cannot be vertices."""
    numbers = [cell_text(value) for values in document.values() for value in values]
    if {len(values) for values in document.values()} != {2} or not all(map(is_number, numbers)):
        return False
    are_names = len(document) > 1 and not any(map(is_number, document))
    return are_names or any(not is_whole(number) and number not in document for number in numbers)


def _are_all(items: Any, kind: type) -> bool:
    return isinstance(items, list) and bool(items) and all(isinstance(x, kind) for x in items)


def _is_wrapper(document: Object, key: str) -> bool:
    """Whether the key holds the whole graph, and is not a vertex with its neighbours."""
    inner = document[key]
    if isinstance(inner, dict):
        others = [
            value for name, value in document.items() if name not in (key, "nodes", "vertices")
        ]
        is_alone = not any(isinstance(value, list) for value in others) and len(others) < 9
        return is_alone and any(
            isinstance(value, list | dict) and value for value in inner.values()
        )
    return _are_all(inner, dict) or _are_all(inner, list)


def _table(header: list[Any], rows: list[Any]) -> Table:
    return ListedTable(enumerate([header, *rows]), has_header=True)


def are_columns(document: dict[Any, Any]) -> bool:
    """Whether lists of one length are the columns of a table, and not neighbours."""
    columns = [list(map(cell_text, values)) for values in document.values()]
    if len(columns) < 2 or len(set(map(len, columns))) > 1 or not columns[0]:
        return False
    if any(cell in document for column in columns for cell in column):
        return False
    has_repeats = any(len(set(column)) < len(column) for column in columns)
    return has_repeats or bool(names.named_ends(list(map(str, document))))


def _as_frame(document: dict[str, Object]) -> Table | None:
    """pandas' table by columns, which is its default, or by rows. Both are objects of objects."""
    outer, inner = list(document), list(next(iter(document.values())))
    if len(outer) < 2 or not inner or any(list(values) != inner for values in document.values()):
        return None
    cells = [cell for values in document.values() for cell in values.values()]
    if any(isinstance(cell, dict) for cell in cells):
        return None
    if names.named_ends(outer) or inner == outer:
        is_by_columns = True
    elif names.named_ends(inner):
        is_by_columns = False
    elif all(map(is_whole, inner)) and all(map(is_whole, outer)):
        is_by_columns = len(outer) <= len(inner)
    elif all(map(is_whole, inner)) or all(map(is_whole, outer)):
        is_by_columns = all(map(is_whole, inner))
    elif all(is_number(cell_text(cell)) for cell in cells) and not names.is_measure(inner[0]):
        return None
    else:
        is_by_columns = len(outer) <= len(inner)
    if not is_by_columns:
        return _table(["", *inner], [[key, *values.values()] for key, values in document.items()])
    table = _table(["", *outer], [[key, *(document[name][key] for name in outer)] for key in inner])
    if inner == outer and any(document[a][b] != document[b][a] for a in outer for b in outer):
        table.doubt = "took each outer key for a column of the matrix, as pandas writes it"
    return table


def _from_records(records: list[Object]) -> Parsed | Table:
    if all(record.get("type") == "Feature" for record in records):
        return geojson.read({"features": records})
    if any(node_link.unwrapped(record) for record in records[:2] if "nodes" in record):
        if len(records) > 1:
            raise Malformed("the file holds more than one graph")
        return _from_object(records[0])
    if all(len(record) == 1 and _are_all([*record.values()], list) for record in records):
        return _from_adjacency([item for record in records for item in record.items()])
    records = [node_link.fields_of(record) for record in records]
    links = [record for record in records if "source" in record]
    if 0 < len(links) < len(records) and all("id" in r or "source" in r for r in records):
        nodes = [record for record in records if "source" not in record]  # Cytoscape's elements
        return node_link.read({"nodes": nodes, "links": links})
    keys = list(dict.fromkeys(key for record in records for key in record))
    if not names.named_ends(keys) and (lists := _neighbour_lists(records, keys)):
        return _from_adjacency(lists)
    return _table(keys, [[_name(record.get(key)) for key in keys] for record in records])


def _neighbour_lists(records: list[Object], keys: list[str]) -> list[tuple[Any, Any]]:
    """From records such as {"id": "a", "neighbours": ["b", "c"]}."""
    listing = [key for key in keys if any(isinstance(r.get(key), list) for r in records)]
    single = [key for key in keys if key not in listing]
    for key in listing:
        heads = {
            cell_text(_name(x)) for r in records if isinstance(r.get(key), list) for x in r[key]
        }
        for name in single:
            tails = {cell_text(record.get(name)) for record in records}
            if len(tails) == len(records) and 2 * len(heads & tails) >= len(heads):
                return [(record.get(name), record.get(key)) for record in records]
    return []


def _name(value: Any) -> Any:
    """A vertex that is given as an object."""
    if not isinstance(value, dict):
        return value
    keys = ("id", "name", "target", "to", "node")
    return next((value[key] for key in keys if key in value), value)


def _from_rows(rows: list[list[Any]]) -> Parsed | Table:
    if all(len(row) == 2 and isinstance(row[1], list) > isinstance(row[0], list) for row in rows):
        return _from_adjacency([(tail, heads) for tail, heads in rows])
    if min(map(len, rows)) < 2 or max(map(len, rows)) > min(map(len, rows)) + 1:
        places = set(map(str, range(len(rows))))
        if all(cell_text(head) in places for row in rows for head in row):
            return _from_adjacency(list(enumerate(rows)))
    return ListedTable(enumerate(rows, 1), has_header=False)


def _from_adjacency(lists: list[tuple[Any, Any]]) -> Parsed:
    parsed = Parsed()
    parsed.add_vertices(cell_text(tail) for tail, _ in lists)
    has_tuples = any(name.startswith("(") for name in parsed.number)
    for tail, heads in lists:
        if not isinstance(heads, list | dict | None):
            raise Malformed(f"{EXPECTED}, but {shown(cell_text(tail))} has a single value")
        for head in map(_name, heads or []):
            if isinstance(head, list) and len(head) == 2 and not has_tuples:
                head = head[0]  # and its weight
            if head is None or isinstance(head, dict | bool):
                raise Malformed(f"{EXPECTED}, but {shown(cell_text(tail))} lists other things")
            parsed.link(parsed.number[cell_text(tail)], parsed.number[cell_text(head)])
    if len(lists) > 1 and parsed.arcs and min(parsed.arcs[1::2]) >= len(lists):
        parsed.warn("took each key for a vertex with its neighbours, though none of those is a key")
    twins.settle(parsed)
    return parsed
