"""GUESS's GDF: a table of nodes below 'nodedef>', and one of edges below 'edgedef>'."""

import re

from dmlst.inputs.parsed import BOOLEANS, Malformed, Parsed, meaning
from dmlst.inputs.text.lines import numbered_lines

CELL = re.compile(r"""(?:^|,)\s*(?:(["'])((?:\\.|\1\1|(?!\1).)*)\1\s*(?=,|$)|([^,]*))""")


def parse(text: str) -> Parsed:
    parsed, section, line = Parsed(directed=False), "", 1
    fields: list[tuple[str, str]] = []
    has_nodes = False
    for line, content in numbered_lines(text):
        content = content.strip()
        if content[:8].lower() in ("nodedef>", "edgedef>"):
            section, fields = content[:4].lower(), _fields(content[8:])
            has_nodes = bool(parsed.number)
            if section == "edge" and "directed" not in dict(fields):
                parsed.note("there is no column 'directed', and GDF's default is no")
        elif not content.strip(",") or content.startswith("# " if section else "#"):
            continue
        elif not section:
            raise Malformed("expected 'nodedef>'", line)
        else:
            cells = zip(fields, _cells(content) + [""] * len(fields), strict=False)
            values = {name: cell or default for (name, default), cell in cells}
            if section == "node":
                vertex_id = values.pop("name" if "name" in values else fields[0][0])
                parsed.declare(vertex_id, line, values.pop("label", ""), values)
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


def _fields(definitions: str) -> list[tuple[str, str]]:
    """Each is a name, perhaps a type, and perhaps 'default' and a value."""
    fields = []
    for definition in re.split(r",(?![^(]*\))", definitions):
        default = re.search(r"(?i)\sdefault\s+(.*)", definition)
        name = "".join(definition.split()[:1]).strip("\"'").lower()
        fields.append((name, default[1].strip("\"' ") if default else ""))
    return fields


def _add_edge(parsed: Parsed, values: dict[str, str], has_nodes: bool, line: int) -> None:
    keys = ["node1", "node2"] if {"node1", "node2"} <= values.keys() else list(values)[:2]
    ends = [values.pop(key) for key in keys]
    if len(ends) < 2 or not all(ends):
        raise Malformed("expected two vertices; is the file cut short?", line)
    directed = meaning(values.pop("directed", "") or "false", BOOLEANS, line)
    tail, head = (parsed.declared(end, line) if has_nodes else parsed.number[end] for end in ends)
    parsed.link(tail, head, directed, {k: v for k, v in values.items() if v})
