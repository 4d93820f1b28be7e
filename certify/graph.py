"""The graph that a proof is about."""

from array import array
from collections.abc import Container, Sequence, Set
from functools import cached_property
from itertools import accumulate, chain


class Graph:
    """The vertices are 0 to n - 1, and `into[v]` lists the in-neighbours of v, ascending.

    The arcs are numbered 0 to m - 1 in the order of those lists. There is no loop. The vertices
    that are not `optional` are the *targets*.
    """

    def __init__(
        self, into: Sequence[Sequence[int]], cost: Sequence[int], optional: Set[int] = frozenset()
    ) -> None:
        self.into, self.cost, self.optional = into, cost, optional
        self.n, self.m = len(into), sum(map(len, into))

    @cached_property
    def out(self) -> list[set[int]]:
        out: list[set[int]] = [set() for _ in self.into]
        for v, tails in enumerate(self.into):
            for u in tails:
                out[u].add(v)
        return out

    @cached_property
    def first_arc_into(self) -> list[int]:
        return [0, *accumulate(map(len, self.into))]

    @cached_property
    def tail(self) -> Sequence[int]:
        return array("I", chain.from_iterable(self.into))

    @cached_property
    def head(self) -> Sequence[int]:
        return array("I", (v for v, tails in enumerate(self.into) for _ in tails))

    @cached_property
    def one_way_out(self) -> dict[int, set[int]]:
        """For each vertex that has any, its out-neighbours with no arc back to it."""
        one_way = (heads.difference(self.into[u]) for u, heads in enumerate(self.out))
        return {u: heads for u, heads in enumerate(one_way) if heads}

    def reach(self, start: int, relays: Container[int]) -> set[int]:
        """What `start` reaches by paths that leave only the relays."""
        reached, waiting, out = {start}, [start], self.out
        for u in waiting:
            if u in relays:
                new = out[u] - reached
                waiting += new
                reached |= new
        return reached
