"""Solves a part that splits no further, by proving one lower bound after another.

Each goal is a small step above the last bound. So a stopped run has a finished proof of its bound,
and reduced-cost fixing is as strong as it can be whatever the best tree is. The searches grow
so fast that all the earlier ones together cost little.
"""

from collections.abc import Collection
from threading import Event
from weakref import finalize

from dmlst.engine.core.state import State
from dmlst.engine.plan.context import Context
from dmlst.engine.plan.improving import Improving
from dmlst.engine.plan.patching import SolverFor
from dmlst.engine.plan.prover import Prover
from dmlst.engine.plan.standing import Standing
from dmlst.proofs.store import Piece

# Arc rows make a node so much dearer that they break even when their bound is ahead by about one
# relay. Each further relay saves them a factor of 12; the shares are keener still, so that the
# likely loser wastes little.
BREAK_EVEN_LEAD = 1.1
RATIO_PER_RELAY = 60.0
LARGEST_RATIO = 32.0  # higher wastes less on the loser, and corrects a wrong guess later
WINNERS_FAVOUR = 5.0  # for the kind that proved the last bound in an even race
EVEN_RATIO = 2.0  # a race is even while the shares differ by less
# An arc LP that leads at all, and is near the best tree, may need no search.
CLEAR_LEAD, NEAR_GAP = 0.3, 2.0
# Dives and patches pay where arc rows lead by so many relays, and by that share of their own gap.
# With less, they would displace local search on random graphs, where it finds far better trees.
LOCAL_LEAD, LOCAL_SHARE = 2.0, 0.3
MOST_VERTICES_FOR_WALKS = 500  # in larger such graphs, they leave nothing to local search
WORK_SIDE_BY_SIDE = 300_000_000  # longer waits less for the other thread, and reacts later
TRIAL_ROUNDS, TRIAL_SHARE = 8, 0.3  # a young arc LP gets this share whatever its lead
WORK_PER_ARC_ROW_ENTRY = 100  # that vertex rows get first, which often settle a small part alone
MOST_ARC_ROW_ENTRIES = 50_000_000  # memory


class Deepening:
    """Vertex rows and arc rows race for each bound; the likelier winner gets most of the work."""

    def __init__(
        self, top: State, context: Context, hint: Collection[int], solver_for: SolverFor
    ) -> None:
        self._context = context
        self._rules = context.parameters.rules
        self._is_large = top.free_count >= MOST_VERTICES_FOR_WALKS
        self._standing = Standing(top, context, hint)
        self._vertex_rows = Prover(top, False, self._standing, context, solver_for)
        self._arc_rows = Prover(top, True, self._standing, context, solver_for)
        # A paused prover refers to itself, and the cycle collector cannot see how large it is.
        self._closers = [finalize(self, p.close) for p in (self._vertex_rows, self._arc_rows)]
        self._improving = Improving(top, self._standing, context, solver_for)
        self._favour = 1.0
        self._standing.notes.keep("race", self, "_favour")
        self._arc_row_entries = top.paths_of_two_arcs()

    @property
    def lower(self) -> int:
        return self._standing.lower

    @property
    def upper(self) -> int:
        return self._standing.upper

    def relays(self) -> Collection[int]:
        return self._standing.incumbent.relays

    def proof(self) -> list[Piece]:
        return self._standing.proof

    def advance(self) -> None:
        is_local = self._is_local()
        self._standing.walks = self._rules.heuristics and not (is_local and self._is_large)
        allowance = self._improving.allowance(self._standing.search_work) if is_local else 0
        if allowance and self._context.threads > 1 and not self._arc_rows.is_searching:
            self._improving.prepare(self._arc_rows)
            self._bound_beside_improving()
        elif self._improving.work < allowance:
            self._improving.prepare(self._arc_rows)
            self._improving.advance()
        else:
            self._race()
        if self.lower >= self.upper:
            for close in self._closers:
                close()

    def _is_local(self) -> bool:
        """Whether the graph is like a map, where the LP on arcs comes near to the best tree."""
        lead = self._arc_rows.value - self._vertex_rows.value
        least_lead = max(LOCAL_LEAD, LOCAL_SHARE * self._arc_rows.gap)
        return self._arc_rows.rounds > 0 and lead >= least_lead

    def _bound_beside_improving(self) -> None:
        """The top LP takes one thread. The other improves the tree for as long."""
        work = self._standing.search_work
        work_limit, is_over = work + min(work // 8, WORK_SIDE_BY_SIDE), Event()

        def bound() -> None:
            try:
                while self._standing.search_work <= work_limit and self.lower < self.upper:
                    self._race()
                    if self._arc_rows.is_searching:
                        break
            finally:
                is_over.set()

        def improve() -> None:
            while not is_over.is_set():
                self._improving.advance()

        self._context.together([bound, improve])

    def _race(self) -> None:
        prover, lower = self._arc_rows if self._is_turn_of_arcs() else self._vertex_rows, self.lower
        is_race = self._arc_rows.is_searching and 1 / EVEN_RATIO < self._share_ratio() < EVEN_RATIO
        prover.advance()
        if is_race and self.lower > lower:
            self._favour = WINNERS_FAVOUR if prover is self._arc_rows else 1 / WINNERS_FAVOUR

    def _is_turn_of_arcs(self) -> bool:
        arcs, vertices = self._arc_rows, self._vertex_rows
        if not (self._rules.arc_rows and self._rules.vertex_rows):
            return self._rules.arc_rows
        is_too_large = self._arc_row_entries > MOST_ARC_ROW_ENTRIES
        if is_too_large or vertices.only_enumerates or not vertices.work:
            return False
        if not arcs.work:
            is_sparse = self._arc_row_entries < vertices.work
            is_due = vertices.work > WORK_PER_ARC_ROW_ENTRY * self._arc_row_entries
            return is_due or (is_sparse and self._standing.is_hopeless)
        return arcs.work < vertices.work * self._share_ratio()

    def _share_ratio(self) -> float:
        """The work due to arc rows, for each unit that vertex rows get."""
        lead = self._arc_rows.value - self._vertex_rows.value
        advantage = lead - BREAK_EVEN_LEAD
        if lead > CLEAR_LEAD:
            advantage += max(NEAR_GAP - self._arc_rows.gap, 0.0)
        ratio: float = self._favour * RATIO_PER_RELAY ** max(-2.0, min(advantage, 2.0))
        is_young = self._arc_rows.rounds <= TRIAL_ROUNDS
        return max(TRIAL_SHARE if is_young else 1 / LARGEST_RATIO, min(ratio, LARGEST_RATIO))
