"""Graphs from Python objects. No library is imported unless the object is one of its own."""

import os
import sys
from array import array
from collections.abc import Hashable, Iterable, Mapping
from numbers import Number
from typing import Any

from dmlst.errors import InputError
from dmlst.graphs.digraph import Digraph
from dmlst.graphs.labelled import Degrees, LabelledGraph

TAKEN = (
    "a NetworkX, igraph or rustworkx graph, pairs of vertices, a mapping from each vertex to its"
    " neighbours, a matrix, an array or DataFrame of arcs, or a file's path"
)
UNDIRECTED_VIEWS = ("EdgeView", "EdgeDataView", "MultiEdgeView", "MultiEdgeDataView")


def from_object(graph: Any) -> LabelledGraph:
    if isinstance(graph, str | os.PathLike):
        from dmlst.inputs import read_file

        file = read_file(graph)
        file.warn()
        return file.graph
    if _is_instance(graph, "networkx", "Graph"):
        result = LabelledGraph.from_arcs(graph.edges(), graph, undirected=not graph.is_directed())
        if graph.graph.get("crs") == "EPSG:4326":  # as `read_graph` marks it
            result.positions = Degrees((v, at) for v, at in graph.nodes("pos") if at is not None)
        return _with_attributes(result, graph.nodes.values())
    if type(graph).__module__ == "networkx.classes.reportviews":
        return _from_view(graph)
    if _is_instance(graph, "igraph", "Graph"):
        return _from_igraph(graph)
    if _is_instance(graph, "rustworkx", "PyGraph") or _is_instance(graph, "rustworkx", "PyDiGraph"):
        return _from_rustworkx(graph)
    is_sparse = "scipy.sparse" in sys.modules and sys.modules["scipy.sparse"].issparse(graph)
    if is_sparse or _is_instance(graph, "numpy", "ndarray"):
        from dmlst.inputs.objects import arrays

        return arrays.from_sparse(graph) if is_sparse else arrays.from_array(graph)
    if _is_instance(graph, "pandas", "DataFrame"):
        from dmlst.inputs.objects.frames import from_frame

        return from_frame(graph)
    if _is_instance(graph, "pandas", "Series") and not isinstance(next(iter(graph), ()), tuple):
        return _from_mapping(graph.to_dict())
    if isinstance(graph, Mapping):
        return _from_mapping(graph)
    if isinstance(graph, bytes) or not isinstance(graph, Iterable) or hasattr(graph, "columns"):
        raise _refusal(type(graph).__name__)
    return _from_pairs(graph)


def _refusal(what: str) -> InputError:
    return InputError(f"expected {TAKEN}; not {what}")


def _is_instance(value: object, module: str, class_name: str) -> bool:
    """`isinstance` without the import: a value's own library is loaded already."""
    return module in sys.modules and isinstance(value, getattr(sys.modules[module], class_name))


def _with_attributes(graph: LabelledGraph, data: Iterable[Any]) -> LabelledGraph:
    attributes: dict[Any, dict[int, Any]] = {}
    for vertex, values in enumerate(data):
        for name, value in values.items() if isinstance(values, Mapping) else ():
            if value is not None:
                attributes.setdefault(name, {})[vertex] = value
    graph.attributes = attributes
    return graph


def _from_pairs(pairs: Iterable[Any]) -> LabelledGraph:
    """Each pair is an arc, but a set of two has no order and is an edge."""

    def arcs() -> Iterable[Any]:
        for pair in pairs:
            if type(pair) is not tuple:
                if isinstance(pair, Mapping):
                    raise _refusal("a list of mappings; pandas.DataFrame(records) is taken")
                if isinstance(pair, set | frozenset) and len(pair) == 2:
                    yield tuple(pair)[::-1]
            yield pair

    try:
        return LabelledGraph.from_arcs(arcs())
    except InputError as error:
        raise InputError(
            f"{error}; a graph is {TAKEN}" if TAKEN not in str(error) else error
        ) from None


