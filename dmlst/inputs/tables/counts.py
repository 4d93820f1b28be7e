"""The first line 'n m', and how it is told from a first arc."""

from collections.abc import Collection

from dmlst.inputs import ends
from dmlst.inputs.parsed import Malformed, Parsed, check_count, check_size, is_whole
from dmlst.inputs.tables.table import Row

IF_AN_ARC = "if it is an arc, use --format arcs"
ROWS_BEYOND_CHANCE = 20


def is_narrower_than_the_rest(top: list[Row]) -> bool:
    """Two numbers above rows that all carry a weight."""
    if len(top) < 3 or len(top[0].fields) != 2 or not all(map(is_whole, top[0].fields)):
        return False
    widths = {len(row.fields) for row in top[1:]}
    if top[0].fields == ["0", "1"]:  # the header of a printed DataFrame
        return False
    return len(widths) == 1 and widths != {2} and all(is_whole(row.fields[0]) for row in top)


def _declared(top: list[Row]) -> tuple[int, int] | None:
    """The first row's two numbers, if they are written as counts would be."""
    fields = top[0].fields if len(top) > 1 else []
    are_plain = len(fields) == 2 and all(is_whole(f) and f == str(int(f)) for f in fields)
    return (int(fields[0]), int(fields[1])) if are_plain else None


def match_the_lines(top: list[Row], text: str) -> bool:
    """Whether the first row is likely enough to be the counts that it is best read as such."""
    declared = _declared(top)
    if declared is None or not all(len(row.fields) == 2 and is_whole(row.fields[0]) for row in top):
        return False
    return declared[1] == text.count("\n") + (not text.endswith("\n")) - top[0].line


def take_if_they_fit(parsed: Parsed, first: Row) -> bool:
    """Takes a row that is not among the arcs as their counts, if it fits them."""
    n, m = map(int, first.fields)
    if not _fit(n, m, parsed.link_count, parsed.number):
        return False
    if m < ROWS_BEYOND_CHANCE or parsed.vertex_count < n or m <= n:
        parsed.note(f"took line {first.line} as the counts ({IF_AN_ARC})")
    apply(parsed, first)
    return True


def _fit(n: int, m: int, rows: int, labels: Collection[str]) -> bool:
    return m == rows and (len(labels) == n or (len(labels) < n and bool(_numbering(labels, n))))


def take_from_first_arc(parsed: Parsed, top: list[Row]) -> None:
    """Takes the first arc as the counts if it fits the rest; refuses if it nearly does."""
    if (declared := _declared(top)) is None:
        return
    (n, m), first, rows = declared, top[0], parsed.link_count - 1
    if m != rows and (len(parsed.number) > n + 2 or m < n - 1):
        return
    new = {
        f for f in first.fields if not ends.occurs_after_first_link(parsed.arcs, parsed.number[f])
    }
    rest = [name for name in parsed.number if name not in new]
    if _fit(n, m, rows, rest):
        parsed.drop_arc(0, new)
        take_if_they_fit(parsed, first)
    elif all(map(is_whole, rest)) and _are_counts_that_do_not_fit(n, m, rows, rest, top[1:]):
        if _numbering(rest, n) is not None:  # so plain that the top of a file may decide it
            check_size(n, m, first.line)
        found = f"{len(rest)} vertices and {rows} arcs follow"
        cause = f"'{n} {m}' looks like counts, but {found}; is the file cut short? ({IF_AN_ARC})"
        raise Malformed(cause, first.line)
    elif m != rows and _numbering(rest, n) is not None:
        parsed.note(f"took line {first.line} as an arc: as counts 'n m' it does not fit")


def _are_counts_that_do_not_fit(
    n: int, m: int, rows: int, rest: Collection[str], body: list[Row]
) -> bool:
    """Whether the first row is so odd as an arc that wrong counts explain it better."""
    m_is_no_vertex = str(m) not in rest
    if m == rows:
        return m_is_no_vertex and rows >= ROWS_BEYOND_CHANCE and n < 2 * len(rest) < 4 * n
    fills_most_of_n = n <= 2 * len(rest) <= 2 * n
    if _numbering(rest, n) is None:
        has_stranger = m_is_no_vertex or str(n) not in rest
        return has_stranger and fills_most_of_n and rows >= ROWS_BEYOND_CHANCE
    tails = [int(row.fields[0]) for row in body]
    breaks_the_order = m > rows >= 3 and tails == sorted(tails) and tails[0] < n
    stands_apart = (str(n) not in rest and (rows >= 2 or n >= ROWS_BEYOND_CHANCE)) or (
        m > n + 1 and fills_most_of_n
    )
    return breaks_the_order or (m_is_no_vertex and stands_apart)


def _numbering(labels: Collection[str], n: int) -> range | None:
    """The run of n numbers, from 1 or else from 0, that holds all the labels."""
    if not all(map(is_whole, labels)):
        return None
    numbers = set(map(int, labels))
    start = 0 if 0 in numbers else 1
    if len(numbers) < len(labels) or max(numbers, default=0) >= start + n > start:
        return None
    return range(start, start + n) if len(numbers) <= n else None


def apply(parsed: Parsed, counts: Row) -> None:
    """Holds the arcs to the counts."""
    parsed.format = "counted"
    n, m = map(int, counts.fields)
    check_size(n, m, counts.line)
    check_count("arcs", m, parsed.link_count, counts.line)
    if not _add_vertices_without_arcs(parsed, n):
        check_count("vertices", n, len(parsed.number), counts.line)


def fill_up(parsed: Parsed, n: int, stater: str, is_doubt: bool = False) -> None:
    """For a count of the vertices that need not be right."""
    check_size(vertices=n)
    if not _add_vertices_without_arcs(parsed, n):
        parsed.note(f"{stater} declares {n} vertices, not {parsed.vertex_count}", is_doubt)


def _add_vertices_without_arcs(parsed: Parsed, n: int) -> bool:
    """Brings the vertices up to n, if the numbering shows which ones are missing."""
    numbering = None if len(parsed.number) == n else _numbering(parsed.number, n)
    if numbering is not None:
        present = set(map(int, parsed.number))
        parsed.add_vertices(str(v) for v in numbering if v not in present)
    return len(parsed.number) == n
