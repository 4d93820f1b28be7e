"""Text as a table: comments, quotes and fields."""

import re
from collections.abc import Iterator
from itertools import islice, takewhile

from dmlst.inputs import limits
from dmlst.inputs.parsed import Malformed, shown
from dmlst.inputs.tables import bulk
from dmlst.inputs.tables.cells import Nested
from dmlst.inputs.tables.table import Row, Shortcut, Table
from dmlst.inputs.text.lines import Place, Skip, lines_of, numbered_lines

BLANKS = " \t\xa0"
MOST_TOP_COMMENTS = 200
_WORD = r"""[ \t]*(?:"((?:[^"\\]|\\.|"")*+)"(?![^ \t])|(\([^()]*+\)(?![^ \t])|[^ \t]+))"""


class TextTable(Table):
    """Lines of fields. With no delimiter, runs of blanks separate them."""

    def __init__(self, text: str, delimiter: str | None) -> None:
        self.text, self.delimiter = text, delimiter
        self.has_cells = delimiter is not None
        self.may_be_cut = not text.endswith("\n")

    def rows(self, shortcut: Shortcut | None = None) -> Iterator[Row]:
        skip = bulk.skipper(self.text, self.delimiter, shortcut) if shortcut else None
        if self.delimiter is None:
            return _spaced_rows(self.text, skip)
        return _delimited_rows(self.text, self.delimiter, skip)

    def top_comments(self) -> list[tuple[int, str]]:
        top = islice(lines_of(self.text), MOST_TOP_COMMENTS)
        comments = enumerate(takewhile(lambda content: content[:1] in "#%", top), 1)
        return [(line, content) for line, content in comments if content]

    def comment_header(self) -> list[str]:
        last = "".join(content for _, content in self.top_comments()[-1:]).lstrip("#% \t")
        if self.delimiter and self.delimiter in last:
            return [name.strip() for name in last.split(self.delimiter)]
        return last.replace(",", " ").split()


def _spaced_rows(text: str, skip: Skip | None) -> Iterator[Row]:
    for line, content in numbered_lines(text, skip):
        content = content.strip(BLANKS)
        if not content or content[0] in "#%" or content.startswith("// "):
            continue
        is_plain = content.isascii() and not any(mark in content for mark in '"#({')
        if words := content.split() if is_plain else _quoted_words(content, line):
            yield Row(line, words)


def _quoted_words(content: str, line: int) -> list[str]:
    words: list[str] = []
    for quoted, bare in re.findall(_WORD, content):
        if len(words) >= 2 and bare.startswith("#"):
            break
        if len(words) >= 2 and bare.startswith("{"):
            return [*words, Nested(content[content.index(bare) :])]
        if bare.startswith('"') and len(words) < 2:
            raise Malformed(f"the quote in {shown(bare)} is not closed before a space", line)
        words.append(bare or quoted.replace('\\"', '"').replace('""', '"'))
    return words


def _delimited_rows(text: str, delimiter: str, skip: Skip | None) -> Iterator[Row]:
    import csv

    row_start = 0  # the line on which the row that is being read began, or 0 between rows

    def skip_between_rows(text: str, start: int, line: int) -> Place:
        return skip(text, start, line) if skip and not row_start else (start, line)

    def uncommented() -> Iterator[str]:
        nonlocal row_start
        at_top = True
        for line, content in numbered_lines(text, skip_between_rows):
            if row_start or not _is_comment(content, delimiter, at_top):
                row_start, at_top = row_start or line, at_top and not content
                yield content + "\n"
        if row_start:
            raise Malformed("a quote is never closed; is the file cut short?", row_start)

    csv.field_size_limit(max(csv.field_size_limit(), limits.LONGEST_LINE))
    try:
        for cells in csv.reader(uncommented(), delimiter=delimiter, skipinitialspace=True):
            line, row_start = row_start, 0
            if any(fields := [cell.strip(BLANKS) for cell in cells]):
                yield Row(line, fields)
    except csv.Error as error:
        raise Malformed(str(error), row_start) from None


def _is_comment(content: str, delimiter: str, at_top: bool) -> bool:
    """In a table "#1,#2" is an arc; a comment has a space after its mark, or is one cell."""
    if not content.startswith(("#", "%")):
        return at_top and content.lower().startswith("sep=") and len(content) == 5
    is_one_cell = delimiter not in content.rstrip(delimiter)
    return is_one_cell or content.lstrip("#%").startswith(" ")
