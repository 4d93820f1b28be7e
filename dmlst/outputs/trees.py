"""A tree as a file, with the user's labels and each vertex's role."""

import json
import os
import re
from collections.abc import Callable, Hashable, Iterable, Iterator
from html import escape
from itertools import filterfalse
from pathlib import Path

from dmlst.errors import InputError
from dmlst.inputs.parsed import shown
from dmlst.inputs.tables.text_table import TREE_COLUMNS, TREE_COMMENT
from dmlst.outputs.content import Content, Positions
from dmlst.result import Result
from dmlst.runtime.atomic import atomic_write

NAMES_PER_COMMENT = 12
_PLAIN_WORD = re.compile(r'[^"#%/( ][^" ]*')
_FORMULA_START = re.compile(r"(?![-+][0-9.]+\Z)[-+=@'#%\s\ufeff＝＋－＠]|\Z")


def write_tree(
    result: Result, path: str | os.PathLike[str], positions: Positions | None = None
) -> None:
    """Writes the tree whole or not at all, in the format that the extension names."""
    write, tree = WRITERS[tree_format(path)], Content(result, positions or {})
    check_labels(path, tree.vertices, positions)
    with atomic_write(path) as file:
        file.write("\n".join([*write(tree), ""]).encode())


def tree_format(path: str | os.PathLike[str]) -> str:
    extension = Path(path).suffix.lower()
    if extension not in EXTENSIONS:
        choices = ".txt, .csv, .graphml, .dot, .json or .geojson"
        raise InputError(f"cannot write a tree as {path}: use {choices}")
    return EXTENSIONS[extension]


def check_labels(
    path: str | os.PathLike[str], labels: Iterable[Hashable], positions: Positions | None = None
) -> None:
    """Refuses a label that the format has no way to spell, or to place."""
    if tree_format(path) == "geojson":
        for label in filterfalse((positions or {}).__contains__, labels):
            cause = f"{path} needs every vertex's position, and {shown(str(label))} has none"
            raise InputError(f"{cause}; see --positions")
    elif pattern := UNSPELLABLE.get(tree_format(path)):
        for label in filter(re.compile(pattern).search, map(str, labels)):
            raise InputError(f"{path} cannot hold the label {shown(label)}; use .json or .txt")


def _arc_list(tree: Content) -> Iterator[str]:
    word = {label: _word(label) for label in tree.roles}
    yield f"{TREE_COMMENT}{tree.version}"
    lists = {
        kind: [word[label] for label, own in kinds.items() if own == kind]
        for kinds, names in [(tree.roles, "root relay leaf"), (tree.duties, "required forbidden")]
        for kind in names.split()
    }
    lists["cost"] = [f"{word[label]}={cost}" for label, cost in tree.costs.items()]
    for kind, names in lists.items():
        for start in range(0, len(names), NAMES_PER_COMMENT):
            yield f"# {kind}: {' '.join(names[start : start + NAMES_PER_COMMENT])}"
    for parent, child in tree.arcs_or_loop():
        yield f"{word[parent]} {word[child]}"


def _word(label: str) -> str:
    if label.isprintable():
        return label if _PLAIN_WORD.fullmatch(label) else json.dumps(label, ensure_ascii=False)
    return json.dumps(label)


def _csv(tree: Content) -> Iterator[str]:
    cell = {label: _cell(label) for label in tree.roles}
    extras = [f"{end}_{name}" for name in list(tree.columns)[1:] for end in ("source", "target")]
    yield ",".join(TREE_COLUMNS + extras)
    for ends in tree.arcs_or_loop():
        values = (str(column.get(end, "")) for column in tree.columns.values() for end in ends)
        yield ",".join([cell[ends[0]], cell[ends[1]], *values])


def _cell(label: str) -> str:
    """The label as a cell that a spreadsheet will not run as a formula.

    >>> print(_cell("=1+1"), _cell("-7"), _cell("Quay, north"))
    '=1+1 -7 "Quay, north"
    """
    text = "'" + label if _FORMULA_START.match(label) else label
    needs_quotes = any(mark in text for mark in '",;\t\n')
    return '"' + text.replace('"', '""') + '"' if needs_quotes else text


