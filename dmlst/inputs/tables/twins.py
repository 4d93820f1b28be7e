"""Names that look alike but differ in their bytes."""

import re
from unicodedata import normalize

from dmlst.errors import counted
from dmlst.inputs.parsed import Parsed, shown
from dmlst.inputs.tables import cells

MOST_PAIRS_TO_NAME = 5
GAPS = [*sorted(word for word in cells.MISSING if len(word) > 1), "...", "…"]
GAPS += ["#DIV/0!", "#NAME?", "#NUM!", "#REF!", "#VALUE!"]  # what a failed formula leaves
APART = "\0"  # never in a name from a file, so that all names can be changed at once


def settle(parsed: Parsed) -> None:
    """Merges names that mean the same, and warns of those that may mean nothing."""
    joined = APART.join(parsed.number)
    if not re.search(r"[^0-9\0]", joined):
        return
    if not parsed.names and not parsed.attributes and not parsed.positions:
        if not re.search(r"[^-+.,eE0-9\0]", joined):
            _merge_whole_numbers(parsed)
        elif canonical(joined) != joined:
            _merge_spellings(parsed)
    for word in filter(parsed.number.__contains__, GAPS):
        parsed.warn(f"{shown(word)} was taken for a vertex, not for a missing value")


def _merge_whole_numbers(parsed: Parsed) -> None:
    """A column with a gap in it is saved with decimals, while the other is not."""
    whole = list(map(cells.as_whole, parsed.number))
    changed = [old for old, new in zip(parsed.number, whole, strict=True) if old != new]
    if 0 < len(changed) < len(whole) and all(map(cells.is_integer, whole)):
        parsed.note(f"read {changed[0]} as {cells.as_whole(changed[0])}, and so on")
        parsed.merge(whole)


def _merge_spellings(parsed: Parsed) -> None:
    """An accent may be part of its letter or follow it, and a space may be a no-break one."""
    first: dict[str, str] = {}
    merged = [first.setdefault(canonical(name), name) for name in parsed.number]
    if len(first) < len(merged):
        parsed.note("merged names that differ only in how accents or spaces are stored")
        parsed.merge(merged)


def canonical(name: str) -> str:
    return normalize("NFC", name).replace("\xa0", " ")


def warn_of_near_misses(parsed: Parsed, labels: list[str]) -> None:
    """Names that differ only in letter case, width, a closing full stop or a blank at an end."""
    joined = APART + APART.join(labels) + APART
    folded = normalize("NFKC", joined).casefold().replace(APART + " ", APART)
    for ending in (" ", ".0", ".", "。"):
        folded = folded.replace(ending + APART, APART)
    keys = folded.split(APART)[1:-1] if folded != joined else []
    if len(keys) != len(labels) or len(set(keys)) == len(keys):
        return
    first: dict[str, str] = {}
    pairs = [
        f"{shown(first[key])} and {shown(name)}"
        for key, name in zip(keys, labels, strict=True)
        if first.setdefault(key, name) != name
    ]
    more = len(pairs) - MOST_PAIRS_TO_NAME
    rest = pairs[1:MOST_PAIRS_TO_NAME] + [counted(more, "more pair")] * (more > 0)
    parsed.warn(f"{pairs[0]} are different vertices" + f", as are {', '.join(rest)}" * bool(rest))
