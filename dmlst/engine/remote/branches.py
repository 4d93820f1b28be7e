"""Shares the search for one goal among a cluster's threads, as `Team` does among our own."""

from collections.abc import Iterator
from functools import partial
from itertools import count

from dmlst.engine.remote.dispatch import Dispatch
from dmlst.engine.remote.worker import BranchPiece, Reply, Searched, SharedPart
from dmlst.engine.schedule.blackboard import Blackboard
from dmlst.engine.schedule.outline import WHOLE, Outline, Segment, outline_of, segments_of
from dmlst.proofs.store import Piece
from dmlst.runtime.cluster import Shared


class RemoteTeam:
    def __init__(
        self, part: SharedPart, prover: str, board: Blackboard, dispatch: Dispatch
    ) -> None:
        self._part = Shared(part)
        self._prover = prover
        self._board = board
        self._dispatch = dispatch
        self._streams = count(1000, 1000)
        self._untold_work = 0
        self._seconds = 0.0  # of the whole cluster, on all goals so far
        self.begin(0, [])

    @property
    def size(self) -> int:
        return max(1, self._dispatch.cluster.slots)

    @property
    def is_busy(self) -> bool:
        return bool(self._waiting or self._away)

    @property
    def is_wanted(self) -> bool:
        return self._board.lower < self.goal <= self._board.upper

    def begin(self, goal: int, outline: Outline = WHOLE) -> None:
        self.goal = goal
        self._segments = segments_of(outline)
        self._sequels: dict[Segment, list[Segment]] = {}  # what has become of a segment's branch
        self._waiting = [segment for segment in self._segments if segment.branch is not None]
        self._away: set[Segment] = set()

    def outline(self) -> Outline:
        return outline_of(self._in_order())

    def proof(self) -> list[Piece]:
        return [piece for segment in self._in_order() for piece in segment.proof]

    def take_turn(self) -> int:
        """Returns the work that has come in since the last, for each of the cluster's threads."""
        if self.is_busy:
            self._dispatch.give_turn(self)
        work, self._untold_work = self._untold_work, 0
        return work

    def send_piece(self) -> bool:
        """The branches nearest the top are kept back, one a thread, and go only one by one.

        All others go together, the deepest first, since most of those are over in a moment.
        """
        board, waiting, size = self._board, self._waiting, self.size
        if not waiting or not self.is_wanted:
            return False
        waiting.sort(key=lambda segment: len(segment.branch or b""))
        if len(waiting) > size:
            hand, self._waiting = waiting[size:][::-1], waiting[:size]
        else:
            hand, self._waiting = waiting[:1], waiting[1:]
        seconds = self._dispatch.seconds_for_a_piece(self._seconds)
        if 2 * len(self._waiting) < size - 1:
            seconds /= board.parameters.cluster.hurry
        piece = BranchPiece(
            stream=next(self._streams),
            seconds=seconds,
            prover=self._prover,
            goal=self.goal,
            branches=[segment.branch or b"" for segment in hand],
            lower=board.lower,
            upper=board.upper,
            relays=board.packed_relays,
            walk_share=board.walk_share if board.grows_trees else 0,
        )
        self._away.update(hand)
        self._dispatch.send(self._part, piece, partial(self._take_back, hand))
        return True

    def _take_back(self, hand: list[Segment], reply: Reply | None) -> None:
        searched: Searched = Searched([], None, 0) if reply is None else reply.findings
        if searched.relays is not None:
            self._board.packed_relays = searched.relays
            self._board.incumbent.take_gain()  # the worker's ledger has it
        if hand[0] not in self._away:  # of an earlier goal
            return
        outlines = []
        if reply is not None:
            self._seconds += reply.seconds / self.size
            outlines = self._dispatch.shelved(reply._replace(findings=searched.outlines), {})
        self._away.difference_update(hand)
        self._waiting += hand[len(outlines) :]
        for segment, outline in zip(hand, outlines, strict=False):
            segment.branch, sequel = None, segments_of(outline)
            self._sequels[segment] = sequel
            self._waiting += [later for later in sequel if later.branch is not None]
        self._untold_work += searched.work // self.size

    def _in_order(self) -> Iterator[Segment]:
        stack = self._segments[::-1]
        while stack:
            segment = stack.pop()
            yield segment
            stack += self._sequels.get(segment, [])[::-1]
