"""What a certificate asks, and the graph that its tree and its proof are about."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from typing import NamedTuple

from certify.budget import Budget
from certify.graph import Graph
from certify.reach import widest_reaching
from certify.tree import require


@dataclass(frozen=True)
class Question:
    """Asks for the cheapest relaying set that holds the root and the required vertices.

    Attributes
    ----------
    labels, into
        Each vertex's name and its in-neighbours, in the whole graph.
    root
        The fixed root, or None.
    reachable
        Whether only what the root reaches counts, or with no root the most that one vertex reaches.
    costs, cost_decimals
        Vertex v costs `costs[v] / 10**cost_decimals`. Without `costs`, each vertex costs 1.
    optional, gateways, senders, hops, survive
        The *plan parts*. With any of them, `certify.network` says what is asked.
    """

    labels: list[str]
    into: list[Sequence[int]]
    root: int | None
    reachable: bool
    costs: Sequence[int] | None
    cost_decimals: int
    required: Sequence[int]
    forbidden: Sequence[int]
    _: KW_ONLY
    optional: Sequence[int] = ()
    gateways: Sequence[int] = ()
    senders: Sequence[int] = ()
    hops: int | None = None
    survive: bool = False

    @property
    def has_plan_parts(self) -> bool:
        return bool(self.optional or self.gateways or self.senders or self.hops or self.survive)

    @property
    def has_free_root(self) -> bool:
        return self.root is None and not self.gateways and not self.senders

    @property
    def counts_leaves(self) -> bool:
        """Whether the cheapest relaying set gives the tree with the most leaves."""
        return self.costs is None and not self.required and not self.has_plan_parts

    def check_parts_fit(self) -> None:
        required = set(self.required)
        require(required.isdisjoint(self.forbidden), "a vertex is both required and forbidden")
        require(required.isdisjoint(self.optional), "a vertex is both required and optional")
        require(self.root not in self.forbidden, "the root is forbidden")
        starts = (self.root is not None) + bool(self.gateways) + bool(self.senders)
        require(starts <= 1, "a root, gateways and senders exclude each other")
        require(starts or not self.survive, "to survive needs a fixed root, gateways or senders")

    def costs_beyond_required(self) -> tuple[list[int], int]:
        """Each vertex's cost, with 0 for the required ones; and what those cost together."""
        cost = [1] * len(self.labels) if self.costs is None else list(self.costs)
        paid = sum(cost[v] for v in self.required)
        for v in self.required:
            cost[v] = 0
        return cost, paid


class Instance(NamedTuple):
    """The part of the graph that counts, numbered from 0 in its order. Required vertices cost 0."""

    graph: Graph
    root: int | None
    vertices: Sequence[int]  # their numbers in the whole graph
    paid: int  # what the required vertices cost
    widest: set[int]  # if the part is the largest reach: the vertices with a reach so large
    has_no_root: bool  # there is no vertex, or only a forbidden one


def instance_of(question: Question, budget: Budget) -> Instance:
    n, root = len(question.labels), question.root
    required, forbidden = set(question.required), set(question.forbidden)
    question.check_parts_fit()
    cost, paid = question.costs_beyond_required()
    into = question.into
    if forbidden:
        into = [[u for u in tails if u not in forbidden] for tails in into]
    graph, widest = Graph(into, cost), set()
    vertices: Sequence[int] = range(n)
    if question.reachable and n:
        widest = widest_reaching(graph, budget) if root is None else set()
        vertices = sorted(graph.reach(min(widest) if root is None else root, range(n)))
        require(required.issubset(vertices), "a required vertex is not reachable")
        graph = _induced(graph, vertices)
        root = None if root is None else vertices.index(root)
    has_no_root = len(vertices) <= 1 and forbidden.issuperset(vertices)
    return Instance(graph, root, vertices, paid, widest, has_no_root)


def _induced(graph: Graph, vertices: Sequence[int]) -> Graph:
    if len(vertices) == graph.n:
        return graph
    number = {v: i for i, v in enumerate(vertices)}
    into = [[number[u] for u in graph.into[v] if u in number] for v in vertices]
    return Graph(into, [graph.cost[v] for v in vertices])
