"""Data as Python prints it: lists of tuples, dictionaries of lists, NetworkX's views, arrays."""

import re
from typing import Any

from dmlst.inputs.parsed import Malformed, check_depth, shown
from dmlst.inputs.readers import documents
from dmlst.inputs.readers.registry import Found
from dmlst.inputs.tables import arcs
from dmlst.inputs.tables.cells import cell_text
from dmlst.inputs.tables.table import Table
from dmlst.inputs.text.cursor import Cursor

GAP = r"(?:\s|(?m:^)#.*+|<class '\w+'>|,\s*dtype=[^)]*+|[\w.]++\s*=)*+"
OPENER = r"[\[({]|[A-Za-z_][\w.]*+\("
_STRING = r""""(?:[^"\\\n]|\\.)*+"|'(?:[^'\\\n]|\\.)*+'"""
_LETTER = r"[^\s\[\](){},;:]"
_WORD = rf"""(?!["']|(?:\.\.\.|…)(?!{_LETTER})){_LETTER}++"""  # dots mean that items are left out
TOKEN = f"(?P<opener>{OPENER})|(?P<string>{_STRING})|(?P<word>{_WORD})|[,;]"
CLOSERS = {"[": "]", "(": "[)]", "{": "}"}
CONSTANTS = {"None": None, "null": None, "True": True, "true": True, "False": False, "false": False}
EXPECTED = "a list of pairs, or a dictionary of lists"
UNDIRECTED_VIEW = r"\s*(?:\w+\s*=\s*)?(?:Multi)?Edge(?:Data)?View\("
_TUPLE_PAIR = r"\([^()]*\)[,;] ?\([^()]*\)[ \t]*(?:\n|\Z)"


class _Bare(str):
    """A word without quotes, which may be part of a longer name."""


def parse(text: str) -> Found:
    items = load(text)
    if re.fullmatch(f"(?:{_TUPLE_PAIR}\\s*){{2,}}", text):  # the tuples are vertices
        items = [items[start : start + 2] for start in range(0, len(items), 2)]
    is_one = len(items) == 1 and not _is_pair(items[0])
    found = documents.interpret(items[0] if is_one else items)
    if isinstance(found, Table) and re.match(UNDIRECTED_VIEW, text):
        found = arcs.read_table(found, (1, 2))
        found.make_undirected()
    return found


def _is_pair(item: Any) -> bool:
    return isinstance(item, list) and bool(item) and all(isinstance(end, str) for end in item)


def load(text: str) -> list[Any]:
    """The outermost values. Tuples and sets become lists, and numbers stay text."""
    cursor, items = Cursor(text, GAP), list[Any]()
    while not (items and cursor.accept(r"\Z")):
        if not cursor.accept(r"[,;]|\.(?!\.)"):
            items.append(_group(cursor, cursor.expect(OPENER, EXPECTED)[0], 1))
    if not all(isinstance(item, list | dict) for item in items):
        raise Malformed(f"expected {EXPECTED}", cursor.line)
    return items


def _group(cursor: Cursor, opener: str, depth: int) -> Any:
    """The value of all up to the closing bracket."""
    check_depth(depth, None)
    parts: list[list[Any]] = [[]]  # between commas
    keys: dict[int, str] = {}
    while token := cursor.accept(TOKEN + "|:" if opener == "{" and parts[-1] else TOKEN):
        word = token[0]
        if token.lastgroup == "word":
            parts[-1].append(CONSTANTS.get(word, _Bare(word.removesuffix("."))))
        elif token.lastgroup == "string":
            parts[-1].append(_unquoted(word))
        elif token.lastgroup == "opener":
            parts[-1].append(_group(cursor, word, depth + 1))
        elif word == ":":
            keys[len(parts) - 1], parts[-1] = cell_text(_joined(parts[-1])[0]), []
        else:
            parts.append([])
    cursor.expect(CLOSERS[opener[-1]], "a value or the closing bracket")
    if keys or (opener == "{" and not any(parts)):
        return {key: _joined(parts[place])[0] for place, key in keys.items() if parts[place]}
    is_spaced, is_call = len(parts) == 1, len(opener) > 1  # NumPy prints no commas
    items = parts[0] if is_spaced else [item for part in parts for item in _joined(part)]
    return items[0] if is_call and len(items) == 1 else items


def _joined(part: list[Any]) -> list[Any]:
    return [" ".join(part)] if part and all(type(item) is _Bare for item in part) else part


def _unquoted(string: str) -> str:
    if "\\" not in string:
        return string[1:-1]
    import ast
    import warnings

    with warnings.catch_warnings(action="ignore"):
        try:
            return str(ast.literal_eval(string))
        except (ValueError, SyntaxError):
            raise Malformed(f"{shown(string)} has a bad escape") from None
