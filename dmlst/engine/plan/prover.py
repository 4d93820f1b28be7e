"""Raises a part's lower bound with one of the LPs: first at the top, then by search."""

import math
from array import array
from collections.abc import Generator

from dmlst.engine.core.pacing import Meter
from dmlst.engine.core.state import State
from dmlst.engine.plan.context import Context
from dmlst.engine.plan.delegating import Delegate, SolverFor
from dmlst.engine.plan.searching import Searching
from dmlst.engine.plan.standing import Standing
from dmlst.engine.search.arc_relaxation import ArcRelaxation
from dmlst.engine.search.node import Node
from dmlst.engine.search.relaxation import VertexRelaxation
from dmlst.engine.search.snapshot import Snapshot

# The top LP is left once its late rounds gain less than so many relays.
STALLED_ON_VERTICES, STALLED_ON_ARCS = 0.1, 0.04
# Shares of the gap: the dear cuts are tried once the others gain less than the first, and are
# kept for the search if they close the second.
NEARLY_STALLED, WORTHWHILE_CUTS = 0.03, 0.3
# In a part with so many free vertices, a node with this share of them left is solved apart. Sooner
# lets it fall into more pieces, and pays more often for a new LP.
FEWEST_TO_DELEGATE, DELEGATED_SHARE = 600, 0.4
NOTED = (
    *("value", "work", "rounds", "is_searching", "only_enumerates"),
    *("lp", "_values", "_weak_value", "_weak_lp"),
)


def _late_gain(values: list[float], least_rounds: int) -> float:
    """What the last third of the rounds gained."""
    if len(values) < least_rounds:
        return math.inf
    return values[-1] - values[len(values) * 2 // 3 - 1]


class Prover:
    def __init__(
        self, top: State, on_arcs: bool, standing: Standing, context: Context, solver_for: SolverFor
    ) -> None:
        self._solver_for = solver_for
        self._top = top
        self._on_arcs = on_arcs
        self._standing = standing
        self._context = context
        self.value = 0.0  # of the top LP, in typical relays
        self.work = 0
        self.rounds = 0
        self.is_searching = self.only_enumerates = False
        self._node: Node | None = None
        self._delegates: list[Delegate] = []
        self._last_snapshot: Snapshot | None = None  # once it searches, or from an earlier run
        self._values: list[float] = []  # after each round of the present stage
        self._weak_value = 0.0
        self._weak_lp: Snapshot | None = None  # while the dear cuts are on trial
        self._searching: Searching | None = None  # outlives a stop, so that it can be noted
        self.name = "arcs" if on_arcs else "vertices"
        standing.notes.keep(self.name, self, *NOTED)
        if self._last_snapshot is None:  # the rest is of no use without the LP
            self.rounds, self.is_searching, self._values = 0, False, []
        self._steps = self._prove()

    def advance(self) -> None:
        self.rounds += 1
        next(self._steps)

    def close(self) -> None:
        self._steps.close()
        while self._delegates:
            self._delegates.pop().close()
        self._node = self._last_snapshot = self._weak_lp = self._searching = None

    def snapshot(self) -> Snapshot:
        """The top LP, as far as it has come."""
        lp = self.lp
        assert lp is not None
        return lp

    def estimate(self) -> "array[float]":
        """The shares of the top LP or, during the search, of its present node."""
        assert self._node is not None
        return self._node.estimate()

    @property
    def gap(self) -> float:
        """From the top LP to the best tree, in typical relays."""
        return self._standing.upper / self._standing.unit - self.value

    @property
    def lp(self) -> Snapshot | None:
        if self._last_snapshot is None and self._node is not None:
            return self._node.snapshot()
        return self._last_snapshot

    @lp.setter
    def lp(self, snapshot: Snapshot | None) -> None:
        self._last_snapshot = snapshot

    def _prove(self) -> Generator[None, None, None]:
        node = self._new_node(self._context.meter)
        self._open(node)
        yield
        if not self.is_searching:
            self._last_snapshot = None
            yield from self._tighten(node)
            self._last_snapshot = node.snapshot()
        self.is_searching = True
        self._give_delegate(node)
        searching = self._searching = Searching(
            self.name, node, self.node_for_a_thread, self._standing, self._context
        )
        while True:
            self._spend(searching.advance(self.work))
            yield

    def _open(self, node: Node) -> None:
        before = self._context.meter.work
        if self._last_snapshot is None:
            self._adopt(node, node.open())
        else:
            node.resume(self._last_snapshot)
            self._standing.follow(node, self.value)
        self._node = node
        self._spend(self._context.meter.work - before)

    def _tighten(self, node: Node) -> Generator[None, None, None]:
        standing = self._standing
        if standing.upper - self._top.internal_cost <= (node.enumerated_budget + 1) * standing.unit:
            self.only_enumerates = True
        elif self._on_arcs and self._context.parameters.rules.dear_cuts:
            if self._weak_lp is None:
                yield from self._converge(node, NEARLY_STALLED)
                self._weak_value, self._weak_lp, self._values = self.value, node.snapshot(), []
                node.strengthen()
            yield from self._try_dear_cuts(node)
        else:
            yield from self._converge(node, 0.0)

    def _try_dear_cuts(self, node: Node) -> Generator[None, None, None]:
        yield from self._converge(node, 0.0, 8)
        gain = self.value - self._weak_value
        if self._weak_lp is not None and gain < WORTHWHILE_CUTS * (self.gap + gain):
            node.resume(self._weak_lp)
        self._weak_lp = None

    def _converge(
        self, node: Node, share_of_gap: float, least_rounds: int = 4
    ) -> Generator[None, None, None]:
        """Tightens the top LP until its late rounds gain less than that share of the gap."""
        standing, meter, values = self._standing, self._context.meter, self._values
        values += [] if values else [self.value]
        stalled = STALLED_ON_ARCS if self._on_arcs else STALLED_ON_VERTICES
        while _late_gain(values, least_rounds) > max(stalled, share_of_gap * self.gap):
            before = meter.work
            self._adopt(node, node.tighten())
            self._spend(meter.work - before)
            values.append(self.value)
            if len(values).bit_count() == 1:
                standing.follow(node, self.value)
            standing.local_search.walk(standing.take_walk(), standing.lower)
            yield

    def _adopt(self, node: Node, value: float) -> None:
        standing = self._standing
        self.value = max(self.value, value / standing.unit)
        if node.least_cost() > standing.lower:
            standing.raise_lower(node.least_cost(), node.prove_bound())
        if standing.lower < standing.upper and standing.walks:
            node.grow()

    def node_for_a_thread(self) -> Node:
        node = self._new_node(self._context.new_meter())
        node.resume(self.snapshot())
        self._give_delegate(node)
        return node

    def _give_delegate(self, node: Node) -> None:
        if self._on_arcs and self._top.free_count >= FEWEST_TO_DELEGATE:
            incumbent = self._standing.incumbent
            delegate = Delegate(node.state, incumbent, self._context, self._solver_for)
            self._delegates.append(delegate)
            node.hand_over(delegate, int(DELEGATED_SHARE * self._top.free_count))

    def _spend(self, work: int) -> None:
        self.work += work
        self._standing.search_work += work

    def _new_node(self, meter: Meter) -> Node:
        state = self._top.clone(meter, self._context.new_log())
        relaxation = ArcRelaxation(state) if self._on_arcs else VertexRelaxation(state)
        return Node(self._top, relaxation, self._standing.incumbent)
