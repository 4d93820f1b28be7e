"""Keeps the cluster's threads supplied with pieces, from whichever search has some."""

from collections.abc import Callable
from typing import Any, Protocol
from weakref import WeakKeyDictionary

from dmlst.engine.remote.worker import Reply
from dmlst.engine.schedule.context import Context
from dmlst.runtime.cluster import Cluster, Job, Shared


class Source(Protocol):
    def send_piece(self) -> bool:
        """Sends one, if it has one to send."""


class Dispatch:
    """Searches get their turns as ever, and the latest gets the free threads first.

    All of it runs on the caller's thread: in those turns, and at the ticks of any other work.
    """

    def __init__(self, cluster: Cluster, context: Context) -> None:
        self.cluster = cluster
        self._context = context
        self._tuning = context.parameters.cluster
        self._sources: WeakKeyDictionary[Source, None] = WeakKeyDictionary()  # the latest last
        self._waiting: set[int] = set()  # the sources that had a turn since anything happened
        self._local_work = 0
        self._is_pumping = False
        self.turns_of_parts = 0

    @property
    def has_workers(self) -> bool:
        return self.cluster.slots > 0

    def give_turn(self, source: Source) -> None:
        """Waits for the cluster only once the schedule has come round with nothing else to do."""
        self._sources.pop(source, None)
        self._sources[source] = None
        if self._local_work != self._context.ledger.work:
            self._local_work = self._context.ledger.work
            self._waiting.clear()
        self.pump()
        if id(source) in self._waiting:
            self.pump(self._tuning.longest_wait)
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
        tuning, left = self._tuning, self._context.task.seconds_left() - self._tuning.travel
        seconds = max(tuning.share_of_the_search * seconds_so_far, tuning.shortest_piece)
        return max(min(seconds, tuning.longest_piece, left), tuning.travel)

    def send(self, shared: Shared, job: Job, on_return: Callable[[Reply | None], None]) -> None:
        def book(reply: Reply | None) -> None:
            if reply is not None:
                self._context.nodes += reply.nodes
                self._context.ledger.merge(reply.ledger, " on workers")
            self._waiting.clear()
            on_return(reply)

        self.cluster.send(shared, job, book)

    def shelved(self, reply: Reply, places: dict[range, range]) -> Any:
        """The findings, with their proof on our own shelf. `places` maps the worker's to ours."""
        store = self._context.store
        if store is None:
            return reply.findings
        places |= {place: store.shelf.put(member) for place, member in reply.members.items()}
        return _moved(reply.findings, places)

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
