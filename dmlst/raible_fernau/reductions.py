"""The reduction rules (section 2.2). Each returns the set of vertices that it was applied to.

They take for granted that no halting rule applies, and leave every vertex within reach.
"""

from dmlst.raible_fernau.masks import members
from dmlst.raible_fernau.state import State


def r1(state: State) -> int:
    """Removes the arcs out of FL, and the arcs outside T into BN."""
    vertices = state.fl & state.tails | state.bn & state.heads
    state.tails &= ~state.fl
    state.heads &= ~state.bn
    return vertices


def r2(state: State) -> int:
    """A vertex of BN without an out-neighbour joins LN."""
    vertices = 0
    for v in members(state.bn):
        if not state.out_of(v):
            vertices |= 1 << v
    state.make_leaves(vertices)
    return vertices


def r3(state: State) -> int:
    """A free vertex of degree 1 joins FL. By H1, its one arc leads into it."""
    vertices = 0
    for v in members(state.free):
        if not state.out_of(v) and state.into(v).bit_count() == 1:
            vertices |= 1 << v
    state.make_leaves(vertices)
    return vertices


def r4(state: State) -> int:
    """Removes the arcs outside T at LN."""
    vertices = state.ln & (state.tails | state.heads)
    state.tails &= ~vertices
    state.heads &= ~vertices
    return vertices


def r5(state: State) -> int:
    """A vertex of BN whose arcs are an arc-cut set joins IN, and so on with its children."""
    before, tried = state.internal, 0
    while untried := state.bn & ~state.spare & ~tried:
        tried |= untried
        for u in members(untried):
            if state.is_arc_cut(u):
                state.make_internal(u)
    return state.internal & ~before


def r6(state: State) -> int:
    """Contracts an arc (a, b) of free vertices if every path to b uses it and b dominates."""
    before = state.contracted
    for b in members(state.free & ~state.spare):
        if state.into(b) & state.bn or not state.is_arc_cut(b):
            continue
        entries = state.into(b)
        if entries.bit_count() > 1:
            entries &= ~state.dominated_by(b)
        if entries.bit_count() == 1:
            state.contract(entries.bit_length() - 1, b)
    return state.contracted & ~before


# R1 and R4 come first, as the others read the degrees that they leave.
REDUCTION_RULES = {"R1": r1, "R4": r4, "R2": r2, "R3": r3, "R5": r5, "R6": r6}
