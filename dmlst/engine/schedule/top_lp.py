"""Raises a part's bound by rounds of an LP on its top state, from which searches then start."""

import math
import threading
from array import array
from typing import cast

from dmlst.engine.core.pacing import Meter
from dmlst.engine.core.state import State
from dmlst.engine.parameters import Parameters
from dmlst.engine.schedule.blackboard import Blackboard
from dmlst.engine.schedule.picker import Activity
from dmlst.engine.search.arc_relaxation import ArcRelaxation
from dmlst.engine.search.node import Node
from dmlst.engine.search.relaxation import VertexRelaxation
from dmlst.engine.search.snapshot import Snapshot
from dmlst.engine.trees.incumbent import Incumbent


class TopLp(Activity):
    """A subclass says what kind of node it has. `value` and all gains are in typical relays.

    The node is made when it is needed, from the last snapshot if there is one.
    """

    key: str  # of its sections in the notes
    goes_on = True  # whether it may have turns after it has stalled

    def __init__(self, board: Blackboard, stalled: float, **more_keys: str) -> None:
        super().__init__(board)
        self.value = 0.0
        self.rounds = 0
        self.has_stalled = self.only_enumerates = False
        self.estimate: array[float] | None = None  # after the last turn
        self._stalled = stalled
        self._values: list[float] = []  # after each late round of the present stage
        self._node: Node | None = None
        self._snapshot: Snapshot | None = None  # unless the node has gone on since
        self._lock = threading.RLock()  # held during a round
        keys = {"value": "value", "rounds": "rounds", "is_searching": "has_stalled"}
        keys |= {"only_enumerates": "only_enumerates", "lp": "lp", "values": "_values"}
        board.notes.keep(self.key, self, **keys, **more_keys)
        if self._snapshot is None:  # the rest is of no use without the LP
            self.rounds, self.has_stalled, self._values = 0, False, []

    def new_node(self, state: State, incumbent: Incumbent, stream: int) -> Node:
        raise NotImplementedError

    def node_from(
        self, snapshot: Snapshot | None, meter: Meter, parameters: Parameters | None = None
    ) -> Node:
        board = self.board
        state = board.top.clone(meter, board.context.new_log(), parameters)
        node = self.new_node(state, board.incumbent, next(board.streams))
        if snapshot is not None:
            node.resume(snapshot)
        return node

    def node_for_search(self, start: Snapshot | None, meter: Meter) -> Node:
        """Its own node serves, if that is done with. On a small graph, a second would take long."""
        if self.goes_on or meter is not self.meter or self._node is None:
            return self.node_from(start, meter)
        node, self._node = self._node, None
        return node

    @property
    def lp(self) -> Snapshot | None:
        """As far as it has come."""
        with self._lock:
            if self._snapshot is None and self._node is not None:
                self._snapshot = self._node.snapshot()
            return self._snapshot

    @lp.setter
    def lp(self, snapshot: Snapshot | None) -> None:
        self._snapshot = snapshot

    @property
    def gap(self) -> float:
        return self.board.upper / self.board.unit - self.value

    @property
    def value_for_search(self) -> float:
        return self.value

    def lp_for_search(self) -> Snapshot | None:
        return self.lp

    def late_gain(self, least_rounds: int = 2) -> float:
        """What the last third of the rounds gained."""
        values = self._values[:]
        if len(values) < least_rounds:
            return math.inf
        return values[-1] - values[len(values) * 2 // 3 - 1]

    def step(self, work: int) -> int:
        board, end, had_stalled = self.board, self.meter.work + work, self.has_stalled
        with self._lock:
            self._round()
            while (
                self.meter.work < end
                and board.lower < board.upper
                and self.has_stalled == had_stalled
            ):
                self._round()
            if self._node is not None:
                self.estimate = self._node.estimate()
        return 0

    def _round(self) -> None:
        node = self._node or self.node_from(self._snapshot, self.meter, self._parameters())
        if self._node is None and self._snapshot is None:
            self._adopt(node, node.open())
            budget = (node.enumerated_budget + 1) * self.board.unit
            self.only_enumerates = self.board.upper - self.board.top.internal_cost <= budget
            self._node, self.has_stalled = node, self.only_enumerates
        else:
            self._node, self._snapshot = node, None
            self._adopt(node, node.tighten())
            self._after_round(node)

    def _parameters(self) -> Parameters:
        return self.board.parameters

    def _after_round(self, node: Node) -> None:
        least_rounds = self.board.parameters.top_lp.least_rounds
        self.has_stalled |= self.late_gain(least_rounds) <= self._stalled

    def _adopt(self, node: Node, value: float) -> None:
        board = self.board
        self.rounds += 1
        self.value = max(self.value, value / board.unit)
        self._values = [*self._values[-board.parameters.top_lp.most_values :], self.value]
        if node.least_cost() > board.lower:
            board.raise_lower(self.name, node.least_cost(), node.prove_bound())
        is_milestone = len(self._values).bit_count() == 1 or board.guide[1] is None
        if is_milestone and self.rounds > 1 and self.value > board.guide[0]:
            board.guide = self.value, node.relaxation.row_lp
        if board.lower < board.upper and board.grows_trees:
            node.grow()


class VertexLp(TopLp):
    name, key = "vertex LP", "vertices"
    goes_on = False

    def __init__(self, board: Blackboard) -> None:
        super().__init__(board, board.parameters.top_lp.stalled_on_vertices)

    def new_node(self, state: State, incumbent: Incumbent, stream: int) -> Node:
        return Node(self.board.top, VertexRelaxation(state), incumbent, stream)


class StagedLp(TopLp):
    """Takes up the dear cuts once the others nearly stall, and keeps the LP as it then was.

    Searches start from that weak one until the dear cuts have closed enough of the gap.
    """

    def __init__(self, board: Blackboard) -> None:
        self._tuning = board.parameters.top_lp
        self._weak_value = 0.0
        self._weak_lp: Snapshot | None = None
        keys = {"weak_value": "_weak_value", "weak_lp": "_weak_lp"}
        super().__init__(board, self._tuning.stalled_on_arcs, **keys)

    @property
    def dear_cuts_pay(self) -> bool:
        gain = self.value - self._weak_value
        return self._weak_lp is None or gain >= self._tuning.worthwhile_cuts * (self.gap + gain)

    @property
    def value_for_search(self) -> float:
        return self.value if self.dear_cuts_pay else self._weak_value

    def lp_for_search(self) -> Snapshot | None:
        return self.lp if self.dear_cuts_pay else self._weak_lp

    def share(self, is_map: bool = False) -> float:
        """Of the work, beside a search. Gains shorten that, and may reach the next bound alone."""
        tuning, board = self._tuning, self.board
        if is_map and len(self._values) < tuning.patient_rounds:
            return tuning.patient_share
        lacking = max(board.lower / board.unit - self.value, tuning.least_lacking)
        ratio = min(self.late_gain(), 1.0) * (tuning.ratio_per_gain + 1 / lacking)
        return max(tuning.least_share, ratio / (1 + ratio) * (is_map or self.dear_cuts_pay))

    def _after_round(self, node: Node) -> None:
        tuning = self._tuning
        has_optional = self.board.top.has_optional
        nearly = tuning.nearly_stalled_with_optional if has_optional else tuning.nearly_stalled
        if not self.board.parameters.rules.dear_cuts:
            super()._after_round(node)
        elif not cast(ArcRelaxation, node.relaxation).is_strong:
            little = max(self._stalled, nearly * self.gap)
            if self.late_gain(tuning.least_rounds) <= little:
                self._weak_value, self._weak_lp = self.value, node.snapshot()
                self._values = [self.value]
                node.strengthen()
                self.board.log(f"the {self.name} takes up the dear cuts")
        elif not self.has_stalled and self.late_gain(tuning.least_dear_rounds) <= self._stalled:
            self._snapshot, self._node, self.has_stalled = node.snapshot(), None, True
        if self.has_stalled and self.dear_cuts_pay:  # as they then always will
            self._weak_lp = None


class ArcLp(StagedLp):
    name, key = "arc LP", "arcs"

    def new_node(self, state: State, incumbent: Incumbent, stream: int) -> Node:
        return Node(self.board.top, ArcRelaxation(state), incumbent, stream)

    def _parameters(self) -> Parameters:
        """Once it has stalled, it also takes the rows that are only a little violated."""
        tuning, parameters = self._tuning, self.board.parameters
        if not self.has_stalled:
            return parameters
        return parameters.changed(
            arc_rows={"most_flow": tuning.deep_flow, "sigma": tuning.deep_sigma},
            arc_rounds={"top_steps": tuning.deep_steps},
            far_cuts={"least_violation": tuning.deep_far_violation},
            zero_half={"least_violation": tuning.deep_half_violation},
        )
