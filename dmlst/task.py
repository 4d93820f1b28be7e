"""What a method is given, and what it gives back."""

from collections.abc import Callable, Collection, Hashable, Mapping, Sequence
from functools import cached_property
from types import MappingProxyType
from typing import TYPE_CHECKING, Any, NamedTuple, Self

from dmlst.graphs import adjacency
from dmlst.graphs.digraph import Digraph
from dmlst.proofs.store import ProofStore
from dmlst.runtime.clock import Clock
from dmlst.units import COUNTS, Amount, Units

if TYPE_CHECKING:
    from array import array

    from dmlst.question import Instance
    from dmlst.runtime.checkpoint import Checkpoint
    from dmlst.runtime.cluster import Cluster

_NO_STATISTICS: Mapping[str, int] = MappingProxyType({})


class _ProgressTuple(NamedTuple):
    leaf_count: int | None
    upper_bound: int
    nodes: int
    seconds: float


class Progress(_ProgressTuple):
    """The state of a running search, as the `progress` callback of `solve` receives it.

    It is the tuple (leaf_count, upper_bound, nodes, seconds), and has `cost` and `cost_bound`
    besides, as a `Result` has. A search with costs counts no leaves: `leaf_count` is None.
    """

    cost: Amount | None = None
    cost_bound: Amount | None = None

    def __new__(
        cls,
        leaf_count: int | None,
        upper_bound: int,
        nodes: int,
        seconds: float,
        *,
        cost: Amount | None = None,
        cost_bound: Amount | None = None,
    ) -> Self:
        progress = super().__new__(cls, leaf_count, upper_bound, nodes, seconds)
        progress.cost, progress.cost_bound = cost, cost_bound
        return progress

    def _replace(self, /, **changes: Any) -> Self:
        return type(self)(**self._asdict() | vars(self) | changes)


class LedgerRow(NamedTuple):
    """What one activity of a run took and gave.

    Attributes
    ----------
    activity, seconds
        Its name, and the time that it ran.
    work
        Its counted steps, which are the same on every machine.
    bound_gain, tree_gain
        By how much it raised the bound on the cost, and lowered the best cost. A method gives
        them in its task's units, and a `Result` in the caller's.
    """

    activity: str
    seconds: float
    work: int = 0
    bound_gain: Amount = 0
    tree_gain: Amount = 0


class _OutcomeTuple(NamedTuple):
    relays: Collection[int] | None
    upper_bound: int
    nodes: int = 0
    statistics: Mapping[str, int] = _NO_STATISTICS


class Outcome(_OutcomeTuple):
    """A method's answer. It counts as optimal when its tree meets its bound.

    Attributes
    ----------
    relays
        The best relaying set found, root included, or None if there is none yet.
    upper_bound
        A number of leaves that the method has proved no tree exceeds; n - 1 is always true.
    nodes
        Search nodes visited.
    statistics
        Further counts, such as how often each rule fired.
    cost_bound
        A cost, in the task's units, that the method has proved no relaying set falls below.
        It is given by keyword, and is not one of the four values that an outcome unpacks into.
    ledger
        Where the method's time went, likewise by keyword.
    """

    cost_bound: int | None = None
    ledger: Sequence[LedgerRow] = ()

    def __new__(
        cls,
        relays: Collection[int] | None,
        upper_bound: int,
        nodes: int = 0,
        statistics: Mapping[str, int] = _NO_STATISTICS,
        *,
        cost_bound: int | None = None,
        ledger: Sequence[LedgerRow] = (),
    ) -> Self:
        outcome = super().__new__(cls, relays, upper_bound, nodes, statistics)
        outcome.cost_bound, outcome.ledger = cost_bound, ledger
        return outcome

    def _replace(self, /, **changes: Any) -> Self:
        return type(self)(**self._asdict() | vars(self) | changes)


