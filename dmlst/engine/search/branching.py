"""Chooses what to branch on: a vertex, or a region that may hold the root."""

from dmlst.engine.core.memory import Arena, Stack
from dmlst.engine.search.node import Node


class Branching:
    """The second branch makes leaves of `chosen` or, if it `splits_roots`, strikes those roots."""

    def __init__(self, node: Node) -> None:
        self.node = node
        self.row_lp = self.node.relaxation.row_lp
        self.on_arcs = self.node.relaxation.on_arcs
        self.state = self.node.state
        self.arena = Arena()
        self.chosen = Stack()
        self.splits_roots = False
        self.seen = self.arena.ints(self.state.n)

    def choose(self) -> None:
        root_matters = self.state.root_count > 1 and not self.state.any_relay_may_root
        may_split = root_matters and self.on_arcs and not self.node.is_symmetric
        self.splits_roots = may_split and self._find_region()
        if not self.splits_roots:
            self._choose_vertex()

    def _choose_vertex(self) -> None:
        has_pivot = self.state.root_count > 1 and self.state.any_relay_may_root
        is_empty = not self.on_arcs and not self.state.internal_count
        v = self.node.favourite
        if v < 0:
            v = self._best_vertex(has_pivot and is_empty and not self.node.is_symmetric)
        self.chosen.size = 0
        self.chosen.push(v)
        if self.node.is_symmetric:
            self.node.symmetry.find_orbit(v, self.chosen)

    def take_first(self) -> None:
        v = self.chosen.items[0]
        if self.splits_roots:
            self.state.log.split_roots(self.chosen.items, self.chosen.size)
            self._keep_roots_in_region()
        elif self.chosen.size == 1:
            self.state.log.branch(v)
            self.state.make_internal(v)
        else:
            self.state.log.orbit(v, self.node.symmetry.permutations)
            self.state.make_internal(v)
            if self.state.any_relay_may_root:  # the step has added the images of the roots
                pivot = self.state.first_root() if self.state.root_count == 1 else v
                self.node.reductions.rerooting.move_to(pivot)
        self.state.settle_root()

    def _best_vertex(self, among_roots: bool) -> int:
        """The largest coverage · x(1 - x) / images, where x is the vertex's share in the LP.

        A vertex with few images leaves more of the symmetry to the branches below it.
        """
        best, best_score = -1, -1.0
        for v in range(self.state.n):
            if not self.state.is_free[v] or (among_roots and not self.state.may_root[v]):
                continue
            x = self.row_lp.share[v]
            weight = x * (1.0 - x) + 1e-4
            if self.node.is_symmetric:
                weight /= self.node.symmetry.cell_size[v]
            if weight * (self.state.out_degree(v) + 1) > best_score:
                coverage = 1
                for arc in range(self.state.out_start[v], self.state.out_start[v + 1]):
                    coverage += not self.state.internal_into[self.state.out_heads[arc]]
                if weight * coverage > best_score:
                    best, best_score = v, weight * coverage
        self.state.meter.work += 4 * self.state.n + self.state.m // 4
        return best

    def _find_region(self) -> bool:
        """Gathers half of the root's share around its likeliest vertex, unless that has it all."""
        share, centre = self.row_lp.root_share, self.state.first_root()
        for v in range(self.state.n):
            self.seen[v] = False
            if self.state.may_root[v] and share[v] > share[centre]:
                centre = v
        if share[centre] > self.node.tuning.settled_root and self.node.delegated_size < 0:
            return False
        self.chosen.size = done = roots = 0
        self.chosen.push(centre)
        self.seen[centre], gathered = True, 0.0
        while done < self.chosen.size and gathered < 0.5 and roots < self.state.root_count - 1:
            u = self.chosen.items[done]
            done += 1
            gathered += share[u]
            roots += self.state.may_root[u]
            for w in self.state.out_heads[self.state.out_start[u] : self.state.out_start[u + 1]]:
                if not self.seen[w]:
                    self.seen[w] = True
                    self.chosen.push(w)
        self.chosen.size = done
        return True

    def _keep_roots_in_region(self) -> None:
        for v in range(self.state.n):
            self.seen[v] = False
        for v in self.chosen.items[: self.chosen.size]:
            self.seen[v] = True
        for v in range(self.state.n):
            if not self.seen[v]:
                self.state.strike_root(v)
