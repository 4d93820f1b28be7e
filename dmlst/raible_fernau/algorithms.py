"""The order in which the rules are tried: Algorithm 1, and the simple algorithm of section 4.1."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from dmlst.raible_fernau import branchings, reductions
from dmlst.raible_fernau.halting import HALTING_RULES
from dmlst.raible_fernau.state import State

Firings = list[tuple[str, int]]
"""Reduction rules in the order that they fired, each with the vertices it was applied to."""


class Algorithm(NamedTuple):
    reduction_rules: Mapping[str, Callable[[State], int]]
    branching_rules: Mapping[str, Callable[[State, int], branchings.Branches]]

    def simplify(self, state: State) -> tuple[Firings, str | None]:
        """Reduces the state exhaustively, and names the halting rule that applies, if one does."""
        # Labels alone justify R1 and R4, and H1 reads the degrees that they leave.
        fired = [("R1", reductions.r1(state)), ("R4", reductions.r4(state))]
        for name, applies in HALTING_RULES.items():
            if applies(state):
                return fired, name
        while firing := self._reduce_once(state):
            fired.append(firing)
        return fired, "H2" if HALTING_RULES["H2"](state) else None

    def _reduce_once(self, state: State) -> tuple[str, int] | None:
        for name, rule in self.reduction_rules.items():
            if vertices := rule(state):
                return name, vertices
        return None

    def branch(self, state: State) -> tuple[str, int, list[branchings.Branch]]:
        """The first branching rule that applies to a reduced state, its vertex and branches."""
        v = branchings.choose_vertex(state)
        for name, rule in self.branching_rules.items():
            if branches := rule(state, v):
                return name, v, branches
        raise AssertionError("the last branching rule always applies")


ALGORITHM_1 = Algorithm(reductions.REDUCTION_RULES, branchings.BRANCHING_RULES)

# Without R3 and R6, what is left is an induced subgraph with no floating leaf, as the table needs.
SIMPLE = Algorithm(
    {name: reductions.REDUCTION_RULES[name] for name in ("R1", "R4", "R2", "R5")},
    {"B1": branchings.b1, "B2": branchings.b2, "binary": branchings.internal_or_leaf},
)
