"""Judges a set of relays, or a forest that stands for one, in every scenario of the question."""

from collections.abc import Collection, Iterable
from contextlib import suppress

from certify.tree import Rejected
from dmlst.graphs.flooding import NEVER, NOBODY
from dmlst.graphs.reachability import named
from dmlst.question import Question, narrow
from dmlst.question.obstacles import describe

Arcs = list[tuple[int, int]]


class PlanCheck:
    """Vertices have their numbers in the question's graph. Each check raises `Rejected`."""

    def __init__(self, question: Question) -> None:
        self._question, self._labels = question, question.graph.labels
        self.unreached = narrow(question).unreached
        self._broadcast = question.broadcast(self.unreached)

    def hops_of(self, relays: Collection[int], root: int | None = None) -> tuple[int | None, int]:
        """The root, which is the best if it is free and not given, and the most hops."""
        question, broadcast = self._question, self._broadcast
        self._refuse(set(question.forbidden).intersection(relays), "is forbidden to relay")
        self._refuse(set(question.required).difference(relays), "is required, but does not relay")
        if not question.has_plan_parts:
            self._refuse(set(self.unreached).intersection(relays), "is outside the reachable part")
        if broadcast.has_free_root and not relays:
            raise Rejected("there is no relay to be the root")
        if broadcast.has_free_root and root is not None:
            broadcast = broadcast._replace(root=root)
        if broadcast.root is not None and broadcast.root not in relays:
            raise Rejected(f"the root {self._name(broadcast.root)} is not among the relays")
        marks, is_chosen = broadcast.marks(relays), broadcast.has_free_root
        broadcast = broadcast.rooted(marks)
        if (fault := next(broadcast.faults(marks), None)) is None:
            return broadcast.root, broadcast.most_hops(marks)
        reason = describe(
            fault, broadcast, self._labels, "the best root," if is_chosen else "the root"
        )
        if fault.failed != NOBODY:
            reason += ", as another plan could"
        elif (needed := broadcast.most_hops(marks)) < NEVER:
            reason += f": these relays need {needed}"
        raise Rejected(reason)

    def relays_of_forest(
        self, vertices: Iterable[int], arcs: Arcs, stated: set[int] | None
    ) -> tuple[set[int], int | None]:
        """The relays and the root. Unless they are stated, those relay that have a child."""
        question, parent = self._question, dict[int, int]()
        for u, v in arcs:
            self._check_arc(u, v)
            if parent.setdefault(v, u) != u:
                names = f"{self._name(parent[v])} and {self._name(u)}"
                raise Rejected(f"{self._name(v)} has two parents, {names}")
        inner = set(parent.values())
        tops = sorted(inner - parent.keys()) or self._lone_top(vertices, parent, stated)
        self._check_tops(tops)
        root = tops[0] if self._broadcast.has_root and tops else None
        must_relay = inner.difference(tops) if question.senders else inner
        if stated is not None:
            self._refuse(must_relay - stated, "has a child, but is not marked as a relay")
        relays = must_relay.union(question.required, stated or (), () if root is None else [root])
        if question.senders and stated is None and inner.intersection(tops):
            with suppress(Rejected):  # the first sender need not relay for the others
                self.hops_of(relays)
                inner = set()
            relays |= inner.difference(question.forbidden)
        self._check_depths([*tops, *question.gateways], arcs)
        return relays, root

    def relays_of_edges(self, edges: Arcs) -> set[int]:
        """Of a forest without directions: the vertices with two neighbours, and the starts."""
        question, graph = self._question, self._broadcast.graph
        neighbours: dict[int, set[int]] = {}
        for u, v in edges:
            if not graph.has_arc(v, u):
                self._check_arc(u, v)
            neighbours.setdefault(u, set()).add(v)
            neighbours.setdefault(v, set()).add(u)
        relays = {v for v, near in neighbours.items() if len(near) > 1 or v in question.gateways}
        relays.update(question.required, [] if question.root is None else [question.root])
        if self._broadcast.has_free_root and not relays:
            return set(sorted(neighbours.keys() - set(question.forbidden))[:1])
        return relays

    def _lone_top(
        self, vertices: Iterable[int], parent: dict[int, int], stated: set[int] | None
    ) -> list[int]:
        """Where a forest starts in which no vertex without a parent has a child."""
        question = self._question
        if parent or question.gateways:
            return []
        if question.root is not None:
            return [question.root]
        listed = list(vertices)
        if question.senders:
            return [v for v in listed if v in question.senders][:1] or [question.senders[0]]
        return [v for v in listed if stated is None or v in stated][:1]

    def _check_tops(self, tops: list[int]) -> None:
        question = self._question
        if question.gateways:
            self._refuse(
                set(tops).difference(question.gateways), "has no parent, and is no gateway"
            )
        elif tops[1:]:
            names = f"{self._name(tops[0])} and {self._name(tops[1])}"
            raise Rejected(f"the tree is in pieces: {names} both have no parent")
        elif question.senders:
            self._refuse(set(tops).difference(question.senders), "has no parent, and is no sender")
        elif tops and question.root not in (None, tops[0]):
            names = f"{self._name(tops[0])}, not {self._name(question.root or 0)}"
            raise Rejected(f"the tree's root is {names}")

    def _check_depths(self, tops: list[int], arcs: Arcs) -> None:
        children: dict[int, list[int]] = {}
        for u, v in arcs:
            children.setdefault(u, []).append(v)
        depth = dict.fromkeys(tops, 0)
        waiting = list(depth)
        for u in waiting:
            waiting += (new := [v for v in children.pop(u, ()) if v not in depth])
            depth |= dict.fromkeys(new, depth[u] + 1)
        self._refuse(children.keys(), "lies on a cycle, or below one")
        targets = [v for v, is_target in enumerate(self._broadcast.targets) if is_target]
        if missed := [v for v in targets if v not in depth]:
            raise Rejected(f"the tree misses the target {named(missed, self._labels)}")
        deepest, limit = max(targets, key=depth.__getitem__, default=None), self._broadcast.limit
        if deepest is not None and depth[deepest] > limit:
            name = self._name(deepest)
            raise Rejected(
                f"the tree needs {depth[deepest]} hops to {name}, but {limit} is the limit"
            )

    def _check_arc(self, u: int, v: int) -> None:
        graph = self._broadcast.graph
        if not graph.has_arc(u, v):
            hint = " (it has only the opposite arc)" if graph.has_arc(v, u) else ""
            raise Rejected(f"{self._name(u)} -> {self._name(v)} is not an arc of the graph{hint}")

    def _refuse(self, vertices: Collection[int], complaint: str) -> None:
        if vertices:
            raise Rejected(f"{self._name(min(vertices))} {complaint}")

    def _name(self, v: int) -> str:
        return repr(self._labels[v])
