"""Lists every optimal relaying set, with any method, by Lawler's partition.

A *cell* is the optimal sets that hold some vertices and lack some others. Given one set S of a
cell, each other one lacks a first vertex of S, or is S with more vertices that cost nothing. So
the cell splits into one smaller cell for each vertex of S. A method is only ever asked for one
set of a cell, so that it may use dominance and symmetry as it likes.
"""

from array import array
from collections.abc import Iterator, Sequence
from itertools import chain, combinations, islice
from typing import NamedTuple

from dmlst.errors import MethodError
from dmlst.graphs import reachability
from dmlst.graphs.broadcast import Broadcast, Stopped
from dmlst.graphs.digraph import Digraph
from dmlst.graphs.labelled import LabelledGraph
from dmlst.methods import supports
from dmlst.question import Instance, Plan, Question
from dmlst.result import Result
from dmlst.runtime.clock import Clock
from dmlst.solving import running
from dmlst.solving.answering import Answer, Pipeline
from dmlst.solving.checking import CheckedOutcome, checked, plan_of
from dmlst.solving.completing import completed
from dmlst.solving.results import result_of
from dmlst.solving.running import Settings
from dmlst.task import LedgerRow


class _Cell(NamedTuple):
    held: tuple[int, ...]
    lacked: tuple[int, ...]


class Solutions(Iterator[Result]):
    """The iterator that `solutions` returns.

    Attributes
    ----------
    complete
        True once every optimum has been given, False if one lies beyond the limit, and None
        while neither is known, as after a stop.
    first
        The result of the first search, optimal or not; None until that has run.
    interrupted
        Whether Ctrl-C ended the list.
    """

    def __init__(
        self, question: Question, settings: Settings, time_limit: float | None, limit: int | None
    ) -> None:
        self.complete: bool | None = None
        self.first: Result | None = None
        self.interrupted = False
        self._results = self._list(question, settings, time_limit, limit)

    def __next__(self) -> Result:
        return next(self._results)

    def _list(
        self, question: Question, settings: Settings, time_limit: float | None, limit: int | None
    ) -> Iterator[Result]:
        clock = Clock(time_limit)
        with clock.stopped_by_ctrl_c():
            first = Pipeline(question, settings, clock).answer()
        self.first, given = first.result, 0
        optima = _optima(question, settings, clock, first)
        while True:
            try:
                with clock.stopped_by_ctrl_c():
                    result = next(optima, None)
            except Stopped:
                return
            finally:
                self.interrupted = clock.interrupted
            if result is None or given == limit:
                self.complete = result is None
                return
            given += 1
            with clock.paused():
                yield result


def _optima(
    question: Question, settings: Settings, clock: Clock, first: Answer
) -> Iterator[Result]:
    if first.result.status == "infeasible":
        return
    _, instance, outcome = first
    if first.result.status != "optimal" or not instance or not outcome or not outcome.plan:
        raise Stopped
    yield first.result
    partition = _Partition(instance, settings, clock, outcome)
    forbidden = set(question.forbidden)
    barred = tuple(v for v in instance.graph.digraph.vertices if instance.outer(v) in forbidden)
    whole = _Cell(tuple(instance.required), barred)
    for relays in islice(partition.sets(whole, outcome.plan), 1, None):
        plan = plan_of(settings.name, instance, relays, kept=relays)
        found = outcome._replace(plan=plan, nodes=partition.nodes, statistics={})
        result = result_of(question, settings.name, instance, found)
        result.seconds = clock.seconds()
        rest = LedgerRow("listing", result.seconds - first.result.seconds, partition.nodes)
        result.ledger = [*first.result.ledger, rest]
        yield result


