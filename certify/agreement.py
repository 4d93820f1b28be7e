"""Whether several answers to one question can all be true."""

from collections.abc import Iterable
from typing import NamedTuple


class Claim(NamedTuple):
    """What one source says of a graph.

    Attributes
    ----------
    source
        A method's name, or wherever a known optimum comes from.
    leaf_count
        The leaves of its tree, or None if it has none.
    upper_bound
        No tree has more leaves. None says that there is no out-branching at all.
    """

    source: str
    leaf_count: int | None
    upper_bound: int | None


class CostClaim(NamedTuple):
    """The cost of a tree or plan, if it has one, and a lower bound: None says that none exists."""

    source: str
    cost: float | None
    cost_bound: float | None


AnyClaim = Claim | CostClaim


def disagreements(claims: Iterable[AnyClaim]) -> list[str]:
    """One line for each bound that the best tree refutes; none if all the claims fit together.

    An optimum is a tree with an equal bound, so this matches optima, stopped runs and claims
    of infeasibility alike.

    >>> disagreements([Claim("a", 5, 5), Claim("b", 4, 7), Claim("c", None, 5)])
    []
    >>> disagreements([Claim("a", 5, 5), Claim("b", 6, 7)])
    ['b has a tree with 6 leaves, but a says that 5 is optimal']
    >>> disagreements([CostClaim("a", 5, 5), CostClaim("b", 4.5, 2)])
    ['b has a tree of cost 4.5, but a says that 5 is optimal']
    """
    claims = list(claims)
    if (best := best_of(claims)) is None:
        return []
    if isinstance(best, CostClaim):
        tree = f"of cost {_shown(best.cost)}"
    else:
        tree = "with 1 leaf" if best.leaf_count == 1 else f"with {best.leaf_count} leaves"
    return [
        f"{best.source} has a tree {tree}, but {claim.source} says that {_limit(claim)}"
        for claim in claims
        if claim[2] is None or _merit(claim, claim[2]) < _merit(best, best[1])
    ]


def best_of(claims: Iterable[AnyClaim]) -> AnyClaim | None:
    """The claim with the best tree, or None if none has one."""
    with_tree = (claim for claim in claims if claim[1] is not None)
    return max(with_tree, key=lambda claim: _merit(claim, claim[1]), default=None)


def _merit(claim: AnyClaim, figure: float | None) -> float:
    return -(figure or 0) if isinstance(claim, CostClaim) else figure or 0


def _limit(claim: AnyClaim) -> str:
    _, found, bound = claim
    if bound is None:
        return "there is no out-branching"
    if found == bound:
        return f"{_shown(bound)} is optimal"
    beyond = "costs less" if isinstance(claim, CostClaim) else "has more"
    return f"none {beyond} than {_shown(bound)}"


def _shown(figure: float | None) -> str:
    return str(figure).removesuffix(".0")
