"""The branching vectors of section 3.3: the least by which each branch lowers the measure.

A vertex that a branch touches is given by its kind: its in-degree if it is free, or FL.
"""

from collections.abc import Iterator, Sequence
from itertools import combinations_with_replacement, product
from typing import NamedTuple

from dmlst.raible_fernau.weights import Weights

FL = 0
FREE_KINDS = (2, 3, 4)  # R5 and B4.2 rule out in-degree 1, and above 4 no drop gets smaller
KINDS = (FL, *FREE_KINDS)

Vector = tuple[float, ...]


def b2(w: Weights, v1: int, k: int = 1) -> Vector:
    return w.bn1 + w.free(v1) + (k - 1) * w.free1 + 2 * w.eta, w.bn1 + w.delta(v1)


def b3a(w: Weights, children: Sequence[int]) -> Vector:
    return w.bn2 + _attached(w, children), w.bn2 + _orphaned(w, children)


def b3b(w: Weights) -> Vector:
    return w.bn2 + 2 * w.fl + _made_leaf(w), w.bn2


def b4(w: Weights) -> Vector:
    """B4.1, B4.2, and B4.3 followed by B1: z is decided along with v."""
    return w.bn2 + w.free2 + _attached_at_least(w), w.bn2


def b4_3(w: Weights, z: int, other: int, v1: int, k: int = 1) -> Vector:
    """B4.3 with the B2 at z that follows its first branch: z ∈ IN, z ∈ LN, then v ∈ LN."""
    both = w.bn2 + w.free(z) - w.bn1 + _attached(w, [other])
    internal, leaf = b2(w, v1, k)
    return both + internal, both + leaf, w.bn2 + _orphaned(w, [z, other])


def b4_3_r6(w: Weights) -> Vector:
    """B4.3 followed by R6."""
    return w.bn2 + w.free2 - w.bn1 + w.free1 + _attached_at_least(w), w.bn2


def b5(w: Weights, below_x1: Sequence[int]) -> Vector:
    both = w.bn2 + w.free2 + w.fl
    return both + _attached(w, [min(kind, 2) for kind in below_x1]), both + _made_leaf(w), w.bn2


def b6(w: Weights, x1: int, x2: int, below_x1: Sequence[int], below_x2: Sequence[int]) -> Vector:
    return (
        w.bn2 + w.free(x1) + _attached(w, [x2, *below_x1]),
        w.bn2 + w.free(x1) + w.free(x2) + _attached(w, below_x2),
        w.bn2 + _orphaned(w, [x1, x2]),
    )


def b7(w: Weights, x1: int, x2: int, below_x1: Sequence[int], below_x2: Sequence[int]) -> Vector:
    first, second, last = b6(w, x1, x2, below_x1, below_x2)
    third = w.bn2 + w.free(x1) + w.free(x2) + max(2, x1 + x2 - 4) * _made_leaf(w)
    return first, second, third, last


def b8(w: Weights, q_is_free: bool) -> Vector:
    return w.bn2 + _attached(w, [2, 2]), w.bn2 + (w.free1 if q_is_free else w.free2 + w.bn2)


def _attached(w: Weights, kinds: Sequence[int]) -> float:
    """The drop when the vertices get a parent: FL becomes LN, and free becomes BN."""
    return sum(w.fl if kind == FL else w.free(kind) - w.bn2 for kind in kinds)


def _attached_at_least(w: Weights) -> float:
    return min(_attached(w, [kind]) for kind in KINDS)


def _orphaned(w: Weights, kinds: Sequence[int]) -> float:
    """The drop when the vertices lose an in-neighbour."""
    return sum(w.delta(kind) for kind in kinds if kind != FL)


def _made_leaf(w: Weights) -> float:
    """The least drop at a vertex that makeleaves names."""
    return min(w.free1 - w.fl, w.bn2)


class RuleCase(NamedTuple):
    rule: str
    situation: str
    vector: Vector


def cases(w: Weights) -> Iterator[RuleCase]:
    """Each rule in each smallest situation: more neighbours or a longer path only add drops."""
    pairs = list(combinations_with_replacement(KINDS, 2))
    for v1 in FREE_KINDS:
        yield RuleCase("B2", _situation(v1=[v1]), b2(w, v1))
    for children in combinations_with_replacement(KINDS, 3):
        yield RuleCase("B3a", _situation(children=children), b3a(w, children))
    yield RuleCase("B3b", _situation(x1=[FL], x2=[FL]), b3b(w))
    yield RuleCase("B4.1", "z becomes a leaf", b4(w))
    yield RuleCase("B4.2", "z becomes internal", b4(w))
    for z, other, v1 in product(FREE_KINDS, KINDS, FREE_KINDS):
        situation = _situation(z=[z], other=[other], v1=[v1])
        yield RuleCase("B4.3", f"then B2; {situation}", b4_3(w, z, other, v1))
    yield RuleCase("B4.3", "then B1", b4(w))
    yield RuleCase("B4.3", "then R6", b4_3_r6(w))
    for below in combinations_with_replacement((FL, 2), 2):
        yield RuleCase("B5", _situation(below_x1=below), b5(w, below))
    for rule, vector in [("B6", b6), ("B7", b7)]:
        for x1, x2, first, second in product(FREE_KINDS, FREE_KINDS, pairs, pairs):
            situation = _situation(x1=[x1], x2=[x2], below_x1=first, below_x2=second)
            yield RuleCase(rule, situation, vector(w, x1, x2, first, second))
    yield RuleCase("B8", "q is free", b8(w, q_is_free=True))
    yield RuleCase("B8", "q is in BN", b8(w, q_is_free=False))


def _situation(**places: Sequence[int]) -> str:
    names = {FL: "FL", 2: "free2", 3: "free3", 4: "free4+"}
    return "; ".join(
        f"{place.replace('_', ' ')} {' '.join(names[kind] for kind in kinds)}"
        for place, kinds in places.items()
    )
