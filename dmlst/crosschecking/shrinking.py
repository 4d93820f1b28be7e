"""Makes a trial smaller for as long as it still shows its fault."""

import time
from collections.abc import Callable, Iterator, Sequence
from itertools import chain
from typing import Any, TypeVar

from dmlst.bench.rewriting import FLAGS, numbered, renumbered
from dmlst.crosschecking.trials import Trial
from dmlst.errors import InputError
from dmlst.graphs.digraph import Digraph
from dmlst.question import Question, narrow, pose

Item = TypeVar("Item")


def shrink(
    trial: Trial, still_fails: Callable[[Trial], bool], seconds: float
) -> tuple[Trial, bool]:
    """The smallest trial found, and whether it is minimal.

    In a minimal trial no vertex or arc can be removed, and no arc contracted.
    """
    deadline = time.monotonic() + seconds
    while True:
        steps = (_simpler_questions, _without_vertices, _without_arcs, _contracted)
        for smaller in chain.from_iterable(step(trial) for step in steps):
            if time.monotonic() > deadline:
                return trial, False
            if _can_be_asked(smaller.question) and still_fails(smaller):
                trial = smaller._replace(known=())
                break
        else:
            return trial, True


def _simpler_questions(trial: Trial) -> Iterator[Trial]:
    question = trial.question
    changes: list[dict[str, Any]] = [
        {name: plain}
        for name, plain in Question._field_defaults.items()
        if name not in FLAGS and getattr(question, name) != plain
    ]
    changes += [{name: kept} for name in FLAGS for kept in _remainders(getattr(question, name))]
    changes += [{"hops": question.hops - 1}] if question.hops and question.hops > 1 else []
    yield from (trial._replace(question=question._replace(**change)) for change in changes)
    if trial.at_least is not None:
        yield trial._replace(at_least=None)


def _without_vertices(trial: Trial) -> Iterator[Trial]:
    for kept in _remainders(trial.question.graph.digraph.vertices):
        if kept and trial.question.root in (None, *kept):
            yield from _on(trial, trial.question, kept)


def _without_arcs(trial: Trial) -> Iterator[Trial]:
    arcs = trial.question.graph.digraph.arcs()
    for kept in _remainders([(u, v) for u, v in arcs if u < v or not trial.undirected]):
        kept += [(v, u) for u, v in kept] * trial.undirected
        yield trial._replace(question=_with_arcs(trial.question, kept))


def _contracted(trial: Trial) -> Iterator[Trial]:
    question, graph = trial.question, trial.question.graph.digraph
    for tail, head in graph.arcs():
        arcs = [(tail if u == head else u, tail if v == head else v) for u, v in graph.arcs()]
        merged = _with_arcs(question, arcs)._replace(
            root=tail if question.root == head else question.root
        )
        yield from _on(trial, merged, [v for v in graph.vertices if v != head])


def _with_arcs(question: Question, arcs: Sequence[tuple[int, int]]) -> Question:
    return question._replace(graph=numbered(Digraph.from_arcs(len(question.graph.labels), arcs)))


def _on(trial: Trial, question: Question, kept: Sequence[int]) -> Iterator[Trial]:
    """The question on the kept vertices: as it is, and with its limits less by those removed."""
    smaller, removed = renumbered(question, kept), len(question.graph.labels) - len(kept)
    yield trial._replace(question=smaller)
    if trial.at_least is not None and removed < trial.at_least:
        yield trial._replace(question=smaller, at_least=trial.at_least - removed)
    if smaller.hops is not None and removed < smaller.hops:
        yield trial._replace(question=smaller._replace(hops=smaller.hops - removed))


def _can_be_asked(question: Question) -> bool:
    try:
        narrow(pose(question))
    except InputError:  # as when `survive` has lost its last gateway
        return False
    return True


def _remainders(items: Sequence[Item]) -> Iterator[list[Item]]:
    """The items without each half, then without each quarter, down to each single one."""
    size = len(items)
    while size:
        size = (size + 1) // 2 if size > 1 else 1
        yield from ([*items[:i], *items[i + size :]] for i in range(0, len(items), size))
        if size == 1:
            return
