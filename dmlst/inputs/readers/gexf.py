"""GEXF of any version. Hierarchies are flattened, and times are ignored."""

from xml.etree.ElementTree import Element

from dmlst.inputs.parsed import Parsed, is_whole
from dmlst.inputs.readers import xml_tree as xml

TYPES = {"directed": True, "undirected": False, "mutual": False}


def parse(text: str) -> Parsed:
    graph = xml.only(xml.parse(text, "gexf"), "graph")
    parsed = Parsed(bool(xml.choice(graph, "defaultedgetype", TYPES | {"mixed": False})))
    declared = {
        kind: {a.get("id"): a for a in graph.iterfind(f"attributes[@class='{kind}']/attribute")}
        for kind in ("node", "edge")
    }
    for node in graph.iter("node"):
        vertex = xml.add_node(parsed, node, node.get("label", ""), _values(node, declared["node"]))
        if (at := node.find("position")) is not None:
            parsed.place(vertex, at.get("x"), at.get("y"))
    for edge in graph.iter("edge"):
        values = {name: edge.attrib[name] for name in ("weight", "label", "kind") if edge.get(name)}
        directed = TYPES.get(edge.get("type", "").lower())
        xml.add_edge(parsed, edge, directed, values | _values(edge, declared["edge"]))
    for tag, found in [("nodes", len(parsed.number)), ("edges", parsed.link_count)]:
        counts = [int(e.attrib["count"]) for e in graph.iter(tag) if is_whole(e.get("count", ""))]
        if counts and sum(counts) != found:  # the closing tags show that the file is whole
            parsed.note(f"<{tag}> declares {sum(counts)}, not {found}")
    return parsed


def _values(element: Element, declared: dict[str | None, Element]) -> dict[str, str]:
    values = {key: a.findtext("default", "").strip() for key, a in declared.items()}
    for given in (item for group in element.findall("attvalues") for item in group):
        values[given.get("for") or given.get("id")] = given.get("value", "")  # "id" in version 1.0
    return {declared.get(k, element).get("title", k or ""): v for k, v in values.items() if v}
