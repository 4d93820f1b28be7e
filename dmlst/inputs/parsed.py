"""What every parser builds, and the error that it raises."""

import math
from array import array
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from itertools import count

from dmlst.errors import InputError
from dmlst.inputs import ends, limits


class Malformed(InputError):
    """A fault in a file; `read_file` adds the file's name."""

    def __init__(self, cause: str, line: int | None = None) -> None:
        super().__init__(cause)
        self.line = line


class TooLarge(Malformed):
    """A file past one of the limits. No other reading of it is worth trying."""


class Parsed:
    """A graph as its file gives it, with loops and repeats.

    Attributes
    ----------
    number
        Each vertex's number by its id in the file. Looking up a new id adds the vertex.
        It stays empty in a format whose vertices are 1 to n.
    arcs, edges
        The ends of the directed and the undirected links, two numbers a link.
    directed
        The direction that the file states for its links, or None if it states none.
    names, positions
        The display names and coordinates of those vertices that have them.
    attributes
        For each attribute's name, its text at those vertices that have it.
    format
        Set if reading showed the format to be another than the file seemed to have.
    notes, warnings
        What was decided on the way, and which of that the user may well not have meant.
    """

    def __init__(self, directed: bool | None = None) -> None:
        self.number: dict[str, int] = defaultdict(count().__next__)
        self.arcs, self.edges = array("i"), array("i")
        self.directed = directed
        self.names: dict[int, str] = {}
        self.positions: dict[int, tuple[float, float]] = {}
        self.is_geographic = False
        self.format: str | None = None
        self.attributes: dict[str, dict[int, str]] = defaultdict(dict)
        self.notes: list[str] = []
        self.warnings: list[str] = []
        self._numbered_count = 0

    @property
    def vertex_count(self) -> int:
        return self._numbered_count or len(self.number)

    def ids(self) -> list[str]:
        return list(self.number or map(str, range(1, self._numbered_count + 1)))

    def warn(self, doubt: str) -> None:
        self.warnings.append(doubt)
        self.notes.append(f"warning: {doubt}")

    def describe(self, vertex: int, values: Mapping[str, str]) -> None:
        for name, text in values.items():
            if text:
                self.attributes[name][vertex] = text

    def link(self, tail: int, head: int, directed: bool | None = None) -> None:
        """Adds an arc or an edge: by default, the kind that the file states."""
        directed = self.directed if directed is None else directed
        links = self.edges if directed is False else self.arcs
        links.append(tail)
        links.append(head)

    def make_undirected(self) -> None:
        self.directed = False
        self.edges += self.arcs
        del self.arcs[:]

    def declare(self, vertex_id: str, line: int | None) -> int:
        if vertex_id in self.number:
            raise Malformed(f"the vertex {shown(vertex_id)} is declared twice", line)
        return self.number[vertex_id]

    def declared(self, vertex_id: str, line: int | None) -> int:
        if vertex_id not in self.number:
            raise Malformed(f"an edge names the undeclared vertex {shown(vertex_id)}", line)
        return self.number[vertex_id]

    def declare_numbered(self, word: str, line: int) -> None:
        """Adds the vertices 1 to n, for a format that numbers them."""
        n = whole_number(word, "the number of vertices", line)
        check_size(vertices=n, line=line)
        self._numbered_count = n

    def numbered(self, word: str, line: int) -> int:
        """The vertex that a number from 1 to n stands for."""
        vertex = whole_number(word, "a vertex number", line) - 1
        if not 0 <= vertex < self._numbered_count:
            raise Malformed(f"vertex {word} is not from 1 to {self._numbered_count}", line)
        return vertex

    def place(self, vertex: int, x: object, y: object, y_is_down: bool = False) -> None:
        """Keeps a position if it is one: bad coordinates only cost the picture its layout."""
        across, up = as_number(str(x)), as_number(str(y))
        if across is not None and up is not None and math.isfinite(across + up):
            self.positions[vertex] = (across, -up if y_is_down else up)

    def add_vertices(self, ids: Iterable[str]) -> None:
        for vertex_id in ids:
            self.number[vertex_id]

    def drop_first_arcs(self, how_many: int) -> None:
        """Forgets rows that turn out to be no arcs, and the vertices that only they name."""
        del self.arcs[: 2 * how_many]
        ids = list(self.number)
        self.number.clear()
        kept = ends.renumber(self.arcs, len(ids))
        self.number = defaultdict(
            count(len(kept)).__next__, zip(map(ids.__getitem__, kept), count())
        )

    def merge(self, new_ids: Iterable[str]) -> None:
        """Gives each vertex in turn its new id. Those that get the same become one."""
        self.number = defaultdict(count().__next__)
        new_numbers = array("i", map(self.number.__getitem__, new_ids))
        ends.translate(self.arcs, new_numbers)
        ends.translate(self.edges, new_numbers)

    @property
    def link_count(self) -> int:
        return (len(self.arcs) + len(self.edges)) // 2


def check_size(vertices: int = 0, arcs: int = 0, line: int | None = None) -> None:
    if vertices > limits.MOST_VERTICES:
        raise TooLarge(
            f"{vertices:,} vertices are over the limit of {limits.MOST_VERTICES:,}", line
        )
    if arcs > limits.MOST_ARCS:
        raise TooLarge(f"{arcs:,} arcs are over the limit of {limits.MOST_ARCS:,}", line)


def check_depth(depth: int, line: int | None) -> None:
    if depth > limits.DEEPEST_NESTING:
        raise Malformed(f"nesting is over the limit of {limits.DEEPEST_NESTING} levels", line)


def check_count(what: str, declared: int, found: int, line: int | None) -> None:
    if declared != found:
        hint = "; is the file cut short?" if found < declared else ""
        raise Malformed(f"{declared} {what} are declared, but the file has {found}{hint}", line)


def link_total(word: str, line: int) -> int:
    """The number of links that a header declares."""
    total = whole_number(word, "the number of edges", line)
    check_size(arcs=total, line=line)
    return total


def is_whole(word: str) -> bool:
    return word.isdigit() and word.isascii() and len(word) < 100


def whole_number(word: str, what: str, line: int | None) -> int:
    if not is_whole(word):
        raise Malformed(f"expected {what}, not {shown(word)}", line)
    return int(word)


def as_number(word: str) -> float | None:
    """The value of a number with a decimal point or comma, or None for other text."""
    try:
        return None if "_" in word else float(word.replace(",", "."))
    except ValueError:
        return None


def is_number(word: str) -> bool:
    return as_number(word) is not None


def shown(text: str) -> str:
    """A piece of the file, safe and short enough for a one-line message."""
    return repr(text if len(text) <= 40 else text[:37] + "...")


def listed(names: Sequence[str], most: int = 6) -> str:
    """
    >>> listed(["a", "b", "c"], most=2)
    "'a', 'b', ..."
    """
    return ", ".join([*map(shown, names[:most]), *["..."] * (len(names) > most)])


def counted(amount: int, one: str, many: str = "") -> str:
    """
    >>> counted(1, "arc"), counted(2, "arc"), counted(0, "vertex", "vertices")
    ('1 arc', '2 arcs', '0 vertices')
    """
    return f"{amount} {one if amount == 1 else many or one + 's'}"
