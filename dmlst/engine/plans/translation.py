"""From a plan's question to that of a tree, as the step TRANSLATE of a certificate has it.

A plan's state has one more vertex than the task, which is made up. Gateways or a root hang from it.
"""

from array import array
from collections.abc import Collection, Iterable, Sequence
from typing import NamedTuple

from dmlst.engine.core.scenarios import Scenarios
from dmlst.engine.core.state import State
from dmlst.engine.scenarios.layers import Layers
from dmlst.engine.scenarios.network import hops_from
from dmlst.engine.schedule.context import Context
from dmlst.graphs import adjacency
from dmlst.graphs.digraph import Digraph
from dmlst.proofs.store import Step, record


class Translation(NamedTuple):
    """`origins` has, for each vertex of the tree's state, the plan's vertex that it stands for."""

    step: bytes
    state: State
    origins: Sequence[int]
    hint: Collection[int]


def plan_state(
    graph: Digraph, costs: Iterable[int], scenarios: Scenarios, context: Context
) -> State:
    state = context.new_state(_with_root(graph, scenarios.holders), array("i", [*costs, 0]))
    state.aim((), scenarios)
    root = [] if scenarios.root is None else [scenarios.root]
    state.restrict(root, scenarios.forbidden, [graph.vertex_count])
    return state


def scenarios_of(top: State) -> Scenarios:
    scenarios: Scenarios | None = top.scenarios
    assert scenarios is not None
    return scenarios


class Translator:
    """For the scenario in which nothing fails, of one sender or of the question's own start.

    Where there are senders and none is given, a sender that relays is taken as a free root.
    """

    def __init__(self, top: State, sender: int | None, context: Context) -> None:
        self._top, self._sender, self._context = top, sender, context
        self._scenarios, self._n = scenarios_of(top), top.n - 1
        self._start = self._n if sender is None else sender
        self._has_made_up_root = sender is not None or bool(self._scenarios.gateways)
        # A sender never needs to relay its own message.
        self.passing = [v for v in top.non_leaves()[:-1] if v != sender]
        self._costs = top.costs[:]
        for v in top.internal():
            self._costs[v] = 0

    def ignoring_hops(self, plan: Collection[int]) -> Translation:
        """The first tree is grown along `plan`."""
        n, root = self._n, self._scenarios.root
        leaves = adjacency.marked(adjacency.marks(n, array("i", self.passing)), 0)
        graph = self._top.graph.induced(range(n)).without_arcs_from(leaves)
        roots = None if root is None else [root]
        if self._has_made_up_root:
            children = self._scenarios.gateways or [self._start, *self._sent_to()]
            graph, roots = _with_root(graph, children), [n]
        state = self._state(graph, self._costs[: graph.vertex_count], leaves, roots)
        hint = [v for v in plan if v < n]
        return Translation(record(Step.TRANSLATE, [self._start]), state, graph.vertices, hint)

    def layered(
        self, urgent: Collection[int], plan: Collection[int], root: int | None
    ) -> Translation:
        """The hop limit holds for the urgent targets, and perhaps not for the others."""
        n, layers = self._n, Layers(self._top, *self._copies(urgent))
        pairs, made_up = layers.pairs(), layers.end
        for gateway in self._scenarios.gateways:
            layers.enter(made_up, gateway, 0)
        if self._sender is not None:
            layers.add_arc(made_up, self._sender)
            for v in self._sent_to():
                layers.enter(made_up, v, 1)
        origins, roots = array("i", range(n)) + pairs[::2], [made_up]
        if self._has_made_up_root:
            origins.append(n)
        else:
            roots = [layers.copy_at(v, 0) for v in self._scenarios.holders or self.passing]
        costs = array("i", [0]) * n + array("i", map(self._costs.__getitem__, origins[n:]))
        state = self._state(layers.graph(len(origins)), costs, range(n), roots)
        hops, limit = self.hops(plan, root), self._scenarios.hops or 0
        hint = [layers.copy_at(v, hops[v]) for v in set(plan) & {*self.passing} if hops[v] < limit]
        return Translation(record(Step.TRANSLATE, [self._start, *pairs]), state, origins, hint)

    def layered_arc_count(self, urgent: Collection[int]) -> int:
        """About that many."""
        return 2 * sum(self._copies(urgent)[1]) * int(self._top.m) // self._top.n

    def hops(self, relays: Iterable[int], root: int | None = None) -> "array[int]":
        """To each vertex. A free root that is not given may be any passing vertex."""
        if self._sender is not None:
            return hops_from(self._top, [self._sender], [self._sender, *relays], True)
        holders = self._scenarios.holders or (self.passing if root is None else [root])
        return hops_from(self._top, holders, relays, True)

    def _sent_to(self) -> Sequence[int]:
        successors: Sequence[int] = self._top.graph.successors(self._start)
        return successors

    def _copies(self, urgent: Collection[int]) -> "tuple[array[int], array[int]]":
        """Each vertex's first hop as a relay, and how many hops from there on get a copy.

        Its last copy is the first that is too late for every urgent target.
        """
        limit = min(self._scenarios.hops or self._n, self._n)
        earliest = self.hops(self.passing)
        to_urgent = hops_from(self._top, urgent, [*self.passing, *urgent], False)
        counts = array("i", [0]) * self._n
        for v in self.passing:
            if earliest[v] < limit:
                latest = min(limit - to_urgent[v] + 1, limit - 1)
                counts[v] = max(latest - earliest[v], 0) + 1
        return earliest, counts

    def _state(
        self, graph: Digraph, costs: "array[int]", leaves: Iterable[int], roots: list[int] | None
    ) -> State:
        targets, last = set(self._scenarios.targets), graph.vertex_count - 1
        if self._has_made_up_root:
            targets.update([last, *graph.successors(last)])
        state = self._context.new_state(graph, costs)
        state.aim([v for v in graph.vertices if v not in targets])
        state.restrict((), leaves, roots)
        return state


def _with_root(graph: Digraph, children: Sequence[int]) -> Digraph:
    n = graph.vertex_count
    tails = adjacency.sources_of(graph.out_start) + array("i", [n]) * len(children)
    return Digraph(n + 1, tails, graph.out_heads + array("i", children))
