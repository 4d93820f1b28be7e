"""METIS: a line 'n m [fmt [ncon]]', then the neighbours of each vertex on a line of its own."""

from dmlst.inputs.parsed import Malformed, Parsed, check_count, link_total, shown, whole_number
from dmlst.inputs.text.lines import numbered_lines

MOST_WEIGHTS = 1000


def parse(text: str) -> Parsed:
    lines = ((line, c.split()) for line, c in numbered_lines(text) if c.lstrip()[:1] != "%")
    first, header = next(((line, words) for line, words in lines if words), (1, []))
    if not 2 <= len(header) <= 4:
        raise Malformed("expected the line 'n m [fmt [ncon]]'", first)
    parsed = Parsed()
    parsed.declare_numbered(header[0], first)
    m = link_total(header[1], first)
    vertex_data, step = _layout(header, first)
    skipped, n, rows = len(vertex_data), parsed.vertex_count, list(lines)
    if sum(bool(words) for _, words in rows) == n:  # then an empty line is no vertex
        rows = [row for row in rows if row[1]]
    while len(rows) > n and not rows[-1][1]:
        rows.pop()
    if len(rows) == n - 1 and text.endswith("\n"):  # an empty last line without its end
        rows.append((first, []))
    check_count("vertices", n, len(rows), first)
    for tail, (line, words) in enumerate(rows):
        if len(words) < skipped or (len(words) - skipped) % step:
            raise Malformed("a weight is missing; is the file cut short?", line)
        parsed.describe(tail, dict(zip(vertex_data, words, strict=False)))
        for place in range(skipped, len(words), step):
            parsed.link_numbered([str(tail + 1), *words[place : place + step]], line)
    _settle_direction(parsed, m, first)
    return parsed


def _layout(header: list[str], line: int) -> tuple[list[str], int]:
    """The names of the numbers before the neighbours, and how many each neighbour takes."""
    flags = header[2].zfill(3) if len(header) > 2 else "000"
    if len(flags) > 3 or flags.strip("01"):
        raise Malformed(f"expected up to three binary digits, not {shown(flags)}", line)
    weights = whole_number(header[3], "the number of weights", line) if len(header) > 3 else 1
    if weights > MOST_WEIGHTS:
        raise Malformed(f"{weights} weights a vertex are over the limit of {MOST_WEIGHTS}", line)
    names = ["weight", *(f"weight{place}" for place in range(2, weights + 1))]
    return ["size"] * int(flags[0]) + names * int(flags[1]), 1 + int(flags[2])


def _settle_direction(parsed: Parsed, m: int, line: int) -> None:
    """METIS lists an edge at both ends. PACE 2022 has the same layout with each arc once."""
    pairs = list(zip(parsed.arcs[::2], parsed.arcs[1::2], strict=True))
    known = set(pairs)
    one_way = next(((u, v) for u, v in pairs if (v, u) not in known), None)
    parsed.directed = len(pairs) == m > 0
    if parsed.directed:
        parsed.note("the header counts each entry, so entries are arcs (as in PACE 2022)")
        return
    if one_way is not None and len(pairs) == 2 * m:
        u, v = one_way
        raise Malformed(f"vertex {u + 1} lists {v + 1}, but {v + 1} does not list {u + 1}", line)
    if len(pairs) != 2 * m:
        loops = sum(u == v for u, v in pairs)
        check_count("neighbours (two an edge)", 2 * m, len(pairs) + loops, line)
    parsed.keep_links([u <= v or (v, u) not in known for u, v in pairs])
    parsed.make_undirected()
