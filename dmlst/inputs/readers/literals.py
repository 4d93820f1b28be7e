"""Data as Python prints it: lists of tuples, dictionaries of lists, NetworkX's views, arrays."""

import re
from typing import Any

from dmlst.inputs.parsed import Malformed, check_depth, shown
from dmlst.inputs.readers import documents
from dmlst.inputs.readers.registry import Found
from dmlst.inputs.tables import arcs
from dmlst.inputs.tables.cells import cell_text
from dmlst.inputs.tables.table import Table

TOKEN = re.compile(
    r"""(?P<gap>\s++|(?m:^)\#.*+|<class\ '\w+'>|,\s*dtype=[^)]*+|[\w.]++\s*=)
      | (?P<string>"(?:[^"\\\n]|\\.)*+"|'(?:[^'\\\n]|\\.)*+')
      | (?P<call>[A-Za-z_][\w.]*+\()
      | (?P<mark>[\[\](){},;:])
      | (?P<word>[^\s\[\](){},;:"'][^\s\[\](){},;:]*+)
    """,
    re.VERBOSE,
)
CLOSERS = {"[": "]", "(": ")", "{": "}"}
CONSTANTS = {"None": None, "null": None, "True": True, "true": True, "False": False, "false": False}
UNDIRECTED_VIEW = r"\s*(?:\w+\s*=\s*)?(?:Multi)?Edge(?:Data)?View\("
_TUPLE_PAIR = r"\([^()]*\)[,;] ?\([^()]*\)[ \t]*(?:\n|\Z)"


class _Bare(str):
    """A word without quotes, which may be part of a longer name."""


class _Group:
    """What has been read since a bracket opened."""

    def __init__(self, opener: str) -> None:
        self.opener = opener
        self.parts: list[list[Any]] = [[]]  # between commas
        self.keys: dict[int, str] = {}

    def value(self) -> Any:
        if self.keys:
            pairs = enumerate(self.parts)
            return {self.keys[i]: _items([part])[0] for i, part in pairs if i in self.keys and part}
        is_spaced = len(self.parts) == 1  # as NumPy prints
        items = self.parts[0] if is_spaced else _items(self.parts)
        if self.opener == "{" and not items:
            return {}
        is_call = len(self.opener) > 1
        return items[0] if is_call and len(items) == 1 else items


def _items(parts: list[list[Any]]) -> list[Any]:
    joined = ([" ".join(p)] if p and all(type(x) is _Bare for x in p) else p for p in parts)
    return [item for part in joined for item in part]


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
    groups, place = [_Group("")], 0

    def fault(cause: str) -> Malformed:
        return Malformed(cause, text.count("\n", 0, min(place, len(text) - 1)) + 1)

    while place < len(text):
        token, group = TOKEN.match(text, place), groups[-1]
        if token is None:
            raise fault("a quote is never closed; is the file cut short?")
        word = token[0]
        if token.lastgroup == "call" or word in CLOSERS:
            groups.append(_Group(word))
            check_depth(len(groups), None)
        elif word in CLOSERS.values():
            if CLOSERS.get(group.opener[-1:]) != word:
                raise fault(f"unexpected {shown(word)}")
            groups.pop()
            groups[-1].parts[-1].append(group.value())
        elif word in (",", ";"):
            group.parts.append([])
        elif word == ":" and group.opener == "{" and group.parts[-1]:
            group.keys[len(group.parts) - 1] = cell_text(_items([group.parts[-1]])[0])
            group.parts[-1] = []
        elif word in ("...", "…", ":"):
            hint = "" if word == ":" else "; was the printing cut short?"
            raise fault(f"unexpected {shown(word)}{hint}")
        elif token.lastgroup == "string":
            group.parts[-1].append(_unquoted(word))
        elif token.lastgroup == "word" and (group.opener or word != "."):
            group.parts[-1].append(CONSTANTS.get(word, _Bare(word.removesuffix("."))))
        place = token.end()
    if len(groups) > 1:
        raise fault("a bracket is never closed; is the file cut short?")
    items = [item for part in groups[0].parts for item in part]
    if not items or not all(isinstance(item, list | dict) for item in items):
        raise fault("expected a list of pairs, or a dictionary of lists")
    return items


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
