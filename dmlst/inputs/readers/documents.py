"""What nested lists and objects hold: a table as pandas saves it, adjacency lists, or records."""

from collections.abc import Iterator
from typing import Any

from dmlst.inputs.parsed import Malformed, Parsed, as_number, is_number, is_whole, shown
from dmlst.inputs.places import find_axes
from dmlst.inputs.readers import geojson, node_link, records
from dmlst.inputs.readers.records import LINK_LISTS, NODE_LISTS, Object, are_all
from dmlst.inputs.readers.registry import Found
from dmlst.inputs.tables import names, twins
from dmlst.inputs.tables.cells import cell_text
from dmlst.inputs.tables.table import ListedTable, Table

EXPECTED = "expected nodes and links, a list of records or pairs, or an object of lists"
ADJACENCIES = {"", "graph", "adj", "adjacency", "adjacency_list", *LINK_LISTS}
NOUNS = {*names.NOUNS, *records.ENVELOPES, *NODE_LISTS, "result", "item", "record", "graph"}


def interpret(document: Any) -> Found:
    """If several lists may be what is wanted, each is given under its path."""
    if are_all(document, list):
        return _from_rows(document)
    if are_all(document, dict) and all(len(r) == 1 and _are_names(*r.values()) for r in document):
        return _from_adjacency([item for record in document for item in record.items()])
    if isinstance(document, dict) and _is_star(document):  # or, to --cost-table, a table after all
        [(hub, heads)] = document.items()
        table = ListedTable.under(["key", "value"], heads.items())
        return {"": _from_adjacency([(hub, heads)]), hub: _doubted(table, True)}
    if isinstance(document, dict) and (plain := _within(document, "", None)):
        return plain
    found = list(records.find(_with_links(document), "", {}))
    for own in (r for r in found if r.are_features):
        return geojson.read(own.items, own.context)
    if graph := node_link.read(found):
        return graph
    found = [r for r in found if not r.parent or not r.parent.is_telling]
    parts: dict[str, Parsed | Table] = {r.path: r.table() for r in found if are_all(r.items, dict)}
    for own in (r for r in found if are_all(r.items, list) and not r.parent):
        rows = _doubted(_from_rows(own.items), not _is_noun(own.name))
        parts[own.path] = _as_stated(rows, own.context.get("directed"))
    if not parts:
        raise Malformed(EXPECTED)
    return parts[""] if [*parts] == [""] else parts


def _is_star(document: Object) -> bool:
    """One key over amounts may be a wrapper. But a 1 or {} at every name is no amount."""
    heads = next(iter(document.values()), None)
    if len(document) != 1 or not isinstance(heads, dict) or any(map(_is_noun, [*document, *heads])):
        return False
    return len(heads) > 1 and all(x == {} or as_number(cell_text(x)) == 1 for x in heads.values())


def _within(document: Object, name: str, directed: object) -> Parsed | Table | None:
    """A plain object, inside any number of wrappers that hold only facts besides."""
    if plain := _plain(document, name):
        return _as_stated(plain, directed)
    inner = [key for key, value in document.items() if isinstance(value, list | dict) and value]
    inner = [key for key in inner if not _is_flat(document[key])] or inner
    if len(inner) != 1 or not isinstance(document[inner[0]], dict):
        return None
    return _within(document[inner[0]], inner[0], document.get("directed", directed))


def _as_stated(found: Parsed | Table, directed: object) -> Parsed | Table:
    if directed is False:
        found.make_undirected()
    return found


def _doubted(found: Parsed | Table, needs_evidence: bool) -> Parsed | Table:
    if isinstance(found, Table):
        found.needs_evidence = needs_evidence
    return found


def _is_noun(key: str) -> bool:
    return not NOUNS.isdisjoint([key.lower(), key.lower().removesuffix("s")])


def _is_flat(value: Any) -> bool:
    return isinstance(value, dict) and _are_names(list(value.values()))


def _are_names(value: Any) -> bool:
    return isinstance(value, list) and not any(isinstance(x, list | dict) for x in value)


def _plain(document: Object, name: str) -> Parsed | Table | None:
    """An object whose keys are vertices or columns."""
    keys, values = list(document), list(document.values())
    if are_all(document.get("data"), list) and isinstance(document.get("columns"), list):
        index = document.get("index") or range(len(document["data"]))  # pandas' "split"
        rows = ([name, *row] for name, row in zip(index, document["data"], strict=False))
        return ListedTable.under(["", *document["columns"]], rows)
    if document and _is_flat(document):
        if not name and names.named_ends(keys):  # JSON Lines with one line
            return ListedTable.under(keys, [values])
        return _doubted(ListedTable.under(["key", "value"], document.items()), bool(name))  # costs?
    if are_all(values, dict) and (table := _as_frame(document)):
        return table
    if are_all(values, list) and not any(are_all(value, dict) for value in values):
        cells = [list(map(cell_text, column)) for column in values]
        is_even = len(cells) > 1 and len({*map(len, cells)}) == 1 and cells[0]
        is_apart = is_even and not any(cell in document for column in cells for cell in column)
        if is_apart and (names.named_ends(keys) or any(len({*c}) < len(c) for c in cells)):
            return ListedTable.under(keys, zip(*values, strict=True))
        if _are_points(keys, cells):
            return ListedTable.under(["key", "x", "y"], ([k, *at] for k, at in document.items()))
    return _from_adjacency(list(document.items())) if _is_adjacency(document, name) else None


