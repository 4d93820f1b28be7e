"""A tree as a file, with the user's labels and each vertex's role."""

import json
import os
import re
from collections.abc import Callable, Hashable, Iterable, Iterator
from pathlib import Path

from dmlst.errors import InputError
from dmlst.inputs.parsed import shown
from dmlst.inputs.tree_files import ROLES, TREE_COMMENT
from dmlst.outputs import maps, tables
from dmlst.outputs.content import Content, Positions
from dmlst.result import Result
from dmlst.runtime.atomic import atomic_write

NAMES_PER_COMMENT = 12
MAPS = ("geojson", "kml")
_PLAIN_WORD = re.compile(r'[^"#%/( ][^" ]*')


def write_tree(
    result: Result, path: str | os.PathLike[str], positions: Positions | None = None
) -> None:
    """Writes the tree whole or not at all, in the format that the extension names."""
    format = tree_format(path)
    tree = Content(result, positions or {}, is_full=format in (*MAPS, "sites"))
    check_labels(path, tree.vertices, positions)
    with atomic_write(path) as file:
        file.write("\n".join([*WRITERS[format](tree), ""]).encode())


def tree_format(path: str | os.PathLike[str]) -> str:
    if Path(path).name.lower().endswith(".sites.csv"):
        return "sites"
    extension = Path(path).suffix.lower()
    if extension not in EXTENSIONS:
        choices = ".txt, .csv, .sites.csv, .graphml, .dot, .json, .geojson or .kml"
        raise InputError(f"cannot write a tree as {path}: use {choices}")
    return EXTENSIONS[extension]


def check_labels(
    path: str | os.PathLike[str], labels: Iterable[Hashable], positions: Positions | None = None
) -> list[str]:
    """Refuses a label that the format has no way to spell or to place. Gives any warnings."""
    format, labels = tree_format(path), list(labels)
    if pattern := UNSPELLABLE.get(format):
        for label in filter(re.compile(pattern).search, map(str, labels)):
            raise InputError(f"{path} cannot hold the label {shown(label)}; use .json or .txt")
    return maps.check_places(path, labels, positions or {}) if format in MAPS else []


def _arc_list(tree: Content) -> Iterator[str]:
    word = {label: _word(label) for label in tree.roles}
    yield f"{TREE_COMMENT}{tree.version}"
    yield from _facts(tree, "# facts: {}")
    lists: dict[str, list[str]] = {kind: [] for kind in [*ROLES, "required", "forbidden"]}
    for name, column in tree.columns.items():
        for label, value in column.items():
            if name in ("role", "duty"):
                lists[str(value)].append(word[label])
            else:
                lists.setdefault(name, []).append(f"{word[label]}={value}")
    for kind, names in lists.items():
        for start in range(0, len(names), NAMES_PER_COMMENT):
            yield f"# {kind}: {' '.join(names[start : start + NAMES_PER_COMMENT])}"
    for parent, child in tree.arcs_and_loops():
        yield f"{word[parent]} {word[child]}"


def _facts(tree: Content, line: str, escaped: Callable[[str], str] = str) -> list[str]:
    return [line.format(escaped(json.dumps(tree.facts)))] if tree.version >= 3 else []


def _word(label: str) -> str:
    if label.isprintable():
        return label if _PLAIN_WORD.fullmatch(label) else json.dumps(label, ensure_ascii=False)
    return json.dumps(label)


def _graphml(tree: Content) -> Iterator[str]:
    name = {label: maps.as_xml(label) for label in tree.roles}
    yield '<?xml version="1.0" encoding="UTF-8"?>'
    yield f"<!-- dmlst tree, version {tree.version} -->"
    yield '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">'
    for key in tree.columns:
        kind = {"cost": "double", "hops": "int"}.get(key, "string")
        yield f'  <key id="{key}" for="node" attr.name="{key}" attr.type="{kind}"/>'
    yield '  <graph edgedefault="directed">'
    yield from _facts(tree, "    <desc>{}</desc>", maps.as_xml)
    for label in tree.roles:
        data = "".join(f'<data key="{k}">{v}</data>' for k, v in tree.values(label).items())
        yield f'    <node id="{name[label]}">{data}</node>'
    for parent, child in tree.arcs:
        yield f'    <edge source="{name[parent]}" target="{name[child]}"/>'
    yield "  </graph>"
    yield "</graphml>"


def _dot(tree: Content) -> Iterator[str]:
    shapes = {"root": "doubleoctagon", "relay": "box", "leaf": "ellipse"}
    shapes |= {"unused": "plaintext", "unreached": "underline"}
    styles = {"required": ", style=bold", "forbidden": ", style=dashed", None: ""}
    name = {label: label.replace("\\", "\\\\").replace('"', '\\"') for label in tree.roles}
    yield f"// dmlst tree, version {tree.version}"
    yield from _facts(tree, "// {}")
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


WRITERS: dict[str, Callable[[Content], Iterator[str]]] = {
    "arcs": _arc_list,
    "csv": tables.arc_rows,
    "sites": tables.site_rows,
    "graphml": _graphml,
    "dot": _dot,
    "json": _json,
    "geojson": maps.geojson,
    "kml": maps.kml,
}
EXTENSIONS = {f".{name}": name for name in WRITERS if name != "sites"} | {".gv": "dot"}
EXTENSIONS |= dict.fromkeys(["", ".txt", ".edges", ".edgelist", ".el", ".tree", ".out"], "arcs")
UNSPELLABLE = {
    **dict.fromkeys(["csv", "sites", "dot"], r"[\0\r\ud800-\udfff]|\n\ufeff"),
    **dict.fromkeys(["graphml", "kml"], r"[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]"),
}
