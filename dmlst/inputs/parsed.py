"""What every parser builds, and the error that it raises."""

from array import array
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from contextvars import ContextVar
from functools import cached_property
from itertools import compress, count
from typing import Any

from dmlst.errors import InputError
from dmlst.inputs import ends, limits

WARNING = "warning: "
Values = Mapping[str, str]
# Whether each link's attributes are kept. That rules out the shortcuts, and takes much memory.
wants_link_values: ContextVar[bool] = ContextVar("wants_link_values", default=False)


class Malformed(InputError):
    """A fault in a file; `read_file` adds the file's name."""

    def __init__(self, cause: str, line: int | None = None) -> None:
        super().__init__(cause)
        self.line = line


class TooLarge(Malformed):
    """A file past one of the limits. No other reading of it is worth trying."""


class Account:
    """What a reader has to say besides the content, be that a graph or a table.

    Attributes
    ----------
    notes, warnings
        What was decided on the way, and which of that the user may well not have meant.
    delimiter
        The character between the fields, in a text that has one.
    crs, y_is_down
        What the file says of its coordinates.
    """

    delimiter: str | None = None
    crs: str | None = None
    y_is_down = False

    @cached_property
    def notes(self) -> list[str]:
        return []

    @property
    def warnings(self) -> list[str]:
        return [note.removeprefix(WARNING) for note in self.notes if note.startswith(WARNING)]

    def warn(self, doubt: str) -> None:
        self.notes.append(WARNING + doubt)


class Parsed(Account):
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
    link_fields
        The names of the links' attributes, as keys.
    names, lines, positions
        The display name, the line and the coordinates of those vertices that have them.
    attributes, units
        For each attribute's name, its text at those vertices that have it; and its unit, if a
        table has a row of them.
    is_geographic, metres
        Whether the positions are degrees of WGS 84, and the length of the file's unit, if known.
    format
        Set if reading showed the format to be another than the file seemed to have.
    """

    def __init__(self, directed: bool | None = None) -> None:
        self.number: dict[str, int] = defaultdict(count().__next__)
        self.arcs, self.edges = array("i"), array("i")
        self.directed = directed
        self.link_fields: dict[str, str] = {}
        self.keeps_link_values = wants_link_values.get()
        self._arc_values: list[Values] = []
        self._edge_values: list[Values] = []
        self.names: dict[int, str] = {}
        self.lines: dict[int, int] = {}
        self.positions: dict[int, tuple[float, float]] = {}
        self.attributes: dict[str, dict[int, str]] = defaultdict(dict)
        self.units: dict[str, str] = {}
        self.is_geographic = False
        self.metres: float | None = None
        self.format: str | None = None
        self._numbered_count = 0

    @property
    def vertex_count(self) -> int:
        return self._numbered_count or len(self.number)

    def ids(self) -> list[str]:
        return list(self.number or map(str, range(1, self._numbered_count + 1)))

    def describe(self, vertex: int, values: Values) -> None:
        for name, text in values.items():
            if text:
                self.attributes[name][vertex] = text

    def link(
        self, tail: int, head: int, directed: bool | None = None, values: Values | None = None
    ) -> None:
        """Adds an arc or an edge: by default, the kind that the file states."""
        is_edge = (self.directed if directed is None else directed) is False
        (self.edges if is_edge else self.arcs).extend((tail, head))
        if values:
            self.link_fields |= values
        if self.keeps_link_values:
            (self._edge_values if is_edge else self._arc_values).append(values or {})

    def link_columns(self) -> dict[str, dict[int, str]]:
        """Each attribute's texts by the link's place among the arcs and then the edges."""
        values = self._arc_values + self._edge_values
        return {n: {i: v[n] for i, v in enumerate(values) if v.get(n)} for n in self.link_fields}

    def keep_links(self, kept: Sequence[bool]) -> None:
        """Drops the other links. The places are those of `link_columns`."""
        parts = kept[: len(self.arcs) // 2], kept[len(self.arcs) // 2 :]
        kinds = (self.arcs, self._arc_values), (self.edges, self._edge_values)
        for (links, values), part in zip(kinds, parts, strict=True):
            links[:] = array("i", compress(links, (is_kept for is_kept in part for _ in "uv")))
            values[:] = compress(values, part)

    def keep_vertices(self, kept: Sequence[bool]) -> None:
        """Drops the other vertices, with their links."""
        links = iter(self.arcs + self.edges)
        self.keep_links([kept[u] and kept[v] for u, v in zip(links, links, strict=True)])
        new = dict(zip(compress(count(), kept), count()))
        tables: list[dict[int, Any]] = [self.names, self.lines, self.positions]
        for values in (*tables, *self.attributes.values()):
            renumbered = {new[v]: value for v, value in values.items() if kept[v]}
            values.clear()
            values.update(renumbered)
        self._keep_ids(kept)

    def make_undirected(self) -> None:
        self.directed = False
        self.edges += self.arcs
        self._edge_values += self._arc_values
        del self.arcs[:], self._arc_values[:]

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

    def place(self, vertex: int, x: str | None, y: str | None, y_is_down: bool = False) -> None:
        """Keeps the coordinates that a format has a place for, as attributes like any."""
        if x and y and is_number(x) and is_number(y) and vertex not in self.attributes["x"]:
            self.describe(vertex, {"x": x, "y": y})
            self.y_is_down = y_is_down

    def add_vertices(self, ids: Iterable[str]) -> None:
        for vertex_id in ids:
            self.number[vertex_id]

    def drop_arc(self, place: int, strangers: Collection[str]) -> None:
        """Forgets a row that turns out to be no arc, and the vertices that only it names."""
        del self.arcs[2 * place : 2 * place + 2], self._arc_values[place : place + 1]
        self._keep_ids([name not in strangers for name in self.number])

    def _keep_ids(self, kept: Sequence[bool]) -> None:
        ids = self.ids()
        first = ids[kept.index(True)]  # no link names the others, so it may stand for them
        self.merge(name if is_kept else first for name, is_kept in zip(ids, kept, strict=True))

    def merge(self, new_ids: Iterable[str]) -> None:
        """Gives each vertex in turn its new id. Those that get the same become one."""
        self.number, self._numbered_count = defaultdict(count().__next__), 0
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


def weight_in(words: Sequence[str]) -> Values:
    """The attributes of a link, from the words after its ends."""
    return {"weight": words[0]} if words else {}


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