class _Partition:
    """Raises `Stopped` if a method returns without settling a cell."""

    def __init__(
        self, instance: Instance, settings: Settings, clock: Clock, first: CheckedOutcome
    ) -> None:
        self._whole, self._settings, self._clock = instance, settings, clock
        self._optimum, self.nodes = first.cost_bound, first.nodes
        self._costless = [v for v, cost in enumerate(instance.costs or ()) if cost == 0]

    def sets(self, whole: _Cell, plan: Plan) -> Iterator[Sequence[int]]:
        """Each optimal set of the cell, the given plan's first."""
        open_cells = [iter([(whole, plan)])]
        while open_cells:
            cell, found = next(open_cells[-1], (whole, None))
            if found is None:
                open_cells.pop()
                continue
            decided = {*cell.lacked, *found.relays}
            spare = [v for v in self._costless if v not in decided]
            sizes = range(len(spare) + 1)
            for extra in chain.from_iterable(combinations(spare, size) for size in sizes):
                if self._clock.should_stop():
                    raise Stopped
                yield [*found.relays, *extra]
            open_cells.append(self._smaller_cells(cell, found))

    def _smaller_cells(self, cell: _Cell, plan: Plan) -> Iterator[tuple[_Cell, Plan]]:
        """Those that have a set. The ones that hold the most, and so are easiest, come first."""
        held = set(cell.held)
        loose = tuple(v for v in plan.relays if v not in held)
        for i in reversed(range(len(loose))):
            smaller = _Cell(cell.held + loose[:i], (*cell.lacked, loose[i]))
            if found := self._set_of(smaller, near=smaller.held + loose[i + 1 :]):
                yield smaller, found

    def _set_of(self, cell: _Cell, near: Sequence[int]) -> Plan | None:
        if self._clock.should_stop():
            raise Stopped
        if (instance := self._without(cell.lacked)) is None:
            return None
        name, whole = self._settings.name, self._whole
        plan = plan_of(name, whole, completed(instance, near, self._clock.should_stop), cell.held)
        if plan.cost > self._optimum:
            if (relays := self._ask(instance, cell.held, plan.relays)) is None:
                return None
            plan = plan_of(name, whole, relays, cell.held)
        if plan.cost < self._optimum:
            raise MethodError(f"{name} called a tree optimal that is not")
        return plan

    def _without(self, lacked: Sequence[int]) -> Instance | None:
        """The instance in which these are forbidden, if it has a plan."""
        whole, graph = self._whole, self._whole.graph.digraph
        if whole.has_plan_parts:
            # Were the rest no plan, forbidding these could excuse a failure that is not excused.
            allowed = graph.all_but(lacked)
            if not whole.broadcast.is_plan(allowed):
                return None
            graph = graph.without_arcs_from(set(lacked).difference(whole.broadcast.senders))
            broadcast = whole.broadcast._replace(allowed=allowed)
            return whole._replace(graph=_numbered(graph), broadcast=broadcast)
        graph = graph.without_arcs_from(lacked)
        if whole.root in lacked or graph.vertex_count == 1:
            return None
        return None if reachability.find_obstacle(graph, whole.root) else _on(graph, whole)

    def _ask(
        self, instance: Instance, held: Sequence[int], start: Sequence[int]
    ) -> Sequence[int] | None:
        """A set that is optimal together with the held vertices, or None if there is none."""
        graph, settings = instance.graph.digraph, self._settings
        if "costs" in supports(settings.method):
            costs = array("q", instance.costs or [1] * graph.vertex_count)
            target, at_least = self._optimum - instance.cost_of(held), None
            for v in held:
                costs[v] = 0
            instance = instance._replace(costs=costs)
        else:  # a pendant holds a vertex for any method
            instance, target = _on(graph.with_pendants(held), instance), self._optimum
            at_least = graph.vertex_count + len(held) - target
        task = running.task_of(
            instance, settings, self._clock, at_least=at_least, start=list(start), target=target
        )
        outcome = checked(settings.name, instance, running.run(settings, task), task.start)
        self.nodes += outcome.nodes
        if outcome.plan is not None and outcome.plan.cost <= target:
            return outcome.plan.relays
        if outcome.cost_bound > target:
            return None
        raise Stopped


def _on(graph: Digraph, instance: Instance) -> Instance:
    """The plain question of another graph."""
    broadcast = Broadcast.spanning(graph, instance.root)
    return instance._replace(graph=_numbered(graph), broadcast=broadcast)


def _numbered(graph: Digraph) -> LabelledGraph:
    return LabelledGraph(graph.vertices, graph)
