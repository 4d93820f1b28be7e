"""Finds a tree by making the LP's estimate whole, everywhere at once.

After each round, the vertices that the estimate takes get a little cheaper, and the others a little
dearer. Cuts go on being added, so the estimate settles on a relaying set. This is the
*reinforcement* of message-passing heuristics; unlike fixing vertices, it can change its mind.
"""

from collections.abc import Iterator

from dmlst.engine.core.log import ProofLog
from dmlst.engine.core.pacing import Meter
from dmlst.engine.core.state import State
from dmlst.engine.search.arc_relaxation import ArcRelaxation
from dmlst.engine.search.node import Node
from dmlst.engine.search.snapshot import Snapshot
from dmlst.engine.trees.annealing import Annealing
from dmlst.engine.trees.incumbent import Incumbent

# How far prices can move in a whole dive. Less leaves the estimate undecided; more wastes rounds.
TOTAL_PULL = 0.9
TREES_PER_DIVE = 6  # each is grown along the estimate and quenched, at the cost of a few rounds
QUENCH_SWEEPS = 8  # more mends more of a grown tree, and leaves less work for the rounds


def dive(
    top: State, start: Snapshot, rounds: int, incumbent: Incumbent, meter: Meter, seed: int
) -> Iterator[None]:
    """Yields after each round."""
    node = Node(top, ArcRelaxation(top.clone(meter, ProofLog(None))), incumbent, seed)
    node.resume(start)
    node.choose_root(seed)
    annealing = Annealing(node.growth.tree, incumbent, seed)
    for done in range(1, rounds + 1):
        is_whole = node.relaxation.row_lp.reinforce(TOTAL_PULL / rounds) < 0.5
        node.tighten()
        if is_whole or (done % max(1, rounds // TREES_PER_DIVE) == 0 and 4 * done > rounds):
            cost = node.grow()
            annealing.follow(node.estimate(), 0)
            annealing.quench(QUENCH_SWEEPS)
            if is_whole and cost < node.relaxation.row_lp.estimated_cost() + top.typical_cost() / 2:
                return
        yield
