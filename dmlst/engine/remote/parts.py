"""Sends the parts of a split graph to the cluster whole, with their LPs and heuristics."""

from collections.abc import Collection

from dmlst.engine.core.state import State
from dmlst.engine.plan.context import Context
from dmlst.engine.plan.notes import STANDING, Page
from dmlst.engine.plan.problem import deepening
from dmlst.engine.plan.solvers import Solver
from dmlst.engine.plan.standing import Standing
from dmlst.engine.remote.dispatch import Dispatch
from dmlst.engine.remote.workshop import PartPiece, Report, Workshop
from dmlst.proofs.store import Piece
from dmlst.runtime.cluster import Shared

WORK_BEFORE_TRAVEL = 20_000_000  # smaller parts are solved before they would have arrived


class TravellingPart:
    """Begins at home, travels if it proves hard, and may come home again for good.

    At home, its open branches are spread. That serves better once it is the last part, or once
    it mostly searches and there are more threads than parts.
    """

    def __init__(self, top: State, context: Context, home: Solver, dispatch: Dispatch) -> None:
        self._top = top
        self._context = context
        self._home: Solver | None = home
        self._dispatch = dispatch
        self._notes = context.notes_on(top)
        self._standing: Standing = self._notes.owner(STANDING)
        self._workshop: Shared | None = None
        self._places: dict[range, range] = {}
        self._stamp: bytes | None = None
        self._seconds = 0.0
        self._stays = self._is_away = False
        self._last_turn = dispatch.turns_of_parts
        self._company = 0  # the parts that have had a turn since its last, itself included

    @property
    def lower(self) -> int:
        return self._standing.lower if self._home is None else self._home.lower

    @property
    def upper(self) -> int:
        return self._standing.upper if self._home is None else self._home.upper

    def relays(self) -> Collection[int]:
        return self._standing.incumbent.relays if self._home is None else self._home.relays()

    def proof(self) -> list[Piece]:
        return self._standing.proof if self._home is None else self._home.proof()

    def advance(self) -> None:
        turn = self._dispatch.turns_of_parts = self._dispatch.turns_of_parts + 1
        self._company, self._last_turn = turn - self._last_turn, turn
        if self._home is None:
            if not self._dispatch.cluster.slots or (
                not self._is_away and self._is_better_at_home()
            ):
                self._come_home()
        elif not self._stays and self._standing.search_work > WORK_BEFORE_TRAVEL:
            self._stays = self._is_better_at_home()
            if not self._stays:
                self._leave_home()
        if self._home is None:
            self._dispatch.give_turn(self)
        else:
            self._home.advance()

    def send_piece(self) -> bool:
        if self._workshop is None or self._is_away or self._is_better_at_home():
            return False
        self._is_away = True
        seconds = self._dispatch.seconds_for_a_piece(self._seconds)
        piece = PartPiece(seconds, self._notes.page(), self._stamp)
        self._dispatch.send(self._workshop, piece, self._take_back)
        return True

    def _is_better_at_home(self) -> bool:
        slots = self._dispatch.cluster.slots
        mostly_searches = 2 * self._standing.branching_work > self._standing.search_work
        return not slots or self._company < 2 or (mostly_searches and self._company < slots)

    def _leave_home(self) -> None:
        self._turn_to(self._notes.page())
        self._home, self._workshop = None, Shared(Workshop(self._top, self._context, {}))

    def _come_home(self) -> None:
        self._notes.turn_to(self._notes.page())
        self._workshop, self._stays = None, True
        self._home = deepening(self._top, self._context)
        self._standing = self._notes.owner(STANDING)

    def _take_back(self, report: Report | None) -> None:
        self._is_away = False
        if self._home is None and report is not None:
            page, self._stamp = self._dispatch.shelved(report, self._places)
            self._turn_to(page)
            self._seconds += report.seconds
            if self.lower >= self.upper:
                self._workshop = None

    def _turn_to(self, page: Page) -> None:
        self._notes.turn_to(page)
        self._standing = Standing(self._top, self._context, ())
