"""Anneals the best tree in passes over the whole graph, each longer than the last."""

from array import array
from functools import cached_property

from dmlst.engine.core.pacing import Meter
from dmlst.engine.core.state import State
from dmlst.engine.trees.annealing import Annealing
from dmlst.engine.trees.growth import Growth
from dmlst.engine.trees.incumbent import Incumbent

# More sweeps can gain where fewer no longer do, and leave the other zones waiting longer.
FIRST_SWEEPS, MOST_SWEEPS, GROWTH = 4, 400, 1.5
ARC_SWEEPS_PER_TURN = 3_000_000  # shorter turns let the other ways in sooner


class Polishing:
    def __init__(self, top: State, incumbent: Incumbent, meter: Meter, seed: int) -> None:
        self._top = top
        self._incumbent = incumbent
        self._meter = meter
        self._seed = seed
        self._sweeps, self._next = FIRST_SWEEPS, 0
        self._shares: array[float] | None = None
        self._adopted_cost = -1

    @cached_property
    def _growth(self) -> Growth:
        return Growth(self._top, self._incumbent, self._meter, self._top.new_dice(self._seed))

    @cached_property
    def _annealing(self) -> Annealing:
        return Annealing(self._growth.tree, self._incumbent, self._seed)

    def follow(self, shares: "array[float]") -> None:
        self._shares = shares

    def advance(self) -> None:
        n = self._top.n
        if self._incumbent.cost != self._adopted_cost:
            self._growth.grow_along(self._incumbent.relays)
        if self._shares is not None:
            self._annealing.follow(self._shares, 0)
            self._shares = None
        end = min(n, self._next + 1 + ARC_SWEEPS_PER_TURN * n // (self._sweeps * self._top.m))
        self._annealing.anneal(self._next, end, self._sweeps)
        self._adopted_cost, self._next = self._incumbent.cost, end % n
        if end == n:
            self._sweeps = min(int(GROWTH * self._sweeps), MOST_SWEEPS)
