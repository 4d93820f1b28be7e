"""A graph from lists of records: a vertex goes by the field whose values the links use."""

import re
from collections import Counter
from itertools import permutations
from typing import NamedTuple

from dmlst.errors import counted
from dmlst.inputs.parsed import Malformed, Parsed, is_number, listed, shown
from dmlst.inputs.readers.records import LINK_LISTS, NODE_LISTS, Records, are_all
from dmlst.inputs.tables import counts, names
from dmlst.inputs.tables.cells import cell_text
from dmlst.inputs.tree_files import is_tree_document

USUAL_KEYS = ["id", "key", "name", "label"]  # which win among fields that do equally well
COUNT_KEYS = ["n", "num_nodes", "num_vertices", "node_count", "vertex_count"]
ADDRESSES = re.compile(r"(?i)addr|alias|mac|interface|secondary|(?<![a-z])ip(?![a-rt-uw-z])")
MOST_LISTS = 12  # more find smaller ones, but each is compared with each


class Join(NamedTuple):
    """Two fields of the links, and the field of the nodes that holds `share` of their values."""

    links: Records
    ends: tuple[str, ...]
    nodes: Records | None = None
    key: str | None = None
    share: float = 0


def read(found: list[Records]) -> Parsed | None:
    """The graph, or None if the lists are at most tables of their own."""
    found.sort(key=lambda r: (r.name not in NODE_LISTS | LINK_LISTS, -len(r.items)))
    outer = [records for records in found[:MOST_LISTS] if not records.parent]
    named = [r for r in outer if r.name in LINK_LISTS and r.ends]
    if len(named) > 1:
        raise Malformed(f"expected one list of links, not {listed([r.path for r in named])}")
    choices = named or [records for records in found if records.are_links]
    if not choices and any(r.name in NODE_LISTS for r in outer):
        choices = [r for r in outer if r.name in LINK_LISTS and not r.items][:1]
    join = _by_values(found[:MOST_LISTS]) if not choices else None
    if len(choices) == 1:
        [links] = choices
        whole = [e[:2] for e in links.ends if len(links.columns[e[0]]) == len(links.items)]
        joins = [_join(links, ends, outer) for ends in whole or [e[:2] for e in links.ends]]
        join = max(joins or [_join(links, (), outer)], key=lambda join: join.share)
    if join is None or not (join.nodes or named):
        return None
    parsed = _graph(join)
    if others := [r for r in outer if r not in join and are_all(r.items, dict)]:
        remark = f"passed over the records in {listed([r.path for r in others])}"
        parsed.note(remark, is_doubt=any(records.are_links for records in others))
    return parsed


def _join(links: Records, ends: tuple[str, ...], found: list[Records]) -> Join:
    """With the list that is named as the nodes or, failing that, one that has all the ends."""
    used = set[str]().union(*(links.texts(field).values() for field in ends))
    for nodes in (records for records in found if records is not links and records.items):
        is_named = nodes.name in NODE_LISTS
        usual = [field for field in USUAL_KEYS if is_named and field in nodes.columns]
        best = Join(links, ends, nodes, usual[0] if usual else None)
        for field in [*usual, *nodes.columns]:
            values = nodes.texts(field).values() if best.share < 1 else ()
            share = len(used.intersection(values)) / max(1, len(used))
            if share > best.share and (field in usual or len({*values}) == len(nodes.items)):
                best = Join(links, ends, nodes, field, share)
        if is_named or (best.share == 1 and _is_key(nodes, best.key or "")):
            return best
    return Join(links, ends)


def _is_key(records: Records, field: str) -> bool:
    """Numbers are shared by chance, so they count only under a name such as id."""
    values = set(records.texts(field).values())
    is_named = names.says(field, {*names.FILLERS, *names.KEYS}) and are_all(records.items, dict)
    return len(values) == len(records.items) > 0 and (is_named or not all(map(is_number, values)))


def _by_values(found: list[Records]) -> Join | None:
    """No names say it, but two fields of a list hold another's keys, or records list neighbours."""
    for nodes, links in permutations(found, 2):
        if nodes.parent or links.parent not in (None, nodes):
            continue
        columns = {field: links.texts(field) for field in links.columns}
        for key in (field for field in nodes.columns if _is_key(nodes, field)):
            ids = nodes.texts(key)
            known, owners = {*ids.values()}, [ids[place] for place in links.owners]
            within = tuple(f for f, own in columns.items() if own and known >= {*own.values()})
            if not links.parent and len(within) == 2:
                named = [ends[:2] for ends in links.ends if {*ends[:2]} == {*within}]
                return Join(links, named[0] if named else within, nodes, key)
            for field, texts in columns.items() if links.parent else ():
                others = {text for place, text in texts.items() if text != owners[place]}
                if 2 * len(others & known) >= len(others) > 0 and not ADDRESSES.search(links.name):
                    links.columns[""] = dict(enumerate(owners))
                    return Join(links, ("", field), nodes, key)
    return None


