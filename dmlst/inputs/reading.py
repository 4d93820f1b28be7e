"""From a file to a labelled graph, with an account of what was read."""

import os
import warnings
from collections.abc import Hashable, Sequence
from contextvars import copy_context
from functools import cached_property, partial
from typing import TYPE_CHECKING

from dmlst.errors import InputError, counted
from dmlst.graphs import conditions
from dmlst.graphs.digraph import Digraph
from dmlst.graphs.labelled import Degrees, LabelledGraph, Plane
from dmlst.inputs import ends, loading, shaping
from dmlst.inputs.parsed import Parsed, wants_link_values, warnings_in
from dmlst.inputs.places import WGS84
from dmlst.inputs.readers.registry import FORMATS
from dmlst.inputs.tables import arcs, twins
from dmlst.inputs.tables.cells import exact_value

if TYPE_CHECKING:
    import networkx as nx

Columns = str | Sequence[str | int] | None
Positions = dict[Hashable, tuple[float, float]]
Conditions = str | Sequence[str] | None


class GraphFile:
    """A graph, and how its file was understood.

    Attributes
    ----------
    graph
        The graph, without loops and repeats. Every label is a string.
    name, format
        The file's name, and the key in `FORMATS` that it was read as.
    direction
        "directed", "undirected" or "mixed".
    direction_is_assumed
        Whether arcs were taken as directed only because nothing said otherwise.
    positions, is_geographic, crs
        Coordinates by label, for the vertices that have them; whether they are longitude and
        latitude in WGS 84; and the system that the caller named.
    attributes
        For each vertex attribute's name, its text by vertex number. `graph.attribute` gives one
        by label.
    ids
        Each vertex's id in the file, which is its label unless the file also names it.
    notes, warnings
        What was dropped or decided on the way, and which of that may well not be meant.
    """

    crs: str | None = None

    def __init__(self, name: str, format: str, parsed: Parsed, undirected: bool) -> None:
        self.name, self.format = name, format
        self.notes = parsed.notes
        self.ids = parsed.ids()
        labels = self._labels(parsed.names)
        twins.warn_of_near_misses(parsed, labels)
        self.graph = LabelledGraph(labels, self._digraph(parsed, undirected))
        self.is_geographic, self.warnings = parsed.is_geographic, warnings_in(self.notes)
        placed: Positions = {labels[v]: at for v, at in parsed.positions.items()}
        self.graph.positions = self.positions = positions_of(parsed, placed)
        self.graph.attributes = self.attributes = {n: t for n, t in parsed.attributes.items() if t}

    def _digraph(self, parsed: Parsed, undirected: bool) -> Digraph:
        """Builds the graph, and empties `parsed` on the way: both at once take much memory."""
        parsed.number.clear()
        if undirected:
            parsed.make_undirected()
        arcs, edges = parsed.arcs, parsed.edges
        is_undirected = not arcs and (edges or parsed.directed is False)
        self.direction = "undirected" if is_undirected else "mixed" if edges else "directed"
        self.direction_is_assumed = parsed.directed is None and self.direction == "directed"
        arc_loops, edge_loops = ends.loop_count(arcs), ends.loop_count(edges)
        tails, heads = ends.tails_and_heads(arcs, edges)
        del arcs[:], edges[:]
        digraph = Digraph(len(self.ids), tails, heads)
        repeats = len(tails) - arc_loops - 2 * edge_loops - digraph.arc_count
        self._note_dropped(arc_loops + edge_loops, repeats)
        return digraph

    def find(self, word: str) -> str:
        """The label itself or, failing that, the label of the vertex with that id in the file."""
        return self._label_by_id.get(word, word)

    @cached_property
    def _label_by_id(self) -> dict[str, str]:
        if self.ids is self.graph.labels:
            return {}
        labels = list(map(str, self.graph.labels))
        return dict(zip(self.ids + labels, labels + labels, strict=True))

    def _labels(self, names: dict[int, str]) -> list[str]:
        """Display names where they tell the vertices apart, else ids."""
        if not names:
            return self.ids
        labels = [names.get(v) or vertex_id for v, vertex_id in enumerate(self.ids)]
        if len(set(labels)) == len(labels):
            return labels
        self.notes.append("labels repeat, so vertices go by their ids")
        return self.ids

    def _note_dropped(self, loops: int, repeated_arcs: int) -> None:
        if loops:
            self.notes.append(f"dropped {counted(loops, 'self-loop')}")
        if repeated_arcs and self.direction == "undirected":
            self.notes.append(f"dropped {counted(repeated_arcs // 2, 'repeated edge')}")
        elif repeated_arcs:
            self.notes.append(f"dropped {counted(repeated_arcs, 'repeated arc')}")

    def warn(self) -> None:
        """Tells the doubts to a program, which would not see the summary."""
        for doubt in self.warnings:
            warnings.warn(f"{self.name}: {doubt}", stacklevel=3)

    def summary(self) -> str:
        """What was read, in one line."""
        digraph = self.graph.digraph
        facts = [
            FORMATS[self.format].title,
            counted(digraph.vertex_count, "vertex", "vertices"),
            counted(digraph.arc_count, "arc"),
            self.direction + " (assumed)" * self.direction_is_assumed,
        ]
        return "; ".join([f"{self.name}: {', '.join(facts)}", *self.notes])


