"""What every parser builds, and the error that it raises."""

from array import array
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from contextvars import ContextVar
from functools import cached_property
from itertools import compress, count, product
from typing import Any

from dmlst.errors import InputError
from dmlst.inputs import ends, limits

WARNING = "warning: "
BOOLEANS = {"true": True, "false": False, "1": True, "0": False}
Values = Mapping[str, str]
Group = Collection[int]  # of vertices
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
    """What a reader has to say besides the content, be that a graph or a table."""

    delimiter: str | None = None  # between the fields, in a text that has one
    crs: str | None = None  # the system of the coordinates, if the file states it
    y_is_down = False

    @cached_property
    def notes(self) -> list[str]:
        return []

    def note(self, decision: str, is_doubt: bool = False) -> None:
        """A doubt is a decision that the user may well not have meant."""
        self.notes.append(WARNING * is_doubt + decision)

    def warn(self, doubt: str) -> None:
        self.note(doubt, is_doubt=True)


class Parsed(Account):
    """A graph as its file gives it, with loops and repeats."""

    def __init__(self, directed: bool | None = None) -> None:
        self.directed = directed  # None if the file does not say
        self.format: str | None = None  # if reading showed it to be another than it seemed
        # Looking up a new id adds the vertex. This stays empty if the vertices are 1 to n.
        self.number: dict[str, int] = defaultdict(count().__next__)
        self._numbered_count = 0
        self.arcs, self.edges = array("i"), array("i")  # two numbers a link
        self.link_fields: dict[str, str] = {}  # the keys name the links' attributes
        self.keeps_link_values = wants_link_values.get()
        self._arc_values, self._edge_values = list[Values](), list[Values]()
        self.names: dict[int, str] = {}  # to show in place of the ids
        self.lines: dict[int, int] = {}  # of the sites in a table
        self.attributes: dict[str, dict[int, str]] = defaultdict(dict)  # by name, then by vertex
        self.units: dict[str, str] = {}  # of the attributes, from a table's row of them
        self.positions: dict[int, tuple[float, float]] = {}
        self.is_geographic = False  # whether those are degrees of WGS 84
        self.metres: float | None = None  # in a unit of the file's x and y, if known

    @property
    def vertex_count(self) -> int:
        return self._numbered_count or len(self.number)

    def ids(self) -> list[str]:
        return list(self.number or map(str, range(1, self._numbered_count + 1)))

    def describe(self, vertex: int, values: Values) -> None:
        for name, text in values.items():
            if text:
                self.attributes[name][vertex] = text

    def links(self, directed: bool | None = None) -> ends.Integers:
        """The arcs or the edges: by default, the kind that the file states."""
        directed = self.directed if directed is None else directed
        return self.edges if directed is False else self.arcs

    def link(
        self, tail: int, head: int, directed: bool | None = None, values: Values | None = None
    ) -> None:
        links = self.links(directed)
        links.extend((tail, head))
        if values:
            self.link_fields |= values
        if self.keeps_link_values:
            (self._edge_values if links is self.edges else self._arc_values).append(values or {})

    def link_all(
        self, tails: Group, heads: Group, line: int, directed: bool | None, values: Values | None
    ) -> None:
        check_size(arcs=self.link_count + len(tails) * len(heads), line=line)
        for tail, head in product(tails, heads):
            self.link(tail, head, directed, values)

    def link_numbered(self, words: Sequence[str], line: int, directed: bool | None = None) -> None:
        """Adds a link from two vertices' numbers and perhaps a weight."""
        if len(words) < 2:
            raise Malformed(f"expected two vertices, not {shown(' '.join(words))}", line)
        tail, head = self.numbered(words[0], line), self.numbered(words[1], line)
        self.link(tail, head, directed, {"weight": words[2]} if words[2:] else None)

    def add_entry(
        self, row: int, column: int, word: str, line: int, directed: bool | None = None
    ) -> None:
        """Adds the link for an entry of a matrix, unless that is zero."""
        if is_non_zero(word, line):
            self.link(row, column, directed, {"weight": word})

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

    def declare(
        self, vertex_id: str, line: int | None, name: str = "", values: Values | None = None
    ) -> int:
        if vertex_id in self.number:
            raise Malformed(f"the vertex {shown(vertex_id)} is declared twice", line)
        vertex = self.number[vertex_id]
        self.names |= {vertex: name} if name else {}
        self.describe(vertex, values or {})
        return vertex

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


def warnings_in(notes: list[str]) -> list[str]:
    return [note.removeprefix(WARNING) for note in notes if note.startswith(WARNING)]


def check_size(vertices: int = 0, arcs: int = 0, line: int | None = None) -> None:
    for what, size, most in (
        ("vertices", vertices, limits.MOST_VERTICES),
        ("arcs", arcs, limits.MOST_ARCS),
    ):
        if size > most:
            raise TooLarge(f"{size:,} {what} are over the limit of {most:,}", line)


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


def is_non_zero(word: str, line: int) -> bool:
    if (value := as_number(word.lower().replace("d", "e"))) is None:  # Fortran's 1.0D+00
        raise Malformed(f"expected a number, not {shown(word)}", line)
    return bool(value)


def meaning(word: str | None, meanings: Mapping[str, bool], line: int) -> bool | None:
    """What the word that a file gives for a direction says, if it gives one."""
    if word is not None and word.strip().lower() not in meanings:
        raise Malformed(f"expected {' or '.join(meanings)}, not {shown(word)}", line)
    return None if word is None else meanings[word.strip().lower()]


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
