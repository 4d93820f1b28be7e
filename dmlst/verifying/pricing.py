"""Costs as the caller gave them, and how a plan compares with what a search has found."""

import decimal
import math
from collections.abc import Collection, Iterable
from dataclasses import replace
from decimal import Decimal

from certify.report import in_digits
from dmlst.errors import counted
from dmlst.question import Question
from dmlst.question.vertices import numbers_of
from dmlst.result import Result
from dmlst.units import Amount
from dmlst.verifying.verdict import Verdict

_EXACT = decimal.Context(decimal.MAX_PREC)


def exact_cost(question: Question, relays: Collection[int]) -> Decimal:
    if (costs := question.costs) is None:
        return Decimal(len(relays))
    if costs.exact is None:
        return Decimal(f"{sum(map(costs.values.__getitem__, relays))}e{-costs.decimals}")
    return _total(map(costs.exact.__getitem__, relays))


def exact_bound(question: Question, bound: Decimal) -> Decimal:
    """A bound on the costs as they were given, from one on the rounded costs.

    A plan may hold all that were rounded up, and must hold the root and the required vertices.
    """
    if (costs := question.costs) is None or costs.exact is None:
        return bound
    held, barred = {question.root, *question.required}, set(question.forbidden)
    rounded = (Decimal(f"{value}e{-costs.decimals}") for value in costs.values)
    errors = enumerate(map(_EXACT.subtract, costs.exact, rounded))
    worst = (error for v, error in errors if v in held or (error < 0 and v not in barred))
    return max(Decimal(0), _total([bound, *worst]))


def as_amount(value: Decimal, is_bound: bool = False) -> Amount:
    """The nearest number that Python prints; for a bound, one that is not above it."""
    if value == int(value):
        return int(value)
    nearest = float(value)
    return math.nextafter(nearest, 0) if is_bound and Decimal(str(nearest)) > value else nearest


def measured(
    verdict: Verdict, question: Question, relays: Collection[int], best: Result
) -> Verdict:
    """Adds how the relays compare with what a search that began from them has found."""
    own = exact_cost(question, relays)
    found = exact_cost(question, numbers_of(best.relays, question.graph, "relay"))
    bound = exact_bound(question, Decimal(str(best.cost_bound)))
    most_leaves = None if question.has_plan_parts else best.upper_bound
    verdict = replace(verdict, upper_bound=most_leaves, cost_bound=as_amount(bound, is_bound=True))
    if own <= bound:
        return replace(verdict, optimal=True, details=f"{verdict.details}\nit is optimal")

    def compared(cost: Decimal, leaf_count: int | None) -> str:
        lead = in_digits(_EXACT.subtract(own, cost))
        if best.has_costs:
            return f"costs {in_digits(cost)} ({lead} less)"
        return f"has {counted(leaf_count or 0, 'leaf', 'leaves')} ({lead} more)"

    kind, at_best = "plan" if question.has_plan_parts else "tree", compared(bound, best.upper_bound)
    if found <= bound:
        reason = f"not optimal: the best {kind} {compared(found, best.leaf_count)}"
    elif found < own:
        another = f"another {kind} {compared(found, best.leaf_count)}"
        reason = f"not optimal: {another}, and at best one {at_best}"
    elif best.status == "optimal":
        reason = f"not proved optimal: rounding the costs leaves it open, and at best one {at_best}"
    else:
        stop = f"the search stopped with no better {kind}"
        reason = f"not proved optimal: {stop}, and at best one {at_best}"
    return replace(verdict, reason=reason, stopped=found >= own)


def _total(numbers: Iterable[Decimal]) -> Decimal:
    with decimal.localcontext(_EXACT):
        return sum(numbers, Decimal(0))