def positions_of(parsed: Parsed, by_label: Positions) -> Positions:
    """The positions, in the class that tells what they are."""
    plane = Plane(by_label)
    plane.metres = parsed.metres
    return Degrees(plane) if parsed.is_geographic else plane


def read_file(
    path: str | os.PathLike[str],
    format: str | None = None,
    undirected: bool = False,
    encoding: str | None = None,
    *,
    columns: Columns = None,
    range: str | float | None = None,
    links: Conditions = None,
    sites: Conditions = None,
    crs: str | int | None = None,
) -> GraphFile:
    """Reads a graph file as `read_graph` does, without NetworkX."""
    reach, system = (None if given is None else str(given) for given in (range, crs))
    options = shaping.Options(_two_columns(columns), reach, _parsed(links), _parsed(sites), system)
    wants_table = columns is not None or range is not None
    if wants_table and format in ("arcs", "counted"):
        format = None
    interpret = partial(shaping.graph_in, options=options)
    loader = loading.Loader(interpret, format, encoding, wants_table)
    context = copy_context()
    context.run(wants_link_values.set, bool(links))
    parsed, format, notes = context.run(loader.load, path)
    parsed.notes[:0] = notes
    if format in ("arcs", "csv", "tsv"):
        format = parsed.format or format
    elif parsed.format not in (None, format):
        parsed.notes.insert(0, "the table is an adjacency matrix")
    file = GraphFile(loading.name_of(path), format, parsed, undirected)
    file.crs = system
    return file


def _parsed(given: Conditions) -> list[conditions.Condition]:
    texts = [given] if isinstance(given, str) else [] if given is None else given
    if not isinstance(texts, Sequence) or not all(isinstance(text, str) for text in texts):
        raise InputError(f"a condition is a text such as 'snr>=-7', not {given!r}")
    return list(map(conditions.parse, texts))


def _two_columns(columns: Columns) -> arcs.Wanted:
    if columns is None:
        return None
    two = [word.strip() for word in columns.split(",")] if isinstance(columns, str) else columns
    if not isinstance(two, Sequence) or len(two) != 2 or "" in two:
        raise InputError(f"columns are two names or numbers, such as '2,3', not {columns!r}")
    return two


def read_graph(
    path: str | os.PathLike[str],
    format: str | None = None,
    undirected: bool = False,
    encoding: str | None = None,
    *,
    columns: Columns = None,
    range: str | float | None = None,
    links: Conditions = None,
    sites: Conditions = None,
    crs: str | int | None = None,
) -> "nx.Graph[str]":
    """Reads a graph file in any format that `dmlst solve` takes.

    Parameters
    ----------
    path
        A file, or "-" for standard input. It may be compressed with gzip, bzip2 or xz, or be
        the only graph in a zip or tar archive.
    format
        A name that `--format` takes. By default content and extension decide.
    undirected
        Take every arc as an edge.
    encoding
        The text's encoding, if it is neither Unicode nor Windows-1252.
    columns
        A table's columns of tails and of heads, by name or by number from 1, as a pair or as
        "from,to". By default their names and values decide.
    range
        Take the file as a table of sites, and link those within this distance: a number for x
        and y, a text such as "1.2km" for latitude and longitude, or the name of a column.
    links, sites
        Keep only the links, or the vertices, that meet a condition such as "snr>=-7", or each
        in a list of them.
    crs
        What x and y are: a coordinate system such as "EPSG:27700", or a unit such as "m".

    Returns
    -------
    networkx.Graph or networkx.DiGraph
        Its vertices are strings, and carry the file's attributes, and `pos` if the file places
        them: in degrees if `graph.graph["crs"]` is set. Self-loops and repeats are dropped.
        `graph.graph["notes"]` lists what was dropped or decided, and a decision that may well
        not be meant is also a `UserWarning`.

    Raises
    ------
    InputError
        If the file is unreadable, broken, ambiguous or too large.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "roads.csv")
    ...     _ = path.write_text("To;From\\nMill Lane;Depot\\n")
    ...     list(read_graph(path).edges)
    [('Depot', 'Mill Lane')]
    """
    import networkx as nx

    read = partial(read_file, columns=columns, range=range, links=links, sites=sites, crs=crs)
    file = read(path, format, undirected, encoding)
    file.warn()
    labels = [str(label) for label in file.graph.labels]
    graph: nx.Graph[str] = nx.Graph() if file.direction == "undirected" else nx.DiGraph()
    graph.graph.update(format=file.format, notes=file.notes)
    graph.graph.update({"crs": WGS84} if file.is_geographic else {})
    graph.add_nodes_from(labels)
    for name, values in file.attributes.items():
        graph.add_nodes_from((labels[v], {name: exact_value(text)}) for v, text in values.items())
    graph.add_nodes_from((str(label), {"pos": at}) for label, at in file.positions.items())
    graph.add_edges_from((labels[u], labels[v]) for u, v in file.graph.digraph.arcs())
    return graph
