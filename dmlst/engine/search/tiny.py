"""Tries all ways to grow a tree in a graph so small that this is quicker than setting up a search.

It writes no proof. Sets of vertices are the bits of one word.
"""

from collections.abc import Sequence
from time import perf_counter

from cython.cimports.dmlst.engine.core.bits import lowest_bit, popcount

from dmlst.graphs.digraph import Digraph
from dmlst.task import LedgerRow, Outcome, Task

# More is quicker on most graphs of up to about 24 vertices, and far slower on some.
MOST_VERTICES = 16


def suits(task: Task) -> bool:
    is_plain = task.proof_store is None and task.checkpoint is None and task.cluster is None
    is_tiny = task.graph.vertex_count <= MOST_VERTICES
    return is_tiny and is_plain and not task.has_plan_parts and not task.should_stop()


def solve(task: Task) -> Outcome:
    started, search, n = perf_counter(), TinySearch(), task.graph.vertex_count
    relays = search.run(task.graph, task.root, task.costs)
    task.report_cost(search.cost, search.cost, search.nodes)
    upper_bound = n - search.cost if task.costs is None else n - 1
    ledger = [LedgerRow("all trees", perf_counter() - started, search.nodes, search.cost)]
    return Outcome(relays, upper_bound, search.nodes, cost_bound=search.cost, ledger=ledger)


class TinySearch:
    """After `run`, `cost` is the optimum."""

    out: list[int]
    into: list[int]
    costs: list[int]
    nodes: int

    def run(self, graph: Digraph, root: int | None, costs: Sequence[int] | None) -> list[int]:
        """The cheapest relays of a graph that has a tree."""
        n, start, heads = graph.vertex_count, graph.out_start, graph.out_heads
        assert n <= MOST_VERTICES
        self.everyone = self.best = allowed = (1 << n) - 1
        self.cost = self.cheapest = 1 << 62
        self.widest = 1
        for u in range(n):
            self.costs[u] = 1 if costs is None else costs[u]
            self.cheapest = min(self.cheapest, self.costs[u])
            self.widest = max(self.widest, start[u + 1] - start[u])
            for place in range(start[u], start[u + 1]):
                self.out[u] |= 1 << heads[place]
                self.into[heads[place]] |= 1 << u
        is_symmetric = True
        for u in range(n):
            is_symmetric &= self.out[u] == self.into[u]
        for v in range(n):
            if root is None or root == v:
                self._grow(1 << v, 1 << v | self.out[v], allowed & ~(1 << v), self.costs[v])
                if is_symmetric:  # any relay may be the root, so all sets with v have been tried
                    allowed &= ~(1 << v)
        return [u for u in range(n) if self.best >> u & 1]

    def _grow(self, relays: int, reached: int, allowed: int, cost: int) -> None:
        """Each allowed vertex that is reached relays in turn, and is a leaf from then on."""
        self.nodes += 1
        missed = self.everyone & ~reached
        fewest_more = (popcount(missed) + self.widest - 1) // self.widest
        if cost + self.cheapest * fewest_more >= self.cost:
            return
        if not missed:
            self.best, self.cost = relays, cost
            return
        waiting = allowed & reached
        while waiting:
            v = lowest_bit(waiting)
            waiting &= waiting - 1
            allowed &= ~(1 << v)
            if children := self.out[v] & missed:
                self._grow(relays | 1 << v, reached | children, allowed, cost + self.costs[v])
            while children:
                if not self.into[lowest_bit(children)] & allowed:
                    return  # v was its last possible parent
                children &= children - 1
