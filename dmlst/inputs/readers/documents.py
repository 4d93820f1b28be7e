"""What nested lists and objects hold: a table as pandas saves it, adjacency lists, or records."""

from collections.abc import Iterator
from typing import Any

from dmlst.inputs.parsed import Malformed, Parsed, is_number, is_whole, shown
from dmlst.inputs.readers import geojson, node_link, records
from dmlst.inputs.readers.records import Object
from dmlst.inputs.readers.registry import Found
from dmlst.inputs.tables import names, twins
from dmlst.inputs.tables.cells import cell_text
from dmlst.inputs.tables.table import ListedTable, Table

EXPECTED = "expected nodes and links, a list of records or pairs, or an object of lists"


def interpret(document: Any) -> Found:
    """If several parts may be what is wanted, each is given under its path."""
    if _are_all(document, list):
        return _from_rows(document)
    if _are_all(document, dict) and all(map(_is_one_list, document)):
        return _from_adjacency([item for record in document for item in record.items()])
    if isinstance(document, dict):
        if plain := _plain(document, is_alone=True):
            return plain
        document = _with_links(document)
    found = list(records.find(document))
    for own in (r for r in found if r.are_features):
        system = records.Records("", [own.context.get("crs")], {}).columns.get("name", {}).get(0)
        return geojson.read(
            own.items, system and str(system), not own.context.get("crs"), own.context
        )
    if graph := node_link.read(found):
        return graph
    parts: dict[str, Parsed | Table] = dict(_plain_parts(document, "", {}))
    for own in [r for r in found if not any(f"{r.path}.".startswith(f"{p}.") for p in parts)]:
        if _are_all(own.items, dict):
            parts[own.path] = own.table()
        elif _are_all(own.items, list) and not own.parent:
            parts[own.path] = _as_stated(_from_rows(own.items), own.context)
    if not parts:
        raise Malformed(EXPECTED)
    return parts[""] if [*parts] == [""] else parts


def _is_one_list(record: Object) -> bool:
    return len(record) == 1 and all(
        isinstance(v, list) and not _are_all(v, dict) for v in record.values()
    )


def _with_links(document: Object) -> Object:
    """NetworkX's adjacency data has each node's neighbours in a list beside that of the nodes."""
    nodes, rows = document.get("nodes"), document.get("adjacency")
    if not isinstance(nodes, list) or not isinstance(rows, list | dict):
        return document
    if isinstance(rows, list) and (
        len(rows) != len(nodes) or not all(not r or _are_all(r, dict) for r in rows)
    ):
        raise Malformed("expected 'adjacency' to hold a list of objects for each node")
    lists = rows.items() if isinstance(rows, dict) else zip(map(_name, nodes), rows, strict=True)
    links = [
        v | {"source": tail, "target": head} for tail, row in lists for head, v in _heads(row, True)
    ]
    return document | {"adjacency": None, "links": links}


def _plain_parts(document: Any, path: str, context: Object) -> Iterator[tuple[str, Parsed | Table]]:
    inner = (
        {k: v for k, v in document.items() if isinstance(v, list | dict)}
        if isinstance(document, dict)
        else {}
    )
    for key, child in inner.items():
        if isinstance(child, dict) and child:
            if plain := _plain(
                child, is_alone=len(inner) == 1 and (len(child) > 1 or key == "graph")
            ):
                yield path + key, _as_stated(plain, context | document)
            else:
                yield from _plain_parts(child, f"{path}{key}.", context | document)


def _as_stated(found: Parsed | Table, context: Object) -> Parsed | Table:
    if context.get("directed") is False:
        found.make_undirected()
    return found


def _plain(document: Object, is_alone: bool) -> Parsed | Table | None:
    """An object whose keys are vertices or columns. What may be mere metadata must stand alone."""
    values = list(document.values())
    if _are_all(document.get("data"), list) and isinstance(document.get("columns"), list):
        index = document.get("index") or range(len(document["data"]))  # pandas' "split"
        rows = [[name, *row] for name, row in zip(index, document["data"], strict=False)]
        return _table(["", *document["columns"]], rows)
    if not any(isinstance(value, list | dict) for value in values):
        if names.named_ends(list(document)):  # JSON Lines with one line
            return _table(list(document), [values])
        return _table(["key", "value"], list(document.items())) if is_alone else None  # costs
    if _are_all(values, dict) and (table := _as_frame(document)):
        return table
    if _are_all(values, list) and not any(_are_all(value, dict) for value in values):
        if _are_columns(document):
            return _table(list(document), list(zip(*values, strict=True)))
        if _are_points(document):
            return _table(["key", "x", "y"], [[key, *at] for key, at in document.items()])
    return _from_adjacency(list(document.items())) if _is_adjacency(document, is_alone) else None


