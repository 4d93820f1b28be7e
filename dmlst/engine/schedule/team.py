"""Shares the search for one goal among threads, and keeps their proofs in depth-first order."""

import threading
from collections import deque

from dmlst.engine.schedule.blackboard import Blackboard
from dmlst.engine.schedule.outline import WHOLE, Outline, Segment, outline_of, segments_of
from dmlst.engine.search.depth_first import DepthFirst
from dmlst.proofs.store import Piece


class Member:
    """One depth-first search. It is *busy* while it holds a branch, even between its turns."""

    def __init__(self, search: DepthFirst) -> None:
        self.search = search
        self.segment = Segment()
        self.is_busy = self.is_running = False  # these change only under the team's lock

    def close_segment(self) -> None:
        self.segment.proof += self.search.state.log.take()


class Team:
    """All members have the same top LP."""

    def __init__(self, board: Blackboard) -> None:
        self.members: list[Member] = []
        self.goal = 0
        self.changed = threading.Condition()
        self._board = board
        self._segments: list[Segment] = []
        self._waiting: deque[Segment] = deque()  # those whose branch no member has taken

    @property
    def is_busy(self) -> bool:
        return bool(self._waiting) or any(member.is_busy for member in self.members)

    @property
    def is_wanted(self) -> bool:
        return self._board.lower < self.goal <= self._board.upper

    @property
    def has_paused_member(self) -> bool:
        return any(member.is_busy and not member.is_running for member in self.members)

    def begin(self, goal: int, outline: Outline = WHOLE) -> None:
        self.goal = goal
        for member in self.members:
            member.close_segment()
            member.is_busy = False
        self._segments = segments_of(outline)
        self._waiting = deque(s for s in self._segments if s.branch is not None)

    def outline(self) -> Outline:
        """The search as it stands while no member runs, or after a stop."""
        left = {}
        for member in self.members:
            if member.is_busy:
                left[member.segment] = [Segment((), b) for b in member.search.open_branches()]
                member.close_segment()
        return outline_of(s for first in self._segments for s in [first, *left.get(first, ())])

    def proof(self) -> list[Piece]:
        return [piece for segment in self._segments for piece in segment.proof]

    def run(self, member: Member, work: int) -> None:
        """Searches for about that much work, or while there is any for this member."""
        search, meter = member.search, member.search.state.meter
        end, at_once = meter.work + work, self._board.parameters.searching.work_between_offers
        member.is_running = True
        try:
            while meter.work < end and self._await_branch(member):
                nodes = search.nodes
                search.run(min(work, at_once), any(map(_is_hungry, self.members)))
                with self.changed:
                    self._board.context.nodes += search.nodes - nodes
                    self._share(member)
        finally:
            with self.changed:
                member.is_running = False
                self.changed.notify_all()

    def _await_branch(self, member: Member) -> bool:
        with self.changed:
            while self.is_wanted and not member.is_busy:
                if self._waiting:
                    segment = member.segment = self._waiting.popleft()
                    branch, segment.branch, member.is_busy = segment.branch, None, True
                    member.search.begin(self.goal, branch or b"")
                elif self.is_busy and not self.has_paused_member:
                    self.changed.wait()
                else:
                    return False
            return self.is_wanted

    def _share(self, member: Member) -> None:
        if not member.search.is_busy:
            member.close_segment()
            member.is_busy = False
        for other in self.members:
            if _is_hungry(other) and member.search.has_spare_work():
                # The books come first, since the meter may stop the handing over at its end.
                other.segment, other.is_busy = Segment(), True
                self._segments.insert(self._segments.index(member.segment) + 1, other.segment)
                member.search.give_work_to(other.search)
        self.changed.notify_all()


def _is_hungry(member: Member) -> bool:
    return member.is_running and not member.is_busy
