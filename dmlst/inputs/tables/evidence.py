"""What the values in a table's columns show."""

from functools import cached_property

from dmlst.graphs import flooding
from dmlst.graphs.digraph import Digraph
from dmlst.inputs.parsed import shown
from dmlst.inputs.tables import cells
from dmlst.inputs.tables.table import Row

VALUES_TO_TELL_A_KIND = 100


class Column:
    """One column of a sample. Missing values are "", and 2.0 is 2."""

    def __init__(self, place: int, name: str | None, body: list[Row]) -> None:
        self.place, self.name = place, name
        texts = (row.cell(place) for row in body)
        self.cells = ["" if text in cells.MISSING else cells.as_whole(text) for text in texts]
        self.values = set(self.cells) - {""}
        self.is_distinct = len(self.values) == len(self.cells) > 1

    def __str__(self) -> str:
        return shown(self.name) if self.name else str(self.place + 1)

    @cached_property
    def kind(self) -> str:
        """One of "blank", "whole", "date", "fraction" and "word"."""
        some = list(dict.fromkeys(filter(None, self.cells)))[:VALUES_TO_TELL_A_KIND]
        if some in ([], [cells.ATTRIBUTES], [";"]):  # the last two only close each row
            return "blank"
        tests = {"whole": cells.is_integer, "date": cells.is_date, "fraction": cells.is_amount}
        return next((kind for kind, test in tests.items() if all(map(test, some))), "word")

    @property
    def is_serial(self) -> bool:
        """Whether the column counts the rows, from 0 or 1."""
        if not self.is_distinct or self.cells[0] not in ("0", "1"):
            return False
        return all(cell == str(i) for i, cell in enumerate(self.cells, int(self.cells[0])))


def columns_of(body: list[Row], names: list[str] | None, width: int) -> list[Column]:
    return [Column(place, names[place] if names else None, body) for place in range(width)]


class Pair:
    """Two columns, seen as the tails and the heads of arcs."""

    def __init__(self, tail: Column, head: Column) -> None:
        self.tail, self.head = tail, head
        shared = len(tail.values & head.values)
        self.overlap = shared / max(1, len(tail.values) + len(head.values) - shared)  # of values
        rows = [(u, v) for u, v in zip(tail.cells, head.cells, strict=True) if u and v]
        self.has_loops = any(u == v for u, v in rows)
        self.arcs = {(u, v) for u, v in rows if u != v}
        self.variety = len(self.arcs) / max(1, len(rows))  # the share of rows that are new arcs
        self.score = self.overlap * self.variety  # near 1 for most graphs, and low for most else

    def __str__(self) -> str:
        return f"{self.tail} and {self.head}"

    @property
    def is_wordy(self) -> bool:
        return self.tail.kind == self.head.kind == "word"

    @cached_property
    def pieces(self) -> int:
        """How many parts the arcs fall into, whatever their direction."""
        number = {v: place for place, v in enumerate({v for arc in self.arcs for v in arc})}
        graph = Digraph.from_arcs(len(number), ((number[u], number[v]) for u, v in self.arcs))
        return len(set(flooding.islands(graph.out_start, graph.out_heads)))

    @property
    def is_flawless(self) -> bool:
        return self.variety == 1 and self.pieces == 1

    @property
    def is_tree(self) -> bool:
        return self.is_flawless and len(self.arcs) < len({v for arc in self.arcs for v in arc})

    def mirrors(self, other: "Pair") -> bool:
        """Whether both are the same graph under two namings, such as ids and names."""
        ours, theirs = self.tail.cells + self.head.cells, other.tail.cells + other.head.cells
        return len(set(ours)) == len(set(theirs)) == len(set(zip(ours, theirs, strict=True)))
