"""The order in which the rules are tried: Algorithm 1, and the simple algorithm of section 4.1."""

from collections.abc import Callable
from typing import TypeAlias

from cython.cimports.dmlst.raible_fernau import branchings, halting, reductions

from dmlst.raible_fernau.branchings import Branching
from dmlst.raible_fernau.state import State

Names: TypeAlias = "tuple[str, ...]"
HALTING_RULES: Names = ("H1", "H2", "H3")
REDUCTION_RULES: Names = ("R1", "R2", "R3", "R4", "R5", "R6")
BRANCHING_RULES: Names = ("B1", "B2", "B3a", "B3b", "B4.1", "B4.2", "B4.3", "B5", "B6", "B7", "B8")


class Algorithm:
    """Algorithm 1. `applied[i]` counts the vertices to which it has applied the rule Ri."""

    reduction_rules = REDUCTION_RULES
    branching_rules = BRANCHING_RULES
    applied: list[int]

    def __init__(self, on_reduction: Callable[[str], object] | None = None) -> None:
        self._on_reduction = on_reduction

    def simplify(self, state: State) -> str | None:
        """Reduces the state exhaustively, and names the halting rule that applies, if one does."""
        # Labels alone justify R1 and R4, and H1 reads the degrees that they leave.
        self._fires(1, reductions.r1(state))
        self._fires(4, reductions.r4(state))
        if halting.h3(state):  # which holds wherever H1 or H2 says NO
            return "H1" if halting.h1(state) else "H2" if halting.h2(state) else "H3"
        while self.reduce_once(state):
            pass
        return "H2" if halting.h2(state) else None

    def reduce_once(self, state: State) -> bool:
        """R1 and R4 come first, as the others read the degrees that they leave."""
        return (
            self._fires(1, reductions.r1(state))
            or self._fires(4, reductions.r4(state))
            or self._fires(2, reductions.r2(state))
            or self._fires(3, reductions.r3(state))
            or self._fires(5, reductions.r5(state))
            or self._fires(6, reductions.r6(state))
        )

    def _fires(self, rule: int, vertex_count: int) -> bool:
        self.applied[rule] += vertex_count
        if vertex_count and self._on_reduction is not None:
            self._on_reduction(f"R{rule}")
        return vertex_count > 0

    def branch(self, state: State, at: Branching) -> str:
        """Names the first branching rule that applies to a reduced state, which fills `at`."""
        at.choose_vertex(state)
        if branchings.b1(state, at):
            return "B1"
        if branchings.b2(state, at):
            return "B2"
        if branchings.b3a(state, at):
            return "B3a"
        if branchings.b3b(state, at):
            return "B3b"
        if branchings.b4_1(state, at):
            return "B4.1"
        if branchings.b4_2(state, at):
            return "B4.2"
        if branchings.b4_3(state, at):
            return "B4.3"
        if branchings.b5(state, at):
            return "B5"
        if branchings.b6(state, at):
            return "B6"
        if branchings.b7(state, at):
            return "B7"
        branchings.b8(state, at)
        return "B8"


class Simple(Algorithm):
    """Without R3 and R6, an induced subgraph with no floating leaf is left, as the table needs."""

    reduction_rules = ("R1", "R2", "R4", "R5")
    branching_rules = ("B1", "B2", "binary")

    def reduce_once(self, state: State) -> bool:
        return (
            self._fires(1, reductions.r1(state))
            or self._fires(4, reductions.r4(state))
            or self._fires(2, reductions.r2(state))
            or self._fires(5, reductions.r5(state))
        )

    def branch(self, state: State, at: Branching) -> str:
        at.choose_vertex(state)
        if branchings.b1(state, at):
            return "B1"
        if branchings.b2(state, at):
            return "B2"
        branchings.internal_or_leaf(state, at)
        return "binary"
