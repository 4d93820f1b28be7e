"""Graphviz's DOT language, with subgraphs, chains of edges and ports."""

import re
from functools import reduce
from itertools import pairwise

from dmlst.inputs.parsed import Malformed, Parsed, check_depth
from dmlst.inputs.text.cursor import Cursor

Vertices = dict[int, None]  # a set that keeps its order
GAP = r"(?:[ \t\n\f\v\xa0]|//.*|#.*|/\*(?s:.*?)\*/)*+"
_LETTER = r"(?:\w|[^\0-\x7f\xa0])"
STRICT, GRAPH, SUBGRAPH, DEFAULTS = (
    rf"(?i:{words})(?!{_LETTER})"
    for words in ("strict", "(di)?graph", "subgraph", "node|edge|graph")
)
# Tags do not nest, but a comment may hold some.
_HTML = reduce(lambda inner, _: rf"(?:[^<>]|<{inner}>)*+", range(4), "[^<>]*+")
ID = rf"""(?x) (?!{STRICT}|{GRAPH}|{SUBGRAPH}|{DEFAULTS}) (?![0-9]){_LETTER}++
    | -?(?:\.[0-9]++|[0-9]++(?:\.[0-9]*+)?+)(?![\w.])
    | "(?P<string>(?:[^"\\]|\\(?s:.))*+)" | <(?P<html>{_HTML})>"""
ESCAPES = {'\\"': '"', "\\\n": "", "\\\\": "\\"}  # the others lay a label out, and are kept


def parse(text: str) -> Parsed:
    return _DotParser(text).graph()


class _DotParser:
    """Recursive descent, with a method for each rule of the grammar."""

    def __init__(self, text: str) -> None:
        self._cursor, self._parsed = Cursor(text, GAP), Parsed()
        self._subgraphs: dict[tuple[str, ...], Vertices] = {}
        self._defaults: dict[str, dict[str, str]] = {"node": {}, "edge": {}, "graph": {}}

    def graph(self) -> Parsed:
        cursor = self._cursor
        cursor.accept(STRICT)
        self._parsed.directed = bool(cursor.expect(GRAPH, "'digraph' or 'graph'")[1])
        if cursor.sees(ID):
            self._id()
        self._block({}, ())
        cursor.accept(";")
        if cursor.sees(f"{STRICT}|{GRAPH}"):
            raise Malformed("the file holds more than one graph", cursor.line)
        cursor.expect(r"\Z", "the end")
        return self._parsed

    def _block(self, members: Vertices, scope: tuple[str, ...]) -> None:
        self._cursor.expect("{", "'{'")
        check_depth(len(scope), self._cursor.line)
        outer_defaults = dict(self._defaults)
        while not self._cursor.accept("}"):
            if found := self._cursor.accept(DEFAULTS):
                kind = found[0].lower()
                self._defaults[kind] = self._defaults[kind] | self._attributes()
            elif not self._cursor.accept(";"):
                self._statement(members, scope)
        self._defaults = outer_defaults

    def _statement(self, members: Vertices, scope: tuple[str, ...]) -> None:
        cursor, link = self._cursor, "->" if self._parsed.directed else "--"
        first_id = self._id_unless_subgraph()
        if first_id is not None and cursor.accept("="):
            self._id()
            return
        groups, line = [self._operand(scope, first_id)], cursor.line
        while cursor.sees("-[->]"):
            cursor.expect(link, repr(link))
            groups.append(self._operand(scope, self._id_unless_subgraph()))
        attributes = self._attributes()
        for group in groups:
            members |= group
        for tails, heads in pairwise(groups):
            self._parsed.link_all(tails, heads, line, None, self._defaults["edge"] | attributes)
        for vertex in groups[0] if len(groups) == 1 and first_id is not None else ():
            self._parsed.describe(vertex, attributes)

    def _operand(self, scope: tuple[str, ...], first_id: str | None) -> Vertices:
        """The vertices of a subgraph, or of a list of nodes."""
        if first_id is None:
            return self._subgraph(scope)
        vertices = {self._node(first_id): None}
        while self._cursor.accept(","):
            vertices[self._node(self._id())] = None
        return vertices

    def _node(self, name: str) -> int:
        while self._cursor.accept(":"):  # a port or compass point
            self._id()
        if name not in self._parsed.number:  # defaults hold for new nodes only
            self._parsed.describe(self._parsed.number[name], self._defaults["node"])
        return self._parsed.number[name]

    def _subgraph(self, scope: tuple[str, ...]) -> Vertices:
        name = self._id() if self._cursor.accept(SUBGRAPH) and self._cursor.sees(ID) else ""
        scope = (*scope, name)
        members = self._subgraphs.setdefault(scope, {}) if name else {}
        if self._cursor.sees("{") or not name:
            self._block(members, scope)
        return members

    def _attributes(self) -> dict[str, str]:
        attributes = {}
        while self._cursor.accept(r"\["):
            while not self._cursor.accept("]"):
                key = self._id()
                attributes[key] = self._id() if self._cursor.accept("=") else "true"
                self._cursor.accept("[,;]")
        return attributes

    def _id_unless_subgraph(self) -> str | None:
        return None if self._cursor.sees("{|" + SUBGRAPH) else self._id()

    def _id(self) -> str:
        parts: list[str] = []
        while not parts or self._cursor.accept(r"\+"):
            found = self._cursor.expect(ID, "a word, a number or a name in quotes")
            part = found[found.lastgroup or 0]
            if found.lastgroup == "string" and "\\" in part:
                part = re.sub(r"(?s)\\.", lambda escape: ESCAPES.get(escape[0], escape[0]), part)
            parts.append(part)
        return "".join(parts)
