"""GEXF of any version. Hierarchies are flattened, and times are ignored."""

from dmlst.inputs.parsed import Malformed, Parsed, is_whole
from dmlst.inputs.readers.xml_events import XmlReader

TYPES = {"directed": True, "undirected": False, "mutual": False}


def parse(text: str) -> Parsed:
    reader = _GexfReader()
    parsed = reader.read(text)
    if parsed.directed is None:
        raise Malformed("there is no <graph>", 1)
    for tag, found in [("nodes", len(parsed.number)), ("edges", parsed.link_count)]:
        # The closing tags show that the file is whole, so a stale count is only worth a note.
        if reader.counts.get(tag, found) != found:
            parsed.notes.append(f"<{tag}> declares {reader.counts[tag]}, not {found}")
    return parsed


class _GexfReader(XmlReader):
    root = "gexf"

    def __init__(self) -> None:
        super().__init__()
        self.counts: dict[str, int] = {}
        self._open_nodes: list[int] = []
        self._titles: dict[str, str] = {}
        self._declares_node_attributes = False
        self._title = ""

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "graph":
            if self.parsed.directed is not None:
                raise Malformed("the file holds more than one graph", self.line)
            kind = attributes.get("defaultedgetype", "undirected")
            self.parsed.directed = self.choice(kind, TYPES | {"mixed": False})
        elif tag in ("nodes", "edges") and is_whole(attributes.get("count", "")):
            self.counts[tag] = self.counts.get(tag, 0) + int(attributes["count"])
        elif tag == "node":
            vertex = self.parsed.declare(self.required(tag, attributes, "id"), self.line)
            self._open_nodes.append(vertex)
            self.parsed.names[vertex] = attributes.get("label", "")
        elif tag == "attributes":
            self._declares_node_attributes = attributes.get("class") == "node"
        elif tag == "attribute" and self._declares_node_attributes:
            key = attributes.get("id", "")
            self._title = self._titles[key] = attributes.get("title", key)
        elif tag == "attvalue" and self.path[-2:-1] == ["node"]:
            key = attributes.get("for") or attributes.get("id", "")  # "id" in version 1.0
            value = attributes.get("value", "")
            self.parsed.describe(self._open_nodes[-1], {self._titles.get(key, key): value})
        elif tag == "position" and self._open_nodes:
            self.parsed.place(self._open_nodes[-1], attributes.get("x"), attributes.get("y"))
        elif tag == "edge":
            self.add_edge(attributes, TYPES.get(attributes.get("type", "").lower()))

    def end(self, tag: str, text: str) -> None:
        if tag == "node":
            self._open_nodes.pop()
        elif tag == "default" and self._declares_node_attributes and text.strip():
            self.attribute_defaults[self._title] = text.strip()
