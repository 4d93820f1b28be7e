"""Calls a method on a task, unless the task is too plain to need one."""

import os
from collections.abc import Callable, Collection, Mapping
from typing import Any, NamedTuple

from dmlst.graphs import reachability
from dmlst.methods import Method
from dmlst.proofs.store import Step, record
from dmlst.question import Instance
from dmlst.runtime.clock import Clock
from dmlst.task import Outcome, Progress, Task


class Settings(NamedTuple):
    """How the caller wants a question answered: the other arguments of `solve`."""

    name: str
    method: Method
    options: Mapping[str, object]
    threads: int
    progress: Callable[[Progress], object] | None = None
    log: Callable[[str], object] | None = None
    seed: int = 1
    start: Any = None
    certificate: str | os.PathLike[str] | None = None
    at_least: int | None = None
    gap: float | None = None
    checkpoint: str | os.PathLike[str] | None = None
    scheduler: Any = None
    proof: bool = True
    reorder: bool = False  # whether the vertices are numbered for the cache


def task_of(instance: Instance, settings: Settings, clock: Clock, **keywords: Any) -> Task:
    return Task.of(instance, threads=settings.threads, seed=settings.seed, clock=clock, **keywords)


def run(settings: Settings, task: Task) -> Outcome:
    return _outcome_without_a_method(task) or settings.method(task, **settings.options)


def _outcome_without_a_method(task: Task) -> Outcome | None:
    graph, n = task.graph, task.graph.vertex_count
    if n < 3 and not task.has_plan_parts:  # the root is the only relay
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
