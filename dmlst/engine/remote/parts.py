"""Sends the parts of a split graph to the cluster whole, with their LPs and heuristics."""

from collections.abc import Collection

from dmlst.engine.remote.dispatch import Dispatch
from dmlst.engine.remote.worker import PartPiece, Reply, SharedPart
from dmlst.engine.schedule.blackboard import Blackboard
from dmlst.engine.schedule.notes import Page
from dmlst.engine.schedule.portfolio import Portfolio
from dmlst.proofs.store import Piece
from dmlst.runtime.cluster import Shared


class TravellingPart:
    """Begins at home, travels if it proves hard, and may come home again for good.

    At home, its open branches are spread. That serves better once it is the last part, or once
    it mostly searches and there are more threads than parts.
    """

    def __init__(self, home: Portfolio, dispatch: Dispatch) -> None:
        self._home: Portfolio | None = home
        self._board, self._remake, self._searches = home.board, home.remake, list(home.provers)
        self._dispatch = dispatch
        self._shared: Shared | None = None
        self._places: dict[range, range] = {}
        self._stamp: bytes | None = None
        self._seconds = 0.0
        self._stays = self._is_away = False
        self._last_turn = dispatch.turns_of_parts
        self._company = 0  # the parts that have had a turn since its last, itself included

    @property
    def lower(self) -> int:
        return self._board.lower

    @property
    def upper(self) -> int:
        return self._board.upper

    def relays(self) -> Collection[int]:
        relays: Collection[int] = self._board.incumbent.relays
        return relays

    def proof(self) -> list[Piece]:
        return self._board.proof

    def advance(self) -> None:
        board, dispatch = self._board, self._dispatch
        turn = dispatch.turns_of_parts = dispatch.turns_of_parts + 1
        self._company, self._last_turn = turn - self._last_turn, turn
        if self._home is None:
            if not dispatch.has_workers or (not self._is_away and self._is_better_at_home()):
                self._come_home()
        elif not self._stays and board.total_work > board.parameters.cluster.work_before_travel:
            self._stays = self._is_better_at_home()
            if not self._stays:
                self._leave_home()
        if self._home is not None:
            self._home.advance()
        else:
            with board.context.entry("waiting for the cluster"):
                dispatch.give_turn(self)

    def send_piece(self) -> bool:
        if self._shared is None or self._is_away or self._is_better_at_home():
            return False
        self._is_away = True
        seconds = self._dispatch.seconds_for_a_piece(self._seconds)
        piece = PartPiece(seconds, self._board.notes.page(), self._stamp)
        self._dispatch.send(self._shared, piece, self._take_back)
        return True

    def _is_better_at_home(self) -> bool:
        slots = self._dispatch.cluster.slots
        mostly_searches = 2 * self._board.work_of(*self._searches) > self._board.total_work
        return not slots or self._company < 2 or (mostly_searches and self._company < slots)

    def _leave_home(self) -> None:
        self._turn_to(self._board.notes.page())
        self._home, self._shared = None, Shared(SharedPart(self._board.top, self._remake))

    def _come_home(self) -> None:
        board = self._board
        board.notes.turn_to(board.notes.page())
        self._shared, self._stays = None, True
        self._home = self._remake(board.top, board.context)
        self._board = self._home.board

    def _take_back(self, reply: Reply | None) -> None:
        self._is_away = False
        if self._home is None and reply is not None:
            page, self._stamp = self._dispatch.shelved(reply, self._places)
            self._turn_to(page)
            self._seconds += reply.seconds
            if self.lower >= self.upper:
                self._shared = None

    def _turn_to(self, page: Page) -> None:
        self._board.notes.turn_to(page)
        self._board = Blackboard(self._board.top, self._board.context)
