"""Graphviz's DOT language, with subgraphs, chains of edges and ports."""

from itertools import pairwise, product

from dmlst.inputs.parsed import Malformed, Parsed, check_depth, check_size, shown
from dmlst.inputs.readers.dot_tokens import Token, tokens

Vertices = dict[int, None]  # a set that keeps its order


def parse(text: str) -> Parsed:
    return _DotParser(text).graph()


class _DotParser:
    """Recursive descent, with a method for each rule of the grammar."""

    def __init__(self, text: str) -> None:
        self._tokens = tokens(text)
        self._next = next(self._tokens)
        self._parsed = Parsed()
        self._subgraphs: dict[tuple[str, ...], Vertices] = {}
        self._defaults: dict[str, dict[str, str]] = {"node": {}, "edge": {}, "graph": {}}

    def graph(self) -> Parsed:
        self._accept("strict")
        self._parsed.directed = self._expect("digraph", "graph").kind == "digraph"
        if self._next.kind == "id":
            self._id()
        self._block({}, ())
        self._accept(";")
        if self._next.kind in ("strict", "graph", "digraph"):
            raise Malformed("the file holds more than one graph", self._next.line)
        self._expect("end")
        return self._parsed

    def _block(self, members: Vertices, scope: tuple[str, ...]) -> None:
        check_depth(len(scope), self._expect("{").line)
        outer_defaults = dict(self._defaults)
        while not self._accept("}"):
            if token := self._accept(*self._defaults):
                self._defaults[token.kind] = self._defaults[token.kind] | self._attributes()
            elif not self._accept(";"):
                self._statement(members, scope)
        self._defaults = outer_defaults

    def _statement(self, members: Vertices, scope: tuple[str, ...]) -> None:
        first_id = self._id() if self._next.kind == "id" else None
        if first_id is not None and self._accept("="):
            self._id()
            return
        groups, line = [self._operand(scope, first_id)], self._next.line
        while self._next.kind in ("->", "--"):
            line = self._expect("->" if self._parsed.directed else "--").line
            groups.append(self._operand(scope, self._id() if self._next.kind == "id" else None))
        attributes = self._attributes()
        for group in groups:
            members |= group
        for tails, heads in pairwise(groups):
            check_size(arcs=self._parsed.link_count + len(tails) * len(heads), line=line)
            for tail, head in product(tails, heads):
                self._parsed.link(tail, head, None, self._defaults["edge"] | attributes)
        for vertex in groups[0] if len(groups) == 1 and first_id is not None else ():
            self._parsed.describe(vertex, attributes)

    def _operand(self, scope: tuple[str, ...], first_id: str | None) -> Vertices:
        """The vertices of a subgraph, or of a list of nodes."""
        if first_id is None:
            return self._subgraph(scope)
        vertices = {self._node(first_id): None}
        while self._accept(","):
            vertices[self._node(self._id())] = None
        return vertices

    def _node(self, name: str) -> int:
        while self._accept(":"):  # a port or compass point
            self._id()
        if name not in self._parsed.number:  # defaults hold for new nodes only
            self._parsed.describe(self._parsed.number[name], self._defaults["node"])
        return self._parsed.number[name]

    def _subgraph(self, scope: tuple[str, ...]) -> Vertices:
        if self._next.kind not in ("subgraph", "{"):
            self._expect("id", "}")
        name = self._id() if self._accept("subgraph") and self._next.kind == "id" else ""
        scope = (*scope, name)
        members = self._subgraphs.setdefault(scope, {}) if name else {}
        if self._next.kind == "{" or not name:
            self._block(members, scope)
        return members

    def _attributes(self) -> dict[str, str]:
        attributes = {}
        while self._accept("["):
            while not self._accept("]"):
                key = self._id()
                attributes[key] = self._id() if self._accept("=") else "true"
                self._accept(",", ";")
        return attributes

    def _id(self) -> str:
        parts = [self._expect("id").text]
        while self._accept("+"):
            parts.append(self._expect("id").text)
        return "".join(parts)

    def _accept(self, *kinds: str) -> Token | None:
        if self._next.kind not in kinds:
            return None
        token, self._next = self._next, next(self._tokens)
        return token

    def _expect(self, *kinds: str) -> Token:
        if token := self._accept(*kinds):
            return token
        wanted = " or ".join({"id": "a name", "end": "the end"}.get(k, repr(k)) for k in kinds)
        found = "the end; is the file cut short?" if self._next.kind == "end" else None
        raise Malformed(
            f"expected {wanted}, not {found or shown(self._next.text)}", self._next.line
        )
