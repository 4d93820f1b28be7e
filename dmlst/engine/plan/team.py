"""Shares the search for one goal among threads, and keeps their proofs in depth-first order."""

import threading
from collections import deque
from functools import partial

from dmlst.engine.plan.context import Context
from dmlst.engine.plan.outline import WHOLE, Outline, Segment, outline_of, segments_of
from dmlst.engine.plan.standing import Standing
from dmlst.engine.search.depth_first import DepthFirst
from dmlst.engine.trees.local_search import LocalSearch
from dmlst.proofs.store import Piece

WORK_BETWEEN_OFFERS = 500_000  # less leaves threads idle for less, and takes the GIL more often


class Worker:
    def __init__(self, search: DepthFirst, local_search: LocalSearch) -> None:
        self.search = search
        self.local_search = local_search
        self.segment = Segment()
        self.work = 0
        self.is_idle = True  # changes only under the team's lock

    def close_segment(self) -> None:
        self.segment.proof += self.search.state.log.take()


class Team:
    """The first worker runs on the calling thread, and is alone until `workers` grows."""

    def __init__(self, first: Worker, standing: Standing, context: Context) -> None:
        self.workers = [first]
        self.goal = 0
        self._context = context
        self._standing = standing
        self._segments: list[Segment] = []
        self._waiting: deque[Segment] = deque()  # those whose branch no worker has taken
        self._changed = threading.Condition()
        self._is_pausing = False

    @property
    def is_busy(self) -> bool:
        return bool(self._waiting) or not all(worker.is_idle for worker in self.workers)

    def begin(self, goal: int, outline: Outline = WHOLE) -> None:
        self.goal = goal
        for worker in self.workers:
            worker.close_segment()
            worker.is_idle = True
        self._segments = segments_of(outline)
        self._waiting = deque(s for s in self._segments if s.branch is not None)
        self._take_waiting(self.workers[0])

    def outline(self) -> Outline:
        """The search as it stands between two runs, or after a stop."""
        left = {}
        for worker in self.workers:
            if not worker.is_idle:
                left[worker.segment] = [Segment((), b) for b in worker.search.open_branches()]
                worker.close_segment()
        return outline_of(s for first in self._segments for s in [first, *left.get(first, ())])

    def proof(self) -> list[Piece]:
        return [piece for segment in self._segments for piece in segment.proof]

    def run(self, walk: int, work: int) -> int:
        """Each worker walks, then searches until one has done that much work or all is done.

        Returns the work that the first worker spent on the search.
        """
        self._is_pausing = False

        def work_on(worker: Worker) -> None:
            try:
                worker.local_search.walk(walk, self._standing.lower)
                self._search(worker, work)
            finally:
                with self._changed:
                    self._is_pausing = True
                    self._changed.notify_all()

        self._context.together([partial(work_on, worker) for worker in self.workers])
        return self.workers[0].work + 1

    def _search(self, worker: Worker, work: int) -> None:
        search, meter = worker.search, worker.search.state.meter
        start, worker.work = meter.work, 0
        while worker.work < work and self._standing.upper >= self.goal and self._await_work(worker):
            nodes = search.nodes
            search.run(min(work, WORK_BETWEEN_OFFERS), any(w.is_idle for w in self.workers))
            worker.work = meter.work - start
            with self._changed:
                self._context.nodes += search.nodes - nodes
                self._share(worker)

    def _await_work(self, worker: Worker) -> bool:
        with self._changed:
            while worker.is_idle and self.is_busy and not self._is_pausing:
                self._changed.wait()
            return not worker.is_idle and not self._is_pausing

    def _share(self, worker: Worker) -> None:
        if not worker.search.is_busy:
            worker.close_segment()
            worker.is_idle = True
        for other in self.workers:
            self._take_waiting(other)
            if other.is_idle and worker.search.has_spare_work():
                # The books come first, since the meter may stop the handing over at its end.
                other.segment, other.is_idle = Segment(), False
                self._segments.insert(self._segments.index(worker.segment) + 1, other.segment)
                worker.search.give_work_to(other.search)
        self._changed.notify_all()

    def _take_waiting(self, worker: Worker) -> None:
        if worker.is_idle and self._waiting:
            segment = worker.segment = self._waiting.popleft()
            branch, segment.branch, worker.is_idle = segment.branch, None, False
            assert branch is not None
            worker.search.begin(self.goal, branch)
