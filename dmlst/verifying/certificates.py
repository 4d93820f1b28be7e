"""Holds a certificate against the caller's graph, by label, and against the caller's question."""

from collections.abc import Iterable, Sequence
from decimal import Decimal
from pathlib import Path

from certify import question as stated
from certify.budget import Budget
from certify.certificate import Claim, check
from certify.pinning import Pin
from certify.report import (
    UNSETTLED,
    amount,
    describe,
    in_digits,
    in_vertices,
    is_optimal,
    is_settled,
)
from certify.statement import Inspector
from certify.tree import Mismatch
from dmlst.errors import InputError
from dmlst.proofs.certificate import label_texts
from dmlst.question import Question, narrow
from dmlst.question.value import SETS
from dmlst.verifying.pricing import as_amount, exact_bound
from dmlst.verifying.proved import check_proved
from dmlst.verifying.verdict import Verdict


def judge_certificate(
    path: Path, question: Question, is_pinned: bool, optimal: bool, budget: Budget, by_proved: bool
) -> Verdict:
    """Raises `Rejected` at the first fault. Unless pinned, only the question's graph counts."""
    comparison = _Comparison(question, is_pinned)
    try:
        if by_proved:
            claim = check_proved(path, comparison, budget)
        else:
            with path.open("rb") as file:
                claim = check(file, inspector=comparison, budget=budget)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from error
    proved = comparison.question_of(claim)
    comparison.see_part(claim, proved)
    details, bound = describe(claim), None
    if claim.cost_bound is not None:
        bound = exact_bound(question, amount(claim, claim.cost_bound))
    if question.costs is not None and question.costs.rounding is not None:
        details += f"\nrounding: {question.costs.rounding}; all of the above is about those costs"
        if bound is not None:
            details += f"; with the exact ones, no plan costs less than {in_digits(bound)}"
    return Verdict.valid_for(
        proved,
        comparison.ours(claim.unreached),
        weighted=claim.costs is not None,
        optimal=is_optimal(claim),
        infeasible=claim.infeasible,
        leaf_count=claim.leaf_count,
        upper_bound=claim.upper_bound,
        cost=None if claim.cost is None else as_amount(amount(claim, claim.cost)),
        cost_bound=None if bound is None else as_amount(bound, is_bound=True),
        reason=UNSETTLED if optimal and not is_settled(claim) else None,
        details=details,
    )


class _Comparison(Inspector):
    """Compares by label, so the order of the lines in a file does not matter."""

    def __init__(self, question: Question, is_pinned: bool) -> None:
        self._question, self._is_pinned = question, is_pinned
        self._texts = label_texts(question.graph.labels)
        self._our_number: list[int] = []  # for each of the certificate's vertices

    def ours(self, vertices: Iterable[int]) -> list[int]:
        return sorted(map(self._our_number.__getitem__, vertices))

    def question_of(self, claim: Claim) -> Question:
        """The certificate's question in our numbers, but for its costs."""
        return self._question._replace(
            root=None if claim.root is None else self._our_number[claim.root],
            reachable=claim.reachable,
            hops=claim.hops,
            survive=claim.survive,
            **{name: self.ours(getattr(claim, name)) for name in SETS},  # type: ignore[arg-type]
        )

    def see_labels(self, labels: list[str]) -> None:
        number = {text: v for v, text in enumerate(self._texts)}
        if odd := number.keys() ^ set(labels):
            where = "graph" if min(odd) in number else "certificate"
            raise Mismatch(f"another graph: the vertex {min(odd)!a} is only in the {where}")
        self._our_number = [number[label] for label in labels]

    def see_arcs_into(self, v: int, tails: Sequence[int]) -> None:
        head = self._our_number[v]
        ours = set(self._question.graph.digraph.predecessors(head))
        if odd := ours.symmetric_difference(map(self._our_number.__getitem__, tails)):
            tail = min(odd)
            where = "graph" if tail in ours else "certificate (was it solved with --undirected?)"
            arc = f"{self._texts[tail]!a} -> {self._texts[head]!a}"
            raise Mismatch(f"another graph: the arc {arc} is only in the {where}")

    def see_question(self, question: stated.Question) -> None:
        if self._is_pinned:
            self._pin().see_question(question)

    def see_part(self, claim: Claim, proved: Question) -> None:
        """Of several largest reaches, the graph gives that of the vertex that it names first."""
        if claim.unreached and proved.broadcast().has_free_root:
            ours = narrow(proved._replace(required=())).unreached
            if odd := set(self.ours(claim.unreached)).difference(ours):
                raise Mismatch(
                    f"another question: the certificate leaves out {self._texts[min(odd)]!a}, but"
                    " the graph's order gives a part with it"
                )
        first = min(claim.widest, key=self._our_number.__getitem__, default=None)
        if first is not None and first not in claim.part:
            its, first_name = claim.labels[min(claim.widest)], claim.labels[first]
            raise Mismatch(
                f"another question: the certificate is for the part that {its!a} reaches, but"
                f" the graph's order gives the {in_vertices(claim.spanned)} reached"
                f" from {first_name!a}"
            )

    def _pin(self) -> Pin:
        question, texts, costs = self._question, self._texts, None
        if question.costs is not None:
            values, exponent = question.costs.values, -question.costs.decimals
            costs = {text: Decimal(f"{values[v]}e{exponent}") for v, text in enumerate(texts)}
        sets = {name: [texts[v] for v in getattr(question, name)] for name in SETS}
        return Pin(
            None if question.root is None else texts[question.root],
            question.reachable,
            costs,
            hops=question.hops,
            survive=question.survive,
            **sets,  # type: ignore[arg-type]
        )
