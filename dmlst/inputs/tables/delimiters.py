"""Which character separates the fields of a text table."""

import re
from itertools import islice

from dmlst.inputs.parsed import Malformed, is_number
from dmlst.inputs.tables.names import named_ends
from dmlst.inputs.tables.table import TOP_ROWS, Row
from dmlst.inputs.tables.text_table import TextTable
from dmlst.inputs.text.lines import lines_of

DELIMITERS = "\t;,|"


def find_delimiter(text: str, extension: str = "") -> str | None:
    """The character between the fields, or None for runs of blanks."""
    if text[:4].lower() == "sep=" and text[5:6] == "\n" and text[4] in DELIMITERS:
        return text[4]
    lines = (content for content in lines_of(text) if content.strip() and content[0] not in "#%")
    top = list(islice(lines, TOP_ROWS)) or list(islice(lines_of(text), TOP_ROWS))
    unquoted = [re.sub(r'(?<!\S)"[^"]*"(?!\S)', "", content) for content in top]
    present = [d for d in DELIMITERS if any(d in content for content in unquoted)]
    if not present or _has_spaced_header(text, top[0]):
        return None
    if extension == "csv" and "," in present:
        present.sort(key=lambda d: d == "|")
    tables = {d: _top_or_nothing(text, d) for d in present}
    for delimiter, table in tables.items():
        if any(len(row.fields) > 1 and named_ends(row.fields) for row in table):
            return delimiter
    shares = {d: sum(len(r.fields) > 1 for r in t) / max(1, len(t)) for d, t in tables.items()}
    best = max(present, key=shares.__getitem__)
    if extension in ("csv", "tsv") and (shares[best] > 0 or not tables[best]):
        return best
    if shares[best] < 0.5 and tables[best]:
        return None
    return None if all(_is_spaced(content, best) for content in top) else best


def _has_spaced_header(text: str, first: str) -> bool:
    if any(d in first for d in DELIMITERS) or not named_ends(first.split()):
        return False
    return len({len(row.fields) for row in _top_or_nothing(text, None)}) == 1


def _top_or_nothing(text: str, delimiter: str | None) -> list[Row]:
    try:
        return list(islice(TextTable(text, delimiter).rows(), TOP_ROWS))
    except Malformed:
        return []


def _is_spaced(content: str, delimiter: str) -> bool:
    """Whether blanks separate the fields although the line holds the delimiter.

    >>> [_is_spaced(line, ",") for line in ["(0,0) (0,1)", "a b 0,5", "a, b", "New York,Rome"]]
    [True, True, False, False]
    """
    words = content.split()
    if delimiter == "\t":
        return " " in content.strip() and all(map(is_number, words))
    if re.match(r"\([^()]*\) +\(", content):  # NetworkX's tuples
        return True
    if content.startswith('"'):
        return re.match(r'"[^"]*" +[^ ,;|]', content) is not None
    if len(words) < 2 or words[0].endswith(delimiter) or words[1].startswith(delimiter):
        return False
    if words[1].startswith('"') and delimiter not in words[0]:
        return True
    has_plain_extras = len(words) == 2 or words[2][0] in "{#" or all(map(is_number, words[2:]))
    return has_plain_extras and words[0].count(delimiter) == words[1].count(delimiter)
