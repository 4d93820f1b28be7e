"""From a posed question through a method to a checked result in the caller's labels."""

import os
from array import array
from collections.abc import Sequence
from contextlib import ExitStack
from typing import TYPE_CHECKING, Any, NamedTuple

from dmlst.errors import MethodError
from dmlst.graphs import trees
from dmlst.proofs.store import ProofStore
from dmlst.question import Instance, Question, narrow
from dmlst.question.instance import Stopped
from dmlst.result import LabelledTree, Result
from dmlst.runtime.clock import Clock
from dmlst.solving import running
from dmlst.solving.running import Finding, Search, Tree
from dmlst.task import Task
from dmlst.units import CostTable

if TYPE_CHECKING:
    from dmlst.proofs.certificate import Certificate
    from dmlst.question.start import Start
    from dmlst.runtime.checkpoint import Checkpoint
    from dmlst.runtime.cluster import Cluster

# Above this a method may need longer than a short limit just to begin. It is then not called
# once the time is over, and a greedy tree stands in for one that it did not find.
MOST_VERTICES_TO_LEAVE_TO_A_METHOD = 20_000


class Wishes(NamedTuple):
    """What the caller asked besides the question and the method."""

    at_least: int | None = None
    gap: float | None = None
    start: Any = None
    certificate: str | os.PathLike[str] | None = None
    reorder: bool = False
    checkpoint: str | os.PathLike[str] | None = None
    scheduler: Any = None


class _Means(NamedTuple):
    """What is opened for those wishes. The checkpoint and the certificate share one store."""

    store: ProofStore | None
    evidence: "Certificate | None"
    checkpoint: "Checkpoint | None"
    cluster: "Cluster | None"


class Answer(NamedTuple):
    """The result, and what it was made from. Without a tree there may be no more."""

    result: Result
    instance: Instance | None = None
    finding: Finding | None = None


def answer(question: Question, search: Search, clock: Clock, wishes: Wishes) -> Answer:
    with ExitStack() as stack:
        means = _opened(stack, question, clock, wishes)
        found = _answer(question, search, clock, wishes, means)
        found.result.at_least = wishes.at_least
        if means.evidence is not None:
            means.evidence.state_claim(found.instance, found.finding, wishes.at_least)
    found.result.notes += [] if clock.mishap is None else [clock.mishap]
    found.result.seconds, found.result.interrupted = clock.seconds(), clock.interrupted
    return found


def _opened(stack: ExitStack, question: Question, clock: Clock, wishes: Wishes) -> _Means:
    store = evidence = checkpoint = cluster = None
    if wishes.scheduler is not None:
        from dmlst.runtime.cluster import joining

        cluster = stack.enter_context(joining(wishes.scheduler, clock))
    if wishes.checkpoint is not None:
        from dmlst.runtime.checkpoint import keeping

        checkpoint = stack.enter_context(keeping(wishes.checkpoint, question, clock))
        store = ProofStore(checkpoint)
    if wishes.certificate is not None:
        from dmlst.proofs.certificate import writing

        evidence = stack.enter_context(writing(wishes.certificate, question, store))
        store = evidence.store
    return _Means(store, evidence, checkpoint, cluster)


def _answer(
    question: Question,
    search: Search,
    clock: Clock,
    wishes: Wishes,
    means: _Means,
) -> Answer:
    start = _understood(wishes.start, question)
    order = None if means.checkpoint is None else means.checkpoint.order
    try:
        instance = narrow(
            question, reorder=wishes.reorder, order=order, should_stop=clock.should_stop
        )
    except Stopped:
        instance = None
    if means.evidence is not None:
        means.evidence.state_graph(instance)
    if instance is None:
        leaves = len(question.graph.labels) - 1
        return Answer(_result(question, search, upper_bound=leaves, cost_bound=0))
    if instance.reason is not None:
        cut_off = map(instance.graph.labels.__getitem__, instance.cut_off)
        return Answer(_result(question, search, reason=instance.reason, cut_off=cut_off), instance)
    if means.checkpoint is not None:
        means.checkpoint.order = instance.numbers if instance.is_reordered else array("i")
    first_relays, note = (None, None) if start is None else start.fitted(instance)
    task = Task(
        instance.graph.digraph,
        instance.root,
        at_least=wishes.at_least,
        threads=search.threads,
        progress=search.progress,
        labels=instance.graph.labels,
        costs=instance.costs,
        start=first_relays,
        gap=wishes.gap,
        units=instance.units,
        clock=clock,
    )
    task.proof_store, task.checkpoint, task.cluster = means.store, means.checkpoint, means.cluster
    finding = _find(search, task, instance, clock)
    result = result_of(question, search, instance, finding)
    result.notes += [] if note is None else [note]
    return Answer(result, instance, finding)


