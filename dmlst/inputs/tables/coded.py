"""Tables that a library holds column by column, as Parquet files and DataFrames are."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from dmlst.inputs import ends
from dmlst.inputs.parsed import check_size
from dmlst.inputs.tables.cells import cell_text
from dmlst.inputs.tables.table import Row, Shortcut, Table

ROWS_AT_ONCE = 1000
MOST_IRREGULAR_ROWS = 50  # each costs a pass over all the names; with more, no shortcut is taken
Codes = np.ndarray[Any, np.dtype[np.intc]]


class CodedTable(Table):
    """The names are line 1, and the first row is line 2, as in a spreadsheet."""

    has_header = True

    def __init__(self, names: list[str], length: int) -> None:
        check_size(arcs=length)
        self.names, self.length = names, length

    def values(self, start: int, stop: int) -> Sequence[Sequence[object]]:
        """Some of the rows, with None for a missing value."""
        raise NotImplementedError

    def encoded(self, column: int) -> tuple[Any, Sequence[object]]:
        """Each row's place among the column's distinct values, or -1 for none, and those values."""
        raise NotImplementedError

    def rows(self, shortcut: Shortcut | None = None) -> Iterator[Row]:
        yield Row(1, self.names)
        done = min(ROWS_AT_ONCE, self.length)
        yield from self._slice(0, done)
        if shortcut is not None and done < self.length and shortcut.marker is None:
            links, texts = self._coded_ends(shortcut.columns)
            is_special = np.array([not text or bool(shortcut.is_special(text)) for text in texts])
            irregular = np.flatnonzero(is_special[links[done:-1]].any(axis=1)) + done
            if len(irregular) <= MOST_IRREGULAR_ROWS:
                for stop in [*irregular.tolist(), self.length - 1]:
                    _take(links[done:stop].flatten(), texts, shortcut)
                    yield from self._slice(stop, stop + 1)
                    done = stop + 1
        yield from self._slice(done, self.length)

    def _slice(self, start: int, stop: int) -> Iterator[Row]:
        step = max(1, min(ROWS_AT_ONCE, 100 * ROWS_AT_ONCE // max(1, len(self.names))))
        for first in range(start, stop, step):
            for line, values in enumerate(self.values(first, min(first + step, stop)), first + 2):
                if any(fields := list(map(cell_text, values))):
                    yield Row(line, fields)

    def _coded_ends(self, columns: tuple[int, int]) -> tuple[Codes, list[str]]:
        """Each row's tail and head, as places in one list of texts."""
        place_of = {"": 0}
        links = np.empty((self.length, 2), np.intc)
        for side, column in enumerate(columns):
            codes, values = self.encoded(column)
            places = [place_of.setdefault(cell_text(value), len(place_of)) for value in values]
            links[:, side] = np.array([*places, 0], np.intc)[codes]
        return links, list(place_of)


def _take(links: Codes, texts: list[str], shortcut: Shortcut) -> None:
    numbers = [shortcut.number_of(texts[place]) for place in ends.renumber(links, len(texts))]
    ends.translate(links, np.array(numbers, np.intc))
    shortcut.links.frombytes(links.data.cast("B"))
    shortcut.taken += len(links) // 2
