"""The answer that `solve` returns."""

from array import array
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from functools import cached_property
from itertools import compress
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

from dmlst.errors import counted
from dmlst.graphs.labelled import LabelledGraph
from dmlst.graphs.reachability import named
from dmlst.question import Question
from dmlst.question.value import SETS
from dmlst.task import LedgerRow
from dmlst.units import Amount, CostTable, shown

if TYPE_CHECKING:
    import networkx as nx

    from dmlst.failures import Failures
    from dmlst.graphs.losses import Losses

Status = Literal["optimal", "feasible", "unknown", "infeasible"]

# A summary names the worst failure only if so many arcs are searched for it, which takes a
# few tenths of a second. A hop limit makes it some searches more, and `survive` has done as much.
MOST_ARCS_FOR_A_SUMMARY = 50_000_000


class LabelledTree(NamedTuple):
    """A forest in the question's numbers, from which a `Result` makes only what it is asked for.

    Its tops are their own parents, and a vertex outside it has -1.
    """

    labels: Sequence[Hashable]
    root: int | None
    parents: Sequence[int]
    relays: Sequence[int]
    size: int
    tops: Sequence[int]
    unreached: Sequence[int] = ()

    def arcs(self) -> list[tuple[Hashable, Hashable]]:
        is_child = bytearray(b"\1") * len(self.labels)
        if self.size < len(self.labels):
            is_child = bytearray(map((-1).__lt__, self.parents))
        for top in self.tops:
            is_child[top] = False
        tails = map(self.labels.__getitem__, compress(self.parents, is_child))
        return list(zip(tails, compress(self.labels, is_child), strict=True))


