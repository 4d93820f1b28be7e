"""Finds the orbit of a vertex under the automorphisms that keep each cost and role.

To map v to w, it gives each a new colour in its own copy of the colours, and refines both. It goes
on so, with backtracking, until matching colours give an automorphism. This is the individualisation
and refinement of McKay's nauty. A search that runs out of work only makes an orbit smaller.
"""

import cython
from cython.cimports.dmlst.engine.reductions.dominance import has_arc
from cython.cimports.dmlst.engine.reductions.refinement import NONE, mixed

from dmlst.engine.core.memory import Arena, Ints, Stack
from dmlst.engine.core.state import State
from dmlst.engine.parameters import as_struct
from dmlst.engine.reductions.refinement import Refinement

MOST_PERMUTATIONS = 64  # the checker's limit for one step
NEVER = 2**31 - 1


class Symmetry:
    """Symmetry that is lost at a node is not looked for again below it."""

    def __init__(self, state: State) -> None:
        self.state = state
        self.tuning = as_struct(state.parameters.symmetry)
        self.lost_at = NEVER if state.parameters.rules.orbits else -1  # a size of the trail
        self.work_limit = 0
        self.refinement = Refinement(state)
        self.arena = Arena()
        self.colours = self.arena.words(2 * self.tuning.most_levels * state.n)  # two a level
        self.cell_size = self.arena.ints(state.n)
        self.image = self.arena.ints(state.n)
        self.is_in_orbit = self.arena.ints(state.n)
        self.permutations = Stack()

    def remains(self) -> bool:
        """Whether the state may still be symmetric. If so, `cell_size` is ready."""
        if self.state.shortest_trail < self.lost_at:
            self.lost_at = NEVER
        self.state.shortest_trail = self.state.trail.size
        if self.lost_at != NEVER:
            return False
        colour, most_cells = self._colours(0, 0), int(self.tuning.most_cells * self.state.n)
        for v in range(self.state.n):
            colour[v] = mixed(self._kind(v))
        self.refinement.refine(colour, most_cells + 1)
        for v in range(self.state.n):
            self.cell_size[v] = self.refinement.size_of(colour[v])
        if self.refinement.cell_count > most_cells:
            self.lost_at = self.state.trail.size
        return self.lost_at == NEVER

    def find_orbit(self, v: int, orbit: Stack) -> None:
        """Lists v and its images, and leaves the automorphisms in `permutations`."""
        n = self.state.n
        self.work_limit = self.state.meter.work + self.tuning.work_per_arc * (self.state.m + 16 * n)
        for w in range(n):
            self.is_in_orbit[w] = w == v
        self.permutations.size = orbit.size = found = failures = 0
        orbit.push(v)
        wanted = self._single_out(0, 0, v)
        for w in range(n):
            if self.colours[w] != self.colours[v] or self.is_in_orbit[w]:
                continue
            if self._single_out(0, 1, w) == wanted and self._match(1):
                self.permutations.extend(self.image, n)
                self._close(orbit)
                found += 1
            else:
                failures += 1
            is_hopeless = failures > self.tuning.most_failures and not found
            if is_hopeless or found == MOST_PERMUTATIONS or self._is_tired():
                break
        if failures and not found:
            self.lost_at = self.state.trail.size

    def _kind(self, v: int) -> int:
        """What an automorphism must keep. A root that any relay can replace is not part of it."""
        is_root = self.state.may_root[v] and not self.state.any_relay_may_root
        role = self.state.is_internal[v] + 2 * self.state.is_leaf[v] + 4 * is_root
        kind: int = 8 * cython.cast(cython.longlong, self.state.cost[v]) + role
        return kind if self.state.is_target[v] else -1 - kind

    def _colours(self, level: int, copy: int) -> Ints:
        first: Ints = cython.address(self.colours[(2 * level + copy) * self.state.n])
        return first

    def _single_out(self, level: int, copy: int, v: int) -> int:
        """Makes the next level's colours, and returns their hash. Level 0 has only one copy."""
        old, new = self._colours(level, copy if level else 0), self._colours(level + 1, copy)
        for w in range(self.state.n):
            new[w] = old[w]
        new[v] = mixed(old[v] + 1)
        return self.refinement.refine(new, self.state.n)

    def _match(self, level: int) -> bool:
        """Seeks an `image` that takes the level's first copy of the colours to its second."""
        left, right = self._colours(level, 0), self._colours(level, 1)
        self.refinement.tally(right)
        v, largest = NONE, 1
        for u in range(self.state.n):
            self.image[u] = self.refinement.take(left[u])
            if self.image[u] == NONE:
                return False
            if self.refinement.size_of(left[u]) > largest:
                v, largest = u, self.refinement.size_of(left[u])
        if self._is_automorphism():
            return True
        if v == NONE or level + 1 == self.tuning.most_levels:
            return False
        wanted = self._single_out(level, 0, v)
        for w in range(self.state.n):
            if right[w] != left[v] or self._is_tired():
                continue
            if self._single_out(level, 1, w) == wanted and self._match(level + 1):
                return True
        return False

    def _is_automorphism(self) -> bool:
        for u in range(self.state.n):
            if self._kind(u) != self._kind(self.image[u]):
                return False
            self.state.meter.work += 8 * self.state.out_degree(u)
            for w in self.state.out_heads[self.state.out_start[u] : self.state.out_start[u + 1]]:
                if not has_arc(self.state, self.image[u], self.image[w]):
                    return False
        return True

    def _close(self, orbit: Stack) -> None:
        done = 0
        while done < orbit.size:
            for k in range(self.permutations.size // self.state.n):
                w = self.permutations.items[k * self.state.n + orbit.items[done]]
                if not self.is_in_orbit[w]:
                    self.is_in_orbit[w] = True
                    orbit.push(w)
            done += 1

    def _is_tired(self) -> bool:
        return self.state.meter.work > self.work_limit
