"""The LP of one tile. It needs nothing of the rest of the graph, so any machine can solve it."""

import time
from typing import NamedTuple

from dmlst.engine.core.state import State
from dmlst.engine.reductions.splitting import Quotient
from dmlst.engine.search.arc_relaxation import ArcRelaxation
from dmlst.engine.search.node import Node
from dmlst.engine.trees.incumbent import Incumbent
from dmlst.proofs.store import Piece


class TileBound(NamedTuple):
    """What the tile's free relays cost at least. `shares` is the LP's estimate, as doubles."""

    least_cost: int
    proof: list[Piece]
    shares: bytes
    rounds: int


def bound_of_tile(state: State, tile: Quotient, most_rounds: int, deadline: float) -> TileBound:
    """Takes a new state of the tile's graph. No round but the first ends after the deadline."""
    # The LP is quicker with the outside as its only root, and loses little by that.
    state.aim(tile.optional)
    state.restrict(tile.internal, tile.leaves, [0])
    if state.tree_of(state.non_leaves()) is None:
        state.restrict((), (), [0, *tile.roots])
    node, rounds = Node(state, ArcRelaxation(state), Incumbent(state)), 0
    node.open()
    while rounds < most_rounds:
        began, rounds = time.monotonic(), rounds + 1
        node.tighten()
        if 2 * time.monotonic() - began > deadline:
            break
    node.admit_roots(tile.roots)
    least_cost = max(node.least_cost() - len(tile.internal), 0)
    proof = node.prove_bound() if least_cost else []
    return TileBound(least_cost, proof, node.estimate()[1:].tobytes(), rounds)
