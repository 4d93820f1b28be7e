"""The graph and costs that a method sees, and the way back to the caller's."""

from array import array
from collections.abc import Callable, Hashable, Iterator, Sequence
from typing import Any, NamedTuple

from dmlst.errors import InputError
from dmlst.graphs import adjacency, reachability
from dmlst.graphs.digraph import Digraph
from dmlst.graphs.labelled import LabelledGraph
from dmlst.graphs.order import compact_order
from dmlst.question.value import Question
from dmlst.units import COUNTS, Units


class Stopped(Exception):
    """The time ran out before it was known which part `reachable` means."""


class Instance(NamedTuple):
    """The part to span, without the arcs that leave forbidden vertices, in numbers of its own.

    Attributes
    ----------
    graph, root, costs
        As in a `Task`.
    required, units
        The required vertices, and how a task's cost becomes the caller's.
    numbers
        Each vertex's number in the question's graph, or None if they are the same.
    is_reordered
        Whether `numbers` is not ascending.
    some_root
        A vertex that reaches all others, if there is a tree.
    reason, cut_off
        Why there is no tree, and the vertices that the root, or the best root, does not reach.
    """

    graph: LabelledGraph
    root: int | None
    costs: "array[int] | None" = None
    required: Sequence[int] = ()
    units: Units = COUNTS
    numbers: "array[int] | None" = None
    is_reordered: bool = False
    some_root: int = 0
    reason: str | None = None
    cut_off: Sequence[int] = ()

    def outer(self, v: int) -> int:
        """The vertex's number in the question's graph."""
        return v if self.numbers is None else self.numbers[v]


def narrow(
    question: Question,
    *,
    reorder: bool = False,
    order: "array[int] | None" = None,
    should_stop: Callable[[], bool] = bool,
) -> Instance:
    """What a method is to solve. With `reorder`, its vertices are numbered for the cache.

    `order` overrides that with a checkpoint's `numbers`, or is empty if those were ascending.
    """
    digraph, labels = question.graph.digraph, question.graph.labels
    if not labels:
        return Instance(question.graph, None, reason="the graph has no vertex")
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
    part = LabelledGraph(labels, digraph)
    instance = Instance(part, root, costs, required, units, numbers, reorder)
    return _with_its_obstacle(instance, question, should_stop)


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
        values, decimals, _ = question.costs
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
    obstacle = reachability.try_root(graph, instance.root)
    if not obstacle.missed:
        return instance._replace(some_root=obstacle.root)
    if not question.forbidden:
        is_fixed = instance.root is not None
        reason = reachability.explain(obstacle, labels, is_fixed)
        return instance._replace(reason=reason, cut_off=obstacle.missed if is_fixed else ())
    if instance.root is not None:
        reason = reachability.explain(obstacle, labels, root_is_fixed=True)
    else:
        widest = reachability.widest_root(graph, should_stop)
        obstacle = reachability.try_root(graph, widest)
        missed = reachability.named(obstacle.missed, labels)
        reason = f"no root reaches everything: {labels[obstacle.root]!r} cannot reach {missed}"
    reason = f"with no forbidden vertex relaying, {reason}"
    return instance._replace(reason=reason, cut_off=obstacle.missed)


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
