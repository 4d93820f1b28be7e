"""Tables in plain text: arc lists, CSV and TSV, with the counts and comments that they may have."""

import re

from dmlst.inputs.parsed import Malformed, Parsed, check_size, is_whole
from dmlst.inputs.readers import typed_syntax
from dmlst.inputs.readers.registry import Found, parse_as
from dmlst.inputs.tables import arcs, counts, matrix, matrix_shape, remarks, twins
from dmlst.inputs.tables.arc_rows import BodyReader
from dmlst.inputs.tables.delimiters import find_delimiter
from dmlst.inputs.tables.text_table import TextTable


class ArcList(TextTable):
    """A text table on its way to being a graph."""

    def __init__(self, text: str, delimiter: str | None, is_unmarked: bool = False) -> None:
        super().__init__(text, delimiter)
        self.is_unmarked = is_unmarked  # so it may also be a matrix, or begin with 'n m'

    def read(self, wanted: arcs.Wanted) -> Parsed:
        if self.is_unmarked and not wanted and (shape := matrix_shape.find_shape(self)):
            return matrix.read(self, shape)
        parsed, may_swap = self._read_arcs(wanted)
        twins.settle(parsed)
        return self.finish(parsed, may_swap)

    def _read_arcs(self, wanted: arcs.Wanted) -> tuple[Parsed, bool]:
        """The graph, and whether it is that of the first two columns for want of a header."""
        top = self.sample
        may_be_counted = self.is_unmarked and not remarks.describe_the_rows(self)
        if may_be_counted and not wanted and counts.match_the_lines(top, self.text):
            parsed = self.read_first_two_columns(1)  # spares numbering the vertices twice
            if counts.take_if_they_fit(parsed, top[0]):
                return parsed, True
        is_counted = self.is_unmarked and counts.is_narrower_than_the_rest(top)
        parsed, layout, pair = arcs.read_arcs(self, top[is_counted:], wanted)
        is_plain = layout.header is None and not wanted
        if is_counted:
            counts.apply(parsed, top[0])
        elif may_be_counted and is_plain:
            counts.take_from_first_arc(parsed, layout.body)
        return parsed, is_plain and (pair.tail.place, pair.head.place) == (0, 1)

    def read_first_two_columns(self, skipped_rows: int) -> Parsed:
        body = self.sample[skipped_rows:]
        if not body and not skipped_rows:
            raise Malformed("the file holds no arc")
        return BodyReader(self, body, None, (0, 1)).read() if body else Parsed()

    def finish(self, parsed: Parsed, may_swap: bool) -> Parsed:
        remarks.apply(self, parsed, may_swap)
        if self.delimiter is None and "#" in self.text:
            found = re.search(r"\n(#[^\s#]+)[ \t]+(\S+)(?=\n|\Z)", self.text)
            if found and any(name in parsed.number for name in found.groups()):
                line = self.text.count("\n", 0, found.end()) + 1
                parsed.warn(f"took line {line} as a comment; quote a name that starts with #")
        return parsed


def parse_csv(text: str) -> ArcList:
    return ArcList(text, find_delimiter(text, "csv") or ",")


def parse_tsv(text: str) -> ArcList:
    return ArcList(text, "\t")


def parse_plain(text: str) -> Found:
    """Every row is an arc, whatever the first one looks like."""
    if typed_syntax.find_link(text) == typed_syntax.ARROW:
        return parse_as("typed", text)
    table = ArcList(text, find_delimiter(text))
    return table.finish(table.read_first_two_columns(0), may_swap=True)


def parse_counted(text: str) -> Parsed:
    table = ArcList(text, find_delimiter(text))
    top = table.sample
    if not top or len(top[0].fields) != 2 or not all(map(is_whole, top[0].fields)):
        raise Malformed("expected the counts 'n m'", top[0].line if top else 1)
    check_size(int(top[0].fields[0]), int(top[0].fields[1]), top[0].line)
    parsed = table.read_first_two_columns(1)
    counts.apply(parsed, top[0])
    return parsed


def parse_matrix(text: str) -> Parsed:
    table = TextTable(text, find_delimiter(text))
    shape = matrix_shape.find_shape(table, is_known=True)
    if shape is None:
        raise Malformed("the file holds no matrix")
    return matrix.read(table, shape)


def parse_adjacency(text: str) -> Found:
    """Each row is a vertex and its out-neighbours."""
    if typed_syntax.find_link(text):
        return parse_as("typed", text)
    parsed = Parsed()
    for _, fields in TextTable(text, find_delimiter(text)).rows():
        tail, *heads = [parsed.number[field] for field in fields if field] or [0]
        for head in heads:
            parsed.link(tail, head)
    return parsed
