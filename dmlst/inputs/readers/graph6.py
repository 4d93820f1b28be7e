"""graph6, sparse6 and digraph6: nauty's formats, with six bits to a character."""

import math
import re

from dmlst.inputs.parsed import Malformed, Parsed, check_count, check_size
from dmlst.inputs.text.lines import split_lines

BITS = {63 + value: f"{value:06b}" for value in range(64)}


def parse(text: str) -> Parsed:
    lines = split_lines(re.sub(r">>(?:graph|sparse|digraph)6<<", "", text, count=1))
    line, words = next(lines, (1, [""]))
    if another := next(lines, None):
        raise Malformed("the file holds more than one graph", another[0])
    code = re.fullmatch(r"([:&]?)(~~[?-~]{6}|~[?-}][?-~]{2}|[?-}])([?-~]*)", " ".join(words))
    if code is None:
        raise Malformed("expected a graph in the characters from ? to ~", line)
    kind, size, data = code.groups()
    n = int(size[{1: 0, 4: 1, 8: 2}[len(size)] :].translate(BITS), 2)
    check_size(vertices=n, line=line)
    bit_count = n * n if kind == "&" else n * (n - 1) // 2
    if kind != ":":
        check_count("characters", -(-bit_count // 6), len(data), line)
    parsed = Parsed(directed=kind == "&")
    parsed.add_vertices(map(str, range(n)))
    bits = data.translate(BITS)
    if kind == ":":
        _read_sparse(parsed, bits, n)
        return parsed
    check_size(arcs=bits.count("1"), line=line)
    for one in re.finditer("1", bits[:bit_count]):
        if kind == "&":
            parsed.link(*divmod(one.start(), n))
        else:  # the upper triangle, column by column
            column = (1 + math.isqrt(1 + 8 * one.start())) // 2
            parsed.link(one.start() - column * (column - 1) // 2, column)
    return parsed


def _read_sparse(parsed: Parsed, bits: str, n: int) -> None:
    """Each item is a bit that steps the current vertex, then a neighbour or a vertex to jump to."""
    width = max(1, (n - 1).bit_length())
    current = 0
    for start in range(0, len(bits) - width, width + 1):
        current += bits[start] == "1"
        other = int(bits[start + 1 : start + 1 + width], 2)
        if current >= n or other >= n:  # padding
            return
        if other > current:
            current = other
        else:
            parsed.link(other, current)
