"""A question as the methods with lazy rows see it: sets to be met, and a way to repair a miss."""

from collections.abc import Collection, Sequence
from typing import Protocol

from baselines import greedy, separators
from baselines.plans import cuts
from baselines.plans import greedy as plan_greedy
from baselines.plans.network import Network
from baselines.problem import Problem, Row


class Covering(Protocol):
    def repaired(self, wanted: Collection[int]) -> list[int]:
        """A cheap answer, made of wanted vertices where they serve."""

    def violated(self, chosen: Collection[int]) -> list[Row]:
        """Rows that every answer meets and the chosen set does not; none only if it is one."""

    def initial(self, answer: Sequence[int]) -> list[Row]:
        """Rows to begin with, which may be drawn from a minimal answer."""


class TreeCovering:
    def __init__(self, problem: Problem) -> None:
        self._problem = problem

    def repaired(self, wanted: Collection[int]) -> list[int]:
        return greedy.relaying_set(self._problem, wanted)

    def violated(self, chosen: Collection[int]) -> list[Row]:
        return list(map(Row, separators.violated(self._problem, chosen)))

    def initial(self, answer: Sequence[int]) -> list[Row]:
        return list(map(Row, separators.initial(self._problem, answer)))


class PlanCovering:
    def __init__(self, network: Network) -> None:
        self._network = network

    def repaired(self, wanted: Collection[int]) -> list[int]:
        return plan_greedy.plan(self._network, wanted)

    def violated(self, chosen: Collection[int]) -> list[Row]:
        return cuts.violated(self._network, chosen)

    def initial(self, answer: Sequence[int]) -> list[Row]:
        return cuts.initial(self._network)
