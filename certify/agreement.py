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


def disagreements(claims: Iterable[Claim]) -> list[str]:
    """One line for each bound that the best tree refutes; none if all the claims fit together.

    An optimum is a tree with an equal bound, so this matches optima, stopped runs and claims
    of infeasibility alike.

    >>> disagreements([Claim("a", 5, 5), Claim("b", 4, 7), Claim("c", None, 5)])
    []
    >>> disagreements([Claim("a", 5, 5), Claim("b", 6, 7)])
    ['b has a tree with 6 leaves, but a says that 5 is optimal']
    """
    claims = list(claims)
    best = max(claims, key=lambda claim: claim.leaf_count or 0, default=None)
    if best is None or best.leaf_count is None:
        return []
    leaves = "1 leaf" if best.leaf_count == 1 else f"{best.leaf_count} leaves"
    return [
        f"{best.source} has a tree with {leaves}, but {claim.source} says that {_limit(claim)}"
        for claim in claims
        if claim.upper_bound is None or claim.upper_bound < best.leaf_count
    ]


def _limit(claim: Claim) -> str:
    if claim.upper_bound is None:
        return "there is no out-branching"
    if claim.leaf_count == claim.upper_bound:
        return f"{claim.upper_bound} is optimal"
    return f"none has more than {claim.upper_bound}"
