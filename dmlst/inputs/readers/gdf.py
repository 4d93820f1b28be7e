"""GUESS's GDF: a table of nodes below 'nodedef>', and one of edges below 'edgedef>'."""

import re
from typing import NamedTuple

from dmlst.inputs.parsed import Malformed, Parsed, shown
from dmlst.inputs.text.lines import numbered_lines

CELL = re.compile(r"""(?:^|,)\s*(?:(["'])((?:\\.|\1\1|(?!\1).)*)\1\s*(?=,|$)|([^,]*))""")
BOOLEANS = {"true": True, "false": False, "1": True, "0": False, "": False}


class Field(NamedTuple):
    name: str
    default: str


def parse(text: str) -> Parsed:
    parsed, section, line = Parsed(directed=False), "", 1
    fields: list[Field] = []
    has_nodes = False
    for line, content in numbered_lines(text):
        content = content.strip()
        if content[:8].lower() in ("nodedef>", "edgedef>"):
            section, fields = content[:4].lower(), _fields(content[8:])
            has_nodes = bool(parsed.number)
            if section == "edge" and not any(field.name == "directed" for field in fields):
                parsed.note("there is no column 'directed', and GDF's default is no")
        elif not content.strip(",") or content.startswith("# " if section else "#"):
            continue
        elif not section:
            raise Malformed("expected 'nodedef>'", line)
        else:
            cells = _cells(content) + [""] * len(fields)
            values = {f.name: cell or f.default for f, cell in zip(fields, cells, strict=False)}
            if section == "node":
                _add_node(parsed, values, line)
            else:
                _add_edge(parsed, values, has_nodes, line)
    if section != "edge":
        raise Malformed("there is no 'edgedef>'; is the file cut short?", line)
    return parsed


def _cells(content: str) -> list[str]:
    return [
        quoted.replace("\\" + mark, mark).replace(2 * mark, mark) if mark else bare.strip()
        for mark, quoted, bare in CELL.findall(" " + content)
    ]


def _fields(definitions: str) -> list[Field]:
    """Each is a name, perhaps a type, and perhaps 'default' and a value."""
    fields = []
    for definition in re.split(r",(?![^(]*\))", definitions):
        default = re.search(r"(?i)\sdefault\s+(.*)", definition)
        name = "".join(definition.split()[:1]).strip("\"'").lower()
        fields.append(Field(name, default[1].strip("\"' ") if default else ""))
    return fields


def _add_node(parsed: Parsed, values: dict[str, str], line: int) -> None:
    vertex = parsed.declare(values.pop("name" if "name" in values else next(iter(values))), line)
    parsed.names[vertex] = values.pop("label", "")
    parsed.describe(vertex, values)


def _add_edge(parsed: Parsed, values: dict[str, str], has_nodes: bool, line: int) -> None:
    keys = ["node1", "node2"] if {"node1", "node2"} <= values.keys() else list(values)[:2]
    ends = [values.pop(key) for key in keys]
    if len(ends) < 2 or not all(ends):
        raise Malformed("expected two vertices; is the file cut short?", line)
    directed = BOOLEANS.get(values.get("directed", "").lower())
    if directed is None:
        raise Malformed(f"expected true or false, not {shown(values['directed'])}", line)
    tail, head = (parsed.declared(end, line) if has_nodes else parsed.number[end] for end in ends)
    parsed.link(tail, head, directed, {k: v for k, v in values.items() if v and k != "directed"})
