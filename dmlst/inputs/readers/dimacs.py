"""DIMACS and PACE: a line 'p KIND n m', then edges 'e u v', arcs 'a u v' or bare pairs."""

from itertools import islice

from dmlst.inputs.parsed import Malformed, Parsed, check_count, is_whole, link_total
from dmlst.inputs.tables import bulk
from dmlst.inputs.text.lines import Skip, split_lines

UNDIRECTED_KINDS = ["edge", "edges", "col", "ds", "tw", "td", "tdp", "vc", "cep", "tww", "ocr"]
OTHER_PROBLEMS = {"cnf": "a formula", "wcnf": "a formula", "hs": "a hypergraph"}
COMMENTS = ("c", "#", "%")
KINDS_OF_LINK = {"e": False, "a": True}
VERTEX_DATA = ["n", "v", "d", "x"]


def parse(text: str) -> Parsed:
    first, words = next(split_lines(text, COMMENTS), (1, []))
    if len(words) < 4 or words[0] != "p":
        raise Malformed("expected the line 'p KIND n m'", first)
    kind = words[1].lower()
    if kind in OTHER_PROBLEMS:
        raise Malformed(f"'p {kind}' is {OTHER_PROBLEMS[kind]}, not a graph", first)
    parsed = Parsed(False if kind in UNDIRECTED_KINDS else None)
    parsed.declare_numbered(words[2], first)
    m = link_total(words[3], first)
    if kind == "ocr" and len(words) > 4:  # two sides, counted apart
        parsed.declare_numbered(str(parsed.vertex_count + m), first)
        m = link_total(words[4], first)
    for line, words in islice(split_lines(text, COMMENTS, _skipper(text, parsed)), 1, None):
        if words[0] in VERTEX_DATA:
            _read_vertex_data(parsed, words, line)
            continue
        directed = KINDS_OF_LINK.get(words[0])
        parsed.link_numbered(words if directed is None else words[1:], line, directed)
        if parsed.directed is None:
            parsed.directed = directed
    if not _counts_edges_otherwise(parsed, m):
        check_count("edges", m, parsed.link_count, first)
    return parsed


def _skipper(text: str, parsed: Parsed) -> Skip | None:
    """The quick way through the links that are written like the first."""
    links = islice(split_lines(text, (*COMMENTS, *VERTEX_DATA)), 1, None)
    line, words = next(links, (0, []))
    is_marked = bool(words) and words[0] in KINDS_OF_LINK
    if len(words) < 2 + is_marked:
        return None
    shortcut = bulk.numbered_shortcut(parsed, len(words), is_marked, line)
    shortcut.marker = (0, words[0]) if is_marked else None
    shortcut.links = parsed.links(KINDS_OF_LINK.get(words[0]))
    return bulk.skipper(text, None, shortcut) if is_marked or parsed.directed is False else None


def _read_vertex_data(parsed: Parsed, words: list[str], line: int) -> None:
    """'n v weight', 'v v weight' or 'v v x y'. In a flow problem 'n v s' marks the source."""
    if words[0] not in "nv" or len(words) < 3 or not is_whole(words[1]):
        return
    vertex = int(words[1]) - 1
    if not 0 <= vertex < parsed.vertex_count:
        if not parsed.notes:
            parsed.warn(f"ignored line {line}: there is no vertex {words[1]}")
    elif words[0] == "v" and len(words) > 3:
        parsed.place(vertex, words[2], words[3])
    elif words[2] not in ("s", "t"):
        parsed.attributes["weight"][vertex] = words[2]


def _counts_edges_otherwise(parsed: Parsed, m: int) -> bool:
    """Some colouring instances list each edge both ways, or count each edge twice."""
    if parsed.arcs or not m:
        return False
    if m == 2 * parsed.link_count:
        parsed.note(f"the header declares {m} edges: twice those in the file")
        return True
    if parsed.link_count != 2 * m:
        return False
    pairs = set(zip(parsed.edges[::2], parsed.edges[1::2], strict=True))
    return all((v, u) in pairs for u, v in pairs)
