"""The steps that narrow a case. Each keeps a relaying set below the goal, if there was one."""

from collections.abc import Collection, Iterable, Sequence
from functools import cached_property

from certify.tree import require

FREE, INTERNAL, LEAF = range(3)


class Graph:
    def __init__(self, into: Sequence[Collection[int]]) -> None:
        self.n, self.into = len(into), into
        self.out: list[set[int]] = [set() for _ in into]
        for v, tails in enumerate(into):
            for u in tails:
                self.out[u].add(v)

    @cached_property
    def is_symmetric(self) -> bool:
        return all(heads == set(tails) for heads, tails in zip(self.out, self.into, strict=True))

    @cached_property
    def masks(self) -> list[list[int]]:
        return [[sum(1 << v for v in ends) for ends in side] for side in (self.out, self.into)]

    def reach(self, start: int, relays: Collection[int]) -> set[int]:
        """What `start` reaches by paths that leave only the relays."""
        reached, waiting = {start}, [start]
        for u in waiting:
            if u in relays:
                waiting += self.out[u] - reached
                reached |= self.out[u]
        return reached


class Case:
    """The relaying sets, each with its root, that agree with `role` and `roots`."""

    def __init__(self, graph: Graph, role: bytearray, roots: set[int], goal: int) -> None:
        self.graph, self.role, self.roots, self.goal = graph, role, roots, goal
        self.size = 16 + graph.n // 32 + len(roots)  # a measure of its memory

    def copy(self) -> "Case":
        return Case(self.graph, self.role.copy(), self.roots.copy(), self.goal)

    def having(self, role: int) -> set[int]:
        return {v for v, its_role in enumerate(self.role) if its_role == role}

    def non_leaves(self, vertices: Iterable[int]) -> set[int]:
        return {v for v in vertices if self.role[v] != LEAF}

    def decide(self, v: int, role: int) -> None:
        require(self.role[v] in (FREE, role), "the vertex has the other role already")
        self.role[v] = role
        if role == LEAF:
            self.roots.discard(v)

    def border(self, members: set[int]) -> None:
        require(members, "the set is empty")
        border = self.non_leaves(u for v in members for u in self.graph.into[v]) - members
        if border:
            require(len(border) == 1 and not members & self.roots, "the set has another way in")
            self.decide(border.pop(), INTERNAL)
        else:
            self.roots &= members

    def reroot(self, w: int) -> None:
        require(self.graph.is_symmetric, "the graph is not symmetric")
        self.roots = {w} if self.role[w] == INTERNAL else self.non_leaves([w, *self.graph.into[w]])

    def dominators(self, parent: Sequence[int]) -> list[range]:
        """Checks that each vertex dominates its subtree, and gives the places of that subtree."""
        n = self.graph.n
        require(len(parent) == n, "each vertex needs one parent")
        children: list[list[int]] = [[] for _ in range(n + 1)]
        for v in range(n):
            children[parent[v]].append(v)
        order, waiting, size = [], [n], [1] * (n + 1)
        while waiting:
            order.append(waiting.pop())
            waiting += children[order[-1]]
        require(len(order) == n + 1, "the parents form a cycle")
        below = [range(0)] * (n + 1)
        for place, v in reversed(list(enumerate(order))):
            size[v] += sum(size[child] for child in children[v])
            below[v] = range(place, place + size[v])
        require(all(parent[root] == n for root in self.roots), "a possible root has a dominator")
        for v in range(n):
            for u in self.non_leaves(self.graph.into[v]):
                require(below[u].start in below[parent[v]], "an arc bypasses a dominator")
        return below

    def dominated(self, pairs: Iterable[tuple[int, int]]) -> None:
        """Makes a leaf of each v, since w can take its place."""
        internal, into, out = self.having(INTERNAL), self.graph.into, self.graph.out
        reached = self.graph.reach(min(self.roots), internal) if len(self.roots) == 1 else set()
        covered = set().union(*(out[u] for u in internal))
        for v, w in pairs:
            served = {x for x in out[v] - reached if self.role[x] != LEAF or x not in covered}
            require(self.role[v] == FREE, "only a free vertex can be dominated")
            if served or v in self.roots:
                require(v != w and self.role[w] != LEAF, "the stand-in cannot be a relay")
                require(served - {w} <= out[w], "the stand-in lacks a child")
                parents = set() if w in reached else self.non_leaves(into[v]) - {w}
                require(all(w in out[u] for u in parents), "the stand-in lacks a parent")
                can_root = w in self.roots and v in out[w]
                require(can_root or v not in self.roots, "the stand-in cannot be the root")
            self.decide(v, LEAF)
