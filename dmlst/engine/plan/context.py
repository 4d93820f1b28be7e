"""What the parts of one solve share: the limit, the rules, the threads and the proof's store."""

import copy
import threading
import time
from collections.abc import Callable, Hashable, Sequence
from typing import Any, Protocol

from dmlst.engine.core.log import ProofLog
from dmlst.engine.core.pacing import Meter
from dmlst.engine.core.state import State
from dmlst.engine.parameters import Parameters
from dmlst.engine.plan.notes import Notebook, Notes
from dmlst.engine.plan.solvers import Solver
from dmlst.task import Task

SECONDS_BETWEEN_REPORTS = 0.1  # less shows progress sooner, and calls the caller more often
HASTE = 4  # turns are so many times shorter where a checkpoint or a cluster waits for their end


class Stopped(Exception):
    """The time is up, or Ctrl-C was pressed."""


class Remote(Protocol):
    """A cluster, as the layer above offers it."""

    @property
    def has_workers(self) -> bool: ...

    def pump(self) -> None:
        """Takes in what has come back, and sends more."""

    def team_for(self, notes: Notes, prover: str, on_work: Callable[[int], None]) -> Any:
        """A `RemoteTeam`, for the searches of the prover with that name."""

    def tiles_for(self, tiling: Any) -> Any:
        """A `RemoteTiles`, which claims the tiles of that `Tiling` for the workers."""

    def travelling(self, top: State, home: Solver) -> Solver:
        """In place of a part's solver, one that sends the part away while that pays."""


class Context:
    def __init__(
        self, task: Task, parameters: Parameters, notebook: Notebook | None = None
    ) -> None:
        self.task = task
        self.parameters = parameters
        self.threads = task.threads
        self._store = task.proof_store
        self.notebook = notebook
        self.remote: Remote | None = None
        self.haste = 1 if notebook is None else HASTE
        self.seed = 1
        self.meter = self.new_meter()
        self.nodes = 0
        self.solvers: dict[Hashable, Solver] = {}
        self._is_abandoned = False
        self.report: Callable[[], None] = lambda: None
        self._thread = threading.get_ident()
        self._next_report = time.monotonic() + SECONDS_BETWEEN_REPORTS

    def new_log(self) -> ProofLog:
        return ProofLog(self._store)

    def new_meter(self) -> Meter:
        """For work on another thread."""
        return Meter(self.tick, self.parameters.pacing.work_between_ticks)

    def notes_on(self, top: State) -> Notes:
        return Notes(top, {}) if self.notebook is None else self.notebook.notes_on(top)

    def without_proof(self, meter: Meter) -> "Context":
        """For a small side problem, on one thread. It shares the time limit."""
        side = copy.copy(self)
        side.parameters = self.parameters.changed(rules={"patching": False, "orbits": False})
        side.meter, side.threads, side._store, side.solvers = meter, 1, None, {}
        side.notebook = side.remote = None
        side.report = lambda: self.report()  # a copy would hold all solvers even after `close`
        return side

    def aside(self, meter: Meter) -> "Context":
        """The same, for a side problem whose proof is needed."""
        side = self.without_proof(meter)
        side._store = self._store
        return side

    def close(self) -> None:
        """Lets go of the solvers, which refer back to here, so that their memory is freed now."""
        self.solvers.clear()
        self.remote = None
        self.report = lambda: None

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
            self._next_report = time.monotonic() + SECONDS_BETWEEN_REPORTS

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
        for thread in threads:
            thread.join()
        if errors:
            del errors[1:]
            raise errors.pop()  # left in the list, it would keep itself and the searches alive
