"""The words of Graphviz's DOT language."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from dmlst.inputs.parsed import Malformed, shown

KEYWORDS = {"strict", "graph", "digraph", "subgraph", "node", "edge"}
TOKEN = re.compile(
    r"""(?P<gap>(?:[ \t\n\f\v\xa0]|//.*|\#.*|/\*(?s:.*?)\*/)++)
      | (?P<mark>->|--|[{}\[\]=;,:+])
      | (?P<name>(?:[A-Za-z_]|[^\0-\x7f\xa0])(?:\w|[^\0-\x7f\xa0])*+)
      | (?P<number>-?(?:\.[0-9]++|[0-9]++(?:\.[0-9]*+)?+)(?![\w.]))
      | "(?P<string>(?:[^"\\]|\\(?s:.))*+)"
    """,
    re.VERBOSE,
)
ANGLE = re.compile("[<>]")


class Token(NamedTuple):
    kind: str  # "id", "end", or the keyword or mark itself
    text: str
    line: int


def tokens(text: str) -> Iterator[Token]:
    """The tokens, then "end" for ever."""
    place, line = 0, 1
    while place < len(text):
        match = TOKEN.match(text, place)
        end = match.end() if match else _end_of_html(text, place, line)
        if match is None:
            yield Token("id", text[place + 1 : end - 1], line)
        elif match.lastgroup == "string":
            yield Token("id", re.sub(r"(?s)\\.", _unescaped, match["string"]), line)
        elif match.lastgroup == "mark" or match[0].lower() in KEYWORDS:
            yield Token(match[0].lower(), match[0], line)
        elif match.lastgroup != "gap":
            yield Token("id", match[0], line)
        line += text.count("\n", place, end)
        place = end
    while True:
        yield Token("end", "", line - text.endswith("\n"))


def _unescaped(escape: re.Match[str]) -> str:
    """A name as Graphviz shows it, but for escapes that lay a label out."""
    return {'\\"': '"', "\\\n": "", "\\\\": "\\"}.get(escape[0], escape[0])


def _end_of_html(text: str, start: int, line: int) -> int:
    if text[start] == "<":
        depth = 0
        for angle in ANGLE.finditer(text, start):
            depth += 1 if angle[0] == "<" else -1
            if not depth:
                return angle.end()
    if text.startswith(('"', "<", "/*"), start):
        raise Malformed("a string or comment is never closed; is the file cut short?", line)
    found = text[start : start + 20].partition("\n")[0]
    raise Malformed(f"unexpected {shown(found)}; such a name needs quotes", line)
