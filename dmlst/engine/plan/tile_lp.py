"""The LP of one tile. It needs nothing of the rest of the graph, so any machine can solve it."""

import time
from typing import NamedTuple

from dmlst.engine.core.state import State
from dmlst.engine.plan.context import Context
from dmlst.engine.reductions.splitting import Quotient
from dmlst.engine.search.arc_relaxation import ArcRelaxation
from dmlst.engine.search.node import Node
from dmlst.engine.trees.incumbent import Incumbent
from dmlst.graphs import reachability
from dmlst.proofs.store import Piece


class TileBound(NamedTuple):
    """What the tile's free relays cost at least. `shares` is the LP's estimate, as doubles."""

    least_cost: int
    proof: list[Piece]
    shares: bytes
    rounds: int


class TileLp:
    """The LP is quicker with the outside as its only root, and loses little by that."""

    def __init__(self, quotient: Quotient, context: Context) -> None:
        self._quotient = quotient
        state = State(
            quotient.graph,
            context.new_meter(),
            context.new_log(),
            quotient.costs,
            context.parameters,
        )
        state.restrict(quotient.internal, quotient.leaves, [0])
        if -1 in reachability.grow_tree(state.graph, 0, state.non_leaves())[1]:
            state.restrict((), (), [0, *quotient.roots])
        self._node = Node(state, ArcRelaxation(state), Incumbent(state))
        self._rounds = 0

    def tighten(self, most_rounds: int, deadline: float) -> None:
        """Does at least one round, and no further one that would end after the deadline."""
        self._node.open()
        while self._rounds < most_rounds:
            began = time.monotonic()
            self._node.tighten()
            self._rounds += 1
            if 2 * time.monotonic() - began > deadline:
                break

    def conclude(self) -> TileBound:
        node = self._node
        node.admit_roots(self._quotient.roots)
        least_cost = max(node.least_cost() - len(self._quotient.internal), 0)
        proof = node.prove_bound() if least_cost else []
        return TileBound(least_cost, proof, node.estimate()[1:].tobytes(), self._rounds)