def _graphml(tree: Content) -> Iterator[str]:
    blanks = {9: "&#9;", 10: "&#10;", 13: "&#13;"}
    name = {label: escape(label).translate(blanks) for label in tree.roles}
    yield '<?xml version="1.0" encoding="UTF-8"?>'
    yield f"<!-- dmlst tree, version {tree.version} -->"
    yield '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">'
    for key in tree.columns:
        kind = "double" if key == "cost" else "string"
        yield f'  <key id="{key}" for="node" attr.name="{key}" attr.type="{kind}"/>'
    yield '  <graph edgedefault="directed">'
    for label in tree.roles:
        data = "".join(f'<data key="{k}">{v}</data>' for k, v in tree.values(label).items())
        yield f'    <node id="{name[label]}">{data}</node>'
    for parent, child in tree.arcs:
        yield f'    <edge source="{name[parent]}" target="{name[child]}"/>'
    yield "  </graph>"
    yield "</graphml>"


def _dot(tree: Content) -> Iterator[str]:
    shapes = {"root": "doubleoctagon", "relay": "box", "leaf": "ellipse"}
    styles = {"required": ", style=bold", "forbidden": ", style=dashed", None: ""}
    name = {label: label.replace("\\", "\\\\").replace('"', '\\"') for label in tree.roles}
    yield f"// dmlst tree, version {tree.version}"
    yield "digraph tree {"
    for label, role in tree.roles.items():
        text = "".join(f', {k}="{v}"' for k, v in tree.values(label).items() if k != "role")
        text += styles[tree.duties.get(label)]
        # Graphviz reads "&lt;" in a label as "<", and takes a name with % first for its own.
        if "&" in label or label.startswith("%"):
            text += f', label="{name[label].replace("&", "&amp;")}"'
        yield f'  "{name[label]}" [role={role}, shape={shapes[role]}{text}];'
    for parent, child in tree.arcs:
        yield f'  "{name[parent]}" -> "{name[child]}";'
    yield "}"


def _json(tree: Content) -> Iterator[str]:
    yield json.dumps(
        {
            "format": "dmlst-tree",
            "version": tree.version,
            "directed": True,
            "multigraph": False,
            "graph": tree.facts,
            "nodes": [{"id": label} | tree.values(label) for label in tree.roles],
            "edges": [{"source": parent, "target": child} for parent, child in tree.arcs],
        }
    )


def _geojson(tree: Content) -> Iterator[str]:
    def feature(kind: str, coordinates: object, properties: object) -> dict[str, object]:
        geometry = {"type": kind, "coordinates": coordinates}
        return {"type": "Feature", "geometry": geometry, "properties": properties}

    at = {str(vertex): tree.positions[vertex] for vertex in tree.vertices}
    points = [feature("Point", at[label], {"id": label} | tree.values(label)) for label in at]
    lines = [
        feature("LineString", [at[u], at[v]], {"source": u, "target": v}) for u, v in tree.arcs
    ]
    about = {"format": "dmlst-tree", "version": tree.version, "graph": tree.facts}
    yield json.dumps({"type": "FeatureCollection", **about, "features": points + lines})


WRITERS: dict[str, Callable[[Content], Iterator[str]]] = {
    "arcs": _arc_list,
    "csv": _csv,
    "graphml": _graphml,
    "dot": _dot,
    "json": _json,
    "geojson": _geojson,
}
EXTENSIONS = {f".{name}": name for name in WRITERS} | {".gv": "dot"}
EXTENSIONS |= dict.fromkeys(["", ".txt", ".edges", ".edgelist", ".el", ".tree", ".out"], "arcs")
UNSPELLABLE = {
    "csv": r"[\0\r\ud800-\udfff]|\n\ufeff",
    "dot": r"[\0\r\ud800-\udfff]|\n\ufeff",
    "graphml": r"[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]",
}
