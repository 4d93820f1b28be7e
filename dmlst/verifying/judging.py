"""`verify`: hands each kind of answer to its judge."""

from collections.abc import Hashable, Iterable
from dataclasses import replace
from pathlib import Path
from typing import Any

from certify.budget import Budget
from certify.tree import Rejected
from dmlst.errors import InputError
from dmlst.question import Question, pose
from dmlst.question.value import SETS
from dmlst.result import Result
from dmlst.solving import solve
from dmlst.verifying.answers import NoTree, Relays, Tree, understood
from dmlst.verifying.certificates import judge_certificate
from dmlst.verifying.pricing import measured
from dmlst.verifying.trees import Judged, judge_no_tree, judge_relays, judge_tree
from dmlst.verifying.verdict import Verdict


def verify(
    graph: Any,
    answer: Any,
    *,
    root: Hashable | None = None,
    reachable: bool = False,
    optimal: bool = False,
    undirected: bool = False,
    cost: Any = None,
    required: Iterable[Hashable] = (),
    forbidden: Iterable[Hashable] = (),
    optional: Iterable[Hashable] = (),
    gateways: Iterable[Hashable] = (),
    senders: Iterable[Hashable] = (),
    hops: int | None = None,
    survive: bool = False,
    time_limit: float | None = None,
    threads: int | None = None,
    limits: bool = True,
    proved: bool = False,
) -> Verdict:
    """Checks a certificate, a tree or a plan against a graph and the question that is asked.

    If `optimal` or any part of the question is given, even an empty list, a certificate must be
    for exactly that question. Otherwise it may be for any, and the verdict says which.

    Parameters
    ----------
    graph, root, reachable, undirected, cost, required, forbidden
        The question, as `solve` takes it.
    optional, gateways, senders, hops, survive
        Its plan parts, likewise.
    answer
        A certificate's path, a tree or its path, a set of relays, or a `Result`, whose bound is
        not believed. A tree is a graph, its arcs, or a mapping from each vertex to its parent.
    optimal
        Ask a certificate to prove an optimum, or that there is no plan. For another answer,
        solve, and tell how far it is from the best.
    time_limit, threads
        For that search.
    limits
        Whether to reject a certificate that needs far more memory or work than the engine's do.
    proved
        Have a certificate checked by the program whose soundness is proved, which must be built.

    Raises
    ------
    InputError
        If the graph or the question cannot be used, or the answer's file cannot be opened.

    Examples
    --------
    >>> arcs = [("a", "b"), ("b", "c"), ("a", "c")]
    >>> verdict = verify(arcs, [("a", "b"), ("b", "c")], optimal=True)
    >>> verdict.valid, verdict.optimal, verdict.leaf_count, verdict.upper_bound
    (True, False, 1, 2)
    >>> verify(arcs, [("a", "c"), ("c", "b")]).reason
    "'c' -> 'b' is not an arc of the graph (it has only the opposite arc)"
    """
    asked: dict[str, Any] = {"root": root, "cost": cost, "hops": hops}
    is_pinned = any(value is not None for value in asked.values()) or reachable or survive
    sets = dict(zip(SETS, [required, forbidden, optional, gateways, senders], strict=True))
    is_pinned = is_pinned or isinstance(graph, Question) or any(map(_is_given, sets.values()))
    asked |= {"reachable": reachable, "undirected": undirected, "survive": survive}
    asked |= sets
    judge = Judge(optimal, undirected, limits, proved, time_limit=time_limit, threads=threads)
    return judge.verdict(pose(graph, **asked), answer, bool(is_pinned))


def _is_given(vertices: object) -> bool:
    return vertices is not None and not (isinstance(vertices, tuple) and not vertices)


class Judge:
    """How to verify. The command overrides the methods that have to do with files or a terminal."""

    def __init__(
        self,
        optimal: bool,
        undirected: bool,
        limits: bool,
        proved: bool = False,
        **search_options: Any,
    ) -> None:
        self.optimal, self.undirected, self.proved = optimal, undirected, proved
        self.budget = Budget(is_limited=limits)
        self.search_options = search_options

    def verdict(self, question: Question, answer: Any, is_pinned: bool) -> Verdict:
        """Unless the question is pinned, a certificate may be for another of the same graph."""
        try:
            with understood(answer, question.graph.labels) as known:
                if isinstance(known, Path):
                    return self.of_certificate(known, question, is_pinned or self.optimal)
                if self.proved:
                    raise InputError(
                        "the proved checker takes only a certificate, not a tree or relays"
                    )
                if isinstance(known, NoTree):
                    return judge_no_tree(question)
                verdict, relays = self.of_plan(known, question)
        except Rejected as error:
            rounding = None if question.costs is None else question.costs.rounding
            return Verdict(valid=False, reason=str(error), rounding=rounding)
        if self.optimal:
            start = set(map(question.graph.labels.__getitem__, relays))
            verdict = measured(verdict, question, relays, self.search(question, start=start))
        if verdict.rounding is None:
            return verdict
        remark = f"rounding: for a search, {verdict.rounding}; this verdict is on the exact costs"
        return replace(verdict, details=f"{verdict.details}\n{remark}")

    def of_certificate(self, path: Path, question: Question, is_pinned: bool) -> Verdict:
        return judge_certificate(path, question, is_pinned, self.optimal, self.budget, self.proved)

    def of_plan(self, answer: Tree | Relays, question: Question) -> Judged:
        if isinstance(answer, Relays):
            return judge_relays(answer, question, self.label_of)
        return judge_tree(answer, question, self.undirected, self.label_of)

    def label_of(self, word: str) -> str:
        return word

    def search(self, question: Question, **keywords: Any) -> Result:
        return solve(question, **self.search_options, **keywords)
