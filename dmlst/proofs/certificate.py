"""Writes certificates; docs/certificates.md gives the format."""

import json
import os
import shutil
import tempfile
from array import array
from collections.abc import Hashable, Iterator, Sequence
from contextlib import contextmanager
from typing import IO

from dmlst.graphs import adjacency, reachability
from dmlst.graphs.digraph import Digraph
from dmlst.proofs.store import ProofStore, Scratch, Step, compressed, little_endian, record
from dmlst.question import Instance, Question
from dmlst.runtime.atomic import atomic_write
from dmlst.solving.running import Finding

MAGIC = b"dmlst certificate 3\n"
# Compression halves a graph's lists, at a second for some 40 MB: more than a limit can spare.
MOST_BYTES_TO_COMPRESS = 1 << 22


class Certificate:
    """Collects one solve's evidence. The file appears, whole, when `writing` ends."""

    def __init__(self, question: Question, store: ProofStore, graph_file: IO[bytes]) -> None:
        self.store = store
        self._question = question
        self._graph_file = graph_file
        self._root = question.root
        self._header = self._parents = b""

    def state_graph(self, instance: Instance | None) -> None:
        """Writes the graph, its costs and its roles. This comes before the search, in its time."""
        question = self._question
        graph, labels = question.graph.digraph, label_texts(question.graph.labels)
        costs = None if question.costs is None else question.costs.values
        roles = [question.required, question.forbidden]
        if instance is not None and instance.is_reordered:
            order = _whole_order(instance, len(labels))
            is_the_same = len(instance.graph.labels) == len(labels) and not question.forbidden
            graph = instance.graph.digraph if is_the_same else graph.induced(order)
            labels = list(map(labels.__getitem__, order))
            costs = None if costs is None else array("q", map(costs.__getitem__, order))
            place = adjacency.places(len(labels), order)
            roles = [sorted(map(place.__getitem__, vertices)) for vertices in roles]
            self._root = None if question.root is None else place[question.root]
        if labels:
            self._add(json.dumps(labels, separators=("\n", "")).encode()[1:-1] + b"\n")
        lists = adjacency.framed(graph.in_start, graph.in_tails, Step.VERTICES)
        self._add(little_endian(memoryview(lists).cast("B")))
        if costs is not None:
            self._add(record(Step.COSTS, costs))
        self._add(b"".join(record(Step.VERTICES, vertices) for vertices in roles))

    def _add(self, data: bytes | memoryview) -> None:
        is_small = len(data) <= MOST_BYTES_TO_COMPRESS
        for start in range(0, len(data), MOST_BYTES_TO_COMPRESS):
            chunk = data[start : start + MOST_BYTES_TO_COMPRESS]
            self._graph_file.write(compressed(chunk, level=int(is_small)))

    def state_claim(
        self, instance: Instance | None, finding: Finding | None, at_least: int | None
    ) -> None:
        question = self._question
        header: dict[str, int | None] = {
            "vertices": len(question.graph.labels),
            "root": self._root,
            "reachable": int(question.reachable),
            "at_least": None if at_least is None else int(at_least),
            "infeasible": int(instance is not None and instance.reason is not None),
            "weighted": int(question.costs is not None),
            "cost_decimals": 0 if question.costs is None else question.costs.decimals,
        } | dict.fromkeys(["leaf_count", "upper_bound", "cost", "cost_bound"])
        if instance is not None and finding is None:
            self._prove_infeasible(instance.graph.digraph, instance.root)
        if instance is not None and finding is not None:
            header |= self._figures(finding, instance.units.paid)
            if finding.tree is not None:
                self._parents = record(Step.VERTICES, finding.tree.parents)
        self._header = MAGIC + json.dumps(header).encode() + b"\n"

    def _figures(self, finding: Finding, paid: int) -> dict[str, int]:
        """What the tree shows, and the bound if there is a proof of it."""
        figures, has_costs = {}, self._question.needs_costs
        if tree := finding.tree:
            figures["leaf_count"] = max(1, len(tree.parents) - len(tree.relays))
            if has_costs:
                figures["cost"] = tree.cost + paid
        if self.store.proof is not None and has_costs:
            figures["cost_bound"] = finding.cost_bound + paid
        elif self.store.proof is not None:
            figures["upper_bound"] = finding.upper_bound
        return figures

    def _prove_infeasible(self, graph: Digraph, root: int | None) -> None:
        """The root must lie in each set that no arc enters, and cannot."""
        obstacle = reachability.find_obstacle(graph, root) if graph.vertex_count else None
        if obstacle is not None:
            apart = [obstacle.missed[0]] + [obstacle.root] * (root is None)
            closed = [record(Step.BORDER, reachability.ancestors(graph, v)) for v in apart]
            self.store.proof = [*closed, record(Step.DEAD)]

    def copy_to(self, file: IO[bytes]) -> None:
        file.write(compressed(self._header))
        self._graph_file.seek(0)
        shutil.copyfileobj(self._graph_file, file)
        file.write(compressed(self._parents))
        self.store.copy_proof_to(file)


@contextmanager
def writing(
    path: str | os.PathLike[str], question: Question, store: ProofStore | None = None
) -> Iterator[Certificate]:
    """Without a store, the pieces of proof wait in a temporary file."""
    with (
        atomic_write(path) as file,
        tempfile.TemporaryFile() as pieces,
        tempfile.TemporaryFile() as graph_file,
    ):
        certificate = Certificate(question, store or ProofStore(Scratch(pieces)), graph_file)
        yield certificate
        certificate.copy_to(file)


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
