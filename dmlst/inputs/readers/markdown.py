"""Tables drawn with bars and a rule below the header: Markdown's, and those of databases."""

import re
from itertools import groupby

from dmlst.inputs.parsed import Malformed
from dmlst.inputs.tables.table import ListedTable, Table
from dmlst.inputs.text.lines import numbered_lines

RULE = re.compile(r"(?=.*[-=─═])[-=─-╿|+: \t]+")
BAR = re.compile(r"(?<!\\)[|│┃]")
MARKUP = re.compile(r"(\*\*|\*|`)(.+)\1|\[(.+)\]\(\S*\)")


def parse(text: str) -> Table | dict[str, Table]:
    tables: dict[str, Table] = {}
    for is_table, block in groupby(numbered_lines(text), lambda entry: _is_drawn(entry[1])):
        lines = list(block)
        rules = [bool(RULE.fullmatch(content)) for _, content in lines]
        if is_table and any(rules) and not all(rules):
            drawn = [entry for entry, is_rule in zip(lines, rules, strict=True) if not is_rule]
            rows = [(line, _cells(content)) for line, content in drawn]
            tables[f"at line {lines[0][0]}"] = ListedTable(rows, has_header=any(rows[0][1]))
    if not tables:
        raise Malformed("there is no table with a rule below its header", 1)
    return next(iter(tables.values())) if len(tables) == 1 else tables


def _is_drawn(content: str) -> bool:
    return bool(BAR.search(content) or RULE.fullmatch(content))


def _cells(content: str) -> list[str]:
    cells = BAR.split(content.strip())
    cells = cells[not cells[0] : len(cells) - (not cells[-1])]
    return [_plain(cell.strip().replace("\\|", "|").replace("\\_", "_")) for cell in cells]


def _plain(cell: str) -> str:
    marked = MARKUP.fullmatch(cell)
    return marked[2] or marked[3] if marked else cell
