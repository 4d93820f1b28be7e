"""Solves a part that splits no further, by proving one lower bound after another.

Each goal is one more than the last bound. So a stopped run has a finished proof of its bound,
and reduced-cost fixing is as strong as it can be whatever the best tree is. The searches grow
so fast that all the earlier ones together cost little.
"""

from dmlst.engine.context import Context
from dmlst.engine.knobs import knob
from dmlst.engine.prover import Prover
from dmlst.engine.standing import Standing
from dmlst.engine.state import State
from dmlst.proof_store import Piece

# A search grows about twelvefold with each relay of gap, and arc rows make a node so much
# dearer that they pay only when their bound is ahead by this many relays.
GROWTH_PER_RELAY = 12.0
BREAK_EVEN_LEAD = knob("LEAD", 1.8)
LARGEST_SHARE_RATIO = 16.0
WORK_PER_ARC_ROW_ENTRY = knob("ARCWAIT", 100)
MOST_ARC_ROW_ENTRIES = 50_000_000


class Deepening:
    """Vertex rows and arc rows race for each bound; the likelier winner gets most of the work."""

    def __init__(self, top: State, context: Context) -> None:
        self._rules = context.rules
        self._standing = Standing(top, context)
        self._vertex_rows = Prover(top, False, self._standing, context)
        self._arc_rows = Prover(top, True, self._standing, context)
        self._arc_row_entries = top.paths_of_two_arcs()

    @property
    def lower(self) -> int:
        return self._standing.lower

    @property
    def upper(self) -> int:
        return self._standing.upper

    def relays(self) -> list[int]:
        return self._standing.incumbent.relays

    def proof(self) -> list[Piece]:
        return self._standing.proof

    def advance(self) -> None:
        (self._arc_rows if self._is_turn_of_arcs() else self._vertex_rows).advance()
        if self.lower >= self.upper:  # frees the memory of the searches
            self._vertex_rows.close()
            self._arc_rows.close()

    def _is_turn_of_arcs(self) -> bool:
        arcs, vertices = self._arc_rows, self._vertex_rows
        if not (self._rules.arc_rows and self._rules.vertex_rows):
            return self._rules.arc_rows
        if not vertices.work or self._arc_row_entries > MOST_ARC_ROW_ENTRIES:
            return False
        if not arcs.work:
            is_sparse = self._arc_row_entries < vertices.work
            is_due = vertices.work > WORK_PER_ARC_ROW_ENTRY * self._arc_row_entries
            return is_due or (is_sparse and self._standing.is_hopeless)
        return arcs.work < vertices.work * self._share_ratio()

    def _share_ratio(self) -> float:
        lead = self._arc_rows.value - self._vertex_rows.value
        gap = self.upper - 1 - self._arc_rows.value
        advantage = lead - BREAK_EVEN_LEAD + max(1.0 - gap, 0.0) * knob("NEARG", 1.0) * (lead > 0.3)
        ratio: float = GROWTH_PER_RELAY ** max(-2.0, min(advantage, 2.0))
        least = 1 / LARGEST_SHARE_RATIO if self._arc_rows.rounds > 5 else knob("EARLY", 0.3)
        return max(least, min(ratio, LARGEST_SHARE_RATIO))
