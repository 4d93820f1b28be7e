"""Our own trees of version 3, in the formats that have no standard place for a vertex's role."""

import csv
import io
import json
import re
from collections.abc import Iterator
from xml.etree import ElementTree

from dmlst.inputs import limits
from dmlst.inputs.parsed import Malformed, Parsed, shown
from dmlst.inputs.tree_files import ROLES, SIGNATURE

Record = dict[str, str]
"""A vertex under "id" with its "role", or an arc under "source" and "target"."""


def parse(text: str) -> Parsed:
    if not (start := re.match(SIGNATURE, text)):
        raise Malformed("expected a tree of version 3, as 'dmlst solve --output' writes it")
    read = _of_lines if text[0] == "#" else _of_kml
    try:
        records = list(_of_table(text, start["separator"]) if start["separator"] else read(text))
        parsed = Parsed(directed=True)
        for name, role in ((r["id"], r["role"].strip().lower()) for r in records if "id" in r):
            known = parsed.attributes["role"].setdefault(parsed.number[name], role)
            if role not in ROLES or role != known:
                raise Malformed(f"{shown(name)} must have one role, among {', '.join(ROLES)}")
        for tail, head in ((r["source"], r["target"]) for r in records if "id" not in r):
            if tail != head:  # a loop only names a vertex that has no arc
                parsed.link(parsed.declared(tail, None), parsed.declared(head, None))
    except Malformed:
        raise
    except (KeyError, ValueError, csv.Error, ElementTree.ParseError):
        raise Malformed("the tree is damaged; is the file cut short?") from None
    return parsed


def _of_lines(text: str) -> Iterator[Record]:
    def names(line: str) -> list[str]:
        words = re.findall(r'"(?:[^"\\]|\\.)*"|\S+', line)
        return [json.loads(word) if word[0] == '"' else word for word in words]

    for line in filter(str.strip, text.split("\n")):
        kind, _, rest = line.partition(": ")
        if not line.startswith("#"):
            yield dict(zip(["source", "target"], names(line), strict=True))
        elif kind[2:] in ROLES:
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
            yield from ({"id": row[end], "role": row[f"{end}_role"]} for end in header[:2])
            yield row


def _of_kml(text: str) -> Iterator[Record]:
    if "<!DOCTYPE" in text:
        raise Malformed("KML has no DOCTYPE")
    for mark in ElementTree.fromstring(text).iterfind(".//{*}Placemark"):
        yield {d.attrib["name"]: d.findtext("{*}value", "") for d in mark.iterfind(".//{*}Data")}
