"""Shares the search for one goal among a cluster's threads, as `Team` does among our own."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import count

from dmlst.engine.plan.outline import WHOLE, Outline, Segment, outline_of, segments_of
from dmlst.engine.plan.standing import Standing
from dmlst.engine.remote.dispatch import Dispatch
from dmlst.engine.remote.workshop import BranchPiece, Report, Searched, Workshop
from dmlst.proofs.store import Piece
from dmlst.runtime.cluster import Shared

HURRY = 5  # pieces are so many times shorter while threads may soon lack a branch


class RemoteTeam:
    """`on_work` is told each piece's work, as a share of the whole cluster's, when it is in."""

    def __init__(
        self,
        workshop: Workshop,
        prover: str,
        standing: Standing,
        dispatch: Dispatch,
        on_work: Callable[[int], None],
    ) -> None:
        self._workshop = Shared(workshop)
        self._prover = prover
        self._standing = standing
        self._dispatch = dispatch
        self._on_work = on_work
        self._seeds = count(1000, 1000)
        self._seconds = 0.0  # of the whole cluster, on all goals so far
        self.begin(0, [])

    @property
    def size(self) -> int:
        return max(1, self._dispatch.cluster.slots)

    @property
    def is_busy(self) -> bool:
        return bool(self._waiting or self._away)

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

    def take_turn(self) -> None:
        self._dispatch.give_turn(self)

    def send_piece(self) -> bool:
        """The branches nearest the top are kept back, one a thread, and go only one by one.

        All others go together, the deepest first, since most of those are over in a moment.
        """
        standing, waiting, size = self._standing, self._waiting, self.size
        if not waiting or not standing.lower < self.goal <= standing.upper:
            return False
        waiting.sort(key=lambda segment: len(segment.branch or b""))
        if len(waiting) > size:
            hand, self._waiting = waiting[size:][::-1], waiting[:size]
        else:
            hand, self._waiting = waiting[:1], waiting[1:]
        seconds = self._dispatch.seconds_for_a_piece(self._seconds)
        piece = BranchPiece(
            seed=next(self._seeds),
            seconds=seconds / HURRY if 2 * len(self._waiting) < size - 1 else seconds,
            prover=self._prover,
            goal=self.goal,
            branches=[segment.branch or b"" for segment in hand],
            lower=standing.lower,
            upper=standing.upper,
            relays=standing.relays,
            walkers=size if standing.walks else 0,
        )
        self._away.update(hand)
        self._dispatch.send(self._workshop, piece, partial(self._take_back, hand))
        return True

    def _take_back(self, hand: list[Segment], report: Report | None) -> None:
        searched: Searched = Searched([], None, 0) if report is None else report.findings
        if searched.relays is not None:
            self._standing.relays = searched.relays
        if hand[0] not in self._away:  # of an earlier goal
            return
        outlines = []
        if report is not None:
            self._seconds += report.seconds / self.size
            outlines = self._dispatch.shelved(report._replace(findings=searched.outlines), {})
        self._away.difference_update(hand)
        self._waiting += hand[len(outlines) :]
        for segment, outline in zip(hand, outlines, strict=False):
            segment.branch, sequel = None, segments_of(outline)
            self._sequels[segment] = sequel
            self._waiting += [later for later in sequel if later.branch is not None]
        self._on_work(searched.work // self.size)

    def _in_order(self) -> Iterator[Segment]:
        stack = self._segments[::-1]
        while stack:
            segment = stack.pop()
            yield segment
            stack += self._sequels.get(segment, [])[::-1]
