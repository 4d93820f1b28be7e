"""Runs a method on a task, and believes no more of its answer than it must."""

import operator
import os
from array import array
from collections.abc import Callable, Collection, Mapping
from typing import NamedTuple

from certify.tree import in_leaves
from dmlst.errors import MethodError
from dmlst.graphs import reachability, trees
from dmlst.methods import Method, check_options, find_method
from dmlst.proofs.store import Step, record
from dmlst.task import Outcome, Progress, Task


class Search(NamedTuple):
    """How the caller wants questions answered."""

    name: str
    method: Method
    options: Mapping[str, object]
    threads: int
    progress: Callable[[Progress], object] | None


class Tree(NamedTuple):
    """A tree in a task's numbers. `relays` are its root and its internal vertices."""

    root: int
    parents: "array[int]"
    relays: "array[int]"
    cost: int


class Finding(NamedTuple):
    """A method's outcome as a tree, if there is one, and a bound in the task's units."""

    tree: Tree | None
    cost_bound: int
    upper_bound: int
    nodes: int
    statistics: Mapping[str, int]


def search_by(
    method: str | Method,
    options: Mapping[str, object],
    threads: int | None,
    progress: Callable[[Progress], object] | None,
) -> Search:
    name = method if isinstance(method, str) else getattr(method, "__name__", repr(method))
    function = method if callable(method) else find_method(name)
    check_options(name, function, options)
    return Search(name, function, options, threads or _cores(), progress)


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def run(search: Search, task: Task) -> Finding:
    """The better of the method's tree and the task's start."""
    outcome = _outcome_without_a_method(task) or search.method(task, **search.options)
    return finding_of(search.name, task, outcome)


def _outcome_without_a_method(task: Task) -> Outcome | None:
    """The answer to a task so plain that no method has to handle it."""
    graph, n = task.graph, task.graph.vertex_count
    if n < 3:  # the root is the only relay
        roots = reachability.possible_roots(graph) if task.root is None else [task.root]
        root = min(roots, key=lambda v: task.cost_of([v]))
        _prove(task, record(Step.BORDER, reachability.ancestors(graph, root)), record(Step.DEAD))
        return Outcome([root], 1, cost_bound=task.cost_of([root]))
    if task.at_least is not None and not 1 < task.at_least < n:  # any tree settles it
        return unsearched(task, graph.vertices)
    if task.start is not None and task.is_settled(None, int(task.costs is None)):
        return unsearched(task, task.start)
    return None


def unsearched(task: Task, relays: Collection[int] | None) -> Outcome:
    """The relays with the bound that needs no search."""
    _prove(task, record(Step.DEAD))
    return Outcome(relays, task.graph.vertex_count - 1)


def _prove(task: Task, *steps: bytes) -> None:
    if task.proof_store is not None:
        task.proof_store.proof = list(steps)


def finding_of(name: str, task: Task, outcome: Outcome) -> Finding:
    offered = [relays for relays in (outcome.relays, task.start) if relays is not None]
    grown = [tree_of(name, task, relays) for relays in offered]
    tree = min(grown, key=lambda tree: tree.cost, default=None)
    cost_bound, upper_bound = _bounds(task, outcome)
    for each in grown:
        leaf_count = max(1, task.graph.vertex_count - len(each.relays))
        if task.costs is not None and each.cost < cost_bound:
            raise MethodError(f"{name} gave the bound {cost_bound}, but a tree costs {each.cost}")
        if leaf_count > upper_bound:
            raise MethodError(f"{name} gave {in_leaves(leaf_count)} and the bound {upper_bound}")
    return Finding(tree, cost_bound, upper_bound, outcome.nodes, outcome.statistics)


def tree_of(name: str, task: Task, relays: Collection[int]) -> Tree:
    try:
        root, parents = reachability.grow_tree(task.graph, task.root, relays)
    except (ValueError, OverflowError):
        raise MethodError(f"{name} named a relay that is not a vertex") from None
    if missed := parents.count(-1):
        spans = f"{len(parents) - missed} of {len(parents)} vertices"
        raise MethodError(f"{name} gave no out-branching: the tree spans {spans}")
    used = trees.relays_of(parents)
    return Tree(root, parents, used, task.cost_of(used))


def _bounds(task: Task, outcome: Outcome) -> tuple[int, int]:
    """The least cost and the most leaves that the outcome allows."""
    n = task.graph.vertex_count
    upper_bound = min(operator.index(outcome.upper_bound), max(1, n - 1))
    cost_bound = max(0, operator.index(getattr(outcome, "cost_bound", None) or 0))
    if n == 1:
        return cost_bound, upper_bound
    if task.costs is None:
        cost_bound = max(cost_bound, n - upper_bound)
        return cost_bound, n - cost_bound
    fewest_relays = -(-cost_bound // (max(task.costs) or 1))
    return cost_bound, min(upper_bound, n - fewest_relays)
