"""What `verify` returns."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field
from typing import Any, Self

from dmlst.question import Question
from dmlst.question.value import PLAN_PARTS, SETS
from dmlst.units import Amount


@dataclass(frozen=True, kw_only=True)
class Verdict:
    """What was found of an answer. It is true if the answer is all that was asked.

    Attributes
    ----------
    valid
        Whether the answer holds, and is about this graph and the question given.
    optimal, infeasible
        Whether it is shown that no plan is better, or that there is none.
    leaf_count, cost
        Those of the answer, or None if it has none. With plan parts no leaves are counted.
    upper_bound, cost_bound
        No tree has more leaves, or costs less. None where nothing is shown.
    reason
        None, or the first fault, or why a valid answer is not shown to be optimal as was asked.
    root, reachable, weighted, required, forbidden, optional, gateways, senders, hops, survive
        The question that is answered. Unless one was given, it is the certificate's own.
    unreached
        With plan parts, the targets that `reachable` gave up.
    rounding
        None, or how the costs were rounded for the search. A certificate's `cost` and `optimal`
        are about the rounded costs. All else, and every `cost_bound`, is about the exact ones.
    stopped
        Whether the search for a better plan could not tell, for its time limit or the rounding.
    details
        The question and the findings, in a few lines of text.
    """

    valid: bool
    optimal: bool = False
    infeasible: bool = False
    leaf_count: int | None = None
    upper_bound: int | None = None
    cost: Amount | None = None
    cost_bound: Amount | None = None
    reason: str | None = None
    root: Hashable | None = None
    reachable: bool = False
    weighted: bool = False
    required: tuple[Hashable, ...] = field(default=(), repr=False)
    forbidden: tuple[Hashable, ...] = field(default=(), repr=False)
    optional: tuple[Hashable, ...] = field(default=(), repr=False)
    gateways: tuple[Hashable, ...] = field(default=(), repr=False)
    senders: tuple[Hashable, ...] = field(default=(), repr=False)
    hops: int | None = field(default=None, repr=False)
    survive: bool = field(default=False, repr=False)
    unreached: tuple[Hashable, ...] = field(default=(), repr=False)
    rounding: str | None = None
    stopped: bool = field(default=False, repr=False)
    details: str = field(default="", repr=False)

    @classmethod
    def valid_for(cls, question: Question, unreached: Iterable[int] = (), **findings: Any) -> Self:
        """The verdict on a sound answer to the question."""
        labels, costs = question.graph.labels, question.costs
        sets = {name: getattr(question, name) for name in SETS} | {"unreached": unreached}
        stated: dict[str, Any] = {
            "root": None if question.root is None else labels[question.root],
            "reachable": question.reachable,
            "weighted": costs is not None,
            "hops": question.hops,
            "survive": question.survive,
            "rounding": None if costs is None else costs.rounding,
            **{name: tuple(map(labels.__getitem__, members)) for name, members in sets.items()},
        }
        return cls(valid=True, **stated | findings)

    def __bool__(self) -> bool:
        return self.reason is None

    def to_dict(self) -> dict[str, Any]:
        """The verdict as plain data, with the keys of `dmlst verify --json`."""
        names = ["valid", "optimal", "leaf_count", "upper_bound", "cost", "cost_bound", "reason"]
        if self.valid:
            names += ["infeasible", "root", "reachable", "weighted", "required", "forbidden"]
        if any(getattr(self, name) for name in PLAN_PARTS):
            names += [*PLAN_PARTS, "unreached"]
        names += ["rounding"] * (self.rounding is not None)
        return {name: getattr(self, name) for name in names}