class Result:
    """A checked plan in the caller's own vertices, and what is proved about it.

    Attributes
    ----------
    status
        "optimal" (`cost` meets `cost_bound`), "feasible" (stopped with a plan),
        "unknown" (stopped without one) or "infeasible" (there is none).
    relays
        The plan. In one tree they are the root, the vertices with a child and the required ones.
    cost, cost_bound, gap
        What the relays cost, a cost that no plan falls below, and (cost - cost_bound) / cost.
        A vertex costs 1 unless told. A cost is an int, or a float that prints as its exact value.
    arcs
        The (parent, child) pairs of a breadth-first forest through the relays, over the targets
        and the relays. With senders it is that of the first.
    roots, root
        Where it starts: the root, the gateways that relay, or the first sender. `root` is None
        with gateways. A free root is the relay that makes the tree shallowest.
    hops
        The most hops to a target, from any sender.
    leaf_count, upper_bound
        The forest's leaves, or None without a plan; and a number of leaves that none exceeds,
        or None if the question is infeasible. Only without costs and plan parts is it tight.
    unreached
        The targets that `reachable` gave up.
    costs, required, forbidden, optional, gateways, senders, hop_limit, survive
        The question: each vertex's cost (None if none were given), the sets, and the rest.
    rounding
        None, or how the costs were rounded to fit. All figures are about the rounded costs.
    notes, unwritten
        What else the caller should know, such as that the start was repaired; and the path of
        the certificate if writing it failed, for which a note gives the cause.
    answer
        Whether `at_least` leaves are possible; None if that was not asked or not settled.
    reason, cut_off
        Why there is no plan, or None; and the targets that the start, or the best root, cannot
        reach. Those are left out for the plain question with a free root.
    method, nodes, seconds, statistics
        Which method ran, its search nodes, the time spent solving, and its further counts.
    ledger
        Where the time went: a row of activity, seconds, work, bound_gain and tree_gain for each.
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
        ledger: Iterable[LedgerRow] = (),
        optional: Iterable[Hashable] = (),
        gateways: Iterable[Hashable] = (),
        senders: Iterable[Hashable] = (),
        hop_limit: int | None = None,
        survive: bool = False,
        question: Question | None = None,
        as_html: "Callable[[Result], str] | None" = None,
    ) -> None:
        self.question, self._as_html = question, as_html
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
        self.unwritten: list[str] = []
        if question is not None and (question.needs_costs or question.forbidden):
            self._state(question)
        if cost is None and leaf_count is not None and upper_bound is not None:
            cost, cost_bound = (max(1, self.size - count) for count in (leaf_count, upper_bound))
        if gap is None and cost is not None and cost_bound is not None:
            gap = (cost - cost_bound) / (cost or 1)
        self.cost, self.cost_bound, self.gap = cost, cost_bound, gap

    def _state(self, question: Question) -> None:
        labels, costs = question.graph.labels, question.costs
        if costs is not None:
            self.costs, self.rounding = CostTable(labels, costs), costs.rounding
        for name in SETS:
            setattr(self, name, frozenset(map(labels.__getitem__, getattr(question, name))))
        self.hop_limit, self.survive = question.hops, question.survive

    @property
    def tops(self) -> list[Hashable]:
        """The forest's vertices without a parent: the roots, and targets that are idle gateways."""
        if self._numbered is None:
            return list(self.roots)
        return list(map(self._numbered.labels.__getitem__, self._numbered.tops))

    @cached_property
    def arcs(self) -> Sequence[tuple[Hashable, Hashable]]:
        return () if self._numbered is None else self._numbered.arcs()

    @property
    def size(self) -> int:
        """How many vertices the tree spans."""
        if self._numbered is not None:
            return self._numbered.size
        return 0 if self.leaf_count is None else len(self.arcs) + len(self.roots)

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
        return list(dict.fromkeys([*self.roots, *parents, *self.required]))

    @cached_property
    def internal(self) -> frozenset[Hashable]:
        """The vertices that have a child."""
        return frozenset(parent for parent, _ in self.arcs)

    @cached_property
    def leaves(self) -> frozenset[Hashable]:
        """The vertices that have no child."""
        if self.leaf_count is None:
            return frozenset()
        return frozenset([*self.tops, *(child for _, child in self.arcs)]) - self.internal

    @cached_property
    def tree(self) -> "nx.DiGraph[Hashable] | None":
        """The tree as a NetworkX graph, or None if there is none."""
        if self.leaf_count is None:
            return None
        import networkx as nx

        tree: nx.DiGraph[Hashable] = nx.DiGraph()
        tree.add_nodes_from(self.tops)
        tree.add_edges_from(self.arcs)
        return tree

    def failures(self) -> "Failures":
        """For each relay, the set of the other targets that its failure cuts off, the worst first.

        A target is cut off if it no longer hears within the hop limit, through the other relays
        and over any arcs of the graph. With senders it is enough that it misses one of the others.
        """
        from dmlst.failures import Failures

        return Failures(*self._losses)

    @cached_property
    def _losses(self) -> "tuple[Sequence[Hashable], Sequence[int], Losses]":
        question, tree = self.question, self._numbered
        if question is None or tree is None:  # no graph is known but the forest
            graph = LabelledGraph.from_arcs(self.arcs, self.relays_in_order())
            tops = [graph.labels.index(label) for label in self.roots]
            broadcast = Question(graph, gateways=tops).broadcast()
            labels, relays = graph.labels, range(len(self.relays))
            if not tops:
                return labels, relays, (array("i"),) * 3
            return labels, relays, broadcast.failures(broadcast.marks(relays))
        broadcast = question.broadcast(tree.unreached)
        broadcast = broadcast._replace(root=tree.root) if broadcast.has_root else broadcast
        return tree.labels, tree.relays, broadcast.failures(broadcast.marks(tree.relays))

    def weakness(self) -> str | None:
        """The worst failure of a relay other than the root, in words; None if that takes long.

        With `survive`, all relays whose failure cuts off a target: no plan can avoid those.
        """
        if self.question is None or (tree := self._numbered) is None:
            return None
        graph = self.question.graph.digraph
        work = (graph.vertex_count + graph.arc_count) * max(1, len(self.senders))
        if work * min(self.hop_limit or 1, 5) > MOST_ARCS_FOR_A_SUMMARY and not self.survive:
            return None
        labels, relays, (_, begin, end) = self._losses
        root = None if self.senders else tree.root
        weak = [v for v in relays if begin[v] < end[v] and v != root]
        if not weak:
            return f"no failure of a relay{' but the root' * (root is not None)} cuts off a target"
        weak.sort(key=lambda v: begin[v] - end[v])
        loss = counted(end[weak[0]] - begin[weak[0]], "target")
        worst = f"the worst failure, of {labels[weak[0]]!r}, cuts off {loss}"
        worst += " from some sender" * (len(self.senders) > 1)
        if self.survive:
            return f"{worst}; weak points that no plan can avoid: {named(weak, labels)}"
        return worst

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
            "roots": list(self.roots),
            "hops": self.hops,
            "unreached": list(self.unreached),
            "relays": self.relays_in_order(),
            "arcs": list(self.arcs),
            "method": self.method,
            "nodes": self.nodes,
            "seconds": round(self.seconds, 6),
            "ledger": [row._asdict() for row in self.ledger],
        }
        if self.at_least is not None:
            fields["answer"] = self.answer
        if_there_is_any = {
            "reason": self.reason,
            "cut_off": list(self.cut_off),
            "rounding": self.rounding,
            "notes": list(self.notes),
            "unwritten": list(self.unwritten),
            "statistics": dict(self.statistics),
        }
        return fields | {key: value for key, value in if_there_is_any.items() if value}

    def summary(self) -> str:
        """The result in one line. That of a question with plan parts ends with its `weakness`."""
        weakness = self.weakness() if self.has_plan_parts else None
        return self.headline() + ("" if weakness is None else f"; {weakness}")

    def headline(self) -> str:
        """The status and the main figures."""
        if self.upper_bound is None:
            return f"infeasible: {self.reason}"
        least, is_open = shown(self.cost_bound or 0), self.status != "optimal"
        if self.leaf_count is None:
            most = f"at most {counted(self.upper_bound, 'leaf', 'leaves')}"
            thing = "plan" if self.has_plan_parts else "tree"
            return (
                f"unknown: no {thing} yet, {f'cost at least {least}' if self.has_costs else most}"
            )
        cost = f"cost {shown(self.cost or 0)}{f' (at least {least})' * is_open}"
        leaves = counted(self.leaf_count, "leaf", "leaves")
        relays, start = counted(len(self.relays_in_order()), "relay"), f"root {self.root!r}"
        if self.gateways:
            start = f"{len(self.roots)} of {counted(len(self.gateways), 'gateway')}"
        elif self.senders:
            start = counted(len(self.senders), "sender")
        if self.has_plan_parts:
            figures = [cost, relays, start, counted(self.hops or 0, "hop")]
        elif self.has_costs:
            figures = [cost, leaves, relays, start]
        else:
            figures = [leaves + f" (at most {self.upper_bound})" * is_open, relays, start]
        return f"{self.status}: {', '.join(figures)}"

    def __repr__(self) -> str:
        return f"<Result {self.headline()}>"

    def _repr_html_(self) -> str | None:
        return None if self._as_html is None else self._as_html(self)
