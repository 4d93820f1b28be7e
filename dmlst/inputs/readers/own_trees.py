"""Our own trees, in the formats that have no standard place for a role, or for every label."""

import csv
import io
import json
import re
from collections.abc import Iterator

from dmlst.inputs import limits
from dmlst.inputs.parsed import Malformed, Parsed, shown
from dmlst.inputs.readers import xml_tree
from dmlst.inputs.tree_files import ROLES, SIGNATURE, TREE_COMMENT, check_version

Record = dict[str, str]  # a vertex under "id" with its "role", or an arc's "source" and "target"


def parse(text: str) -> Parsed:
    if not (start := re.match(SIGNATURE, text)):
        raise Malformed("expected a tree, as 'dmlst solve --output' writes it")
    read = _of_lines if text[0] == "#" else _of_kml
    try:
        records = list(_of_table(text, start["separator"]) if start["separator"] else read(text))
        parsed = Parsed(directed=True)
        for name, role in ((r["id"], r["role"].strip().lower()) for r in records if "id" in r):
            known = parsed.attributes["role"].setdefault(parsed.number[name], role)
            if role not in ROLES or role != known:
                raise Malformed(f"{shown(name)} must have one role, among {', '.join(ROLES)}")
        has_roles = bool(parsed.number)
        for ends in ((r["source"], r["target"]) for r in records if "id" not in r):
            tail, head = (parsed.declared(v, None) if has_roles else parsed.number[v] for v in ends)
            if tail != head:  # a loop only names a vertex that has no arc
                parsed.link(tail, head)
    except Malformed:
        raise
    except (KeyError, ValueError, csv.Error):
        raise Malformed("the tree is damaged; is the file cut short?") from None
    return parsed


def _of_lines(text: str) -> Iterator[Record]:
    def names(line: str) -> list[str]:
        words = re.findall(r'"(?:[^"\\]|\\.)*"|\S+', line)
        return [json.loads(word) if word[0] == '"' else word for word in words]

    version = check_version(int(text.partition("\n")[0][len(TREE_COMMENT) :]))
    for line in filter(str.strip, text.split("\n")):
        kind, _, rest = line.partition(": ")
        if not line.startswith("#"):
            yield dict(zip(["source", "target"], names(line), strict=True))
        elif kind[2:] in ROLES and version > 2:
            yield from ({"id": name, "role": kind[2:]} for name in names(rest))


def _of_table(text: str, separator: str) -> Iterator[Record]:
    csv.field_size_limit(max(csv.field_size_limit(), limits.LONGEST_LINE))
    lines = io.StringIO(text.removeprefix(f"sep={separator}\n"))
    table = csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True)
    header, *rows = (cells for cells in table if "".join(cells).strip())
    header = [name.strip().lower() for name in header]
    for cells in rows:
        # The writer guards with an apostrophe an empty name, and what a spreadsheet would run.
        row = {key: c.removeprefix("'") for key, c in zip(header, cells, strict=True) if c}
        if "site" in header:
            yield {"id": row["site"], "role": row["role"]}
            yield {"source": row.get("parent", row["site"]), "target": row["site"]}
        else:
            ends = header[:2] if "source_hops" in header else []  # from version 3
            yield from ({"id": row[end], "role": row[f"{end}_role"]} for end in ends)
            yield {"source": "", "target": ""} | row


def _of_kml(text: str) -> Iterator[Record]:
    for mark in xml_tree.parse(text, "kml").iter("Placemark"):
        yield {data.attrib["name"]: data.findtext("value", "") for data in mark.iter("Data")}
