"""The Trivial Graph Format: lines 'id label', a line '#', then lines 'id id label'."""

import re
from itertools import takewhile

from dmlst.inputs.parsed import Malformed, Parsed, shown
from dmlst.inputs.text.lines import split_lines


def parse(text: str) -> Parsed:
    parsed, lines, line = Parsed(), split_lines(text), 1
    for line, words in lines:
        if words[0] == "#":
            break
        parsed.declare(words[0], line, " ".join(words[1:]))
    else:
        raise Malformed("there is no line '#' below the vertices; is the file cut short?", line)
    for line, words in lines:
        if len(words) < 2:
            raise Malformed(f"expected two vertices, not {shown(words[0])}", line)
        tail, head = parsed.declared(words[0], line), parsed.declared(words[1], line)
        parsed.link(tail, head, None, {"label": " ".join(words[2:])} if words[2:] else None)
    return parsed


def is_likely(text: str) -> bool:
    """Whether a '#' parts vertices from edges, and is no empty comment in an arc list."""
    if "#" not in text or not re.search(r"\n#[ \t]*\n\s*[^\s#]", text):
        return False
    vertices = [words for _, words in takewhile(lambda row: row[1][0] != "#", split_lines(text))]
    ids = {words[0] for words in vertices}
    arcs = sum(len(words) > 1 and words[1] != words[0] and words[1] in ids for words in vertices)
    return 2 * arcs < len(vertices)
