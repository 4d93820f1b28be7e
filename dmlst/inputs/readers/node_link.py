"""A graph from lists of records: a vertex goes by the field whose values the links use."""

import re
from collections import Counter
from typing import NamedTuple

from dmlst.inputs.parsed import Malformed, Parsed, check_size, counted, is_whole, listed, shown
from dmlst.inputs.readers.records import LINK_LISTS, NODE_LISTS, Object, Records
from dmlst.inputs.tables import counts, names
from dmlst.inputs.tables.cells import cell_text
from dmlst.inputs.tables.text_table import TREE_VERSIONS

USUAL_KEYS = ["id", "key", "name", "label"]  # which win among fields that do equally well
COUNT_KEYS = ["n", "num_nodes", "num_vertices", "node_count", "vertex_count"]
ADDRESSES = re.compile(r"(?i)addr|alias|mac|interface|(?<![a-z])ip(?![a-rt-uw-z])")
MOST_LISTS = 12  # more are compared with each other, which takes time in the square


class Links(NamedTuple):
    records: Records
    tail: str
    head: str

    def ends(self) -> list[str]:
        """Two to a link."""
        tails, heads = self.records.texts(self.tail), self.records.texts(self.head)
        for place in range(len(self.records.items)):
            if place not in tails or place not in heads:
                raise Malformed(f"link {place + 1} has no source or no target")
        return [end for pair in zip(tails.values(), heads.values(), strict=True) for end in pair]


def read(found: list[Records]) -> Parsed | None:
    """The graph, or None if the lists are at most tables of their own."""
    found = sorted(found, key=lambda r: (r.name not in NODE_LISTS | LINK_LISTS, -len(r.items)))
    found = found[:MOST_LISTS]
    named = [r for r in found if r.name in LINK_LISTS and (r.ends or not r.items) and not r.parent]
    named = [r for r in named if r.items] or named[: any(r.name in NODE_LISTS for r in found)]
    certain = [
        r for r in found if any(is_certain for _, _, is_certain in r.ends) and _has_fields(r)
    ]
    if len(named) > 1:
        raise Malformed(f"expected one list of links, not {listed([r.path for r in named])}")
    for records in named or certain[:1] * (len(certain) == 1):
        choices = [Links(records, tail, head) for tail, head, _ in records.ends]
        whole = [c for c in choices if len(records.columns[c.tail]) == len(records.items)]
        options = [(c, *_nodes_of(c, found)) for c in whole or choices] if records.items else []
        if not options:
            alone = next(r for r in found if r.name in NODE_LISTS)
            return _graph(None, alone, _best_field(alone, set())[1], found)
        links, _, nodes, field = max(options, key=lambda option: option[1])
        return _graph(links, nodes, field, found) if nodes or named else None
    return None if certain else _graph_by_values(found)


def _has_fields(records: Records) -> bool:
    return isinstance(records.items[0], dict)


def _nodes_of(links: Links, found: list[Records]) -> tuple[float, Records | None, str | None]:
    """The share of the ends that some records name, those records, and their field."""
    used = {*links.records.texts(links.tail).values(), *links.records.texts(links.head).values()}
    for records in found:
        if records is not links.records and records.items:
            share, field = _best_field(records, used)
            is_list = records.name in NODE_LISTS and not records.parent
            if is_list or (share == 1 and field in _keys(records) and not records.parent):
                return share, records, field
    return 0, None, None


def _best_field(nodes: Records, used: set[str]) -> tuple[float, str | None]:
    usual = [field for field in USUAL_KEYS if field in nodes.columns]
    best: tuple[float, str | None] = (0, usual[0] if usual else None)
    for field in usual + [field for field in nodes.columns if field not in usual]:
        values = nodes.texts(field).values()
        share = len(used.intersection(values)) / max(1, len(used))
        if share > best[0] and (field in usual or len(set(values)) == len(values)):
            best = share, field
        if share == 1 == best[0]:
            break
    return best


def _keys(records: Records) -> dict[str, set[str]]:
    """The values of each field that tells all the records apart."""
    values = {field: set(records.texts(field).values()) for field in records.columns}
    return {field: own for field, own in values.items() if len(own) == len(records.items)}


def _graph_by_values(found: list[Records]) -> Parsed | None:
    """No names say it, but two fields of a list hold another's keys, or records list neighbours."""
    for nodes in (r for r in found if r.items and _has_fields(r) and found[1:]):
        for key, known in _keys(nodes).items():
            for records in (r for r in found if r is not nodes):
                values = {field: set(records.texts(field).values()) for field in records.columns}
                within = [field for field, own in values.items() if own and own <= known]
                mostly = [f for f, own in values.items() if 2 * len(own & known) >= len(own) > 0]
                if records.parent is nodes and mostly:
                    owner = nodes.columns[key]
                    records.columns[""] = {i: owner[v] for i, v in enumerate(records.owners)}
                    return _graph(Links(records, "", (within or mostly)[0]), nodes, key, found)
                if len(within) == 2 and not records.parent:
                    named = [ends[:2] for ends in records.ends if {*ends[:2]} == {*within}]
                    return _graph(
                        Links(records, *(named[0] if named else within)), nodes, key, found
                    )
    return None


