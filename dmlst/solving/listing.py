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
from dmlst.graphs.digraph import Digraph
from dmlst.methods import takes_costs
from dmlst.question import Instance, Question
from dmlst.question.start import completed
from dmlst.result import Result
from dmlst.runtime.clock import Clock
from dmlst.solving import running
from dmlst.solving.answering import Answer, Wishes, answer, result_of
from dmlst.solving.running import Finding, Search, Tree
from dmlst.task import Task


class _Cell(NamedTuple):
    held: tuple[int, ...]
    lacked: tuple[int, ...]


class _Stopped(Exception):
    """A method returned without settling a cell."""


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
        self,
        question: Question,
        search: Search,
        wishes: Wishes,
        time_limit: float | None,
        limit: int | None,
    ) -> None:
        self.complete: bool | None = None
        self.first: Result | None = None
        self.interrupted = False
        self._results = self._list(question, search, wishes, time_limit, limit)

    def __next__(self) -> Result:
        return next(self._results)

    def _list(
        self,
        question: Question,
        search: Search,
        wishes: Wishes,
        time_limit: float | None,
        limit: int | None,
    ) -> Iterator[Result]:
        clock = Clock(time_limit)
        with clock.stopped_by_ctrl_c():
            first = answer(question, search, clock, wishes)
        self.first, given = first.result, 0
        optima = _optima(question, search, clock, first)
        while True:
            try:
                with clock.stopped_by_ctrl_c():
                    result = next(optima, None)
            except _Stopped:
                return
            finally:
                self.interrupted = clock.interrupted
            if result is None or given == limit:
                self.complete = result is None
                return
            given += 1
            with clock.paused():
                yield result


def _optima(question: Question, search: Search, clock: Clock, first: Answer) -> Iterator[Result]:
    if first.result.status == "infeasible":
        return
    _, instance, finding = first
    if first.result.status != "optimal" or not instance or not finding or not finding.tree:
        raise _Stopped
    yield first.result
    partition = _Partition(instance, search, clock, finding)
    forbidden = set(question.forbidden)
    barred = tuple(v for v in instance.graph.digraph.vertices if instance.outer(v) in forbidden)
    whole = _Cell(tuple(instance.required), barred)
    for tree, idle in islice(partition.sets(whole, finding.tree), 1, None):
        found = finding._replace(tree=tree, nodes=partition.nodes, statistics={})
        result = result_of(question, search, instance, found, idle)
        result.seconds = clock.seconds()
        yield result


class _Partition:
    def __init__(self, instance: Instance, search: Search, clock: Clock, first: Finding) -> None:
        self._search, self._clock = search, clock
        self._whole = Task(instance.graph.digraph, instance.root, costs=instance.costs)
        self._optimum, self.nodes = first.cost_bound, first.nodes
        self._costless = [v for v, cost in enumerate(instance.costs or ()) if cost == 0]

    def sets(self, whole: _Cell, tree: Tree) -> Iterator[tuple[Tree, Sequence[int]]]:
        """Each set as a tree and the relays that it may not use, the given tree's set first."""
        open_cells = [iter([(whole, tree)])]
        while open_cells:
            cell, found = next(open_cells[-1], (whole, None))
            if found is None:
                open_cells.pop()
                continue
            decided = {*cell.held, *cell.lacked, *found.relays}
            spare = [v for v in self._costless if v not in decided]
            sizes = range(len(spare) + 1)
            for extra in chain.from_iterable(combinations(spare, size) for size in sizes):
                if self._clock.should_stop():
                    raise _Stopped
                yield found, cell.held + extra
            open_cells.append(self._smaller_cells(cell, found))

    def _smaller_cells(self, cell: _Cell, tree: Tree) -> Iterator[tuple[_Cell, Tree]]:
        """Those that have a set. The ones that hold the most, and so are easiest, come first."""
        held = set(cell.held)
        loose = tuple(v for v in tree.relays if v not in held)
        for i in reversed(range(len(loose))):
            smaller = _Cell(cell.held + loose[:i], (*cell.lacked, loose[i]))
            if found := self._set_of(smaller, near=smaller.held + loose[i + 1 :]):
                yield smaller, found

    def _set_of(self, cell: _Cell, near: Sequence[int]) -> Tree | None:
        if self._clock.should_stop():
            raise _Stopped
        whole = self._whole
        graph = whole.graph.without_arcs_from(cell.lacked)
        if whole.root in cell.lacked or graph.vertex_count == 1:
            return None
        if reachability.find_obstacle(graph, whole.root) is not None:
            return None
        relays = {*completed(graph, whole.root, near, whole.costs), *cell.held}
        if whole.cost_of(relays) > self._optimum:
            relays = self._ask(graph, cell.held, relays)
            if not relays:
                return None
        tree = running.tree_of(self._search.name, whole, relays)
        if tree.cost < self._optimum:
            raise MethodError(f"{self._search.name} called a tree optimal that is not")
        return tree

    def _ask(self, graph: Digraph, held: Sequence[int], start: set[int]) -> set[int]:
        """An optimal set with the held vertices, or the empty set if there is none."""
        whole = self._whole
        if takes_costs(self._search.method):
            costs = array("q", whole.costs or [1] * graph.vertex_count)
            target = self._optimum - whole.cost_of(held)
            for v in held:
                costs[v] = 0
        else:  # a pendant holds a vertex for any method
            graph, costs, target = graph.with_pendants(held), None, self._optimum
        task = Task(
            graph,
            whole.root,
            at_least=graph.vertex_count - target if costs is None else None,
            threads=self._search.threads,
            costs=costs,
            start=sorted(start),
            target=target,
            clock=self._clock,
        )
        finding = running.run(self._search, task)
        self.nodes += finding.nodes
        if finding.tree is not None and finding.tree.cost <= target:
            return {*finding.tree.relays, *held}
        if finding.cost_bound > target:
            return set()
        raise _Stopped
