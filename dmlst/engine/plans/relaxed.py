"""A tree's problem, seen from the plan's question that it relaxes."""

from collections.abc import Collection, Sequence

from dmlst.engine.core.state import State
from dmlst.engine.parts.problem import Problem
from dmlst.engine.plans.translation import Translation
from dmlst.engine.schedule.context import Context
from dmlst.proofs.store import Piece


class Relaxed:
    """`lower` holds for plans. `upper` is the cost of the best tree, which may be no plan.

    `rest` is the proof for the plans that the translation leaves out.
    """

    def __init__(
        self, top: State, translation: Translation, context: Context, rest: Sequence[Piece] = ()
    ) -> None:
        self._top = top
        self._translation = translation
        self._rest = rest
        self._problem = Problem(translation.state, context, translation.hint)
        self._paid: int = top.internal_cost
        self.work = 0

    @property
    def lower(self) -> int:
        return self._paid + self._problem.lower

    @property
    def upper(self) -> int:
        return self._paid + self._problem.upper

    def advance(self) -> None:
        self._problem.advance()

    def relays(self) -> Collection[int]:
        chosen = map(self._translation.origins.__getitem__, self._problem.relays())
        return sorted({*chosen, *self._top.internal()})

    def proof(self) -> list[Piece]:
        return [self._translation.step, *self._problem.proof(), *self._rest]
