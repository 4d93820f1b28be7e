"""Pajek networks: *Vertices, then any of *Arcs, *Edges, *Arcslist, *Edgeslist and *Matrix."""

import re
from itertools import dropwhile

from dmlst.inputs.parsed import Malformed, Parsed, check_count, is_number, shown
from dmlst.inputs.text.lines import numbered_lines

LINK_SECTIONS = ["*arcs", "*edges", "*arcslist", "*edgeslist", "*matrix"]
OTHER_OBJECTS = ["*partition", "*vector", "*permutation", "*cluster", "*hierarchy"]
SHAPES = ["ellipse", "box", "diamond", "triangle", "cross", "empty", "house", "man", "woman"]
WORD = re.compile(r'"((?:[^"]|(?<=\\)"(?=.*"))*)"|([^ \t]+)')
Lines = list[tuple[int, str]]


def parse(text: str) -> Parsed:
    parsed = Parsed(directed=True)
    has_vertices = has_links = is_network = False
    column = ""
    for line, heading, body in _sections(text):
        key = heading[0].lower()
        if key in OTHER_OBJECTS or key == "*network":
            is_network = key == "*network"
            column = _column_name(heading) if key in ("*vector", "*partition") else ""
        elif key == "*vertices" and column and has_vertices:
            if len(body) == parsed.vertex_count:
                parsed.attributes[column] = {v: value for v, (_, value) in enumerate(body)}
        elif key == "*vertices" and not has_vertices:
            has_vertices = is_network = True
            _read_vertices(parsed, heading, line, body)
        elif not is_network:
            continue
        elif key == "*vertices":
            raise Malformed("the file holds more than one network", line)
        elif key not in LINK_SECTIONS:
            raise Malformed(f"unknown section {shown(heading[0])}", line)
        elif key == "*matrix":
            has_links = True
            _read_matrix(parsed, line, body)
        else:
            has_links = True
            _read_links(parsed, key, body)
    if not has_vertices:
        raise Malformed("there is no '*Vertices' line", 1)
    if not has_links:
        raise Malformed("there is no '*Arcs' or '*Edges' line; is the file cut short?", line)
    return parsed


def _column_name(heading: list[str]) -> str:
    """What a project file calls a value for each vertex."""
    name = " ".join(heading[1:]).strip('"').removesuffix(".vec").removesuffix(".clu")
    return name or heading[0][1:].lower()


def _sections(text: str) -> list[tuple[int, list[str], Lines]]:
    sections: list[tuple[int, list[str], Lines]] = []
    for line, content in numbered_lines(text):
        content = content.strip()
        if content.startswith("*"):
            sections.append((line, content.split(), []))
        elif sections and content and not content.startswith(("%", "/*", "#")):
            sections[-1][2].append((line, content))
    return sections


def _read_vertices(parsed: Parsed, heading: list[str], first: int, body: Lines) -> None:
    parsed.declare_numbered("".join(heading[1:2]), first)
    for line, content in body:
        words = [bare or quoted.replace('\\"', '"') for quoted, bare in WORD.findall(content)]
        vertex = parsed.numbered(words[0], line)
        if vertex in parsed.names:
            raise Malformed(f"vertex {vertex + 1} is declared twice", line)
        parsed.names[vertex] = "".join(words[1:2])
        if len(words) > 3:
            parsed.place(vertex, words[2], words[3], y_is_down=True)
            pairs = list(dropwhile(lambda word: is_number(word) or word in SHAPES, words[2:]))
            parsed.describe(vertex, dict(zip(pairs[::2], pairs[1::2], strict=False)))


def _read_links(parsed: Parsed, key: str, body: Lines) -> None:
    for line, content in body:
        words = re.sub(r"^\S*:\s", "", content).split()  # without the number of a relation
        is_list = key.endswith("list")
        for link in ([words[0], w.removeprefix("-")] for w in words[1:]) if is_list else [words]:
            parsed.link_numbered(link, line, key.startswith("*arcs"))


def _read_matrix(parsed: Parsed, first: int, body: Lines) -> None:
    """An n by n matrix or, in a two-mode network, one whose rows and columns make n."""
    n = parsed.vertex_count
    entries = [(line, word) for line, content in body for word in content.split()]
    is_two_mode = 0 < len(body) < n and all(len(row.split()) == n - len(body) for _, row in body)
    offset = len(body) if is_two_mode else 0
    if not is_two_mode:
        check_count("matrix entries", n * n, len(entries), first)
    for place, (line, word) in enumerate(entries):
        row, column = divmod(place, n - offset)
        parsed.add_entry(row, offset + column, word, line, not is_two_mode)
