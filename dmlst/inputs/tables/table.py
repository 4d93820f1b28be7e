"""A table, whatever it came in: rows of text, and a quick way through the regular ones."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

from dmlst.inputs.parsed import Account, Malformed, Parsed
from dmlst.inputs.tables.cells import cell_text

TOP_ROWS = 40  # in which a title and a header must show
# The rows on which a table is judged. More see rarer things, and slow every large file down.
SAMPLE_ROWS, SAMPLE_CELLS = 2000, 100_000
Test = Callable[[str], object]


class Row(NamedTuple):
    line: int
    fields: list[str]

    def cell(self, place: int) -> str:
        return self.fields[place] if place < len(self.fields) else ""

    def check_width(self, width: int) -> None:
        if any(self.fields[width:]):
            cause = f"{len(self.fields)} fields where {width} are expected"
            raise Malformed(f"{cause}; quote names and numbers that hold the separator", self.line)


class Shortcut:
    """A reader's offer to a table: regular rows may go straight into the graph.

    They have `width` fields, and in the two `columns` names that are not special. They come after
    `line`. A `marker` is a column and what it holds: a text, or None for any number but 0.
    """

    def __init__(
        self, parsed: Parsed, width: int, columns: tuple[int, int], is_special: Test, line: int
    ) -> None:
        self.parsed, self.width, self.columns = parsed, width, columns
        self.is_special, self.first_line = is_special, line
        self.marker: tuple[int, str | None] | None = None
        self.links, self.taken = parsed.links(), 0  # where the ends go, and from how many rows
        self.number_of: Callable[[str], int] = parsed.number.__getitem__


class Table(Account):
    has_header = False  # whether the first row is known to name the columns, as in Parquet
    has_cells = True  # False if only blanks separate the fields, so that a row may be a sentence
    may_be_cut = False  # whether the last row lacks its line end
    is_undirected = False  # whether the file around the table says that its rows are edges
    needs_evidence = False  # whether that file may well hold it for another purpose

    def make_undirected(self) -> None:
        self.is_undirected = True

    def rows(self, shortcut: Shortcut | None = None) -> Iterator[Row]:
        """The rows that hold anything and did not take the shortcut, as the last never does."""
        raise NotImplementedError

    def comment_header(self) -> list[str]:
        """The words of a comment that names the columns."""
        return []

    @property
    def sample(self) -> list[Row]:
        return self._sample[0]

    @property
    def is_all_in_sample(self) -> bool:
        return self._sample[1]

    @cached_property
    def _sample(self) -> tuple[list[Row], bool]:
        sample: list[Row] = []
        cells = 0
        for row in self.rows():
            if len(sample) >= SAMPLE_ROWS or (cells > SAMPLE_CELLS and len(sample) >= TOP_ROWS):
                return sample, False
            sample.append(row)
            cells += len(row.fields)
        return sample, True


class ListedTable(Table):
    """Rows that are at hand, each with its line."""

    def __init__(self, rows: Iterable[tuple[int, Sequence[object]]], has_header: bool) -> None:
        texts = (Row(line, list(map(cell_text, values))) for line, values in rows)
        self._rows = [row for row in texts if any(row.fields)]
        self.has_header = has_header

    @classmethod
    def under(cls, header: Sequence[object], rows: Iterable[Sequence[object]]) -> Table:
        return cls(enumerate([header, *rows]), has_header=True)

    def rows(self, shortcut: Shortcut | None = None) -> Iterator[Row]:
        return iter(self._rows)
