"""What the parts of one solve share: the limit, the parameters, the threads, the books."""

import copy
import threading
import time
from array import array
from collections.abc import Callable, Collection, Hashable, Sequence
from contextlib import AbstractContextManager, nullcontext
from typing import Any, Protocol

from dmlst.engine.core.log import ProofLog
from dmlst.engine.core.pacing import Meter
from dmlst.engine.core.state import State
from dmlst.engine.parameters import Parameters
from dmlst.engine.schedule.ledger import Entry, Ledger
from dmlst.engine.schedule.notes import Notebook, Notes
from dmlst.graphs.digraph import Digraph
from dmlst.proofs.store import Piece
from dmlst.task import Task


class Stopped(Exception):
    """The time is up, or Ctrl-C was pressed."""


class Solver(Protocol):
    """Closes in on the least cost from both sides, and can prove `lower` at any time."""

    @property
    def lower(self) -> int: ...
    @property
    def upper(self) -> int: ...
    def advance(self) -> None: ...
    def relays(self) -> Collection[int]: ...
    def proof(self) -> list[Piece]: ...


SolverFor = Callable[[State, "Context", Collection[int]], Solver]
"""The last argument is a hint: a set near to a good one, from which the first tree is grown."""


class Context:
    def __init__(
        self, task: Task, parameters: Parameters, notebook: Notebook | None = None
    ) -> None:
        self.task = task
        self.parameters = parameters
        self.threads = task.threads
        self.store = task.proof_store
        self.notebook = notebook
        self.remote: Any = None  # a `ClusterLink`, of the layer above
        self.ledger = Ledger()
        self.lock = threading.RLock()  # for short changes to what threads share
        self.is_side_problem = False
        self.first_stream = 1  # of chance; each thread of a cluster has its own
        self.meter = Meter(self.tick, parameters.pacing.work_between_ticks)
        self.nodes = 0
        self.solvers: dict[Hashable, Solver] = {}
        self.report: Callable[[], None] = lambda: None
        self._is_abandoned = False
        self._thread = threading.get_ident()
        self._next_report = time.monotonic() + parameters.turns.seconds_between_reports

    def new_meter(self) -> Meter:
        """For work that may run on another thread."""
        if self.threads == 1:
            return self.meter
        return Meter(self.tick, self.parameters.pacing.work_between_ticks)

    def new_log(self) -> ProofLog:
        return ProofLog(self.store)

    def new_state(
        self, graph: Digraph, costs: "array[int] | None", meter: Meter | None = None
    ) -> State:
        return State(graph, meter or self.meter, self.new_log(), costs, self.parameters)

    def copy_of(self, state: State, meter: Meter | None = None) -> State:
        copied: State = state.clone(meter or self.meter, self.new_log(), self.parameters)
        return copied

    def notes_on(self, top: State) -> Notes:
        return Notes(top, {}) if self.notebook is None else self.notebook.notes_on(top)

    def aside(self, meter: Meter, keeps_proof: bool) -> "Context":
        """For a small side problem, on one thread and with its own books. It shares the limit."""
        side = copy.copy(self)
        side.parameters = self.parameters.changed(rules={"patching": False, "orbits": False})
        side.meter, side.threads, side.solvers, side.ledger = meter, 1, {}, Ledger()
        side.store, side.is_side_problem = self.store if keeps_proof else None, True
        side.notebook = side.remote = None
        side.report = lambda: self.report()  # a copy would hold all solvers even after `close`
        return side

    def close(self) -> None:
        """Lets go of the solvers, which refer back to here, so that their memory is freed now."""
        self.solvers.clear()
        self.remote = None
        self.report = lambda: None

    def entry(
        self, name: str, meter: Meter | None = None, within: str | None = None
    ) -> AbstractContextManager[None]:
        """A block for the ledger. A side problem is booked to the activity that it serves."""
        if self.is_side_problem:
            return nullcontext()
        return Entry(self.ledger, name, meter or self.meter, within)

    def log(self, line: str) -> None:
        if not self.is_side_problem:
            self.task.log(line)

    def tick(self) -> None:
        """Stops the search if that is due. Only the caller's own thread reports progress."""
        if self._is_abandoned or self.task.should_stop():
            raise Stopped
        if threading.get_ident() != self._thread:
            return
        if self.remote is not None:
            self.remote.pump()
        if time.monotonic() >= self._next_report:
            self.report()
            self._next_report = time.monotonic() + self.parameters.turns.seconds_between_reports

    def together(self, jobs: Sequence[Callable[[], object]]) -> None:
        """Runs each job on a thread, the first on this one. An error in one stops them all."""
        errors: list[BaseException] = []

        def run(job: Callable[[], object]) -> None:
            try:
                job()
            except BaseException as error:
                errors.append(error)
                self._is_abandoned = True

        threads = [threading.Thread(target=run, args=[job]) for job in jobs[1:]]
        for thread in threads:
            thread.start()
        run(jobs[0])
        with self.entry("waiting for threads"):
            for thread in threads:
                thread.join()
        if errors:
            del errors[1:]
            raise errors.pop()  # left in the list, it would keep itself and the searches alive