def _graph(
    links: Links | None, nodes: Records | None, key: str | None, found: list[Records]
) -> Parsed:
    records = links.records if links else nodes or found[0]
    parsed, ends = Parsed(_direction(records)), links.ends() if links else []
    if nodes:
        ends = _declare(parsed, nodes, key, links, ends)
    elif links:
        written = {e for f in links[1:] for e in records.columns[f].values() if type(e) is not list}
        for end in (e for e in written if not isinstance(e, str) and cell_text(e) in written):
            raise Malformed(f"{shown(cell_text(end))} is given both as text and as a value")
    declared = parsed.vertex_count
    if links:
        _add_links(parsed, links, [parsed.number[end] for end in ends])
    if nodes and (strangers := parsed.ids()[declared:]) and not records.parent:
        if not records.is_mesh:
            raise Malformed(f"an edge names the undeclared vertex {shown(strangers[0])}")
        parsed.warn(f"links name vertices that {shown(nodes.path)} lacks: {listed(strangers)}")
    stated = next(filter(None, map(records.context.get, COUNT_KEYS)), None)
    if not nodes and type(stated) is int:
        check_size(vertices=stated)
        if not counts.add_vertices_without_arcs(parsed, stated):
            parsed.warn(f"the file declares {stated} vertices, not {parsed.vertex_count}")
    others = [r for r in found if r not in (records, nodes) and r.items and not r.parent]
    if others := [r for r in others if _has_fields(r)]:
        remark = f"passed over the records in {listed([r.path for r in others])}"
        are_links = any(is_certain for r in others for _, _, is_certain in r.ends)
        parsed.warn(remark) if are_links else parsed.notes.append(remark)
    return parsed


def is_our_tree(document: Object) -> bool:
    is_tree = document.get("format") == "dmlst-tree"
    if is_tree and document.get("version") not in TREE_VERSIONS:
        raise Malformed("this tree was written by a newer dmlst")
    return is_tree


def _direction(links: Records) -> bool | None:
    directed, options = links.context.get("directed"), links.context.get("options")
    if isinstance(options, dict) and options.get("type") in ("directed", "undirected"):
        return bool(options["type"] == "directed")
    if directed not in (None, True, False):
        raise Malformed(f"expected 'directed' to be true or false, not {shown(str(directed))}")
    if is_our_tree(links.context) or directed is not None:
        return directed is None or bool(directed)
    return False if links.is_mesh else None


def _declare(
    parsed: Parsed, nodes: Records, key: str | None, links: Links | None, ends: list[str]
) -> list[str]:
    """Adds the vertices, and gives the ends by their ids."""
    n, ids = len(nodes.items), nodes.texts(key) if key else {}
    is_id = key in USUAL_KEYS or names.says(key or "", names.KEYS)
    is_named = is_id and (key in USUAL_KEYS or any(str(v) != text for v, text in ids.items()))
    if links and _are_places(links, n) and not (is_named and set(ends) <= {*ids.values()}):
        parsed.notes.append("links name their vertices by place in the list of nodes")
        key = _best_field(nodes, set())[1]
        parsed.names, ids = nodes.texts(key) if key else {}, {v: str(v) for v in range(n)}
    elif key is None and not ends:
        ids = {v: str(v) for v in range(n)}
    elif len(ids) < n:
        raise Malformed(f"some nodes have no {key!r}" if key else "no field names the nodes")
    elif links and (key not in USUAL_KEYS or nodes.name not in NODE_LISTS):
        joined = f"{shown(links.records.path)} joins {shown(nodes.path or 'the records')}"
        parsed.notes.append(f"{joined} by their {key!r}")
    for vertex_id in ids.values():
        parsed.declare(vertex_id, None)
    parsed.attributes |= {f: nodes.texts(f) for f in nodes.columns if f not in (key, *nodes.lists)}
    parsed.y_is_down = True  # as on the screens that these formats are made for
    unknown = set(ends).difference(parsed.number)
    if ends and nodes.name not in NODE_LISTS and len(set(ends)) < n and is_whole(ends[0]):
        parsed.warn(f"took {shown(nodes.path)} for the vertices, though no link names some")
    if not unknown:
        return ends
    addresses = {
        (cell_text(address), ids[vertex])
        for field in filter(ADDRESSES.search, nodes.columns)
        for vertex, value in nodes.columns[field].items()
        for address in (value if isinstance(value, list) else [value])
    }
    owners = Counter(address for address, _ in addresses)
    second = {a: vertex for a, vertex in addresses if a in unknown and owners[a] == 1}
    if second:
        parsed.notes.append(
            f"links name {counted(len(second), 'second address', 'second addresses')}"
        )
    return [second.get(end, end) for end in ends]


def _are_places(links: Links, n: int) -> bool:
    """Older D3 files give a link's ends as indices into the nodes."""
    columns = (links.records.columns[field].values() for field in links[1:])
    return bool(links.tail) and all(type(e) is int and 0 <= e < n for ends in columns for e in ends)


def _add_links(parsed: Parsed, links: Links, ends: list[int]) -> None:
    records, columns = links.records, links.records.columns
    others = [f for f in columns if f not in (*links[1:], "directed", "undirected", *records.lists)]
    parsed.link_fields = dict.fromkeys(others, "")
    texts = {field: records.texts(field) for field in others if parsed.keeps_link_values}
    directed, undirected = columns.get("directed", {}), columns.get("undirected", {})
    for place in range(len(records.items)):
        own = False if undirected.get(place) is True else directed.get(place)
        values = (
            {field: column.get(place, "") for field, column in texts.items()} if texts else None
        )
        parsed.link(
            ends[2 * place], ends[2 * place + 1], own if type(own) is bool else None, values
        )
