"""GML: nested lists of keys and values."""

import html
import re
from collections.abc import Iterator
from typing import NamedTuple

from dmlst.inputs.parsed import Malformed, Parsed, check_depth, shown
from dmlst.inputs.text.cursor import Cursor

ENDS = ("source", "target")
GAP = r"(?:\s|#.*)*+"
KEY = r'[^\W\d][^\s\[\]"]*+'
VALUE = r'"(?:[^"\\]|\\"(?![ \t]*(?:\n|\]|\w+ ))|\\)*+"|[^\s\["\]]+|\['


class Entry(NamedTuple):
    key: str
    value: "str | list[Entry]"
    line: int


def parse(text: str) -> Parsed:
    graphs = list(_lists(_entries(Cursor(text, GAP), 0), "graph"))
    if not graphs:
        raise Malformed("there is no 'graph [ ... ]'", 1)
    if len(graphs) > 1:
        raise Malformed("the file holds more than one graph", graphs[1][1])
    graph, line = graphs[0]
    directed = _values(graph).get("directed", "0").lower()
    if directed not in ("0", "1", "true", "false"):
        raise Malformed(f"expected 'directed' to be 0 or 1, not {shown(directed)}", line)
    parsed = Parsed(directed in ("1", "true"))
    for node, line in _lists(graph, "node"):
        values = _values(node)
        vertex = parsed.declare(_required(values, "id", line), line)
        parsed.names[vertex] = values.get("label") or values.get("name", "")
        parsed.describe(vertex, {k: text for k, text in values.items() if k not in ("id", "label")})
        for graphics, _ in _lists(node, "graphics"):
            parsed.place(vertex, _values(graphics).get("x"), _values(graphics).get("y"))
    for edge, line in _lists(graph, "edge"):
        values = _values(edge)
        tail, head = (parsed.declared(_required(values, end, line), line) for end in ENDS)
        own = {"0": False, "1": True}.get(values.pop("directed", ""))  # as Gephi writes
        parsed.link(tail, head, own, {k: text for k, text in values.items() if k not in ENDS})
    return parsed


def _entries(cursor: Cursor, depth: int) -> list[Entry]:
    check_depth(depth, cursor.line)
    entries = []
    while not cursor.accept("]" if depth else r"\Z"):
        key, line = cursor.expect(KEY, "a key")[0].lower(), cursor.line
        word = cursor.expect(VALUE, "a value")[0]
        value = _entries(cursor, depth + 1) if word == "[" else _unquoted(word)
        entries.append(Entry(key, value, line))
    return entries


def _unquoted(token: str) -> str:
    if token[0] != '"':
        return token
    # Only whole references count: html.unescape alone would also change "a&copy=1".
    return re.sub(r"&#?\w{1,12};", lambda m: html.unescape(m[0]), token[1:-1].replace('\\"', '"'))


def _lists(entries: list[Entry], key: str) -> Iterator[tuple[list[Entry], int]]:
    return ((e.value, e.line) for e in entries if e.key == key and isinstance(e.value, list))


def _values(entries: list[Entry]) -> dict[str, str]:
    return {key: value for key, value, _ in reversed(entries) if isinstance(value, str)}


def _required(values: dict[str, str], key: str, line: int) -> str:
    """An id. GML's are integers, so 007 is 7."""
    if key not in values:
        raise Malformed(f"a node or edge has no {key}", line)
    is_integer = re.fullmatch(r"[-+]?[0-9]{1,99}", values[key])
    return str(int(values[key])) if is_integer else values[key]
