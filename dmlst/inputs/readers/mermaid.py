"""Mermaid flowcharts, alone or in a Markdown page. A vertex goes by its id."""

import re
from itertools import product

from dmlst.inputs.parsed import Malformed, Parsed, check_size, shown

FENCED = re.compile(r"(?ms)^[ \t]*(```|~~~)[ \t]*mermaid[^\n]*\n(.*?)^[ \t]*\1")
HEADING = re.compile(
    r"(?:\s|%%.*+|---\n(?s:.*?)\n---)*+(?:flowchart|graph)(?:-elk)?"
    r"(?:[ \t]+[A-Z]{2}\b|[ \t]+[<>^v])?"
)
GAP = re.compile(r"(?:[\s;]|%%.*+)*+")
DECORATION = re.compile(
    r"""(?:style|linkStyle|classDef|class|click|direction)[ \t]+(?![-=&~])(?:"[^"]*"|[^\n;"])*+
      | end\b(?![ \t]*[-=&\[({]) | accDescr\s*\{[^}]*\} | acc(?:Title|Descr)\s*:.*""",
    re.VERBOSE,
)
SUBGRAPH = re.compile(r'subgraph\b[ \t]*([^\s\[;]*)(?:"[^"]*"|[^\n;"])*+')
SETTINGS = re.compile(r"([\w-]+)@\{[^}]*\}")  # of a node, or of a link that has an id
_TEXT = r"""(?:"[^"]*+"|[^"\[\](){}])*+"""
NODE = re.compile(
    rf"""[ \t]*(?P<id>(?:[^-=\s\[\](){{}}<>|"&;:@~]|-(?![->.])|=(?!=)|:(?!::))++)[ \t]*
    (?: (?:[\[({{]{{1,3}}|>)(?P<text>{_TEXT})[\])}}]{{1,3}} | @\{{(?:"[^"]*+"|[^"}}])*+\}} )?
    (?::::[\w-]+?(?=--|-\.|[^\w-]|$))?[ \t]*""",
    re.VERBOSE,
)
LINK = re.compile(
    r"""\s*(?:(?P<id>[\w-]+)@)?(?:(?P<unseen>~~~+) | (?P<back>[<xo])?
        (?: (?:--+|==+)(?P<tip>[>xo]) | ---+ | ===+ | -?\.+-(?P<dotted_tip>[>xo])?
          | (?:--|==|-\.)(?P<text>(?:"[^"]*"|[^\n"])+?)
            (?:(?:--+|==+|\.+-)(?P<far_tip>[>xo])|---+|===+|\.+-) ))
    \s*(?:\|(?P<barred>(?:"[^"]*+"|[^|"])*+)\|\s*)?""",
    re.VERBOSE,
)


def parse(text: str) -> Parsed:
    charts = [found.span(2) for found in FENCED.finditer(text) if HEADING.match(found[2])]
    if len(charts) > 1:
        raise Malformed("the file holds more than one graph")
    start, end = charts[0] if charts else (0, len(text))
    return _Flowchart(text[:end], start).read()


class _Flowchart:
    def __init__(self, text: str, start: int) -> None:
        self._text, self._place = text, start
        self._parsed = Parsed(directed=False)
        self._link_ids: set[str] = set()

    def read(self) -> Parsed:
        if not self._accept(HEADING):
            raise self._fault("'flowchart' or 'graph'")
        subgraphs = []
        while self._accept(GAP) and self._place < len(self._text):
            if found := self._accept(SUBGRAPH):
                subgraphs.append(found[1])
            elif (found := SETTINGS.match(self._text, self._place)) and found[1] in self._link_ids:
                self._place = found.end()
            elif not self._accept(DECORATION):
                self._statement()
        for name in filter(self._parsed.number.__contains__, subgraphs):
            raise Malformed(f"a link to the subgraph {shown(name)} has no meaning here")
        return self._parsed

    def _statement(self) -> None:
        tails = self._nodes()
        while link := self._accept(LINK):
            self._link_ids.add(link["id"])
            heads = self._nodes()
            is_directed = not link["back"] and any(link.group("tip", "dotted_tip", "far_tip"))
            label = (link["text"] or link["barred"] or "").strip('" ')
            check_size(arcs=self._parsed.link_count + len(tails) * len(heads))
            for tail, head in [] if link["unseen"] else product(tails, heads):
                self._parsed.link(tail, head, is_directed, {"label": label} if label else None)
            tails = heads
        if not self._text.startswith(("\n", ";", "%%"), self._place) and self._text[self._place :]:
            raise self._fault("a link such as '-->'")

    def _nodes(self) -> list[int]:
        vertices = []
        while True:
            node = self._accept(NODE)
            if node is None:
                raise self._fault("a node")
            vertices.append(self._parsed.number[node["id"]])
            self._parsed.describe(vertices[-1], {"label": (node["text"] or "").strip('"/\\` ')})
            if not self._text.startswith("&", self._place):
                return vertices
            self._place += 1

    def _accept(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        found = pattern.match(self._text, self._place)
        self._place = found.end() if found else self._place
        return found

    def _fault(self, wanted: str) -> Malformed:
        found = self._text[self._place : self._place + 20].partition("\n")[0]
        cause = f"expected {wanted}, not {shown(found) if found else 'the end of the line'}"
        return Malformed(cause, self._text.count("\n", 0, self._place) + 1)
