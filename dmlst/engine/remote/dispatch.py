"""Keeps the cluster's threads supplied with pieces, from whichever search has some."""

from collections.abc import Callable
from typing import Any, Protocol
from weakref import WeakKeyDictionary

from dmlst.engine.plan.context import Context
from dmlst.engine.remote.workshop import Report
from dmlst.runtime.cluster import Cluster, Job, Shared

# A piece lasts this share of its search's time so far, within these bounds. Longer pieces spend
# less on travel. Shorter ones share trees and work sooner, and lose less at a kill.
SHARE_OF_THE_SEARCH, SHORTEST_PIECE, LONGEST_PIECE = 1 / 25, 0.25, 10.0
TRAVEL_SECONDS = 0.1  # pieces end so long before the time limit, to be back by then
LONGEST_WAIT = 0.05  # seconds between looks at the limit and Ctrl-C


class Source(Protocol):
    def send_piece(self) -> bool:
        """Sends one, if it has one to send."""


class Dispatch:
    """The plan gives searches their turns as ever, and the latest gets the free threads first.

    All of it runs on the caller's thread: in those turns, and at the ticks of any other work.
    """

    def __init__(self, cluster: Cluster, context: Context) -> None:
        self.cluster = cluster
        self._context = context
        self._sources: WeakKeyDictionary[Source, None] = WeakKeyDictionary()  # the latest last
        self._waiting: set[int] = set()  # the sources that had a turn since anything happened
        self._local_work = 0
        self._is_pumping = False
        self.turns_of_parts = 0

    def give_turn(self, source: Source) -> None:
        """Waits for the cluster only once the plan has come round with nothing else to do."""
        self._sources.pop(source, None)
        self._sources[source] = None
        if self._local_work != self._context.meter.work:
            self._local_work = self._context.meter.work
            self._waiting.clear()
        self.pump()
        if id(source) in self._waiting:
            self.pump(LONGEST_WAIT)
            self._waiting.clear()
        else:
            self._waiting.add(id(source))

    def pump(self, patience: float = 0.0) -> None:
        if self._is_pumping:
            return
        self._is_pumping = True
        try:
            self.cluster.collect(patience)
            if self._has_room():
                for source in reversed(list(self._sources)):
                    while self._has_room() and source.send_piece():
                        pass
        finally:
            self._is_pumping = False

    def seconds_for_a_piece(self, seconds_so_far: float) -> float:
        seconds = min(max(SHARE_OF_THE_SEARCH * seconds_so_far, SHORTEST_PIECE), LONGEST_PIECE)
        return max(min(seconds, self._context.task.seconds_left() - TRAVEL_SECONDS), TRAVEL_SECONDS)

    def send(self, shared: Shared, job: Job, on_return: Callable[[Report | None], None]) -> None:
        def count_nodes(report: Report | None) -> None:
            self._context.nodes += 0 if report is None else report.nodes
            self._waiting.clear()
            on_return(report)

        self.cluster.send(shared, job, count_nodes)

    def shelved(self, report: Report, places: dict[range, range]) -> Any:
        """The findings, with their proof on our own shelf. `places` maps the worker's to ours."""
        store = self._context.task.proof_store
        if store is None:
            return report.findings
        places |= {place: store.shelf.put(member) for place, member in report.members.items()}
        return _moved(report.findings, places)

    def _has_room(self) -> bool:
        return self.cluster.has_room and self._context.task.seconds_left() > 0


def _moved(value: Any, places: dict[range, range]) -> Any:
    if isinstance(value, range):
        return places[value] if value.start < 0 else value
    if isinstance(value, dict):
        return {key: _moved(item, places) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_moved(item, places) for item in value]
    return value