def _from_view(view: Any) -> LabelledGraph:
    kind = type(view).__name__
    if "Edge" not in kind:
        raise _refusal(f"a {kind}")
    return LabelledGraph.from_arcs((edge[:2] for edge in view), undirected=kind in UNDIRECTED_VIEWS)


def _from_igraph(graph: Any) -> LabelledGraph:
    """Vertices go by their names if all have one of their own, else by their indices."""
    vertices = range(graph.vcount())
    result = LabelledGraph.from_arcs(graph.get_edgelist(), vertices, not graph.is_directed())
    names = graph.vs["name"] if "name" in graph.vs.attributes() else [None]
    are_hashable = all(isinstance(name, Hashable) for name in names)
    if are_hashable and len({*names} - {None}) == len(vertices):
        result.labels = names[: len(vertices)]
    return _with_attributes(result, (vertex.attributes() for vertex in graph.vs))


def _from_rustworkx(graph: Any) -> LabelledGraph:
    """Vertices go by their indices; a payload that is a mapping holds attributes."""
    undirected = _is_instance(graph, "rustworkx", "PyGraph")
    result = LabelledGraph.from_arcs(graph.edge_list(), graph.node_indices(), undirected)
    return _with_attributes(result, graph.nodes())


def _from_mapping(mapping: Mapping[Any, Any]) -> LabelledGraph:
    if mapping and all(_is_arc_with_data(key, value) for key, value in mapping.items()):
        return LabelledGraph.from_arcs(mapping)  # as NetworkX gives the attributes of edges
    if {"nodes", "vertices"} & mapping.keys() and {"edges", "links", "arcs"} & mapping.keys():
        raise _refusal("a mapping of nodes and edges")
    has_tuples = any(isinstance(key, tuple) for key in mapping)
    number = {key: vertex for vertex, key in enumerate(mapping)}
    tails, heads = array("i"), array("i")
    for tail, (key, neighbours) in enumerate(mapping.items()):
        neighbours = () if neighbours is None else neighbours
        is_vertex = isinstance(neighbours, tuple) and neighbours and _has(mapping, neighbours)
        if is_vertex or isinstance(neighbours, str | bytes) or not isinstance(neighbours, Iterable):
            raise InputError(
                f"a mapping gives each vertex's neighbours, but {key!r} has {neighbours!r}"
            )
        for head in neighbours:
            if not has_tuples and isinstance(head, tuple | list) and _is_weighted(head):
                head = head[0]
            try:
                heads.append(number.setdefault(head, len(number)))
            except TypeError:
                raise _refusal(f"a mapping in which {key!r} has the neighbour {head!r}") from None
            tails.append(tail)
    if len(mapping) > 1 and heads and min(heads) >= len(mapping):
        _refuse_other_mappings(mapping, list(number)[len(mapping) :])
    return LabelledGraph(list(number), Digraph(len(number), tails, heads))


def _has(mapping: Mapping[Any, Any], key: Any) -> bool:
    try:
        return key in mapping
    except TypeError:
        return False


def _is_arc_with_data(key: Any, value: Any) -> bool:
    if not isinstance(key, tuple) or len(key) != 2:
        return False
    if isinstance(value, Mapping):
        return all(isinstance(name, str) for name in value)
    return isinstance(value, str) or not isinstance(value, Iterable)


def _is_weighted(neighbour: Any) -> bool:
    return len(neighbour) == 2 and isinstance(neighbour[1], Number | Mapping)


def _refuse_other_mappings(mapping: Mapping[Any, Any], heads: list[Any]) -> None:
    """No neighbour is a key. That may be a bipartite graph, or no adjacency at all."""
    from dmlst.inputs.tables.names import named_ends

    if named_ends(list(map(str, mapping))):
        raise _refusal("a mapping of columns; pandas.DataFrame(columns) is taken")
    if any(isinstance(head, float) and not head.is_integer() for head in heads):
        raise _refusal("a mapping to coordinates")
