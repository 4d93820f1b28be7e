"""A tree as CSV: a row for each arc, or for each site."""

import re
from collections.abc import Iterator

from dmlst.graphs.labelled import Degrees
from dmlst.outputs.content import Content

SITE_COLUMNS = ["site", "role", "parent", "hops", "cost"]
_FORMULA_START = re.compile(r"(?![-+][0-9.]+\Z)[-+=@'#%\s\ufeff＝＋－＠]|\Z")


def arc_rows(tree: Content) -> Iterator[str]:
    cell = {label: _cell(label) for label in tree.roles}
    header = [f"{end}_{name}" for name in tree.columns for end in ("source", "target")]
    yield ",".join(["source", "target", *header])
    for ends in tree.arcs_and_loops():
        values = (str(column.get(end, "")) for column in tree.columns.values() for end in ends)
        yield ",".join([cell[ends[0]], cell[ends[1]], *values])


def site_rows(tree: Content) -> Iterator[str]:
    parent_of = {child: _cell(parent) for parent, child in tree.arcs}
    axes = ["longitude", "latitude"] if isinstance(tree.positions, Degrees) else ["x", "y"]
    header = [*dict.fromkeys([*SITE_COLUMNS, *tree.columns]), *axes * bool(tree.positions)]
    yield ",".join(header)
    for vertex in tree.vertices:
        label = str(vertex)
        row = {"site": _cell(label), "parent": parent_of.get(label, ""), "cost": 1}
        row |= tree.values(label) | dict(zip(axes, tree.positions.get(vertex, ()), strict=False))
        yield ",".join(str(row.get(name, "")) for name in header)


def _cell(label: str) -> str:
    """The label as a cell that a spreadsheet will not run as a formula.

    >>> print(_cell("=1+1"), _cell("-7"), _cell("Quay, north"))
    '=1+1 -7 "Quay, north"
    """
    text = "'" + label if _FORMULA_START.match(label) else label
    needs_quotes = any(mark in text for mark in '",;\t\n')
    return '"' + text.replace('"', '""') + '"' if needs_quotes else text