def _are_points(keys: list[str], cells: list[list[str]]) -> bool:
    """Whether each key has two numbers that cannot be vertices."""
    numbers, known = [number for both in cells for number in both], set(keys)
    if {*map(len, cells)} != {2} or not all(map(is_number, numbers)):
        return False
    are_names = len(keys) > 1 and not any(map(is_number, keys))
    return are_names or any(not is_whole(number) and number not in known for number in numbers)


def _is_adjacency(document: Object, name: str) -> bool:
    """Keys are vertices if some are neighbours too, or are no nouns and list only names."""
    values = list(document.values())
    data = [x for value in values if isinstance(value, dict) for x in value.values()]
    if not all(isinstance(v, list | dict | None) for v in values) or list in map(type, data):
        return False
    if any(are_all(document.get(key), dict) for key in NODE_LISTS):
        return False
    heads = (cell_text(head) for _, head, _ in _arcs(list(document.items())))
    if len(values) > 1 and not document.keys().isdisjoint(heads):
        return True
    if name not in ADJACENCIES or any(map(_is_noun, document)):
        return False
    are_weights = len(values) > 1 and all(x == {} or is_number(cell_text(x)) for x in data)
    return any(values) and all(_are_names(v) or (are_weights and type(v) is dict) for v in values)


def _as_frame(document: dict[str, Object]) -> Table | None:
    """pandas' table by columns, which is its default, or by rows. Both are objects of objects."""
    outer, inner = list(document), list(next(iter(document.values())))
    if len(outer) < 2 or not inner or any(list(values) != inner for values in document.values()):
        return None
    cells = [cell for values in document.values() for cell in values.values()]
    if any(isinstance(cell, dict if names.named_ends(outer) else dict | list) for cell in cells):
        return None
    are_numbered = all(map(is_whole, inner)), all(map(is_whole, outer))
    are_amounts = all(is_number(cell_text(c)) for c in cells) and not names.is_measure(inner[0])
    if names.named_ends(outer) or inner == outer:
        is_by_columns = True
    elif names.named_ends(inner) or (find_axes(inner) and {*inner}.isdisjoint(outer)):
        is_by_columns = False
    elif are_amounts and not any(are_numbered):
        return None
    else:
        is_by_columns = are_numbered[0] if sum(are_numbered) == 1 else len(outer) <= len(inner)
    if not is_by_columns:
        return ListedTable.under(["", *inner], ([k, *row.values()] for k, row in document.items()))
    rows = ([key, *(column[key] for column in document.values())] for key in inner)
    table = ListedTable.under(["", *outer], rows)
    if inner == outer and any(document[a][b] != document[b][a] for a in outer for b in outer):
        table.warn("took each outer key for a column of the matrix, as pandas writes it")
    return table


def _from_rows(rows: list[list[Any]]) -> Parsed | Table:
    if all(len(row) == 2 and isinstance(row[1], list) > isinstance(row[0], list) for row in rows):
        return _from_adjacency([(tail, heads) for tail, heads in rows])
    if min(map(len, rows)) < 2 or max(map(len, rows)) > min(map(len, rows)) + 1:
        places = set(map(str, range(len(rows))))
        if all(cell_text(head) in places for row in rows for head in row):
            return _from_adjacency(list(enumerate(rows)))
    return ListedTable(enumerate(rows, 1), has_header=False)


def _with_links(document: Any) -> Any:
    """Adjacency lists beside a list of nodes, as NetworkX has them, become a list of links."""
    if not isinstance(document, dict):
        return document
    if not isinstance(nodes := document.get("nodes", document.get("vertices")), list | dict):
        return {key: _with_links(value) for key, value in document.items()}
    for key in ADJACENCIES & document.keys():
        rows = document[key]
        is_listed = are_all(rows, list) and all(are_all(row or [{}], dict) for row in rows)
        if key == "adjacency" and is_listed:
            rows = dict(zip(map(cell_text, map(_name, nodes)), rows, strict=False))
        elif not isinstance(rows, dict) or key == "graph" or not _is_adjacency(rows, key):
            continue
        links = [data | {"source": u, "target": v} for u, v, data in _arcs(list(rows.items()))]
        return document | {key: None} | {"links": links}
    return document


def _name(value: Any) -> Any:
    """A vertex that is given as an object."""
    keys = ("id", "name", "target", "to", "node") if isinstance(value, dict) else ()
    return next((value[key] for key in keys if key in value), value)


def _arcs(lists: list[tuple[Any, Any]]) -> Iterator[tuple[Any, Any, Object]]:
    """Each tail and head, and what is said of the link."""
    has_tuples = any(cell_text(tail).startswith("(") for tail, _ in lists)
    for tail, heads in lists:
        for item in heads.items() if isinstance(heads, dict) else heads or []:
            if type(item) is tuple or (type(item) is list and len(item) == 2 and not has_tuples):
                yield tail, item[0], item[1] if isinstance(item[1], dict) else {"weight": item[1]}
            else:
                head, data = _name(item), item.items() if isinstance(item, dict) else ()
                yield tail, head, {key: value for key, value in data if value is not head}


def _from_adjacency(lists: list[tuple[Any, Any]]) -> Parsed:
    parsed = Parsed()
    parsed.add_vertices(cell_text(tail) for tail, _ in lists)
    for tail, head, data in _arcs(lists):
        if head is None or isinstance(head, dict | bool):
            raise Malformed(f"{EXPECTED}, but {shown(cell_text(tail))} lists other things")
        values = {name: cell_text(value) for name, value in data.items()}
        parsed.link(parsed.number[cell_text(tail)], parsed.number[cell_text(head)], None, values)
    if parsed.arcs and min(parsed.arcs[1::2]) >= len(lists):
        parsed.warn("took each key for a vertex with its neighbours, though none of those is a key")
    twins.settle(parsed)
    return parsed
