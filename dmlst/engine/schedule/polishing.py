"""Anneals the best tree in passes over the whole graph, each longer than the last."""

from functools import cached_property

from dmlst.engine.schedule.picker import Activity
from dmlst.engine.schedule.top_lp import TopLp
from dmlst.engine.trees.annealing import Annealing
from dmlst.engine.trees.growth import Growth


class Polishing(Activity):
    name = "annealing"

    def __init__(self, lp: TopLp) -> None:
        super().__init__(lp.board)
        self._lp = lp
        self._tuning = self.board.parameters.polishing
        self._sweeps, self._next = self._tuning.first_sweeps, 0
        self._adopted_cost = self._followed_rounds = -1

    @cached_property
    def _kernels(self) -> tuple[Growth, Annealing]:
        board, stream = self.board, next(self.board.streams)
        growth = Growth(board.top, board.incumbent, self.meter, board.top.new_dice(stream))
        return growth, Annealing(growth.tree, board.incumbent, stream)

    def step(self, work: int) -> int:
        (growth, annealing), tuning, top = self._kernels, self._tuning, self.board.top
        if self.board.upper != self._adopted_cost:
            growth.grow_along(self.board.incumbent.relays)
        if self._lp.estimate is not None and self._followed_rounds != self._lp.rounds:
            self._followed_rounds = self._lp.rounds
            annealing.follow(self._lp.estimate, 0)
        count = 1 + tuning.arc_sweeps_per_turn * top.n // (self._sweeps * top.m)
        end = min(top.n, self._next + count)
        annealing.anneal(self._next, end, self._sweeps)
        self._adopted_cost, self._next = self.board.upper, end % top.n
        if end == top.n:
            self._sweeps = min(int(tuning.growth * self._sweeps), tuning.most_sweeps)
        return 0
