"""SNDlib's networks, in the native format or as XML. Demands are no links."""

import re

from dmlst.inputs.parsed import Malformed, Parsed, as_number, shown
from dmlst.inputs.places import WGS84
from dmlst.inputs.readers import xml_tree as xml
from dmlst.inputs.text.lines import split_lines

LINK_FIELDS = ["capacity", "capacity_cost", "routing_cost", "setup_cost"]
XML_FIELDS = ["preInstalledModule/capacity", "preInstalledModule/cost", "routingCost", "setupCost"]


def parse(text: str) -> Parsed:
    if text.lstrip().startswith("<"):
        return _parse_xml(text)
    parsed, section, line = Parsed(directed=False), "", 1
    spaced = re.sub(r"#.*", "", text).replace("(", " ( ").replace(")", " ) ")
    for line, words in split_lines(spaced):
        if not section or words == [")"]:
            section = words[0] if words[1:] == ["("] else ""
        elif section == "NODES" and len(words) in (1, 5):
            parsed.declare(words[0], line, values=dict(zip("xy", words[2:4], strict=False)))
        elif section == "LINKS" and words[1:2] + words[4:5] == ["(", ")"]:
            values = dict(zip(LINK_FIELDS, words[5:], strict=False))
            tail, head = (parsed.declared(end, line) for end in words[2:4])
            parsed.link(tail, head, None, values)
        elif section in ("NODES", "LINKS"):
            raise Malformed(f"expected one of the {section}, not {shown(' '.join(words))}", line)
    if section in ("NODES", "LINKS") or not re.search(r"(?m)^\s*LINKS\s*\(", text):
        raise Malformed("expected whole sections NODES and LINKS; is the file cut short?", line)
    # The format calls them longitude and latitude, but abstract networks have pixels there.
    sizes = [[abs(as_number(t) or 0) for t in parsed.attributes[axis].values()] for axis in "xy"]
    parsed.crs = WGS84 if sizes[0] and max(sizes[0]) <= 180 and max(sizes[1]) <= 90 else None
    return parsed


def _parse_xml(text: str) -> Parsed:
    network, parsed = xml.only(xml.parse(text, "network"), "networkStructure"), Parsed(False)
    is_geographic = xml.only(network, "nodes").get("coordinatesType") == "geographical"
    parsed.crs = WGS84 if is_geographic else None
    for node in network.iterfind("nodes/node"):
        vertex = xml.add_node(parsed, node)
        parsed.place(vertex, node.findtext("coordinates/x"), node.findtext("coordinates/y"))
    for link in network.iterfind("links/link"):
        values = zip(LINK_FIELDS, map(link.findtext, XML_FIELDS), strict=True)
        xml.add_edge(parsed, link, None, {name: value for name, value in values if value})
    return parsed
