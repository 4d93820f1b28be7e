"""Mermaid flowcharts, alone or in a Markdown page. A vertex goes by its id."""

import re

from dmlst.inputs.parsed import Malformed, Parsed, shown
from dmlst.inputs.text.cursor import Cursor

FENCED = re.compile(r"(?ms)^[ \t]*(```|~~~)[ \t]*mermaid[^\n]*\n(.*?)^[ \t]*\1")
HEADING = r"""(?x) (?:\s|%%.*+|---\n(?s:.*?)\n---)*+ (?:flowchart|graph)(?:-elk)?
    (?:[ \t]+[A-Z]{2}\b|[ \t]+[<>^v])?"""
GAP = r"(?:[\s;]|%%.*+)*+"
DECORATION = r"""(?x) end\b(?![ \t]*[-=&\[({]) | accDescr\s*\{[^}]*\} | acc(?:Title|Descr)\s*:.*
    | (?:style|linkStyle|classDef|class|click|direction)[ \t]+(?![-=&~])(?:"[^"]*"|[^\n;"])*+"""
SUBGRAPH = r'subgraph\b[ \t]*([^\s\[;]*)(?:"[^"]*"|[^\n;"])*+'
SETTINGS = r"([\w-]+)@\{[^}]*\}"  # of a node, or of a link that has an id
_TEXT = r"""(?:"[^"]*+"|[^"\[\](){}])*+"""
NODE = rf"""(?x) [ \t]*(?P<id>(?:[^-=\s\[\](){{}}<>|"&;:@~]|-(?![->.])|=(?!=)|:(?!::))++)[ \t]*
    (?: (?:[\[({{]{{1,3}}|>)(?P<text>{_TEXT})[\])}}]{{1,3}} | @\{{(?:"[^"]*+"|[^"}}])*+\}} )?
    (?::::[\w-]+?(?=--|-\.|[^\w-]|$))?[ \t]*"""
LINK = r"""(?x) \s*(?:(?P<id>[\w-]+)@)?(?:(?P<unseen>~~~+) | (?P<back>[<xo])?
        (?: (?:--+|==+)(?P<tip>[>xo]) | ---+ | ===+ | -?\.+-(?P<dotted_tip>[>xo])?
          | (?:--|==|-\.)(?P<text>(?:"[^"]*"|[^\n"])+?)
            (?:(?:--+|==+|\.+-)(?P<far_tip>[>xo])|---+|===+|\.+-) ))
    \s*(?:\|(?P<barred>(?:"[^"]*+"|[^|"])*+)\|\s*)?"""


def parse(text: str) -> Parsed:
    charts = [found.span(2) for found in FENCED.finditer(text) if re.match(HEADING, found[2])]
    if len(charts) > 1:
        raise Malformed("the file holds more than one graph")
    start, end = charts[0] if charts else (0, len(text))
    cursor, parsed = Cursor(text[:end], "", start), Parsed(directed=False)
    cursor.expect(HEADING, "'flowchart' or 'graph'")
    subgraphs, link_ids = [], set[str]()
    while cursor.accept(GAP) and not cursor.sees(r"\Z"):
        if found := cursor.accept(SUBGRAPH):
            subgraphs.append(found[1])
        elif (found := cursor.sees(SETTINGS)) and found[1] in link_ids:
            cursor.accept(SETTINGS)
        elif not cursor.accept(DECORATION):
            _read_chain(cursor, parsed, link_ids)
    for name in filter(parsed.number.__contains__, subgraphs):
        raise Malformed(f"a link to the subgraph {shown(name)} has no meaning here")
    return parsed


def _read_chain(cursor: Cursor, parsed: Parsed, link_ids: set[str]) -> None:
    tails = _nodes(cursor, parsed)
    while link := cursor.accept(LINK):
        link_ids.add(link["id"])
        heads = _nodes(cursor, parsed)
        is_directed = not link["back"] and any(link.group("tip", "dotted_tip", "far_tip"))
        label = (link["text"] or link["barred"] or "").strip('" ')
        values = {"label": label} if label else None
        parsed.link_all(tails, [] if link["unseen"] else heads, cursor.line, is_directed, values)
        tails = heads
    cursor.expect(r"(?=[\n;]|%%|\Z)", "a link such as '-->'")


def _nodes(cursor: Cursor, parsed: Parsed) -> list[int]:
    vertices: list[int] = []
    while not vertices or cursor.accept("&"):
        node = cursor.expect(NODE, "a node")
        vertices.append(parsed.number[node["id"]])
        parsed.describe(vertices[-1], {"label": (node["text"] or "").strip('"/\\` ')})
    return vertices
