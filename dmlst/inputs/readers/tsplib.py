"""The sites of a TSPLIB problem, where its distances are those of the plane or the globe."""

import math
import re

from dmlst.inputs.parsed import Malformed, as_number, check_count, shown, whole_number
from dmlst.inputs.tables.table import ListedTable, Table
from dmlst.inputs.text.lines import split_lines

AXES = dict.fromkeys(["EUC_2D", "CEIL_2D", "ATT"], ("x", "y"))
AXES |= dict.fromkeys(["GEO", "GEOM"], ("latitude", "longitude"))


def parse(text: str) -> Table:
    stated = dict(re.findall(r"(?m)^[ \t]*([A-Z_]+)[ \t]*:[ \t]*(\S+)", text))
    kind = stated.get("EDGE_WEIGHT_TYPE", "none")
    if kind not in AXES:
        raise Malformed(f"of TSPLIB, only sites of {', '.join(AXES)} are read, not {shown(kind)}")
    section, rows = "", list[tuple[int, list[str]]]()
    for line, words in split_lines(text):
        if words[0][0].isalpha():
            section = words[0].rstrip(":")
        elif section == "NODE_COORD_SECTION":
            both = map(_from_minutes, words[1:]) if kind == "GEO" else words[1:]
            rows.append((line, [str(whole_number(words[0], "a node's number", line)), *both]))
    n = whole_number(stated.get("DIMENSION", ""), "the DIMENSION", None)
    check_count("sites", n, len(rows), rows[-1][0] if rows else None)
    table = ListedTable([(0, ["id", *AXES[kind]]), *rows], has_header=True)
    table.needs_evidence = True
    table.notes = ["distances are not rounded" + " or scaled" * (kind == "ATT") + " as in TSPLIB"]
    return table


def _from_minutes(word: str) -> str:
    """GEO writes 38°24' as 38.24."""
    value = as_number(word)
    minutes, degrees = math.modf(math.nan if value is None else value)
    return f"{degrees + minutes * 100 / 60:.9f}"