def _graph(join: Join) -> Parsed:
    links, columns = join.links, [join.links.columns[field] for field in join.ends]
    parsed = Parsed(_direction(links))
    try:
        values = [column[place] for place in range(len(links.items)) for column in columns]
    except KeyError as gap:
        raise Malformed(f"link {gap.args[0] + 1} has no source or no target") from None
    kinds = set(map(type, values))
    ends = values if kinds == {str} else list(map(cell_text, values))
    if join.nodes:
        ends = _declare(parsed, join, join.nodes, ends, kinds <= {int})
    elif both := {e for e in values if type(e) is str} & {str(e) for e in values if type(e) is int}:
        raise Malformed(f"{shown(min(both))} is given both as text and as a value")
    fields = [f for f in links.columns if f not in (*join.ends, "directed", "undirected")]
    parsed.link_fields = dict.fromkeys(fields, "")
    texts = [(field, links.texts(field)) for field in fields if parsed.keeps_link_values]
    directed, undirected = links.columns.get("directed", {}), links.columns.get("undirected", {})
    numbers = list(map(parsed.number.__getitem__, ends))
    if texts or directed or undirected:
        for place in range(len(links.items)):
            own = False if undirected.get(place) is True else directed.get(place)
            data = {field: column.get(place, "") for field, column in texts}
            tail, head = numbers[2 * place : 2 * place + 2]
            parsed.link(tail, head, own if type(own) is bool else None, data)
    else:
        parsed.links().extend(numbers)
    stated = next(filter(None, map(links.context.get, COUNT_KEYS)), None)
    if not join.nodes and type(stated) is int:
        counts.fill_up(parsed, stated, "the file", is_doubt=True)
    return parsed


def _direction(links: Records) -> bool | None:
    directed, options = links.context.get("directed"), links.context.get("options")
    if isinstance(options, dict) and options.get("type") in ("directed", "undirected"):
        return bool(options["type"] == "directed")
    if directed not in (None, True, False):
        raise Malformed(f"expected 'directed' to be true or false, not {shown(str(directed))}")
    if is_tree_document(links.context) or directed is not None:
        return directed is None or bool(directed)
    return False if links.is_mesh else None


def _declare(parsed: Parsed, join: Join, nodes: Records, ends: list[str], whole: bool) -> list[str]:
    """Adds the vertices, and gives the ends by their ids. `whole` says that they were numbers."""
    key, places = join.key, {place: str(place) for place in range(len(nodes.items))}
    ids = nodes.texts(key) if key else {}
    is_id = key in USUAL_KEYS or (ids != places and not names.is_measure(key or ""))
    are_places = whole and (ends or not key) and {*ends} <= {*places.values()}  # as in old D3
    if are_places and not (is_id and join.share == 1):
        parsed.note("links name their vertices by place in the list of nodes")
        key = next((field for field in USUAL_KEYS if field in nodes.columns), None)
        parsed.names, ids = nodes.texts(key) if key else {}, places
    elif len(ids) < len(places):
        raise Malformed(f"some nodes have no {key!r}" if key else "no field names the nodes")
    elif key not in USUAL_KEYS or nodes.name not in NODE_LISTS:
        is_doubt = bool(are_places and key and not _is_key(nodes, key))
        parsed.note(f"vertices go by the {key!r} of {shown(nodes.path or 'each record')}", is_doubt)
    for vertex_id in ids.values():
        parsed.declare(vertex_id, None)
    parsed.attributes |= {f: texts for f, texts in nodes.cells().items() if not f == key == "id"}
    parsed.y_is_down = True  # as on the screens that these formats are made for
    unknown = set(ends).difference(parsed.number)
    second = _second_addresses(nodes, ids, unknown, join.links) if unknown else {}
    if second:
        parsed.note(f"{counted(len(second), 'end')} named by a second address")
    if (strangers := sorted(unknown.difference(second))) and not join.links.parent:
        if not join.links.is_mesh:
            raise Malformed(f"an edge names the undeclared vertex {shown(strangers[0])}")
        parsed.warn(f"links name vertices that {shown(nodes.path)} lacks: {listed(strangers)}")
    return [second.get(end, end) for end in ends] if second else ends


def _leaves(value: object) -> list[str]:
    items = (
        value.values() if isinstance(value, dict) else value if isinstance(value, list) else None
    )
    return [cell_text(value)] if items is None else [text for x in items for text in _leaves(x)]


def _second_addresses(
    nodes: Records, ids: dict[int, str], unknown: set[str], links: Records
) -> dict[str, str]:
    """The id of the one node that has each, under such a name or in a list that holds no id."""
    addresses, known = set(), set(ids.values())
    for field, column in nodes.columns.items():
        own = {(text, ids[vertex]) for vertex, value in column.items() for text in _leaves(value)}
        is_list = list in map(type, column.values()) and known.isdisjoint(text for text, _ in own)
        if (is_list and not links.parent) or ADDRESSES.search(field):
            addresses |= own
    owners = Counter(address for address, _ in addresses)
    return {a: vertex for a, vertex in addresses if a in unknown and owners[a] == 1}