class Task:
    """One question for a method: a cheapest relaying set.

    Attributes
    ----------
    graph
        Has three or more vertices, and an out-branching (at `root`, if that is set).
        A vertex that must not relay has no out-arcs.
    root
        The fixed root, or None if any vertex may be the root.
    at_least
        If set, it is from 2 to n - 1, and the method may return as soon as it has a tree with
        that many leaves or a bound below it. It is never set together with `costs`.
    costs
        None if every vertex costs 1. Otherwise whole numbers from 0 to 2**31 - 1, together
        below 2**42; a required vertex has 0. Only a method with "costs" in its attribute
        `supports` is given costs, and likewise each of the next five.
    optional, gateways, senders, hops, survive
        The *plan parts*, as in `solve`; the sets are ascending. With any of them there are
        `costs` and there is a plan, but the graph may have a single vertex, and no target.
        `reachable` has been turned into `optional`. The best plan may be empty.
    forbidden
        With plan parts, all that must not relay. Only the senders among them keep their out-arcs.
    start
        None, or a relaying set to begin from. A method may ignore it: `solve` keeps the better.
    target
        If set, the method may return as soon as it has a set of at most this cost, or a bound
        above it. With `at_least` it is n - `at_least`.
    threads
        How many threads the method may use.
    seed
        Where the method's random choices begin.
    keeps_proof
        False if the caller will never want a certificate of this run's checkpoint.
    """

    def __init__(
        self,
        graph: Digraph,
        root: int | None = None,
        *,
        at_least: int | None = None,
        time_limit: float | None = None,
        threads: int = 1,
        progress: Callable[[Progress], object] | None = None,
        labels: Sequence[Hashable] | None = None,
        costs: "array[int] | None" = None,
        start: Collection[int] | None = None,
        target: int | None = None,
        gap: float | None = None,
        units: Units = COUNTS,
        clock: Clock | None = None,
        optional: Sequence[int] = (),
        gateways: Sequence[int] = (),
        senders: Sequence[int] = (),
        forbidden: Sequence[int] = (),
        hops: int | None = None,
        survive: bool = False,
        seed: int = 1,
        keeps_proof: bool = True,
        log: Callable[[str], object] | None = None,
    ) -> None:
        self.graph = graph
        self.root = root
        self.at_least = at_least
        self.costs = costs
        self.start = start
        self.target = target if at_least is None else graph.vertex_count - at_least
        self.threads = threads
        self.optional, self.gateways, self.senders = optional, gateways, senders
        self.forbidden, self.hops, self.survive = forbidden, hops, survive
        self.seed = seed
        self.keeps_proof = keeps_proof
        self._log = log
        self._gap = gap
        self._gap_is_reported = False
        self._units = units
        self._clock = clock or Clock(time_limit)
        self._progress = progress
        self._labels = graph.vertices if labels is None else labels
        # These are the engine's, and are set when the caller wants them.
        self.proof_store: ProofStore | None = None
        self.checkpoint: Checkpoint | None = None
        self.cluster: Cluster | None = None

    @classmethod
    def of(cls, instance: "Instance", **keywords: Any) -> Self:
        """The task that asks for the instance's cheapest plan."""
        graph, broadcast = instance.graph, instance.broadcast
        if instance.has_plan_parts:
            keywords |= {
                "optional": adjacency.marked(broadcast.targets, 0).tolist(),
                "forbidden": adjacency.marked(broadcast.allowed, 0).tolist(),
                "gateways": list(broadcast.gateways),
                "senders": list(broadcast.senders),
                "hops": broadcast.hops,
                "survive": broadcast.survive,
            }
        costs, units = instance.costs, instance.units
        return cls(
            graph.digraph, broadcast.root, labels=graph.labels, costs=costs, units=units, **keywords
        )

    @property
    def has_plan_parts(self) -> bool:
        return bool(self.optional or self.gateways or self.senders or self.hops or self.survive)

    @property
    def is_verbose(self) -> bool:
        """Whether anyone reads what `log` is given."""
        return self._log is not None

    def log(self, line: str) -> None:
        """Tells of an event, if the caller asked for that with `--verbose`."""
        if self._log is not None:
            self._log(line)

    @property
    def interrupted(self) -> bool:
        """Whether Ctrl-C was pressed."""
        return self._clock.interrupted

    @interrupted.setter
    def interrupted(self, value: bool) -> None:
        self._clock.interrupted = value

    def name_of(self, v: int) -> str:
        """The user's name for a vertex, for traces and messages."""
        return str(self._labels[v])

    def amount(self, cost: int) -> Amount:
        """A cost in the caller's units, for messages."""
        return self._units.amount(cost)

    def cost_of(self, relays: Collection[int]) -> int:
        """What the vertices cost together, in the task's units."""
        return len(relays) if self.costs is None else sum(map(self.costs.__getitem__, relays))

    def is_settled(self, cost: int | None, cost_bound: int) -> bool:
        """Whether a set of this cost and this lower bound answer what the caller asked.

        Both are in the task's units, which without costs are relays. `start` counts as found.
        """
        cost = self._best(cost)
        if self.target is not None and cost_bound > self.target:
            return True
        if cost is None:
            return False
        meets_target = self.target is not None and cost <= self.target
        return cost <= cost_bound or meets_target or self._is_within_gap(cost, cost_bound)

    def seconds_left(self) -> float:
        """Time until the limit: infinite if there is none, and 0 after Ctrl-C.

        It is also 0 once a report has shown the caller's gap, so that any method stops there.
        """
        return 0.0 if self._gap_is_reported else self._clock.seconds_left()

    def should_stop(self) -> bool:
        """Whether to return now with the best so far. Ask several times a second."""
        return self.seconds_left() == 0

    def report(self, leaf_count: int | None, upper_bound: int, nodes: int) -> None:
        """Tells the caller how a search without costs stands."""
        n = self.graph.vertex_count
        self.report_cost(None if leaf_count is None else n - leaf_count, n - upper_bound, nodes)

    def report_cost(self, cost: int | None, cost_bound: int, nodes: int) -> None:
        """Tells the caller how the search stands, in the task's units."""
        cost = self._best(cost)
        if cost is not None and cost > cost_bound and self._is_within_gap(cost, cost_bound):
            self._gap_is_reported = True
        if self._progress is None:
            return
        n, counts_leaves = self.graph.vertex_count, self.costs is None
        progress = Progress(
            n - cost if counts_leaves and cost is not None else None,
            n - cost_bound if counts_leaves else n - 1,
            nodes,
            self._clock.seconds(),
            cost=None if cost is None else self._units.amount(cost),
            cost_bound=self._units.amount(cost_bound),
        )
        self._progress(progress)

    @cached_property
    def _start_cost(self) -> int | None:
        return None if self.start is None else self.cost_of(self.start)

    def _best(self, cost: int | None) -> int | None:
        if cost is None or self._start_cost is None:
            return self._start_cost if cost is None else cost
        return min(cost, self._start_cost)

    def _is_within_gap(self, cost: int, cost_bound: int) -> bool:
        return self._gap is not None and self._units.gap(cost, cost_bound) <= self._gap
