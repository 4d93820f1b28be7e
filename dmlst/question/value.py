"""The whole question as one value, with its text form and its digest."""

import sys
from array import array
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from dmlst.graphs.broadcast import Broadcast
from dmlst.graphs.labelled import LabelledGraph
from dmlst.graphs.reachability import named
from dmlst.units import Costs

SETS = "required", "forbidden", "optional", "gateways", "senders"
PLAN_PARTS = "optional", "gateways", "senders", "hops", "survive"


class Question(NamedTuple):
    """Asks for a cheapest plan: a set of relays through which every target hears the message.

    The fields are the arguments of `solve`, in the numbers of the graph. The sets are ascending,
    and no required vertex is in `optional`. Without `costs`, every vertex costs 1.
    """

    graph: LabelledGraph
    root: int | None = None
    reachable: bool = False
    costs: Costs | None = None
    required: Sequence[int] = ()
    forbidden: Sequence[int] = ()
    optional: Sequence[int] = ()
    gateways: Sequence[int] = ()
    senders: Sequence[int] = ()
    hops: int | None = None
    survive: bool = False

    @property
    def has_plan_parts(self) -> bool:
        """Whether it asks for something other than one spanning tree."""
        return bool(self.optional or self.gateways or self.senders or self.hops or self.survive)

    @property
    def needs_costs(self) -> bool:
        """Whether the answer can differ from a tree with the most leaves."""
        return self.costs is not None or bool(self.required) or self.has_plan_parts

    @property
    def parts(self) -> list[str]:
        """What a method must support to answer it."""
        return [name for name in PLAN_PARTS if getattr(self, name)] + ["costs"] * self.needs_costs

    def broadcast(self, unreached: Iterable[int] = ()) -> Broadcast:
        """What a plan must do, once `reachable` has given up these targets."""
        graph = self.graph.digraph
        targets, allowed = (
            graph.all_but([*self.optional, *unreached]),
            graph.all_but(self.forbidden),
        )
        start = self.root, self.gateways, self.senders
        return Broadcast(graph, targets, allowed, *start, self.hops, self.survive)

    def __str__(self) -> str:
        """What is asked of the graph, in one line; empty for the plain question."""
        labels = self.graph.labels
        sets = [(name, getattr(self, name)) for name in SETS]
        clauses = [
            self.root is not None and f"root {labels[self.root]!r}",
            self.reachable and "reachable",
            self.costs is not None and "costs",
            *(vertices and f"{name} {named(vertices, labels)}" for name, vertices in sets),
            self.hops is not None and f"hops {self.hops}",
            self.survive and "survive",
        ]
        return "; ".join(clause for clause in clauses if clause)

    def graph_digest(self) -> str:
        """A hash of the arcs, without the labels."""
        return _hash_of(self.graph.digraph.out_start, self.graph.digraph.out_heads)

    def digest(self) -> str:
        """A hash of all else that the optimum depends on. Stored checkpoints hold both."""
        costs, root = self.costs, -1 if self.root is None else self.root
        terms = [root, self.reachable, costs is not None, 0 if costs is None else costs.decimals]
        halves = (half for c in (costs.values if costs else ()) for half in divmod(c, 1 << 31))
        lists: list[Iterable[int]] = [terms, halves, self.required, self.forbidden]
        if self.has_plan_parts:
            lists += [self.optional, self.gateways, self.senders, [self.hops or 0, self.survive]]
        return _hash_of(*lists)


def _hash_of(*lists: Iterable[int]) -> str:
    from hashlib import sha256

    digest = sha256()
    for numbers in lists:
        words = array("i", numbers)
        if sys.byteorder == "big":
            words.byteswap()
        digest.update((4 * len(words)).to_bytes(8, "little") + words.tobytes())
    return digest.hexdigest()
