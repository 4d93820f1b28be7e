"""The answer to the whole task: the best of the search, the caller's start and earlier runs."""

import math
from collections.abc import Collection
from contextlib import suppress
from typing import Any

from dmlst.engine.core.state import State
from dmlst.engine.schedule.context import Context, SolverFor, Stopped
from dmlst.engine.schedule.states import fingerprint, noted_relays, pack, trimmed
from dmlst.errors import InputError
from dmlst.proofs.store import Piece, joined


class Whole:
    """An earlier run's answer stands until the parts, which are taken up in turn, have passed it.

    `first` is a solution, or None. `saved` is what `state` gave in an earlier run, or empty.
    """

    def __init__(
        self,
        top: State,
        context: Context,
        solver_for: SolverFor,
        first: Collection[int] | None,
        saved: dict[str, Any],
    ) -> None:
        self._context = context
        self._key = None if context.notebook is None else fingerprint(top)
        self._earlier_lower = 0
        self._earlier_proof: list[Piece] = []
        self._first = top.non_leaves() if first is None else first
        self._is_saved = False
        if context.task.checkpoint is not None:
            # A result is trimmed. So is this, or the run could prefer a set that ends up dearer.
            self._first = trimmed(top, self._first) or self._first
        if saved:
            if saved["fingerprint"] != self._key:
                raise InputError("this release cannot use the checkpoint; it is left as it is")
            relays = noted_relays(top, saved["relays"])
            if relays is not None and top.cost_of(relays) <= top.cost_of(self._first):
                first = self._first = relays
                self._is_saved = True
            self._earlier_lower, self._earlier_proof = saved["lower"], saved["proof"]
            context.nodes = saved["nodes"]
        self._first_cost: int = top.cost_of(self._first)
        self._solver = solver_for(top, context, first or ())

    @property
    def lower(self) -> int:
        return max(self._solver.lower, self._earlier_lower)

    @property
    def upper(self) -> int:
        return min(self._solver.upper, self._first_cost)

    def relays(self) -> Collection[int]:
        return self._first if self._first_cost < self._solver.upper else self._solver.relays()

    def proof(self) -> list[Piece]:
        is_passed = self._solver.lower >= self._earlier_lower
        return self._solver.proof() if is_passed else self._earlier_proof

    def run(self) -> None:
        """Advances until the task is settled or stopped, and keeps the checkpoint meanwhile."""
        context, task, told = self._context, self._context.task, None
        context.report = lambda: task.report_cost(self.upper, self.lower, context.nodes)
        with suppress(Stopped):
            while not task.is_settled(self.upper, self.lower):
                context.tick()
                if task.checkpoint is not None and task.checkpoint.is_due:
                    self._save()
                self._is_saved = False
                self._solver.advance()
                if task.is_verbose and told != (self.lower, self.upper):
                    told = self.lower, self.upper
                    self._tell()
        if not self._is_saved:
            self._save()
        context.report()

    def _tell(self) -> None:
        task, gainers = self._context.task, self._context.ledger.gainers
        bounds = f"bound {task.amount(self.lower)}, cost {task.amount(self.upper)}"
        task.log(f"{bounds}, by {' and '.join(gainers) or 'splitting'}")
        gainers.clear()

    def _save(self) -> None:
        if (checkpoint := self._context.task.checkpoint) is not None:
            with self._context.entry("checkpoint"):
                checkpoint.save(self._state)

    def _state(self) -> dict[str, Any]:
        """All that a checkpoint holds."""
        context, has_proof = self._context, self._context.store is not None
        room = math.inf if has_proof else context.parameters.turns.most_lp_bytes_without_proof
        is_over = context.notebook is None or self.lower >= self.upper
        return {
            "fingerprint": self._key,
            "relays": pack(self.relays()),
            "lower": self.lower,
            "proof": joined(self.proof()) if has_proof else [],
            "nodes": context.nodes,
            "parts": {} if is_over or context.notebook is None else context.notebook.pages(room),
        }
