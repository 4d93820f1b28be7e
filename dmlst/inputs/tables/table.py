"""A table, whatever it came in: rows of text, and a quick way through the regular ones."""

from array import array
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

from dmlst.inputs.parsed import Account, Parsed
from dmlst.inputs.tables.cells import cell_text

TOP_ROWS = 40  # in which a title and a header must show
# The rows on which a table is judged. More see rarer things, and slow every large file down.
SAMPLE_ROWS, SAMPLE_CELLS = 2000, 100_000


class Row(NamedTuple):
    line: int
    fields: list[str]


class Shortcut:
    """A reader's offer to a table: regular rows may go straight into the graph.

    Attributes
    ----------
    width, columns
        How many fields a regular row has, and which two are the tail and the head.
    is_special
        Tells the names that make a row irregular.
    first_line
        Rows above it are never taken.
    marker
        A column and what a regular row has in it: a text, or None for any number but zero.
    links, number_of
        Where the ends go, and what gives a name its vertex.
    taken
        How many rows went this way.
    """

    def __init__(
        self,
        parsed: Parsed,
        width: int,
        columns: tuple[int, int],
        is_special: Callable[[str], object],
        first_line: int,
    ) -> None:
        self.parsed, self.width, self.columns = parsed, width, columns
        self.is_special, self.first_line = is_special, first_line
        self.marker: tuple[int, str | None] | None = None
        self.links: array[int] = parsed.arcs
        self.number_of: Callable[[str], int] = parsed.number.__getitem__
        self.taken = 0


class Table(Account):
    """
    Attributes
    ----------
    has_header
        Whether the first row is known to name the columns, as in Parquet or JSON records.
    has_cells
        False if only blanks separate the fields, so that a row of words may be a sentence.
    may_be_cut
        Whether the last row lacks its line end.
    is_undirected, is_only_sites
        Whether the file around the table says that its rows are edges, or that they are sites.
    """

    has_header = may_be_cut = is_undirected = is_only_sites = False
    has_cells = True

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

    def rows(self, shortcut: Shortcut | None = None) -> Iterator[Row]:
        return iter(self._rows)
