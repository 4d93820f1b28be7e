"""The graph and costs that a method sees, and the way back to the caller's."""

from array import array
from collections.abc import Callable, Hashable, Iterator, Sequence
from typing import Any, NamedTuple

from dmlst.errors import InputError
from dmlst.graphs import adjacency, flooding, reachability
from dmlst.graphs.broadcast import Broadcast, Stopped
from dmlst.graphs.digraph import Digraph
from dmlst.graphs.labelled import LabelledGraph
from dmlst.graphs.order import compact_order
from dmlst.question.value import Question
from dmlst.units import COUNTS, Units


class Instance(NamedTuple):
    """A question as a method is to see it, without the arcs that leave forbidden vertices.

    Without plan parts it is only the part to span, in numbers of its own.

    Attributes
    ----------
    graph, costs
        As in a `Task`.
    broadcast
        What a plan must do. With plan parts, its graph is the caller's own.
    required, units
        The required vertices, and how a task's cost becomes the caller's.
    numbers
        Each vertex's number in the question's graph, or None if they are the same.
    is_reordered
        Whether `numbers` is not ascending.
    unreached
        The targets that `reachable` gave up, in the question's numbers.
    reason, cut_off
        Why there is no plan, and the vertices that the start, or the best root, does not reach.
    """

    graph: LabelledGraph
    broadcast: Broadcast
    costs: "array[int] | None" = None
    required: Sequence[int] = ()
    units: Units = COUNTS
    numbers: "array[int] | None" = None
    is_reordered: bool = False
    has_plan_parts: bool = False
    unreached: Sequence[int] = ()
    reason: str | None = None
    cut_off: Sequence[int] = ()

    @property
    def root(self) -> int | None:
        return self.broadcast.root

    def outer(self, v: int) -> int:
        """The vertex's number in the question's graph."""
        return v if self.numbers is None else self.numbers[v]

    def cost_of(self, relays: Sequence[int]) -> int:
        return len(relays) if self.costs is None else sum(map(self.costs.__getitem__, relays))


class Plan(NamedTuple):
    """A checked answer in an instance's numbers.

    `parents` is a breadth-first forest through the relays, over the targets and the relays that
    hear: its tops are their own parents, and the others have -1. `size` counts its vertices.
    """

    root: int | None
    relays: "array[int]"
    cost: int
    parents: "array[int]"
    size: int
    leaf_count: int
    hops: int


def narrow(
    question: Question,
    *,
    reorder: bool = False,
    order: "array[int] | None" = None,
    should_stop: Callable[[], bool] = bool,
) -> Instance:
    """What a method is to solve. Raises `Stopped` if the time ends before that is known.

    With `reorder` and no plan parts, its vertices are numbered for the cache. `order` overrides
    that with a checkpoint's `numbers`, or is empty if those were ascending.
    """
    digraph, labels = question.graph.digraph, question.graph.labels
    if not labels:
        empty = Instance(question.graph, question.broadcast(), array("q"))
        reason = "the graph has no vertex"
        return empty._replace(has_plan_parts=question.has_plan_parts, reason=reason)
    if question.has_plan_parts:
        return _with_plan_parts(question, should_stop)
    if question.forbidden:
        digraph = digraph.without_arcs_from(question.forbidden)
    wanted = _part_to_span(question, digraph, should_stop)
    reorder = (reorder and not should_stop()) if order is None else bool(order)
    if order and sorted(order) != adjacency.marked(wanted).tolist():
        raise InputError("the checkpoint is damaged: it numbers other vertices")
    numbers, root, required = None, question.root, question.required
    if reorder or 0 in wanted:
        numbers = (order or compact_order(digraph, wanted)) if reorder else adjacency.marked(wanted)
        place = adjacency.places(len(labels), numbers)
        root, required = None if root is None else place[root], [place[v] for v in required]
        digraph, labels = digraph.induced(numbers), _Selection(labels, numbers)
    costs, units = _costs_for_a_method(question, numbers, required)
    part, broadcast = LabelledGraph(labels, digraph), Broadcast.spanning(digraph, root)
    unreached = adjacency.marked(wanted, 0) if question.reachable else ()
    instance = Instance(part, broadcast, costs, required, units, numbers, reorder, False, unreached)
    return _with_its_obstacle(instance, question, should_stop)


