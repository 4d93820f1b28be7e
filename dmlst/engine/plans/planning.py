"""What the solvers of plans share: relaxations for bounds, and repair of their trees."""

from collections.abc import Collection
from functools import cached_property

from dmlst.engine.core.state import State
from dmlst.engine.plans.covering import PlanPortfolio
from dmlst.engine.plans.relaxed import Relaxed
from dmlst.engine.scenarios.cut_finding import CutFinding
from dmlst.engine.scenarios.repair import Repair
from dmlst.engine.schedule.context import Context
from dmlst.proofs.store import Piece


class Planning:
    """Relaxations take turns with a portfolio. A subclass says which, and for how long."""

    def __init__(self, top: State, context: Context, hint: Collection[int]) -> None:
        self._top, self._context, self._tuning = top, context, context.parameters.plans
        self._portfolio = PlanPortfolio(top, context)
        self._board = self._portfolio.board
        self._relaxed: list[Relaxed] = []
        self._repaired: dict[Relaxed, int] = {}  # the cost of the last tree of each that was
        self._relaxed_work = self._portfolio_work = 0
        self._cost_of_all: int = top.cost_of(top.non_leaves())
        if hint:
            self._board.incumbent.consider(hint)

    @property
    def lower(self) -> int:
        return max([self._board.lower, *(relaxed.lower for relaxed in self._relaxed)])

    @property
    def upper(self) -> int:
        return self._board.upper

    def relays(self) -> Collection[int]:
        return self._portfolio.relays()

    def proof(self) -> list[Piece]:
        self._take_bounds()
        return self._board.proof

    def _take_bounds(self) -> None:
        for relaxed in self._relaxed:
            if relaxed.lower > self._board.lower:
                proof = [] if self._context.store is None else relaxed.proof()
                self._board.raise_lower(None, relaxed.lower, proof)

    def _advance_relaxed(self, relaxed: Relaxed) -> None:
        before = self._context.ledger.work
        relaxed.advance()
        work = self._context.ledger.work - before + self._context.parameters.turns.shortest_turn
        relaxed.work += work
        self._relaxed_work += work
        is_due = self._board.work_of("repair") <= self._tuning.repair_share * self._relaxed_work
        is_raw = relaxed.upper > self._tuning.raw_tree * self._cost_of_all
        if (is_due and not is_raw) or relaxed.lower >= relaxed.upper:
            self._repair_tree_of(relaxed)

    def _advance_portfolio(self) -> None:
        self._take_bounds()
        before = self._board.total_work
        self._portfolio.advance()
        self._portfolio_work += self._board.total_work - before + 1

    def _repair_tree_of(self, relaxed: Relaxed) -> None:
        if relaxed.upper < self._repaired.get(relaxed, self.upper + 1):
            self._repaired[relaxed] = relaxed.upper
            self._repair(relaxed.relays())

    def _repair(self, relays: Collection[int]) -> None:
        meter = self._context.meter
        self._board.take_turn("repair", meter, lambda _: self._repair_for(relays).adopt(relays), 0)

    def _repair_for(self, relays: Collection[int]) -> Repair:
        return self._own_repair

    @cached_property
    def _own_repair(self) -> Repair:
        return self._new_repair(self._top)

    def _new_repair(self, state: State) -> Repair:
        return Repair(state, CutFinding(state, self._context.meter, 1), self._board.incumbent)
