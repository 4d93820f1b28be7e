"""Graphs on the vertices 0 to n - 1 as text. The files number them from 1."""

import json
from collections.abc import Callable, Iterator

from dmlst.generators.draft import Draft


def counted(n: int, graph: Draft) -> Iterator[str]:
    """The line `n m`, then one arc a line."""
    arcs = sorted(graph.arcs) or [(0, 0)]  # alone, the counts would read as an arc
    yield f"{n} {len(arcs)}\n"
    yield from (f"{u + 1} {v + 1}\n" for u, v in arcs)


def pajek(n: int, graph: Draft) -> Iterator[str]:
    """Lists the vertices, so that they are read back in the same order."""
    yield f"*Vertices {n}\n"
    for v in range(n):
        yield " ".join([f'{v + 1} "{v + 1}"', *map(str, graph.points[v] if graph.points else ())])
        yield "\n"
    yield "*Arcs\n"
    yield from (f"{u + 1} {v + 1}\n" for u, v in sorted(graph.arcs))


def graphml(n: int, graph: Draft) -> Iterator[str]:
    import networkx as nx

    yield '<?xml version="1.0" encoding="UTF-8"?>\n'
    yield from (f"{line}\n" for line in nx.generate_graphml(graph.to_networkx(n, first=1)))


def node_link(n: int, graph: Draft) -> Iterator[str]:
    """JSON as NetworkX has it, with a vertex or an edge a line."""
    is_directed = any((v, u) not in graph.arcs for u, v in graph.arcs)
    nodes = (json.dumps({"id": v + 1} | graph.attributes_of(v)) for v in range(n))
    pairs = sorted((u, v) for u, v in graph.arcs if is_directed or u < v)
    edges = (f'{{"source": {u + 1}, "target": {v + 1}}}' for u, v in pairs)
    yield f'{{"directed": {json.dumps(is_directed)}, "multigraph": false, '
    yield f'"graph": {json.dumps(graph.facts())},\n'
    yield from ('"nodes": [\n', ",\n".join(nodes), '],\n"edges": [\n', ",\n".join(edges), "]}\n")


WRITERS: dict[str, Callable[[int, Draft], Iterator[str]]] = {
    "counted": counted,
    "pajek": pajek,
    "graphml": graphml,
    "json": node_link,
}
WITH_ATTRIBUTES = ("json", "graphml")
