"""Applies the reductions until none changes the state."""

import cython

from dmlst.engine.core.memory import Arena
from dmlst.engine.core.state import State
from dmlst.engine.reductions.dominance import Dominance
from dmlst.engine.reductions.dominators import Dominators
from dmlst.engine.reductions.rerooting import Rerooting


class Reductions:
    def __init__(self, state: State) -> None:
        rules, tuning = state.parameters.rules, state.parameters.reductions
        self.most_rounds = tuning.most_rounds
        self.state = state
        self.uses_last_parent = rules.last_parent
        self.uses_dominators = rules.dominators
        self.uses_dominance = rules.dominance
        self.uses_rerooting = rules.symmetry and state.is_root_free
        self.rerooting = Rerooting(state)
        self.dominators = Dominators(state.n)
        self.dominance = Dominance(state.n, tuning.most_rivals)
        self.reach_backoff = state.new_backoff()
        self.dominance_backoff = state.new_backoff()
        self.arena = Arena()
        self.seen = self.arena.ints(state.n)
        self.found = self.arena.ints(state.n)
        self.is_good = self.arena.ints(state.n)  # as a root

    def exhaust(self) -> None:
        with cython.nogil:
            self.run(True)

    def run(self, thorough: bool) -> bool:
        """Tells whether a possible root is left. Unless thorough, rules that seldom pay rest.

        With no free vertex left, a true answer means that the internal vertices are relaying.
        """
        for rounds_left in range(self.most_rounds, -1, -1):
            if self.uses_rerooting and self.state.root_count > 1:
                self.rerooting.narrow(thorough)
            if self.uses_last_parent:
                self._take_last_parents()
            changed = False
            if thorough or not self.state.free_count or self.reach_backoff.is_due():
                changed = self._keep_reachable(thorough)
                self.reach_backoff.record(changed)
            if not self.state.root_count:
                return False
            self.state.mark_reached()
            if (
                self.uses_dominance
                and rounds_left
                and (thorough or self.dominance_backoff.is_due())
            ):
                dominated = self.dominance.fix(self.state)
                self.dominance_backoff.record(dominated)
                changed |= dominated
            if not changed:
                break
        return True

    def _take_last_parents(self) -> None:
        """A needed vertex with one possible parent needs it; one with none must be the root."""
        self.state.meter.spend(self.state.n)
        for v in range(self.state.n):
            if self.state.free_into[v] > 1 or self.state.internal_into[v]:
                continue
            if not self.state.is_needed(v):
                continue
            if self.state.free_into[v] and not self.state.may_root[v]:
                self.found[0] = v
                self.state.log.border(self.found, 1)
                for arc in range(self.state.in_start[v], self.state.in_start[v + 1]):
                    self.state.make_internal(self.state.in_tails[arc])
            elif not self.state.free_into[v] and self.state.root_count > self.state.may_root[v]:
                self._confine_to_ancestors(v)

    def _keep_reachable(self, thorough: bool) -> bool:
        before = self.state.trail.size
        if self.state.has_optional:
            self._try_each_root(thorough)
            if self.state.root_count:
                self._drop_unreached()
        elif self.state.root_count:
            self._confine_roots()
        if self.state.root_count and self.state.free_count and self.uses_dominators:
            self.dominators.fix(self.state)
        return self.state.trail.size != before

    def _confine_roots(self) -> None:
        """Strikes each root that does not reach every vertex. Good roots then reach each other."""
        self._forget()
        last_origin = origins = 0
        for v in range(self.state.n):
            if self.state.may_root[v] and not self.seen[v]:
                self._spread(v)
                last_origin = v
                origins += 1
        if origins > 1:  # the last one reaches everything if any root does
            self._forget()
            self._spread(last_origin)
        missed = 0
        while missed < self.state.n and self.seen[missed]:
            missed += 1
        if self.state.root_count > 1:
            self._confine_to_ancestors(last_origin)
        if missed < self.state.n:
            self._confine_to_ancestors(missed)

    def _try_each_root(self, thorough: bool) -> None:
        """Strikes the roots that miss a needed vertex: all of them, or until a good one is met."""
        for v in range(self.state.n):
            self.is_good[v] = False
        for root in range(self.state.n):
            if not self.state.may_root[root] or self.is_good[root]:
                continue
            self._forget()
            self._spread(root)
            missed = self.state.n - 1
            while missed >= 0 and (self.seen[missed] or not self.state.is_needed(missed)):
                missed -= 1
            if missed >= 0:
                self._confine_to_ancestors(missed)
            elif not thorough or self.state.root_count == 1:
                break
            else:
                for v in self.found[: self._find_ancestors(root)]:
                    self.is_good[v] = True

    def _drop_unreached(self) -> None:
        """What no possible root reaches cannot relay."""
        self._forget()
        for v in range(self.state.n):
            if self.state.may_root[v] and not self.seen[v]:
                self._spread(v)
        count = 0
        for v in range(self.state.n):
            if self.state.is_free[v] and not self.seen[v]:
                self.found[count] = v
                count += 1
                self.state.make_leaf(v)
        if count:
            self.state.log.border(self.found, count)

    def _confine_to_ancestors(self, v: int) -> None:
        count, before = self._find_ancestors(v), self.state.root_count
        for root in range(self.state.n):
            if not self.seen[root]:
                self.state.strike_root(root)
        if self.state.root_count < before:
            self.state.log.border(self.found, count)
            self.state.settle_root()

    def _find_ancestors(self, v: int) -> int:
        self._forget()
        self.found[0], self.seen[v] = v, True
        done, count = 0, 1
        while done < count:
            w = self.found[done]
            done += 1
            for u in self.state.in_tails[self.state.in_start[w] : self.state.in_start[w + 1]]:
                if not self.seen[u] and not self.state.is_leaf[u]:
                    self.found[count], self.seen[u] = u, True
                    count += 1
        return count

    def _spread(self, origin: int) -> None:
        self.found[0], self.seen[origin] = origin, True
        height = 1
        while height:
            height -= 1
            u = self.found[height]
            for w in self.state.out_heads[self.state.out_start[u] : self.state.out_start[u + 1]]:
                if not self.seen[w]:
                    self.found[height], self.seen[w] = w, True
                    height += not self.state.is_leaf[w]

    def _forget(self) -> None:
        self.state.meter.work += self.state.n + self.state.m  # for the search that follows
        for v in range(self.state.n):
            self.seen[v] = False
