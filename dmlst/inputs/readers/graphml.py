"""GraphML, also as yEd, igraph and Gephi write it. Nested graphs are flattened."""

import re

from dmlst.inputs.parsed import Malformed, Parsed
from dmlst.inputs.readers.xml_events import XmlReader

DEFAULTS = {"directed": True, "undirected": False}
BOOLEANS = {"true": True, "false": False, "1": True, "0": False}


def parse(text: str) -> Parsed:
    reader = _GraphmlReader()
    parsed = reader.read(text)
    if not reader.has_graph:
        raise Malformed("there is no <graph>", 1)
    ids_are_made_up = all(re.fullmatch(r"n\d+(::n\d+)*", vertex) for vertex in parsed.number)
    for vertex, data in reader.data.items():
        parsed.place(vertex, data.get("x"), data.get("y"), y_is_down="drawn" in data)
        if ids_are_made_up and (name := data.get("name") or data.get("label")):
            parsed.names[vertex] = name.strip()
    return parsed


class _GraphmlReader(XmlReader):
    root = "graphml"

    def __init__(self) -> None:
        super().__init__()
        self.has_graph = False
        self.data: dict[int, dict[str, str]] = {}
        self._key_names: dict[str, str] = {}
        self._key = ""
        self._key_is_for_nodes = False
        self._open_nodes: list[int] = []
        self._defaults: list[bool | None] = []

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if "data" in self.path:
            if tag == "Geometry" and self._open_nodes and "edge" not in self.path:  # yEd
                self._store(x=attributes.get("x", ""), y=attributes.get("y", ""), drawn="")
        elif tag == "key":
            key = attributes.get("id", "")
            self._key = self._key_names[key] = attributes.get("attr.name", key)
            self._key_is_for_nodes = attributes.get("for", "all") in ("node", "all")
        elif tag == "data":
            key = attributes.get("key", "")
            self._key = self._key_names.get(key, key)
        elif tag == "graph":
            self._start_graph(attributes.get("edgedefault"))
        elif tag == "node":
            vertex_id = self.required(tag, attributes, "id")
            self._open_nodes.append(self.parsed.declare(vertex_id, self.line))
        elif tag == "edge" and "directed" in attributes:
            self.add_edge(attributes, self.choice(attributes["directed"], BOOLEANS))
        elif tag == "edge":
            self.add_edge(attributes, self._defaults[-1] if self._defaults else None)
        elif tag == "hyperedge":
            raise Malformed("a hyperedge has no meaning here", self.line)

    def end(self, tag: str, text: str) -> None:
        if "data" in self.path:
            if tag == "NodeLabel" and self._open_nodes and text.strip():
                self._store(label=text)
        elif tag == "data" and self.path[-1] == "node":
            self.parsed.describe(self._open_nodes[-1], {self._key: text.strip()})
            if self._key.lower() in ("x", "y", "name", "label"):
                self._store(**{self._key.lower(): text})
        elif tag == "default" and self._key_is_for_nodes and text.strip():
            self.attribute_defaults[self._key] = text.strip()
        elif tag == "node":
            self._open_nodes.pop()
        elif tag == "graph":
            self._defaults.pop()

    def _start_graph(self, default: str | None) -> None:
        directed = None if default is None else self.choice(default, DEFAULTS)
        if not self._defaults:
            if self.has_graph:
                raise Malformed("the file holds more than one graph", self.line)
            self.has_graph, self.parsed.directed = True, directed
        self._defaults.append(directed)

    def _store(self, **values: str) -> None:
        vertex = self._open_nodes[-1]
        self.data[vertex] = values | self.data.get(vertex, {})
