"""From branching vectors to running times, and a search for the weights that give the best."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import NonlinearConstraint, brentq, minimize

from dmlst.raible_fernau.vectors import RuleCase, Vector, cases
from dmlst.raible_fernau.weights import Weights

LARGEST_EXPONENT = 100  # a drop that is 0 but for rounding gives no bound
WEIGHT_DECIMALS = 6
SLACK = 1e-5  # keeps the margins at or above 0 when the weights are rounded
PLAIN_START = Weights(fl=0.3, bn1=0.5, bn2=0.6, free1=0.9, free2=0.98)


def branching_number(vector: Vector) -> float:
    """The c with Σ c^(−Δ) = 1: such branchings give a search tree of at most c^μ leaves.

    >>> round(branching_number((1, 2)), 4)
    1.618
    """
    if min(vector) * LARGEST_EXPONENT <= math.log(len(vector)):
        return math.inf
    above = math.log(len(vector)) / min(vector) + 1
    return math.exp(brentq(lambda x: sum(math.exp(-x * drop) for drop in vector) - 1, 0, above))


class Rated(NamedTuple):
    number: float
    case: RuleCase


def rated_cases(weights: Weights) -> list[Rated]:
    return [Rated(branching_number(case.vector), case) for case in cases(weights)]


def worst_of_each_rule(rated: list[Rated]) -> list[Rated]:
    rules = dict.fromkeys(case.rule for _, case in rated)
    return [max(each for each in rated if each.case.rule == rule) for rule in rules]


def base(weights: Weights) -> float:
    """Algorithm 1 takes O*(base^n) time, as no vertex weighs more than 1."""
    return max(rated_cases(weights)).number


class MemoizedBases(NamedTuple):
    """The bases of the two phases of the exponential-space algorithm, and of its table."""

    search: float
    filling: float
    space: float

    @property
    def time(self) -> float:
        return max(self.search, self.filling)


def memoized_bases(alpha: float, inner_base: float) -> MemoizedBases:
    """Binary branching down to αn vertices, then Algorithm 1 once for each entry.

    There are C(n, k) · 2^k entries of k vertices. The table has all k up to αn, and for
    a large α the most costly k is below αn.
    """

    def all_entries(cost: float) -> float:
        share = min(alpha, cost / (1 + cost))
        return float(cost**share / (share**share * (1 - share) ** (1 - share)))

    return MemoizedBases(2 ** (1 - alpha), all_entries(2 * inner_base), all_entries(2))


def best_alpha(inner_base: float) -> float:
    """The α at which both phases take equally long."""

    def imbalance(alpha: float) -> float:
        bases = memoized_bases(alpha, inner_base)
        return bases.filling - bases.search

    return float(brentq(imbalance, 0, 1))


def optimized(start: Weights) -> Weights:
    """The best weights that local searches find, from the given ones and from a plain guess."""
    found = [_local_optimum(start), _local_optimum(PLAIN_START)]
    return min([start, *(weights for weights in found if min(weights.margins()) >= 0)], key=base)


def _local_optimum(start: Weights) -> Weights:
    """Minimises log c over (log c, weights), such that Σ c^(−Δ) ≤ 1 in every case."""

    def room(point: NDArray[np.float64]) -> list[float]:
        log_base, *values = point.tolist()
        weights = Weights(*values)
        sums = (sum(math.exp(-log_base * d) for d in case.vector) for case in cases(weights))
        return [*(1 - total for total in sums), *(margin - SLACK for margin in weights.margins())]

    def log_base_of(point: NDArray[np.float64]) -> float:
        return float(point[0])

    result = minimize(
        log_base_of,
        np.array([math.log(2), *start]),
        method="SLSQP",
        bounds=[(0, 2)] + [(0, 1)] * len(start),
        constraints=NonlinearConstraint(room, 0, np.inf),
        options={"ftol": 1e-9, "maxiter": 60},
    )
    return Weights(*(round(float(value), WEIGHT_DECIMALS) for value in result.x[1:]))
