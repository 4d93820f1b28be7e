"""The branching rules of Algorithm 1 (section 3.1).

Each is given a reduced state and the chosen vertex v of BN, once no earlier rule has applied.
It returns its branches, or None if it does not apply. From B3b on, N⁺(v) = {x1, x2}.
"""

from collections.abc import Sequence
from typing import NamedTuple

from dmlst.raible_fernau.masks import members
from dmlst.raible_fernau.state import State


class Branch(NamedTuple):
    """One case of ⟨…; …⟩: who joins IN, who joins LN, and the set that makeleaves names."""

    internal: Sequence[int] = ()
    leaves: Sequence[int] = ()
    made_leaves: int = 0
    take_next: int | None = None

    def applied_to(self, state: State) -> State:
        child = state.copy()
        for v in self.internal:
            child.make_internal(v)
        if leaves := self.made_leaves | sum(1 << v for v in self.leaves):
            child.make_leaves(leaves)
            child.spare = 0
        child.take_next = self.take_next
        return child


Branches = list[Branch] | None


def choose_vertex(state: State) -> int:
    """A vertex of BN₁, or else a vertex of BN of maximum out-degree."""
    if state.take_next is not None and state.bn >> state.take_next & 1:
        return state.take_next
    chosen = most = 0
    for v in members(state.bn):
        degree = state.out_of(v).bit_count()
        if degree == 1:
            return v
        if degree > most:
            chosen, most = v, degree
    return chosen


def path_from(state: State, v: int) -> tuple[list[int], int]:
    """The path P = v0, …, vk of B1 and B2, and the out-neighbours of vk outside P."""
    path, on_path, onward = [v], 1 << v, state.out_of(v)
    while onward.bit_count() == 1:
        path.append(onward.bit_length() - 1)
        on_path |= onward
        onward = state.out_of(path[-1]) & ~on_path if onward & state.free else 0
    return path, onward


def makeleaves(state: State, v: int) -> int:
    """The other in-neighbours of x1 and x2, which Lemma 2.2 lets be leaves if x1 and x2 are."""
    x1, x2 = members(state.out_of(v))
    return (state.into(x1) | state.into(x2)) & ~(1 << v | 1 << x1 | 1 << x2)


def internal_or_leaf(state: State, v: int) -> Branches:
    """⟨v ∈ IN; v ∈ LN⟩."""
    return [Branch([v]), Branch(leaves=[v])]


def b1(state: State, v: int) -> Branches:
    """v is in BN₁ and its path leads nowhere: v ∈ LN."""
    _, onward = path_from(state, v)
    return None if onward else [Branch(leaves=[v])]


def b2(state: State, v: int) -> Branches:
    """v is in BN₁ and its path forks: ⟨v, v1, …, vk ∈ IN; v ∈ LN⟩."""
    path, _ = path_from(state, v)
    return [Branch(path), Branch(leaves=[v])] if len(path) > 1 else None


def b3a(state: State, v: int) -> Branches:
    """d⁺(v) ≥ 3."""
    return internal_or_leaf(state, v) if state.out_of(v).bit_count() >= 3 else None


def b3b(state: State, v: int) -> Branches:
    """x1 and x2 are floating leaves."""
    if state.out_of(v) & state.free:
        return None
    return [Branch([v], made_leaves=makeleaves(state, v)), Branch(leaves=[v])]


def b4_1(state: State, v: int) -> Branches:
    """Some free z in N⁺(v) has no out-neighbour outside N⁺(v)."""
    for z in members(state.out_of(v) & state.free):
        if not state.out_of(z) & ~state.out_of(v):
            return internal_or_leaf(state, v)
    return None


def b4_2(state: State, v: int) -> Branches:
    """The arcs out of some free z in N⁺(v) are an arc-cut set."""
    for z in members(state.out_of(v) & state.free):
        if state.is_arc_cut(z):
            return internal_or_leaf(state, v)
    return None


def b4_3(state: State, v: int) -> Branches:
    """Some free z in N⁺(v) has one out-neighbour outside N⁺(v). The analysis needs z next."""
    for z in members(state.out_of(v) & state.free):
        if (state.out_of(z) & ~state.out_of(v)).bit_count() == 1:
            return [Branch([v], take_next=z), Branch(leaves=[v])]
    return None


def b5(state: State, v: int) -> Branches:
    """x1 is free and x2 is a floating leaf."""
    if not state.out_of(v) & state.fl:
        return None
    (x1,) = members(state.out_of(v) & state.free)
    return [Branch([v, x1]), Branch([v], [x1], makeleaves(state, v)), Branch(leaves=[v])]


def b6(state: State, v: int) -> Branches:
    """x1 and x2 share an in-neighbour besides v, so they need not both be leaves below v."""
    x1, x2 = members(state.out_of(v))
    if state.into(x1) & state.into(x2) == 1 << v:
        return None
    return [Branch([v, x1]), Branch([v, x2], [x1]), Branch(leaves=[v])]


def b7(state: State, v: int) -> Branches:
    """x1 and x2 have two or more in-neighbours besides v and each other."""
    x1, x2 = members(state.out_of(v))
    others = makeleaves(state, v)
    if others.bit_count() < 2:
        return None
    return [
        Branch([v, x1]),
        Branch([v, x2], [x1]),
        Branch([v], [x1, x2], others),
        Branch(leaves=[v]),
    ]


def b8(state: State, v: int) -> Branches:
    """What is left: one vertex q besides v leads to x1, and x1 to x2."""
    return internal_or_leaf(state, v)


BRANCHING_RULES = {
    "B1": b1,
    "B2": b2,
    "B3a": b3a,
    "B3b": b3b,
    "B4.1": b4_1,
    "B4.2": b4_2,
    "B4.3": b4_3,
    "B5": b5,
    "B6": b6,
    "B7": b7,
    "B8": b8,
}