def _is_adjacency(document: Object, is_alone: bool) -> bool:
    """Keys are vertices if some are neighbours, or if they only list names and are no nouns."""
    values = list(document.values())
    if not all(isinstance(value, list | dict | None) for value in values):
        return False
    if any(isinstance(v, dict) and any(isinstance(x, list) for x in v.values()) for v in values):
        return False
    has_tuples = any(key.startswith("(") for key in document)
    heads = [head for value in values for head, _ in _heads(value, has_tuples)]
    if any(cell_text(head) in document for head in heads) and len(document) > 1:
        return True
    nouns = names.NOUNS | records.ENVELOPES | {"result", "item", "record", "vertices", "graph"}
    if not is_alone or any(
        key.lower().removesuffix("s") in nouns or key.lower() in nouns for key in document
    ):
        return False
    are_weights = all(
        is_number(cell_text(x)) or x == {}
        for v in values
        if isinstance(v, dict)
        for x in v.values()
    )
    are_names = not any(
        isinstance(x, list | dict) for v in values if isinstance(v, list) for x in v
    )
    return (
        bool(heads)
        and are_names
        and are_weights
        and (len(values) > 1 or isinstance(values[0], list))
    )


def _are_points(document: dict[str, list[Any]]) -> bool:
    """Whether each key has two numbers that cannot be vertices."""
    numbers = [cell_text(value) for values in document.values() for value in values]
    if {len(values) for values in document.values()} != {2} or not all(map(is_number, numbers)):
        return False
    are_names = len(document) > 1 and not any(map(is_number, document))
    return are_names or any(not is_whole(number) and number not in document for number in numbers)


def _are_all(items: Any, kind: type) -> bool:
    return isinstance(items, list) and bool(items) and all(isinstance(x, kind) for x in items)


def _table(header: list[Any], rows: list[Any]) -> Table:
    return ListedTable(enumerate([header, *rows]), has_header=True)


def _are_columns(document: dict[Any, Any]) -> bool:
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
    if any(isinstance(cell, dict if names.named_ends(outer) else dict | list) for cell in cells):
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
        table.warn("took each outer key for a column of the matrix, as pandas writes it")
    return table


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


def _heads(neighbours: Any, has_tuples: bool) -> Iterator[tuple[Any, Object]]:
    """Each neighbour, and what is said of the link to it."""
    for item in neighbours.items() if isinstance(neighbours, dict) else neighbours or []:
        is_pair = isinstance(item, tuple) or (
            isinstance(item, list) and len(item) == 2 and not has_tuples
        )
        head, data = item if is_pair else (_name(item), item if isinstance(item, dict) else {})
        data = data if isinstance(data, dict) else {"weight": data}
        yield head, data if is_pair else {k: v for k, v in data.items() if v is not head}


def _from_adjacency(lists: list[tuple[Any, Any]]) -> Parsed:
    parsed = Parsed()
    parsed.add_vertices(cell_text(tail) for tail, _ in lists)
    has_tuples = any(name.startswith("(") for name in parsed.number)
    for tail, heads in lists:
        for head, data in _heads(heads, has_tuples):
            if head is None or isinstance(head, dict | bool):
                raise Malformed(f"{EXPECTED}, but {shown(cell_text(tail))} lists other things")
            values = {name: cell_text(value) for name, value in data.items()}
            parsed.link(
                parsed.number[cell_text(tail)], parsed.number[cell_text(head)], None, values
            )
    if parsed.arcs and min(parsed.arcs[1::2]) >= len(lists):
        parsed.warn("took each key for a vertex with its neighbours, though none of those is a key")
    twins.settle(parsed)
    return parsed
