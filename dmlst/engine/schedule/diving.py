"""Finds a tree by making the LP's estimate whole, everywhere at once.

After each round, the vertices that the estimate takes get a little cheaper, and the others a little
dearer. Cuts go on being added, so the estimate settles on a relaying set. This is the
*reinforcement* of message-passing heuristics; unlike fixing vertices, it can change its mind.
Each dive has its own root and chance, and knows nothing of the best tree.
"""

from collections.abc import Iterable

from dmlst.engine.core.log import ProofLog
from dmlst.engine.schedule.picker import Activity
from dmlst.engine.schedule.top_lp import TopLp
from dmlst.engine.search.node import Node
from dmlst.engine.trees.annealing import Annealing
from dmlst.engine.trees.incumbent import Incumbent


class Diving(Activity):
    """A turn is one round."""

    name = "dives"

    def __init__(self, lp: TopLp) -> None:
        super().__init__(lp.board)
        self._lp = lp
        self._tuning = self.board.parameters.dives
        self._node: Node | None = None
        self._dives = self._rounds = self._done = 0
        self.board.notes.keep("improving", self, dives="_dives")

    def step(self, work: int) -> int:
        node, tuning = self._node or self._begin(), self._tuning
        lp, rounds = node.relaxation.row_lp, self._rounds
        self._done += 1
        is_whole, is_over = lp.reinforce(tuning.total_pull / rounds) < 0.5, self._done == rounds
        node.tighten()
        is_due = self._done % max(1, rounds // tuning.trees) == 0 and 4 * self._done > rounds
        if is_whole or is_due:
            cost = node.grow()
            self._annealing.follow(node.estimate(), 0)
            self._annealing.quench(tuning.quench_sweeps)
            is_over |= is_whole and cost < lp.estimated_cost() + self.board.unit / 2
            if is_over or self._best.cost < self.board.upper:
                self.board.offer_fresh(self._best.relays)
        if is_over:
            self._node = None
            del self._annealing
        return 0

    def _begin(self) -> Node:
        top, stream, tuning = self.board.top, next(self.board.streams), self._tuning
        rounds = tuning.first_rounds * tuning.growth ** min(self._dives, 30)
        enough = max(tuning.first_rounds, tuning.rounds_per_relay * self._lp.gap)
        self._rounds, self._done = int(min(rounds, enough, tuning.most_rounds)), 0
        self._dives += 1
        self._best, start = Incumbent(top), self._lp.lp
        assert start is not None
        node = self._lp.new_node(top.clone(self.meter, ProofLog(None)), self._best, stream)
        node.resume(start)
        node.choose_root(stream)
        self._node, self._annealing = node, Annealing(node.growth.tree, self._best, stream)
        return node

    def more_lanes(self, wanted: int) -> Iterable[Activity]:
        return [Diving(self._lp) for _ in self.board.lanes(wanted)]
