"""graph6, sparse6 and digraph6: nauty's formats, with six bits to a character."""

import math
import re
from collections.abc import Iterable, Iterator

from dmlst.inputs.parsed import Malformed, Parsed, check_count, check_size

BITS = {63 + value: f"{value:06b}" for value in range(64)}
HEADER = re.compile(r">>(?:graph|sparse|digraph)6<<")
CODE = re.compile(r"([:&]?)(~~[?-~]{6}|~[?-}][?-~]{2}|[?-}])([?-~]*)")


def parse(text: str) -> Parsed:
    found = codes(text.split("\n"))
    line, code = next(found, (1, ""))
    if another := next(found, None):
        raise Malformed("the file holds more than one graph; `solve --each` takes all", another[0])
    return decode(code, line)


def codes(lines: Iterable[str]) -> Iterator[tuple[int, str]]:
    """The number and the code of each line that has one, as it arrives."""
    bare = (HEADER.sub("", content).strip() for content in lines)
    return ((line, code) for line, code in enumerate(bare, 1) if code)


def decode(code: str, line: int) -> Parsed:
    if (found := CODE.fullmatch(code)) is None:
        raise Malformed("expected a graph in the characters from ? to ~", line)
    kind, size, data = found.groups()
    n, bits = int(size[len(size) // 4 :].translate(BITS), 2), data.translate(BITS)
    check_size(vertices=n, line=line)
    parsed = Parsed(directed=kind == "&")
    parsed.add_vertices(map(str, range(n)))
    if kind == ":":
        _read_sparse(parsed, bits, n)
        return parsed
    bit_count = n * n if kind == "&" else n * (n - 1) // 2
    check_count("characters", -(-bit_count // 6), len(data), line)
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