def _understood(start: Any, question: Question) -> "Start | None":
    if start is None:
        return None
    from dmlst.question.start import understood

    return understood(start, question.graph.labels)


def _find(search: Search, task: Task, instance: Instance, clock: Clock) -> Finding:
    if task.graph.vertex_count <= MOST_VERTICES_TO_LEAVE_TO_A_METHOD:
        return running.run(search, task)
    if clock.should_stop() and task.checkpoint is None:  # which may hold a better answer
        finding = running.finding_of(search.name, task, running.unsearched(task, None))
    else:
        finding = running.run(search, task)
    if finding.tree is not None:
        return finding
    parents = trees.grow_greedily(task.graph, instance.some_root, task.costs)
    relays = trees.relays_of(parents)
    tree = Tree(instance.some_root, parents, relays, task.cost_of(relays))
    if tree.cost < finding.cost_bound or len(parents) - len(relays) > finding.upper_bound:
        raise MethodError(f"{search.name} gave a bound that a greedy tree refutes")
    return finding._replace(tree=tree)


def result_of(
    question: Question,
    search: Search,
    instance: Instance,
    finding: Finding,
    idle: Sequence[int] = (),
) -> Result:
    """`idle` are further relays, which need no child and cost nothing."""
    tree, units = finding.tree, instance.units
    of_the_tree: dict[str, Any] = {}
    if tree is not None:
        relays = tree.relays
        if idle or instance.required:
            relays = instance.graph.digraph.numbers({*relays, *idle, *instance.required})
        of_the_tree = {
            "root": instance.graph.labels[tree.root],
            "arcs": _checked(question, search, instance, tree, relays),
            "leaf_count": max(1, len(tree.parents) - len(tree.relays)),
            "cost": units.amount(tree.cost),
            "gap": units.gap(tree.cost, finding.cost_bound),
        }
    return _result(
        question,
        search,
        upper_bound=finding.upper_bound,
        cost_bound=units.amount(finding.cost_bound),
        nodes=finding.nodes,
        statistics=finding.statistics,
        **of_the_tree,
    )


def _checked(
    question: Question, search: Search, instance: Instance, tree: Tree, relays: Sequence[int]
) -> LabelledTree:
    """The tree in the caller's own graph, checked against that and not against our copy."""
    graph, root, parents = question.graph.digraph, instance.outer(tree.root), tree.parents
    if instance.numbers is not None:
        parents = trees.renumbered(parents, instance.numbers, graph.vertex_count)
        relays = sorted(map(instance.numbers.__getitem__, relays))
    spanned = trees.spanned(graph.out_start, graph.out_heads, root, parents).count(1)
    is_whole = spanned == (len(tree.parents) if question.reachable else graph.vertex_count)
    obeys = question.root in (None, root) and set(question.forbidden).isdisjoint(relays)
    if not (is_whole and obeys):
        raise MethodError(f"{search.name} gave a tree that does not answer the question")
    return LabelledTree(question.graph.labels, root, parents, relays, spanned, question.graph)


def _result(question: Question, search: Search, **fields: Any) -> Result:
    labels, costs = question.graph.labels, question.costs
    return Result(
        method=search.name,
        costs=None if costs is None else CostTable(labels, costs),
        rounding=None if costs is None else costs.rounding,
        required=map(labels.__getitem__, question.required),
        forbidden=map(labels.__getitem__, question.forbidden),
        **fields,
    )