def _with_plan_parts(question: Question, should_stop: Callable[[], bool]) -> Instance:
    digraph, labels = question.graph.digraph, question.graph.labels
    unreached = _beyond_reach(question.broadcast(), should_stop) if question.reachable else []
    if outside := sorted(set(question.required).intersection(unreached)):
        raise InputError(
            "only what can be reached is served, and that leaves out the required"
            f" {reachability.named(outside, labels)}"
        )
    if silent := set(question.forbidden).difference(question.senders):
        digraph = digraph.without_arcs_from(silent)
    costs, units = _costs_for_a_method(question, None, question.required)
    instance = Instance(
        LabelledGraph(labels, digraph),
        question.broadcast(unreached),
        costs,
        question.required,
        units,
        has_plan_parts=True,
        unreached=unreached,
    )
    from dmlst.question.obstacles import against_a_plan

    impasse = against_a_plan(instance.broadcast, labels, should_stop)
    return instance if impasse is None else instance._replace(**impasse._asdict())


def _beyond_reach(broadcast: Broadcast, should_stop: Callable[[], bool]) -> list[int]:
    """The targets that some start misses although all allowed vertices relay."""
    graph, targets, allowed = broadcast.graph, broadcast.targets, broadcast.allowed
    if broadcast.has_free_root:
        if 1 not in allowed or not broadcast.centred(allowed).missed(allowed):
            return []
        root = flooding.widest_root(graph, allowed, targets, broadcast.limit, should_stop)
        if root is None:
            raise Stopped
        broadcast = broadcast._replace(root=root)
    beyond = broadcast.missed(allowed)
    for v in beyond:  # without these, few other senders are left to search from
        targets[v] = 0
    for fault in broadcast.faults_without_failure(allowed):
        if should_stop():
            raise Stopped
        beyond += fault.missed
        for v in fault.missed:
            targets[v] = 0
    return sorted(beyond)


def _part_to_span(question: Question, graph: Digraph, should_stop: Callable[[], bool]) -> bytearray:
    if not question.reachable:
        return reachability.everything(graph)
    root = reachability.widest_root(graph, should_stop) if question.root is None else question.root
    if root is None:
        raise Stopped
    wanted, labels = reachability.reach(graph, root), question.graph.labels
    if outside := [v for v in question.required if not wanted[v]]:
        raise InputError(
            f"only what {labels[root]!r} reaches is spanned, and that leaves out the required"
            f" {reachability.named(outside, labels)}"
        )
    return wanted


def _costs_for_a_method(
    question: Question, numbers: "array[int] | None", required: Sequence[int]
) -> "tuple[array[int] | None, Units]":
    """A required vertex is paid for in advance, and then costs nothing."""
    if not question.needs_costs:
        return None, COUNTS
    n = len(question.graph.labels if numbers is None else numbers)
    if question.costs is None:
        costs, decimals = array("q", [1]) * n, 0
    else:
        values, decimals = question.costs.values, question.costs.decimals
        costs = array("q", values if numbers is None else map(values.__getitem__, numbers))
    paid = sum(map(costs.__getitem__, required))
    for v in required:
        costs[v] = 0
    return costs, Units(decimals, paid)


def _with_its_obstacle(
    instance: Instance, question: Question, should_stop: Callable[[], bool]
) -> Instance:
    graph, labels = instance.graph.digraph, instance.graph.labels
    if graph.vertex_count == 1 and instance.outer(0) in question.forbidden:
        reason = f"the only vertex to span, {labels[0]!r}, is forbidden, but a root always relays"
        return instance._replace(reason=reason, cut_off=[0])
    if (obstacle := reachability.find_obstacle(graph, instance.root)) is None:
        return instance
    from dmlst.question.obstacles import against_a_tree

    has_forbidden = bool(question.forbidden)
    impasse = against_a_tree(instance.broadcast, obstacle, labels, has_forbidden, should_stop)
    return instance._replace(**impasse._asdict())


class _Selection(Sequence[Hashable]):
    """Some of the labels in a new order, without the time that it takes to copy a million."""

    def __init__(self, labels: Sequence[Hashable], numbers: "array[int]") -> None:
        self._labels, self._numbers = labels, numbers

    def __len__(self) -> int:
        return len(self._numbers)

    def __getitem__(self, place: Any) -> Any:
        if isinstance(place, slice):
            return _Selection(self._labels, self._numbers[place])
        return self._labels[self._numbers[place]]

    def __iter__(self) -> Iterator[Hashable]:
        return map(self._labels.__getitem__, self._numbers)
