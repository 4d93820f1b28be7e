"""Finds out, by short walks up the tree, whether a vertex v can connect what a relay connects now.

The relay is `gone`. Each of its children must get another parent, or v must have an arc to an
*anchor* below that child, from which the tree's path can be walked backwards. A walk that grows
too long counts as a failure, so the work does not grow with the graph.
"""

import cython
from cython.cimports.dmlst.engine.reductions.dominance import has_arc

from dmlst.engine.core.memory import Arena, Ints, Stack
from dmlst.engine.core.pacing import Dice
from dmlst.engine.trees.backbone import Backbone

NONE = -1  # as in `Backbone`
ELSEWHERE, UNKNOWN = -1, -2


class Rehanging:
    def __init__(self, tree: Backbone, dice: Dice) -> None:
        self.tree = tree
        self.state = self.tree.state
        self.dice = dice
        self.longest_walk = self.state.parameters.annealing.longest_walk
        self.is_symmetric = self.state.graph.is_symmetric
        self.arena = Arena()
        self.gone = self.top = self.stamp = self.walk = 0
        self.above_gone = self.arena.longs(self.state.n)
        self.walked = self.arena.longs(self.state.n)
        self.moves = Stack()  # the plan: pairs of a relay and its new parent
        self.anchors, self.parents, self.branches = Stack(), Stack(), Stack()

    def meet(self, v: int) -> None:
        """Lists the relays that v could hang from, and those that could hang from v."""
        place, parent = self.tree.place, self.tree.parent
        self.anchors.size = self.parents.size = 0
        self.anchors.reserve(self.state.out_degree(v))
        self.parents.reserve(self.state.in_degree(v))
        anchors, count = self.anchors.items, 0
        for w in self.state.out_heads[self.state.out_start[v] : self.state.out_start[v + 1]]:
            anchors[count] = w
            count += (place[w] != NONE) & (parent[w] != v) & (parent[v] != w)
        self.anchors.size = count
        parents, count = self.parents.items, 0
        for u in self.state.in_tails[self.state.in_start[v] : self.state.in_start[v + 1]]:
            parents[count] = u
            count += (place[u] != NONE) & (parent[u] != v)
        self.parents.size = count
        self.tree.meter.work += 10 + 2 * self.state.out_degree(v)

    def plan(self, v: int, gone: int) -> bool:
        """Fills `moves`, which keep the tree whole without `gone`, if it can. Call `meet` first."""
        self._begin(gone)
        self.moves.size = self.branches.size = 0
        start, heads, parent = self.state.out_start, self.state.out_heads, self.tree.parent
        self.tree.meter.work += 20 + start[gone + 1] - start[gone]
        children = 0
        for child in heads[start[gone] : start[gone + 1]]:
            if parent[child] != gone or child == v:
                continue
            children += 1
            is_hung = False
            for i in range(self.anchors.size):
                if i == self.branches.size:
                    self.branches.push(self._branch_of(self.anchors.items[i]))
                if self.branches.items[i] == child:
                    is_hung = self._turn_over(self.anchors.items[i], child, v)
                    if is_hung:
                        break
            if not is_hung:
                if self.tree.cover[child] < 2:
                    return False
                first, end = self.state.in_start[child], self.state.in_start[child + 1]
                other = self._parent_elsewhere(
                    cython.address(self.state.in_tails[first]), end - first
                )
                if other == NONE:
                    return False
                self._move(child, other)
        if v == self.tree.root:
            return True
        if parent[v] != NONE and parent[v] != gone:
            branch = self._branch_of(parent[v])
            if branch < 0:
                return branch == ELSEWHERE
        other = self._parent_elsewhere(self.parents.items, self.parents.size)
        self._move(v, other)
        return other != NONE

    def connector(self, v: int) -> int:
        """A random relay that nothing needs as a parent, on a cycle that v closes; or NONE."""
        if not self.anchors.size or not self.parents.size:
            return NONE
        parent, score = self.tree.parent, self.tree.score
        anchor = self.anchors.items[self.dice.below(self.anchors.size)]
        first = self.dice.below(self.parents.size)
        if self.parents.items[first] == anchor:
            first = (first + 1) % self.parents.size
        self._begin(self.parents.items[first])
        if self.gone == anchor or self._branch_of(anchor) == UNKNOWN:
            return NONE
        chosen, count, u = NONE, 0, anchor
        while self.above_gone[u] != self.stamp:
            if not score[u] and not self.state.is_internal[u] and u != v:
                count += 1
                if not self.dice.below(count):
                    chosen = u
            u = parent[u]
        return chosen

    def _begin(self, gone: int) -> None:
        self.stamp += 1
        self.gone = self.top = gone
        self.above_gone[gone] = self.stamp

    def _branch_of(self, u: int) -> int:
        """The child of `gone` that u is or lies below, else ELSEWHERE or UNKNOWN.

        It walks up from u and from `gone` by turns, until the two paths meet.
        """
        parent, above_gone, walked = self.tree.parent, self.above_gone, self.walked
        stamp, top, last, branch = self.stamp, self.top, UNKNOWN, UNKNOWN
        walk = self.walk = self.walk + 1
        steps = 0
        while steps < self.longest_walk:
            steps += 1
            if above_gone[u] == stamp:
                branch = last if u == self.gone else ELSEWHERE
                break
            walked[u] = walk
            if parent[u] != NONE:
                last, u = u, parent[u]
            if parent[top] != NONE:
                top = parent[top]
                above_gone[top] = stamp
                if walked[top] == walk:
                    branch = ELSEWHERE
                    break
        self.top = top
        self.tree.meter.work += 7 + 3 * steps
        return branch

    def _parent_elsewhere(self, tails: Ints, count: int) -> int:
        for u in tails[:count]:
            if self.tree.place[u] != NONE and self._branch_of(u) == ELSEWHERE:
                return u
        return NONE

    def _turn_over(self, anchor: int, child: int, v: int) -> bool:
        """Plans to hang the anchor from v, and the path above it, up to the child, below it."""
        before, u = self.moves.size, anchor
        self._move(anchor, v)
        while u != child:
            above = self.tree.parent[u]
            if not self.is_symmetric and not has_arc(self.state, u, above):
                self.moves.size = before
                return False
            self._move(above, u)
            u = above
        return True

    def _move(self, u: int, parent: int) -> None:
        self.moves.push(u)
        self.moves.push(parent)
