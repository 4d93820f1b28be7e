"""`verify`: hands each kind of answer to its judge."""

from collections.abc import Hashable, Iterable, Iterator
from pathlib import Path
from typing import Any

from certify.budget import Budget
from certify.tree import Rejected
from dmlst.graphs.labelled import LabelledGraph
from dmlst.inputs.objects import labelled
from dmlst.question import Question, pose
from dmlst.result import Result
from dmlst.solving import solve
from dmlst.verifying.answers import NoTree, Tree, understood
from dmlst.verifying.certificates import judge_certificate
from dmlst.verifying.trees import judge_no_tree, judge_tree, measured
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
    time_limit: float | None = None,
    threads: int | None = None,
    limits: bool = True,
) -> Verdict:
    """Checks a certificate or a tree against a graph, and against the question that is asked.

    If `optimal` or any part of the question is given, a certificate must be for exactly that
    question. Otherwise it may be for any, and the verdict says which.

    Parameters
    ----------
    graph, root, reachable, undirected, cost, required, forbidden
        The question, as `solve` takes it.
    answer
        A certificate's path, a tree or its path, or a `Result`. A tree is a graph, its arcs, or a
        mapping from each vertex to its parent. A `Result`'s bound is not believed.
    optimal
        Ask a certificate to prove an optimum, or that there is no tree. For a tree, solve, and
        tell how far it is from the best.
    time_limit, threads
        For that search.
    limits
        Whether to reject a certificate that needs far more memory or work than the engine's do.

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
    asked = {"root": root, "reachable": reachable, "cost": cost}
    asked |= {"required": _listed(required), "forbidden": _listed(forbidden)}
    judge = Judge(optimal, undirected, limits, time_limit=time_limit, threads=threads)
    return judge.verdict(labelled(graph, undirected), answer, asked)


def _listed(vertices: Any) -> Any:
    """An iterator has to last for the search too."""
    return list(vertices) if isinstance(vertices, Iterator) else vertices


class Judge:
    """How to verify. The command overrides the methods that have to do with files or a terminal."""

    def __init__(
        self, optimal: bool, undirected: bool, limits: bool, **search_options: Any
    ) -> None:
        self.optimal, self.undirected = optimal, undirected
        self.budget = Budget(is_limited=limits)
        self.search_options = search_options

    def verdict(self, graph: LabelledGraph, answer: Any, asked: dict[str, Any]) -> Verdict:
        """`asked` has the keywords of `solve` that make the question."""
        question = pose(graph, **asked)
        try:
            with understood(answer, graph.labels) as known:
                if isinstance(known, Path):
                    return self.of_certificate(known, question)
                if isinstance(known, NoTree):
                    return judge_no_tree(question)
                verdict, relays = self.of_tree(known, question)
        except Rejected as error:
            return Verdict(valid=False, reason=str(error))
        if not self.optimal:
            return verdict
        return measured(verdict, self.search(graph, start=set(relays), **asked))

    def of_certificate(self, path: Path, question: Question) -> Verdict:
        return judge_certificate(path, question, self.optimal, self.budget)

    def of_tree(self, tree: Tree, question: Question) -> tuple[Verdict, list[Hashable]]:
        return judge_tree(tree, question, self.undirected, self.label_of)

    def label_of(self, word: str) -> str:
        return word

    def search(self, graph: LabelledGraph, **keywords: Any) -> Result:
        return solve(graph, **self.search_options, **keywords)
