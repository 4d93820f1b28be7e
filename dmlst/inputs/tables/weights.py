"""Files that list the vertices' weights and then the edges, with nothing between the two."""

from itertools import pairwise, takewhile

from dmlst.inputs.parsed import Malformed, Parsed, is_number, is_whole
from dmlst.inputs.tables.table import Row

FEWEST_VERTICES = 3
FEWEST_TO_SUSPECT = 8  # shorter runs of rows look like weights by chance
CAUSE = (
    "the file lists vertex weights and then edges, so it is no arc list; give the edges alone,"
    " and the weights with --cost-table (or see --format arcs)"
)


def check_top(rows: list[Row]) -> None:
    """Refuses weights that come one a line, or all on one line, above rows of two or three."""
    if len(rows[0].fields) == 1 and all(len(row.fields) > 1 for row in rows[1:]):  # the count 'n'
        below = Parsed()
        below.arcs.extend(below.number[field] for row in rows[1:] for field in row.fields[:2])
        check_arcs(below, rows[0].line)
    if len(rows[0].fields) == 2:  # the counts 'n m'
        rows = rows[1:]
    top = list(takewhile(lambda row: len(row.fields) not in (2, 3), rows))
    values = [field for row in top for field in row.fields]
    edges = rows[len(top) :]
    is_followed = len(edges) > 1 and {len(row.fields) for row in edges} in ({2}, {3})
    vertices = {field for row in edges for field in row.fields[:2]}
    is_one_each = len(values) >= max(FEWEST_VERTICES, len(vertices))
    are_lists = any(len(row.fields) > 1 for row in top) and len({*values} - vertices) <= 2
    if is_followed and is_one_each and not are_lists and all(map(is_number, values)):
        raise Malformed(CAUSE, top[0].line)


def check_arcs(parsed: Parsed, line: int) -> None:
    """Refuses rows 'vertex weight', one for each vertex, that have been read as arcs."""
    arcs = parsed.arcs
    for start in (0, 2):  # the first row may be the counts 'n m'
        listed: set[int] = set()
        end = start
        while end < len(arcs) and arcs[end] not in listed:
            listed.add(arcs[end])
            end += 2
        has_enough_edges = len(arcs) - end >= len(listed) >= FEWEST_VERTICES
        if has_enough_edges and arcs[end] != arcs[end - 2] and listed >= {*arcs[end : end + 100]}:
            ids = parsed.ids()
            vertices, values = ([ids[v] for v in arcs[start + side : end : 2]] for side in (0, 1))
            if not all(map(is_number, values)):
                continue
            if _are_weights(values, vertices) and listed.issuperset(arcs[end:]):
                raise Malformed(CAUSE, line)
            if _may_be_weights(values, vertices):
                parsed.warn(f"the first {len(values)} rows were taken as arcs, not as weights")


def _are_weights(values: list[str], vertices: list[str]) -> bool:
    """Whether these numbers, one for each vertex, cannot well be its neighbour."""
    known = set(vertices)
    are_foreign = 2 * sum(value in known for value in values) <= len(values)
    if not all(map(is_whole, values + vertices)):
        return are_foreign or (all(map(is_whole, vertices)) and not all(map(is_whole, values)))
    if not are_foreign:
        return _may_be_weights(values, vertices) and 2 * max(map(int, values)) <= len(values)
    numbers = sorted(set(map(int, values + vertices)))
    are_pendant = {b - a for a, b in pairwise(sorted(map(int, values)))} == {1}
    return _count_up(vertices) and numbers[-1] - numbers[0] >= len(numbers) and not are_pendant


def _may_be_weights(values: list[str], vertices: list[str]) -> bool:
    """Small weights are vertices too. But they repeat, and make neither a ring nor a tree."""
    if len(values) < FEWEST_TO_SUSPECT or not all(map(is_whole, values + vertices)):
        return False
    are_parents = all(int(v) < int(own) for v, own in zip(values[1:], vertices[1:], strict=True))
    return _count_up(vertices) and 1 < len(set(values)) < len(values) and not are_parents


def _count_up(vertices: list[str]) -> bool:
    return all(int(b) - int(a) == 1 for a, b in pairwise(vertices))
