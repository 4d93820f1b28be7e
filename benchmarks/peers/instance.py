"""A graph with its costs, and the facts that every model starts from."""

import gzip
from functools import cached_property
from pathlib import Path

import networkx as nx


class CostedGraph:
    """Without `costs` every vertex costs 1; with them, a whole number."""

    def __init__(self, graph: "nx.DiGraph[str]", costs: dict[str, int]) -> None:
        self.graph, self.costs = graph, costs

    def cost(self, v: str) -> int:
        return self.costs.get(v, 1)

    @cached_property
    def is_symmetric(self) -> bool:
        return all(self.graph.has_edge(v, u) for u, v in self.graph.edges)

    def roots(self) -> list[str]:
        """Some optimal tree is rooted at one of these."""
        graph = self.graph
        if self.is_symmetric:
            lonely = min(graph, key=graph.degree)
            return [*graph.pred[lonely], lonely] if self.costs else list(graph.pred[lonely])
        components = nx.condensation(graph)
        source = next(c for c in components if components.in_degree(c) == 0)
        return sorted(components.nodes[source]["members"])

    def covers(self) -> list[list[str]]:
        """Sets of vertices that each hold a relay."""
        graph = self.graph
        one_relay_may_do = any(degree == len(graph) - 1 for _, degree in graph.out_degree)
        if self.is_symmetric and not one_relay_may_do:
            return [list(graph.pred[v]) for v in graph]
        return [[v, *graph.pred[v]] for v in graph]


def read_instance(path: Path, undirected: bool) -> CostedGraph:
    """Reads a line `n m` and then the arcs, or DIMACS with a line `v NUMBER COST` a vertex."""
    content = gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()
    rows = [line.split() for line in content.decode().splitlines() if line.strip()]
    costs = {row[1]: int(row[2]) for row in rows if row[0] == "v"}
    pairs = [row[1:] for row in rows if row[0] in ("a", "e")] if costs else rows[1:]
    graph: nx.DiGraph[str] = nx.DiGraph((u, v) for u, v in pairs if u != v)
    if undirected or any(row[0] == "e" for row in rows):
        graph.add_edges_from([(v, u) for u, v in graph.edges])
    return CostedGraph(graph, costs)
