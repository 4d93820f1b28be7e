"""Holds a certificate to the question that the user asks, and names the first difference."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from decimal import Decimal

from certify.question import Question
from certify.report import amount, in_digits, in_hops
from certify.statement import Inspector
from certify.tree import Mismatch


@dataclass(frozen=True)
class Pin(Inspector):
    """All of a question but its graph, by label. `any_to_any` stands for every target a sender."""

    root: str | None = None
    reachable: bool = False
    costs: Mapping[str, Decimal] | None = None
    required: Collection[str] = ()
    forbidden: Collection[str] = ()
    _: KW_ONLY
    optional: Collection[str] = ()
    gateways: Collection[str] = ()
    senders: Collection[str] = ()
    any_to_any: bool = False
    hops: int | None = None
    survive: bool = False

    def see_question(self, question: Question) -> None:
        optional = set(self.optional).difference(self.required)
        senders = set(question.labels) - optional if self.any_to_any else self.senders
        difference = (
            self._other_root(question)
            or self._other_part(question)
            or self._other_costs(question)
            or _other_vertices(question, question.required, self.required, "require")
            or _other_vertices(question, question.forbidden, self.forbidden, "forbid")
            or _other_members(question, question.optional, optional, "optional")
            or _other_members(question, question.gateways, self.gateways, "a gateway")
            or _other_members(question, question.senders, senders, "a sender")
            or self._other_hops(question)
            or self._other_failures(question)
        )
        if difference:
            raise Mismatch(f"another question: {difference}")

    def _other_root(self, question: Question) -> str | None:
        its_root = None if question.root is None else question.labels[question.root]
        if its_root == self.root:
            return None
        its = _start(its_root, question.gateways, question.senders)
        ours = _start(self.root, self.gateways, self.senders or self.any_to_any)
        return f"the certificate is for {its}, not for {ours}"

    def _other_part(self, question: Question) -> str | None:
        if question.reachable == self.reachable:
            return None
        parts = {True: "the reachable part", False: "the whole graph"}
        return (
            f"the certificate is for {parts[question.reachable]}, not for {parts[self.reachable]}"
        )

    def _other_hops(self, question: Question) -> str | None:
        if question.hops == self.hops:
            return None
        its, ours = (in_hops(h) if h else "any number of hops" for h in (question.hops, self.hops))
        return f"the certificate is for {its}, not for {ours}"

    def _other_failures(self, question: Question) -> str | None:
        if question.survive == self.survive:
            return None
        if question.survive:
            return "the certificate's plans must survive a failure, which was not asked"
        return "the certificate's plans need not survive a failure"

    def _other_costs(self, question: Question) -> str | None:
        if question.costs is None:
            return None if self.costs is None else "the certificate has no costs"
        if self.costs is None:
            return "the certificate has costs, and none were given"
        for label, whole in zip(question.labels, question.costs, strict=True):
            its, ours = amount(question, whole), self.costs.get(label)
            if its != ours:
                given = "and was given no cost" if ours is None else f"not {in_digits(ours)}"
                return f"{label!a} costs {in_digits(its)} in the certificate, {given}"
        for label in sorted(self.costs.keys() - set(question.labels)):
            return f"{label!a} was given a cost, and is not in the certificate"
        return None


def _start(root: str | None, gateways: object, senders: object) -> str:
    if root is not None:
        return f"the root {root!a}"
    return "gateways" if gateways else "senders" if senders else "any root"


def _other_members(
    question: Question, vertices: Sequence[int], ours: Collection[str], kind: str
) -> str | None:
    its = {question.labels[v] for v in vertices}
    if extra := its.difference(ours):
        return f"{min(extra)!a} is {kind} in the certificate, which was not asked"
    if lacking := set(ours) - its:
        return f"{min(lacking)!a} is not {kind} in the certificate"
    return None


def _other_vertices(
    question: Question, vertices: Sequence[int], ours: Collection[str], verb: str
) -> str | None:
    its = {question.labels[v] for v in vertices}
    if extra := its.difference(ours):
        return f"the certificate {verb}s {min(extra)!a}, which was not asked"
    if lacking := set(ours) - its:
        return f"the certificate does not {verb} {min(lacking)!a}"
    return None
