"""Writes certificates; docs/certificate-format.md gives the format."""

import json
from array import array
from collections.abc import Hashable, Sequence
from typing import IO, NamedTuple

from dmlst.graphs import adjacency, reachability
from dmlst.proofs import infeasible
from dmlst.proofs.store import ProofStore, Scratch, Step, compressed, little_endian, record
from dmlst.question import Instance, Plan, Question
from dmlst.question.value import SETS

MAGIC = b"dmlst certificate 4\n"
# Compression halves a graph's lists, at a second for some 40 MB: more than a limit can spare.
MOST_BYTES_TO_COMPRESS = 1 << 22


class Figures(NamedTuple):
    """What a run has found, in its instance's numbers and units."""

    plan: Plan | None
    cost_bound: int
    upper_bound: int


class Certificate:
    """Collects one run's evidence in a temporary file, and its proof in `store` if one is given."""

    def __init__(self, question: Question, store: ProofStore | None = None) -> None:
        self._scratch = Scratch()
        self.store = store or ProofStore(self._scratch)
        self._question = question
        self._root = question.root
        self._statement: list[range] = []

    def close(self) -> None:
        self._scratch.close()

    def state_question(self, instance: Instance | None) -> None:
        """Keeps the graph, its costs and its sets. This comes before the search, in its time."""
        question = self._question
        graph, labels = question.graph.digraph, label_texts(question.graph.labels)
        costs = None if question.costs is None else question.costs.values
        sets = [getattr(question, name) for name in SETS]
        if instance is not None and instance.is_reordered:
            order = _whole_order(instance, len(labels))
            is_the_same = len(instance.graph.labels) == len(labels) and not question.forbidden
            graph = instance.graph.digraph if is_the_same else graph.induced(order)
            labels = list(map(labels.__getitem__, order))
            costs = None if costs is None else array("q", map(costs.__getitem__, order))
            place = adjacency.places(len(labels), order)
            sets = [sorted(map(place.__getitem__, vertices)) for vertices in sets]
            self._root = None if question.root is None else place[question.root]
        if labels:
            self._add(json.dumps(labels, separators=("\n", "")).encode()[1:-1] + b"\n")
        lists = adjacency.framed(graph.in_start, graph.in_tails, Step.VERTICES)
        self._add(little_endian(memoryview(lists).cast("B")))
        if costs is not None:
            self._add(record(Step.COSTS, costs))
        self._add(b"".join(record(Step.VERTICES, vertices) for vertices in sets))

    def _add(self, data: bytes | memoryview) -> None:
        is_small = len(data) <= MOST_BYTES_TO_COMPRESS
        for start in range(0, len(data), MOST_BYTES_TO_COMPRESS):
            chunk = data[start : start + MOST_BYTES_TO_COMPRESS]
            self._statement.append(self._scratch.put(compressed(chunk, level=int(is_small))))

    def write(
        self,
        file: IO[bytes],
        instance: Instance | None,
        figures: Figures | None,
        at_least: int | None,
    ) -> None:
        """An instance without figures has no plan. Raises `OSError`."""
        question = self._question
        if instance is not None and figures is None:
            self.store.proof = _proof_of_infeasibility(instance)
        header: dict[str, int | None] = {
            "vertices": len(question.graph.labels),
            "root": self._root,
            "reachable": int(question.reachable),
            "at_least": None if at_least is None else int(at_least),
            "infeasible": int(instance is not None and figures is None),
            "weighted": int(question.costs is not None),
            "cost_decimals": 0 if question.costs is None else question.costs.decimals,
            "hops": question.hops,
            "survive": int(question.survive),
        } | dict.fromkeys(["leaf_count", "upper_bound", "cost", "cost_bound"])
        if instance is not None and figures is not None:
            header |= self._claims(figures, instance.units.paid)
        file.write(compressed(MAGIC + json.dumps(header).encode() + b"\n"))
        for place in self._statement:
            file.write(self._scratch.get(place))
        if figures is not None and figures.plan is not None:
            file.write(compressed(record(Step.VERTICES, self._listed(figures.plan))))
        self.store.copy_proof_to(file)

    def _claims(self, figures: Figures, paid: int) -> dict[str, int]:
        """What the plan shows, and the bound if there is a proof of it."""
        claims, has_costs = {}, self._question.needs_costs
        if figures.plan is not None and not self._question.has_plan_parts:
            claims["leaf_count"] = figures.plan.leaf_count
        if figures.plan is not None and has_costs:
            claims["cost"] = figures.plan.cost + paid
        if self.store.proof is not None and has_costs:
            claims["cost_bound"] = figures.cost_bound + paid
        elif self.store.proof is not None:
            claims["upper_bound"] = figures.upper_bound
        return claims

    def _listed(self, plan: Plan) -> Sequence[int]:
        """A tree by its parents, and a plan by its relays with the root first."""
        if not self._question.has_plan_parts:
            return plan.parents
        return sorted(plan.relays, key=lambda v: v != plan.root)


def _proof_of_infeasibility(instance: Instance) -> list[bytes | range]:
    """The root must lie in each set that no arc enters, and cannot."""
    if instance.has_plan_parts:
        return [*infeasible.steps(instance.broadcast, 1 + sum(instance.costs or ()))]
    graph, root = instance.graph.digraph, instance.root
    obstacle = reachability.find_obstacle(graph, root) if graph.vertex_count else None
    if obstacle is None:  # there is no vertex that may be the root
        return []
    apart = [obstacle.missed[0]] + [obstacle.root] * (root is None)
    closed = [record(Step.BORDER, reachability.ancestors(graph, v)) for v in apart]
    return [*closed, record(Step.DEAD)]


def _whole_order(instance: Instance, n: int) -> "array[int]":
    """The instance's vertices, then the rest.

    So the part keeps its numbers, and wins a tie of `reachable` as it did in the caller's order.
    """
    numbers = instance.numbers or array("i")
    return numbers + adjacency.marked(adjacency.marks(n, numbers), 0)


def label_texts(labels: Sequence[Hashable]) -> list[str]:
    """The labels as distinct texts. If two print alike, as 1 and "1" do, all get their number."""
    texts = list(map(str, labels))
    if len(set(texts)) == len(texts):
        return texts
    return [f"{v}: {label!r}" for v, label in enumerate(labels)]
