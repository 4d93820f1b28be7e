"""The work at one node of the search: reduce, enumerate, bound and fix."""

from array import array
from collections.abc import Callable
from random import Random

import cython
from cython.cimports.dmlst.engine.core.pacing import ENUMERATED, UNLISTED

from dmlst.engine.core.memory import Ints, Stack
from dmlst.engine.core.state import State
from dmlst.engine.parameters import as_struct
from dmlst.engine.reductions.fixed_point import Reductions
from dmlst.engine.reductions.symmetry import Symmetry
from dmlst.engine.search.enumeration import Enumeration
from dmlst.engine.search.relaxation import Relaxation
from dmlst.engine.search.snapshot import Snapshot
from dmlst.engine.trees.growth import Growth
from dmlst.engine.trees.incumbent import Incumbent
from dmlst.proofs.store import Piece


class Node:
    """The relaxation's state starts as a copy of `top`, which never changes."""

    def __init__(
        self, top: State, relaxation: Relaxation, incumbent: Incumbent, stream: int = 1
    ) -> None:
        state, rules = relaxation.state, relaxation.state.parameters.rules
        self.state = state
        self.tuning = as_struct(state.parameters.nodes)
        self.relaxation = relaxation
        self.incumbent = incumbent
        self.reductions = Reductions(self.state)
        self.symmetry = Symmetry(self.state)
        self.is_symmetric = False
        self.enumeration = Enumeration(self.state, state.n)
        self.growth = Growth(top, incumbent, self.state.meter, state.new_dice(stream))
        self.growth_backoff = state.new_backoff()
        self.relays = Stack()
        self.uses_fixing, self.uses_heuristics = rules.fixing, rules.heuristics
        is_plain = not (self.relaxation.on_arcs or state.is_weighted or state.has_optional)
        enumerates = rules.enumeration and self.enumeration.fits and is_plain
        self.unit = int(state.typical_cost())
        self.delegate: Callable[[int], bool] | None = None
        self.delegated_size = -1
        self.favourite = -1  # the vertex to branch on, if the node chooses that itself
        self.enumerated_budget = self.tuning.enumerated_budget if enumerates else -1

    def open(self) -> float:
        """Sets up the LP of the top state, and returns its first bound."""
        self.state.mark_reached()
        self.relaxation.open()
        return self.relaxation.value

    def tighten(self) -> float:
        with cython.nogil:
            self.relaxation.tighten()
        return self.relaxation.value

    def strengthen(self) -> None:
        self.relaxation.strengthen()

    def snapshot(self) -> Snapshot:
        return self.relaxation.snapshot()

    def resume(self, snapshot: Snapshot) -> None:
        """Takes up a top LP, in place of `open`."""
        self.relaxation.resume(snapshot)

    def hand_over(self, delegate: Callable[[int], bool], most_free: int) -> None:
        """From now on `delegate` gets the goal of each node that has few enough free vertices."""
        self.delegate, self.delegated_size = delegate, most_free

    def admit_roots(self, roots: list[int]) -> None:
        """Makes the bound hold for these roots too. The LP cannot go on after that."""
        for v in roots:
            self.state.allow_root(v)
        self.relaxation.row_lp.weigh(self.relaxation)
        self.relaxation.conclude()

    def estimate(self) -> "array[float]":
        """How far the LP takes each vertex as a relay."""
        return array("d", cython.cast(cython.p_char, self.relaxation.share)[: 8 * self.state.n])

    def least_cost(self) -> int:
        """The bound that was last returned, rounded up."""
        return self.relaxation.least_cost()

    def prove_bound(self) -> list[Piece]:
        self.relaxation.row_lp.rows.forget_logging()
        self.relaxation.log()
        self.state.log.dead()
        return self.state.log.take()

    def choose_root(self, stream: int) -> None:
        """Keeps one of the possible roots, drawn by the squares of their shares in the LP."""
        roots = self.state.roots()
        weights = [self.relaxation.root_share[v] ** 2 + 1e-12 for v in roots]
        seed = stream + 1_000_003 * (self.state.parameters.seed - 1)
        self.state.restrict((), (), Random(seed).choices(roots, weights))
        self.reductions.exhaust()
        self.state.mark_reached()

    def grow(self) -> int:
        """Grows a tree along the LP's estimate, and returns its cost."""
        with cython.nogil:
            self._grow()
        return self.growth.tree.cost

    def must_branch(self, goal: int) -> bool:
        """False if the node has no relaying set below the goal, or if one was just found."""
        while True:
            is_alive = self.reductions.run(False)
            if not is_alive or self.state.internal_cost >= goal:
                self.state.log.dead()
                return False
            self.is_symmetric = self.symmetry.remains()
            if self._is_solved() or self._enumerates(goal):
                return False
            if self.relaxation.reaches(goal):
                self.relaxation.log()
                self.state.log.dead()
                return False
            if self.is_symmetric or not self._fixing_matters(goal):  # fixing would spoil symmetry
                break
        is_small = self.state.free_count <= self.delegated_size and self.state.root_count == 1
        if is_small and self._is_settled_by_delegate(goal):
            return False
        if self.uses_heuristics and self.growth_backoff.is_due():
            self.growth_backoff.record(self._grow())
        return self.incumbent.cost >= goal

    def _is_settled_by_delegate(self, goal: int) -> bool:
        assert self.delegate is not None
        if not self.reductions.run(True):  # it is given only nodes that have a relaying set
            self.state.log.dead()
            return True
        if not self.delegate(goal):
            self.delegated_size = self.state.free_count // 2
            self.is_symmetric = False
            return False
        self.relaxation.row_lp.rows.forget_logging()  # its proof has used the slots
        return True

    def _grow(self) -> bool:
        return self.growth.grow(self.relaxation.share, self.relaxation.root_share)

    def _fixing_matters(self, goal: int) -> bool:
        """Fixes by reduced costs. New leaves alone change the LP too little to solve it again."""
        internal_before = self.state.internal_count
        if self.uses_fixing and self.relaxation.fix(goal):
            self.relaxation.log()
            self.state.settle_root()
        return self.state.internal_count > internal_before or not self.state.free_count

    def _is_solved(self) -> bool:
        is_solved = not self.state.missed_count or not self.state.free_count
        if is_solved:
            self._offer(cython.NULL, 0)
        return is_solved

    def _enumerates(self, goal: int) -> bool:
        budget = (goal - 1 - self.state.internal_cost) // self.unit
        if budget > self.enumerated_budget:
            return False
        quick = self.tuning.quick_enumeration
        most_nodes = quick if self.is_symmetric else self.tuning.enumeration_nodes
        self.state.meter.lap(UNLISTED)
        is_refuted = self.enumeration.refutes(budget, most_nodes)
        self.state.meter.lap(ENUMERATED)
        if is_refuted:
            return True
        if self.enumeration.has_found():
            self._offer(self.enumeration.chosen, self.enumeration.chosen_count)
        elif self.enumeration.nodes_left < most_nodes - quick and not self.is_symmetric:
            self.enumerated_budget = budget - 1  # much work for nothing
        return self.enumeration.has_found()

    def _offer(self, extra: Ints, count: int) -> None:
        self.relays.size = 0
        for v in range(self.state.n):
            if self.state.is_internal[v]:
                self.relays.push(v)
        for v in extra[:count]:
            self.relays.push(v)
        cost = self.state.internal_cost + count * self.unit
        self.incumbent.offer(self.relays.items, self.relays.size, cost)
