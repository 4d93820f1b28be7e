"""A case: what is assumed at one place in a proof.

A set I is *relaying* with root r in I if r reaches every target and all of I by paths that leave
only vertices of I. The *tree* of (I, r) is one fixed breadth-first tree of such paths.
"""

from collections.abc import Iterable
from itertools import compress

from certify.budget import Budget
from certify.graph import Graph
from certify.tree import require

FREE, INTERNAL, LEAF = range(3)
# For each role, the table with which `translate` turns that role into 1 and the others into 0.
_MARK = [bytes(byte == role for byte in range(256)) for role in (FREE, INTERNAL, LEAF)]


class Case:
    """Gives each vertex a role, and has a set of possible roots, none of them a leaf.

    A *solution* is a relaying set I with its root r, such that I costs less than the goal, holds
    all internal vertices and no leaf, and r is a possible root.
    """

    def __init__(
        self, graph: Graph, role: bytearray, roots: set[int], goal: int, budget: Budget
    ) -> None:
        self.graph, self.role, self.roots, self.goal = graph, role, roots, goal
        self.budget = budget

    def copy(self) -> "Case":
        return Case(self.graph, self.role.copy(), self.roots.copy(), self.goal, self.budget)

    def having(self, role: int) -> set[int]:
        return set(compress(range(self.graph.n), self.role.translate(_MARK[role])))

    def internal_cost(self) -> int:
        return sum(compress(self.graph.cost, self.role.translate(_MARK[INTERNAL])))

    def needs(self, v: int) -> bool:
        """Whether every solution reaches v."""
        return self.role[v] == INTERNAL or v not in self.graph.optional

    def non_leaves(self, vertices: Iterable[int]) -> set[int]:
        role = self.role
        return {v for v in vertices if role[v] != LEAF}

    def decide(self, v: int, role: int) -> None:
        require(self.role[v] in (FREE, role), "the vertex has the other role already")
        self.role[v] = role
        if role == LEAF:
            self.roots.discard(v)

    def settle_root(self) -> None:
        """A sole possible root is in every solution."""
        if len(self.roots) == 1:
            (root,) = self.roots
            self.roots = {root}  # a set that was once large stays slow to walk
            self.decide(root, INTERNAL)

    def spend_on_arcs_into(self, vertices: Iterable[int]) -> None:
        self.budget.spend(sum(map(len, map(self.graph.into.__getitem__, vertices))))
