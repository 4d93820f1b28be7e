"""Grows a tree greedily, led by the LP's estimate, and prunes it."""

from collections.abc import Collection

from dmlst.engine.core.heap import Heap
from dmlst.engine.core.memory import Arena, Reals
from dmlst.engine.core.pacing import Dice, Meter
from dmlst.engine.core.state import State
from dmlst.engine.parameters import as_struct
from dmlst.engine.trees.backbone import Backbone
from dmlst.engine.trees.incumbent import Incumbent


class Growth:
    def __init__(self, state: State, incumbent: Incumbent, meter: Meter, dice: Dice) -> None:
        self.state = state
        self.tuning = as_struct(state.parameters.growth)
        self.tree = Backbone(state, meter)
        self.incumbent = incumbent
        self.dice = dice
        self.heap = Heap(state.n)
        self.arena = Arena()
        self.appeal = self.arena.reals(state.n)
        self.is_queued = self.arena.ints(state.n)

    def grow_along(self, hint: Collection[int]) -> None:
        """Grows a tree that keeps to the hinted relays as far as it can."""
        scratch = Arena()
        share = scratch.reals(self.state.n)
        for v in hint:
            share[v] = 10.0
        self.grow(share, share)

    def grow(self, share: Reals, root_share: Reals) -> bool:
        """Leaves a relaying set in `tree`, if the roots reach all; tells if it is the best yet."""
        for v in range(self.state.n):
            self.appeal[v] = share[v] * share[v] + self.tuning.noise * (0.5 + self.dice.fraction())
            self.is_queued[v] = self.state.is_leaf[v]
        self.heap.size = 0
        self.tree.start_at(self._choose_root(root_share))
        self.is_queued[self.tree.root] = True
        self._queue_children(self.tree.root)
        while self.heap.size:
            self.tree.meter.spend(30)
            queued_key = self.heap.keys[0]
            v = self.heap.pop()
            if not self.state.is_internal[v] and not self._may_help(v):
                continue
            if self._key(v) < queued_key:
                self.heap.push(v, self._key(v))
            else:
                self.tree.add(v)
                self._queue_children(v)
        if self.state.has_optional:
            self._drop_dead_ends()
        self._prune()
        if self.state.has_optional:
            self._drop_dead_ends()
        is_better = self.tree.cost < self.incumbent.cost and not self.tree.uncovered_count
        if is_better:
            self.incumbent.offer(self.tree.members, self.tree.size, self.tree.cost)
        return is_better

    def _choose_root(self, root_share: Reals) -> int:
        best, best_key = 0, -1.0
        for v in range(self.state.n):
            if self.tree.may_root(v) and not self.state.is_leaf[v]:
                degree = self.state.out_start[v + 1] - self.state.out_start[v]
                key = (root_share[v] + self.appeal[v] * self.tuning.noise) * degree
                if key > best_key:
                    best, best_key = v, key
        return best

    def _queue_children(self, v: int) -> None:
        for w in self.state.out_heads[self.state.out_start[v] : self.state.out_start[v + 1]]:
            if not self.is_queued[w]:
                self.is_queued[w] = True
                self.heap.push(w, self._key(w))

    def _may_help(self, v: int) -> bool:
        """A vertex that covers nothing needed may still lead there, over optional vertices."""
        return self.tree.score[v] > 0 or (self.state.has_optional and self.tree.uncovered_count > 0)

    def _key(self, v: int) -> float:
        if self.state.is_internal[v] or not self.state.cost[v]:
            return 1e18
        gain = 1.0 * self.tree.score[v]
        if self.state.has_optional:
            gain += self.tuning.connector_worth * min(self.appeal[v], 1.0)
        return self.appeal[v] * gain / self.state.cost[v]

    def _drop_dead_ends(self) -> None:
        """Removes the relays with nothing needed below them, from the bottom up."""
        children = self.is_queued
        for v in self.tree.members[: self.tree.size]:
            children[v] = 0
        for v in self.tree.members[: self.tree.size]:
            if v != self.tree.root:
                children[self.tree.parent[v]] += 1
        for first in range(self.state.n):
            v = first
            while self.tree.place[v] >= 0 and not (children[v] or self.tree.score[v]):
                if v == self.tree.root or not self.state.is_free[v]:
                    break
                gone, v = v, self.tree.parent[v]
                self.tree.drop(gone)
                children[v] -= 1

    def _prune(self) -> None:
        for v in self.tree.members[: self.tree.size]:
            if self.state.is_free[v] and not self.tree.score[v]:
                self.heap.push(v, self.state.cost[v] / self.appeal[v])
        work_limit = self.tree.meter.work + min(
            self.tuning.pruning_work_per_arc * self.state.m, self.tuning.most_pruning_work
        )
        while self.heap.size and self.tree.meter.work < work_limit:
            self.tree.meter.spend(30)
            v = self.heap.pop()
            if not self.tree.score[v] and v != self.tree.root:
                self.tree.try_to_remove(v)
