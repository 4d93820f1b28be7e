"""The caller's costs as whole numbers of one decimal unit."""

import decimal
import re
from array import array
from collections.abc import Hashable, Sequence
from decimal import Decimal
from itertools import count
from numbers import Integral, Rational, Real
from typing import Any

from dmlst.errors import InputError
from dmlst.graphs.labelled import LabelledGraph
from dmlst.question.vertices import first_unknown
from dmlst.units import Costs

# Methods add and multiply costs in 64 bits, and their LPs hold them exactly as floats.
LARGEST_COST, LARGEST_TOTAL = 2**31 - 1, 2**42 - 1
LARGEST_EXPONENT = 100

_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d{1,9})?", re.ASCII)
_EXACT = decimal.Context(decimal.MAX_PREC, decimal.ROUND_HALF_EVEN)
# A quotient that was cut short never ends in 0, so it is not mistaken for an exact one.
_QUOTIENTS = decimal.Context(40, decimal.ROUND_05UP)
_MISSING = object()


def costs_of(graph: LabelledGraph, cost: Any) -> Costs:
    """Reads an attribute's name, a mapping or a function."""
    given = _given(graph, cost)
    if set(map(type, given)) == {int} and min(given) >= 0 and _fits(given):
        return Costs(array("q", given))
    try:  # each distinct value is read once
        distinct = list(dict.fromkeys(given))
        kinds = list(map(dict(zip(distinct, count())).__getitem__, given))
    except TypeError:
        distinct, kinds = given, list(range(len(given)))
    exact = []
    for kind, value in enumerate(distinct):
        try:
            exact.append(_exactly(value))
        except ValueError as fault:
            raise InputError(f"the cost of {graph.labels[kinds.index(kind)]!r} {fault}") from None
    return _scaled(exact, kinds)


def _given(graph: LabelledGraph, cost: Any) -> list[Any]:
    """Each vertex's cost, as the caller wrote it."""
    labels = graph.labels
    if isinstance(cost, str):
        cost = graph.attribute(cost)
    if hasattr(cost, "keys"):
        table = cost if isinstance(cost, dict) else dict(cost.items())
        if sum(map(table.__contains__, labels)) < len(table):
            raise first_unknown(table, labels, "a cost is given, but")
        cost = table.__getitem__
    if not callable(cost):
        raise InputError(
            "the cost is an attribute's name, a mapping from vertices or a function,"
            f" not {type(cost).__name__}"
        )
    return [_looked_up(cost, label) for label in labels]


def _looked_up(cost: Any, label: Hashable) -> Any:
    try:
        return cost(label)
    except LookupError:
        return _MISSING


def _exactly(value: Any) -> Decimal:
    """A float is the decimal that it prints as.

    >>> _exactly(0.1), _exactly(" 2.50 ")
    (Decimal('0.1'), Decimal('2.5'))
    """
    if value is _MISSING or value is None or (isinstance(value, str) and not value.strip()):
        raise ValueError("is missing")
    if isinstance(value, str | float | Decimal) or _is_other_float(value):
        if not _NUMBER.fullmatch(text := str(value).strip()):
            raise ValueError(f"is not a finite number: {value!r}")
        number = Decimal(text)
    elif isinstance(value, Integral):
        number = Decimal(int(value))
    elif isinstance(value, Rational):
        number = _QUOTIENTS.divide(int(value.numerator), int(value.denominator))
    else:
        raise ValueError(f"is not a number: {value!r}")
    if number < 0:
        raise ValueError(f"is negative: {value}")
    if number and abs(number.adjusted()) > LARGEST_EXPONENT:
        raise ValueError(f"is not 0 or from 1e-{LARGEST_EXPONENT} to 1e{LARGEST_EXPONENT}")
    return number.normalize(_EXACT)


def _is_other_float(value: object) -> bool:
    return isinstance(value, Real) and not isinstance(value, Rational)


def _scaled(exact: Sequence[Decimal], kinds: Sequence[int]) -> Costs:
    """Vertex v costs `exact[kinds[v]]`. Keeps as many decimals as fit, and no needless ones."""
    if not any(exact):
        return Costs(array("q", [0]) * len(kinds))
    needed = max(0, -min(int(number.as_tuple().exponent) for number in exact))
    decimals = min(needed, len(str(LARGEST_COST)) - 1 - max(exact).adjusted())
    while True:
        scaled = [number.scaleb(decimals, _EXACT) for number in exact]
        whole = [int(_EXACT.to_integral_value(number)) for number in scaled]
        values = list(map(whole.__getitem__, kinds))
        is_needless = decimals > 0 and not any(number % 10 for number in whole)
        if _fits(values) and not is_needless:
            break
        decimals -= 1
    if whole == scaled:
        return Costs(array("q", values), decimals)
    changed = [rounded != number for rounded, number in zip(whole, scaled, strict=True)]
    vanished = [is_changed and not w for is_changed, w in zip(changed, whole, strict=True)]
    vanished_count = sum(map(vanished.__getitem__, kinds))
    rounding = (
        f"the costs are rounded to the nearest multiple of {Decimal(f'1e{-decimals}'):f},"
        f" which changes {sum(map(changed.__getitem__, kinds))} of {len(kinds)}"
    ) + f", {vanished_count} of them to 0" * (vanished_count > 0)
    return Costs(array("q", values), decimals, rounding, list(map(exact.__getitem__, kinds)))


def _fits(values: Sequence[int]) -> bool:
    return max(values) <= LARGEST_COST and sum(values) <= LARGEST_TOTAL
