"""Matrix Market: a non-zero entry is an arc from its row to its column.

Public collections bend the standard, and are read wherever the graph is still plain: without
the banner or the values, with the size in a comment or missing, or counting from 0.
"""

from collections.abc import Iterator
from itertools import islice, takewhile
from typing import NamedTuple

from dmlst.errors import counted
from dmlst.inputs.parsed import (
    Malformed,
    Parsed,
    check_count,
    check_size,
    is_non_zero,
    is_whole,
    link_total,
    shown,
    whole_number,
)
from dmlst.inputs.tables import bulk, cells
from dmlst.inputs.text.lines import split_lines

SYMMETRIES = ["general", "symmetric", "skew-symmetric", "hermitian"]
ALIASES = {"unsymmetric": "general", "asymmetric": "general", "skew": "skew-symmetric"}
Lines = Iterator[tuple[int, list[str]]]


class Size(NamedTuple):
    line: int  # the entries come after it
    order: int
    total: int | None


def parse(text: str) -> Parsed:
    line, banner = next(split_lines(text), (1, []))
    has_banner = "matrixmarket" in "".join(banner[:2]).lower()
    banner = [ALIASES.get(word, word) for word in map(str.lower, banner)] if has_banner else []
    symmetry = next((word for word in banner if word in SYMMETRIES), None)
    if has_banner and ({"coordinate", "array"}.isdisjoint(banner) or (banner[4:] and not symmetry)):
        raise Malformed("expected '%%MatrixMarket matrix LAYOUT FIELD SYMMETRY'", line)
    parsed = Parsed(directed=None if symmetry is None else symmetry == "general")
    if "array" in banner:
        lines = split_lines(text, ("%",))
        line, sizes = next(lines, (line, []))
        if len(sizes) != 2:
            raise Malformed("expected the numbers of rows and columns", line)
        parsed.declare_numbered(str(_size(line, sizes).order), line)
        _read_columns(parsed, lines, symmetry or "general", line)
    else:
        _read_entries(parsed, text, _find_size(text, parsed), "pattern" in banner)
    return parsed


def _size(line: int, words: list[str]) -> Size:
    if words[0] != words[1]:
        raise Malformed(f"the matrix is {shown(' x '.join(words[:2]))}, not square", line)
    order = whole_number(words[0], "the number of rows", line)
    return Size(line, order, link_total(words[2], line) if words[2:] else None)


def _find_size(text: str, parsed: Parsed) -> Size:
    line, first = next(split_lines(text, ("%",)), (1, []))
    for above, words in takewhile(lambda top: top[0] < line, split_lines(text)):
        words = " ".join(words).lstrip("%").split()
        if len(words) == 3 and all(map(is_whole, words)):
            entries = sum(1 for _ in split_lines(text, ("%",)))
            words = words if words[0] == words[1] else [*words[1:], words[0]]  # as in KONECT
            is_sized = len(first) == 3 and first[0] == first[1] and first[2] == str(entries - 1)
            if words[0] == words[1] and not is_sized:
                parsed.note(f"took the size from the comment in line {above}")
                return _size(above, words)
    if len(first) == 3 and all(map(is_whole, first)):
        return _size(line, first)
    if len(first) < 2:
        raise Malformed("expected the numbers of rows, columns and entries", line)
    numbers = {word for _, words in split_lines(text, ("%",)) for word in words[:2]}
    order = max(map(int, filter(is_whole, numbers)), default=0)
    if first == [str(order)] * 2:
        return Size(line, order, None)
    parsed.warn("no line gives the size, so the file may be cut short or lack vertices")
    return Size(line - 1, order + ("0" in numbers), None)


def _read_entries(parsed: Parsed, text: str, size: Size, is_pattern: bool) -> None:
    parsed.declare_numbered(str(size.order), size.line)
    below = (entry for entry in split_lines(text, ("%",)) if entry[0] > size.line)
    first_line, first = next(below, (size.line, ["", ""]))
    has_values = not is_pattern and any(len(w) > 2 for _, w in [(0, first), *islice(below, 100)])
    shortcut = bulk.numbered_shortcut(parsed, max(2, len(first)), 0, first_line)
    shortcut.marker = (2, None) if has_values else None
    skip = bulk.skipper(text, None, shortcut) if len(first) == 3 or not has_values else None
    zeros, line_of_zero = 0, None
    for line, words in split_lines(text, ("%",), skip):
        if line <= size.line:
            continue
        if len(words) < 2 + has_values:
            raise Malformed(f"the entry {shown(' '.join(words))} is cut short", line)
        if has_values and not any(is_non_zero(word, line) for word in words[2:]):
            zeros += 1
            continue
        ends = map(cells.as_whole, words[:2])
        tail, head = (-1 if end == "0" else parsed.numbered(end, line) for end in ends)
        line_of_zero = line_of_zero or (line if min(tail, head) < 0 else None)
        parsed.link(tail, head, None, {"weight": words[2]} if has_values else None)
    if size.total is not None:
        check_count("entries", size.total, parsed.link_count + zeros, size.line)
    if zeros:
        parsed.note(f"dropped {counted(zeros, 'entry', 'entries')} of value 0")
    if line_of_zero:
        _count_from_zero(parsed, line_of_zero)


def _count_from_zero(parsed: Parsed, line: int) -> None:
    """Vertex 0 has been read as -1, and the others one too low."""
    links, order = parsed.arcs or parsed.edges, parsed.vertex_count
    if order - 1 in links or not order:
        raise Malformed(f"vertex 0 is not from 1 to {order}", line)
    for place in range(len(links)):
        links[place] += 1
    parsed.add_vertices(map(str, range(order)))
    parsed.note("the rows and columns count from 0")


def _read_columns(parsed: Parsed, lines: Lines, symmetry: str, first: int) -> None:
    """A dense matrix comes column by column; a symmetric one without its upper half."""
    n = parsed.vertex_count
    is_full, gap = symmetry == "general", symmetry == "skew-symmetric"
    total = n * n if is_full else n * (n + 1) // 2 - n * gap
    check_size(arcs=total, line=first)
    places = ((i, j) for j in range(n) for i in range(0 if is_full else j + gap, n))
    found = 0
    for line, words in lines:
        found += 1
        place = next(places, None)
        if place is not None and any(is_non_zero(word, line) for word in words):
            parsed.link(*place, None, {"weight": words[0]})
    check_count("entries", total, found, first)
