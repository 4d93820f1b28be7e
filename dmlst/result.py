"""The answer that `solve` returns."""

from collections.abc import Hashable, Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Literal

if TYPE_CHECKING:
    import networkx as nx

Status = Literal["optimal", "feasible", "unknown", "infeasible"]


class Result:
    """A checked tree in the caller's own vertices, and what is proved about it.

    Attributes
    ----------
    status
        "optimal", "feasible" (stopped with a tree), "unknown" (stopped without one) or
        "infeasible" (there is no out-branching).
    leaf_count
        The tree's leaves, or None without a tree.
    upper_bound
        No tree has more leaves. None if there is no out-branching.
    root, arcs
        The tree's root and its (parent, child) pairs.
    answer
        Whether `at_least` leaves are possible; None if that was not asked or not settled.
    reason
        Why there is no out-branching, or None.
    method, nodes, seconds, statistics
        Which method ran, its search nodes, the time spent solving, and its further counts.
    interrupted
        Whether Ctrl-C was pressed during the search.
    """

    def __init__(
        self,
        *,
        method: str,
        root: Hashable | None = None,
        arcs: Sequence[tuple[Hashable, Hashable]] = (),
        leaf_count: int | None = None,
        upper_bound: int | None = None,
        at_least: int | None = None,
        reason: str | None = None,
        nodes: int = 0,
        seconds: float = 0.0,
        statistics: Mapping[str, int] | None = None,
        interrupted: bool = False,
    ) -> None:
        self.method = method
        self.root = root
        self.arcs = arcs
        self.leaf_count = leaf_count
        self.upper_bound = upper_bound
        self.at_least = at_least
        self.reason = reason
        self.nodes = nodes
        self.seconds = seconds
        self.statistics = dict(statistics or {})
        self.interrupted = interrupted

    @property
    def status(self) -> Status:
        if self.upper_bound is None:
            return "infeasible"
        if self.leaf_count is None:
            return "unknown"
        return "optimal" if self.leaf_count == self.upper_bound else "feasible"

    @property
    def answer(self) -> bool | None:
        if self.at_least is None:
            return None
        if self.upper_bound is None or self.upper_bound < self.at_least:
            return False
        return True if self.leaf_count is not None and self.leaf_count >= self.at_least else None

    @cached_property
    def internal(self) -> frozenset[Hashable]:
        """The vertices that have a child: the relays."""
        return frozenset(parent for parent, _ in self.arcs)

    @cached_property
    def leaves(self) -> frozenset[Hashable]:
        """The vertices that have no child."""
        if self.leaf_count is None:
            return frozenset()
        return frozenset([self.root, *(child for _, child in self.arcs)]) - self.internal

    @cached_property
    def tree(self) -> "nx.DiGraph[Hashable] | None":
        """The tree as a NetworkX graph, or None if there is none."""
        if self.leaf_count is None:
            return None
        import networkx as nx

        tree: nx.DiGraph[Hashable] = nx.DiGraph()
        tree.add_node(self.root)
        tree.add_edges_from(self.arcs)
        return tree

    def summary(self) -> str:
        """The result in one line."""
        if self.status == "infeasible":
            return f"infeasible: {self.reason}"
        if self.status == "unknown":
            return f"unknown: no tree yet, at most {self.upper_bound} leaves"
        leaves = "1 leaf" if self.leaf_count == 1 else f"{self.leaf_count} leaves"
        relays = len(self.arcs) + 1 - (self.leaf_count or 0)
        bound = "" if self.status == "optimal" else f" (at most {self.upper_bound})"
        return f"{self.status}: {leaves}{bound}, {relays} internal, root {self.root!r}"

    def __repr__(self) -> str:
        return f"<Result {self.summary()}>"
