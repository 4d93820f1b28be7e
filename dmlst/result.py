"""The answer that `solve` returns."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from functools import cached_property
from itertools import compress
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

from dmlst.units import Amount, shown

if TYPE_CHECKING:
    import networkx as nx

    from dmlst.graphs.labelled import LabelledGraph
    from dmlst.task import LedgerRow

Status = Literal["optimal", "feasible", "unknown", "infeasible"]


class LabelledTree(NamedTuple):
    """A tree in numbers, from which a `Result` makes only what it is asked for.

    The root is its own parent, and a vertex outside the tree has -1.
    """

    labels: Sequence[Hashable]
    root: int
    parents: Sequence[int]
    relays: Sequence[int]
    size: int
    graph: "LabelledGraph | None" = None  # for the picture in a notebook

    def arcs(self) -> list[tuple[Hashable, Hashable]]:
        is_child = bytearray(b"\1") * len(self.labels)
        if self.size < len(self.labels):
            is_child = bytearray(map((-1).__lt__, self.parents))
        is_child[self.root] = False
        tails = map(self.labels.__getitem__, compress(self.parents, is_child))
        return list(zip(tails, compress(self.labels, is_child), strict=True))


class Result:
    """A checked tree in the caller's own vertices, and what is proved about it.

    Attributes
    ----------
    status
        "optimal" (`cost` meets `cost_bound`), "feasible" (stopped with a tree),
        "unknown" (stopped without one) or
        "infeasible" (there is no out-branching).
    leaf_count
        The tree's leaves, or None without a tree.
    upper_bound
        No tree has more leaves. None if there is no out-branching.
    root, arcs
        The tree's root and its (parent, child) pairs.
    relays
        The root, the vertices that have a child, and the required ones.
    cost, cost_bound, gap
        What the relays cost, a cost that no tree falls below, and (cost - cost_bound) / cost.
        A vertex costs 1 unless told. A cost is an int, or a float that prints as its exact value.
    costs, required, forbidden
        The question: each vertex's cost (None if none were given), and the two sets.
    rounding
        None, or how the costs were rounded to fit. All figures are about the rounded costs.
    notes
        What else the caller should know, such as that the start was repaired.
    answer
        Whether `at_least` leaves are possible; None if that was not asked or not settled.
    reason, cut_off
        Why there is no out-branching, or None. With a root or forbidden vertices, also all
        that the root, or the best root, cannot reach.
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
        arcs: Sequence[tuple[Hashable, Hashable]] | LabelledTree = (),
        leaf_count: int | None = None,
        upper_bound: int | None = None,
        at_least: int | None = None,
        reason: str | None = None,
        nodes: int = 0,
        seconds: float = 0.0,
        statistics: Mapping[str, int] | None = None,
        interrupted: bool = False,
        cost: Amount | None = None,
        cost_bound: Amount | None = None,
        gap: float | None = None,
        costs: Mapping[Hashable, Amount] | None = None,
        required: Iterable[Hashable] = (),
        forbidden: Iterable[Hashable] = (),
        rounding: str | None = None,
        cut_off: Iterable[Hashable] = (),
        roots: Iterable[Hashable] | None = None,
        hops: int | None = None,
        unreached: Iterable[Hashable] = (),
        ledger: "Iterable[LedgerRow]" = (),
        optional: Iterable[Hashable] = (),
        gateways: Iterable[Hashable] = (),
        senders: Iterable[Hashable] = (),
        hop_limit: int | None = None,
        survive: bool = False,
    ) -> None:
        self.method = method
        self.root = root
        self._numbered = arcs if isinstance(arcs, LabelledTree) else None
        if not isinstance(arcs, LabelledTree):
            self.arcs = arcs
        self.leaf_count = leaf_count
        self.upper_bound = upper_bound
        self.at_least = at_least
        self.reason = reason
        self.nodes = nodes
        self.seconds = seconds
        self.statistics = dict(statistics or {})
        self.interrupted = interrupted
        self.costs = costs
        self.required = frozenset(required)
        self.forbidden = frozenset(forbidden)
        self.rounding = rounding
        self.cut_off = tuple(cut_off)
        self.roots = tuple([root] * (leaf_count is not None) if roots is None else roots)
        self.hops = hops
        self.unreached = tuple(unreached)
        self.ledger = list(ledger)
        self.optional = frozenset(optional)
        self.gateways = frozenset(gateways)
        self.senders = frozenset(senders)
        self.hop_limit, self.survive = hop_limit, survive
        self.notes: list[str] = []
        if cost is None and leaf_count is not None and upper_bound is not None:
            cost, cost_bound = (max(1, self.size - count) for count in (leaf_count, upper_bound))
        if gap is None and cost is not None and cost_bound is not None:
            gap = (cost - cost_bound) / (cost or 1)
        self.cost, self.cost_bound, self.gap = cost, cost_bound, gap

    @cached_property
    def arcs(self) -> Sequence[tuple[Hashable, Hashable]]:
        return () if self._numbered is None else self._numbered.arcs()

    @property
    def size(self) -> int:
        """How many vertices the tree spans."""
        if self._numbered is not None:
            return self._numbered.size
        return 0 if self.leaf_count is None else len(self.arcs) + 1

    @property
    def has_plan_parts(self) -> bool:
        """Whether the question asks for something other than one spanning tree."""
        sets = self.optional or self.gateways or self.senders
        return bool(sets or self.hop_limit or self.survive)

    @property
    def has_costs(self) -> bool:
        """Whether the answer is a cost, and not a number of leaves."""
        return self.costs is not None or bool(self.required) or self.has_plan_parts

    @property
    def status(self) -> Status:
        if self.upper_bound is None:
            return "infeasible"
        if self.leaf_count is None:
            return "unknown"
        if self.has_costs:
            return "optimal" if self.cost == self.cost_bound else "feasible"
        return "optimal" if self.leaf_count == self.upper_bound else "feasible"

    @property
    def answer(self) -> bool | None:
        if self.at_least is None:
            return None
        if self.upper_bound is None or self.upper_bound < self.at_least:
            return False
        return True if self.leaf_count is not None and self.leaf_count >= self.at_least else None

    @cached_property
    def relays(self) -> frozenset[Hashable]:
        return frozenset(self.relays_in_order())

    def relays_in_order(self) -> list[Hashable]:
        """The relays in the order of the graph's vertices."""
        if self._numbered is not None:
            return list(map(self._numbered.labels.__getitem__, self._numbered.relays))
        if self.leaf_count is None:
            return []
        parents = (parent for parent, _ in self.arcs)
        return list(dict.fromkeys([self.root, *parents, *self.required]))

    @cached_property
    def internal(self) -> frozenset[Hashable]:
        """The vertices that have a child."""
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

    def to_dict(self) -> dict[str, Any]:
        """The result as plain data, with the keys of `dmlst solve --json`."""
        fields: dict[str, Any] = {
            "status": self.status,
            "leaf_count": self.leaf_count,
            "upper_bound": self.upper_bound,
            "cost": self.cost,
            "cost_bound": self.cost_bound,
            "gap": self.gap,
            "root": self.root,
            "relays": self.relays_in_order(),
            "arcs": list(self.arcs),
            "method": self.method,
            "nodes": self.nodes,
            "seconds": round(self.seconds, 6),
        }
        if self.at_least is not None:
            fields["answer"] = self.answer
        if_there_is_any = {
            "reason": self.reason,
            "cut_off": list(self.cut_off),
            "rounding": self.rounding,
            "notes": list(self.notes),
            "statistics": dict(self.statistics),
        }
        return fields | {key: value for key, value in if_there_is_any.items() if value}

    def summary(self) -> str:
        """The result in one line."""
        if self.upper_bound is None:
            return f"infeasible: {self.reason}"
        least = shown(self.cost_bound or 0)
        if self.leaf_count is None:
            most = f"at most {_counted(self.upper_bound, 'leaf', 'leaves')}"
            return f"unknown: no tree yet, {f'cost at least {least}' if self.has_costs else most}"
        leaves, is_open = _counted(self.leaf_count, "leaf", "leaves"), self.status != "optimal"
        if self.has_costs:
            figures = f"cost {shown(self.cost or 0)}{f' (at least {least})' * is_open}, {leaves}"
        else:
            figures = leaves + f" (at most {self.upper_bound})" * is_open
        relays = _counted(len(self.relays_in_order()), "relay", "relays")
        return f"{self.status}: {figures}, {relays}, root {self.root!r}"

    def __repr__(self) -> str:
        return f"<Result {self.summary()}>"

    def _repr_html_(self) -> str:
        from dmlst.outputs.drawing.notebook import as_html

        return as_html(self, None if self._numbered is None else self._numbered.graph)


def _counted(count: int, one: str, many: str) -> str:
    return f"{count} {one if count == 1 else many}"
