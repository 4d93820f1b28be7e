"""GraphML, also as yEd, igraph and Gephi write it. Nested graphs are flattened."""

import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element

from dmlst.inputs.parsed import BOOLEANS, Malformed, Parsed
from dmlst.inputs.readers import xml_tree as xml

DEFAULTS = {"directed": True, "undirected": False}


def parse(text: str) -> Parsed:
    document = xml.parse(text, "graphml")
    graph, keys = xml.only(document, "graph"), document.findall("key")
    titles = {key.get("id", ""): key.get("attr.name", key.get("id", "")) for key in keys}
    defaults = [key for key in keys if key.findtext("default", "").strip()]

    def data(element: Element) -> dict[str, str]:
        own = [key for key in defaults if key.get("for", "all") in (element.tag, "all")]
        given = [(key.get("id", ""), key.findtext("default", "")) for key in own]
        given += [(item.get("key", ""), item.text or "") for item in element.findall("data")]
        return {titles.get(key, key): text.strip() for key, text in given if text.strip()}

    parsed, members = Parsed(xml.choice(graph, "edgedefault", DEFAULTS)), list(_members(graph))
    for node in (member for member, _ in members if member.tag == "node"):
        values = data(node)
        folded = {name.lower(): text for name, text in values.items()}
        drawn = ((label.text or "").strip() for label in node.iterfind("data//NodeLabel"))
        name = folded.get("name") or folded.get("label") or next(filter(None, drawn), "")
        vertex = xml.add_node(parsed, node, name, values)
        if (box := node.find("data//Geometry")) is not None:  # yEd
            parsed.place(vertex, box.get("x"), box.get("y"), y_is_down=True)
    if not all(re.fullmatch(r"n\d+(::n\d+)*", vertex) for vertex in parsed.number):
        parsed.names.clear()  # the ids are not made up
    for edge, default in (member for member in members if member[0].tag == "edge"):
        directed = xml.choice(edge, "directed", BOOLEANS)
        xml.add_edge(parsed, edge, default if directed is None else directed, data(edge))
    return parsed


def _members(graph: Element) -> Iterator[tuple[Element, bool | None]]:
    """The nodes and edges at any depth, each with the direction that its graph states."""
    default = xml.choice(graph, "edgedefault", DEFAULTS)
    for member in graph:
        if member.tag == "hyperedge":
            raise Malformed("a hyperedge has no meaning here", xml.line_of(member))
        yield member, default
        for inner in member.findall("graph") if member.tag != "data" else ():
            yield from _members(inner)
