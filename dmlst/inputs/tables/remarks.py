"""What the comments at the top of an arc list say: SNAP's and KONECT's direction and counts."""

import re
from collections.abc import Iterator

from dmlst.inputs.parsed import Parsed, check_count, check_size, is_whole
from dmlst.inputs.tables import counts, names
from dmlst.inputs.tables.text_table import TextTable

KONECT_KINDS = {"asym": True, "sym": False, "bip": False}
SNAP_KINDS = {"directed": True, "undirected": False}


def _comments(table: TextTable) -> Iterator[tuple[int, str, list[str]]]:
    for line, content in table.top_comments():
        if words := content.lstrip("#%").lower().replace(",", " ").split():
            yield line, content[0], words


def describe_the_rows(table: TextTable) -> bool:
    """Whether the comments show that the first row is an arc."""
    return any(
        words[0] in KONECT_KINDS or _snap_counts(words) or _names_columns(words)
        for _, _, words in _comments(table)
    )


def apply(table: TextTable, parsed: Parsed, may_swap: bool) -> None:
    """`may_swap` says that the first two columns were read for want of a header."""
    konect_kind = None
    for line, mark, words in _comments(table):
        if mark == "%" and konect_kind is None and words[0] in KONECT_KINDS:
            konect_kind = words[0]
            _set_direction(parsed, KONECT_KINDS[konect_kind])
            if konect_kind == "bip":
                _separate_sides(parsed)
        elif konect_kind and len(words) == 3 and all(map(is_whole, words)):
            n = None if konect_kind == "bip" else int(words[1])
            _hold_to_counts(parsed, n, int(words[0]), line)
        elif words[0] in SNAP_KINDS and words[1:2] in (["graph"], ["graph:"]):
            _set_direction(parsed, SNAP_KINDS[words[0]])
        elif declared := _snap_counts(words):
            _hold_to_counts(parsed, *declared, line)
        elif may_swap and _names_columns(words) == (1, 0):
            parsed.arcs[::2], parsed.arcs[1::2] = parsed.arcs[1::2], parsed.arcs[::2]
            parsed.note(f"arcs run from the second column to the first, as line {line} says")


def _snap_counts(words: list[str]) -> tuple[int, int] | None:
    if words[0] != "nodes:":
        return None
    found = re.match(r"nodes: ([0-9]{1,30}) edges: ([0-9]{1,30})\b", " ".join(words))
    return (int(found[1]), int(found[2])) if found else None


def _names_columns(words: list[str]) -> tuple[int, int] | None:
    return next((ends[:2] for ends in names.named_ends(words[:2]) if ends.is_certain), None)


def _set_direction(parsed: Parsed, directed: bool) -> None:
    parsed.directed = directed
    if not directed:
        parsed.make_undirected()


def _hold_to_counts(parsed: Parsed, n: int | None, m: int, line: int) -> None:
    check_size(n or 0, m, line)
    if parsed.link_count < m:
        check_count("edges", m, parsed.link_count, line)
    if parsed.link_count not in (m, 2 * m):  # some lists give each edge both ways
        parsed.note(f"line {line} declares {m} edges, not {parsed.link_count}")
    if n is not None:
        counts.fill_up(parsed, n, f"line {line}")


def _separate_sides(parsed: Parsed) -> None:
    """Each column of a bipartite KONECT file has a numbering of its own."""
    ids, sides = list(parsed.number), Parsed()
    for place, v in enumerate(parsed.edges):
        parsed.edges[place] = sides.number["LR"[place % 2] + ids[v]]
    parsed.number = sides.number
    parsed.note("bipartite: the two sides are named L1, L2, ... and R1, R2, ...")
