"""Cytoscape's SIF: a vertex, a kind of relation, and any number of vertices so related to it."""

from collections.abc import Iterator
from itertools import islice

from dmlst.inputs.parsed import Malformed, Parsed, is_number, shown
from dmlst.inputs.tables import bulk, names, twins
from dmlst.inputs.tables.table import Shortcut
from dmlst.inputs.text.lines import Skip, numbered_lines


def parse(text: str) -> Parsed:
    parsed = Parsed()
    line, first = next(_rows(text), (1, []))
    has_header = any(ends.is_certain and ends[:2] == (0, 2) for ends in names.named_ends(first))
    skip = None
    if '"' not in text and "{" not in text:  # marks to the scanner, but not in SIF
        shortcut = Shortcut(parsed, 3, (0, 2), lambda _: False, line)
        skip = bulk.skipper(text, "\t" if "\t" in text else None, shortcut)
    for line, fields in islice(_rows(text, skip), has_header, None):
        if len(fields) == 2:
            found = shown(" ".join(fields))
            raise Malformed(f"expected a vertex, a relation and a vertex, not {found}", line)
        tail = parsed.number[fields[0]]
        for head in fields[2:]:
            parsed.link(tail, parsed.number[head], None, {"relation": fields[1]})
    twins.settle(parsed)
    return parsed


def _rows(text: str, skip: Skip | None = None) -> Iterator[tuple[int, list[str]]]:
    """If there is any tab, tabs alone separate the fields."""
    separator = "\t" if "\t" in text else None
    for line, content in numbered_lines(text, skip):
        fields = [field.strip() for field in content.split(separator) if field.strip()]
        if fields and not content.startswith("# "):
            yield line, fields


def is_likely(text: str) -> bool:
    """Whether rows of unequal length have a relation second. Equal ones are a table like any."""
    top = [fields for _, fields in islice(_rows(text[: 1 << 14].rpartition("\n")[0]), 200)]
    widths = set(map(len, top))
    if len(widths) < 2 or 2 in widths or len(top[0]) == 1:
        return False
    if set(map(len, top[1:])) == {len(top[0]) + 1} and top[0][1] != top[1][1]:
        return False  # R's header, which has no name for the names of the rows
    relations = {fields[1] for fields in top if fields[1:]}
    tails, heads = {fields[0] for fields in top}, [name for fields in top for name in fields[2:]]
    if any(map(is_number, relations)) or not relations.isdisjoint([*tails, *heads]):
        return False
    later = [name for fields in top for name in fields[3:]]
    are_vertices = 2 * sum(name in tails for name in later) >= len(later)
    return 2 * len(relations) <= len(top) and are_vertices and not tails.isdisjoint(heads)
