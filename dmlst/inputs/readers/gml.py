"""GML: nested lists of keys and values."""

import html
import re
from collections.abc import Iterator

from dmlst.inputs.parsed import BOOLEANS, Malformed, Parsed, check_depth, meaning
from dmlst.inputs.text.cursor import Cursor

ENDS = ("source", "target")
GAP = r"(?:\s|#.*)*+"
_KEY = r'[^\W\d][^\s\[\]"]*+'
_VALUE = r'"(?:[^"\\]|\\"(?![ \t]*(?:\n|\]|\w+ ))|\\)*+"|[^\s\["\]]+|\['
ENTRY = f"({_KEY}){GAP}({_VALUE})"
Entry = tuple[str, "str | list[Entry]", int]  # a key, its value, and the line of a list


def parse(text: str) -> Parsed:
    graphs = list(_lists(_entries(Cursor(text, GAP), 0), "graph"))
    if not graphs:
        raise Malformed("there is no 'graph [ ... ]'", 1)
    if len(graphs) > 1:
        raise Malformed("the file holds more than one graph", graphs[1][1])
    graph, line = graphs[0]
    parsed = Parsed(meaning(_values(graph).get("directed", "0"), BOOLEANS, line))
    for node, line in _lists(graph, "node"):
        values = _values(node)
        name = values.pop("label", "") or values.get("name", "")
        vertex = parsed.declare(_pop_id(values, "id", line), line, name, values)
        for graphics, _ in _lists(node, "graphics"):
            parsed.place(vertex, _values(graphics).get("x"), _values(graphics).get("y"))
    for edge, line in _lists(graph, "edge"):
        values = _values(edge)
        tail, head = (parsed.declared(_pop_id(values, end, line), line) for end in ENDS)
        own = {"0": False, "1": True}.get(values.pop("directed", ""))  # as Gephi writes
        parsed.link(tail, head, own, values)
    return parsed


def _entries(cursor: Cursor, depth: int) -> list[Entry]:
    entries: list[Entry] = []
    while found := cursor.accept(ENTRY):
        key, word = found.groups()
        if word == "[":
            line = cursor.line
            check_depth(depth + 1, line)
            entries.append((key.lower(), _entries(cursor, depth + 1), line))
        else:
            entries.append((key.lower(), _unquoted(word), 0))
    cursor.expect("]" if depth else r"\Z", "a key and its value")
    return entries


def _unquoted(token: str) -> str:
    if token[0] != '"':
        return token
    # Only whole references count: html.unescape alone would also change "a&copy=1".
    return re.sub(r"&#?\w{1,12};", lambda m: html.unescape(m[0]), token[1:-1].replace('\\"', '"'))


def _lists(entries: list[Entry], key: str) -> Iterator[tuple[list[Entry], int]]:
    return ((value, line) for own, value, line in entries if own == key and isinstance(value, list))


def _values(entries: list[Entry]) -> dict[str, str]:
    return {key: value for key, value, _ in reversed(entries) if isinstance(value, str)}


def _pop_id(values: dict[str, str], key: str, line: int) -> str:
    """GML's ids are integers, so 007 is 7."""
    if key not in values:
        raise Malformed(f"a node or edge has no {key}", line)
    word = values.pop(key)
    return str(int(word)) if re.fullmatch(r"[-+]?[0-9]{1,99}", word) else word
