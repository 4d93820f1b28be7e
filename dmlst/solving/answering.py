"""From a posed question through a method to a checked result, with a ledger of the stages."""

from array import array
from contextlib import ExitStack
from typing import TYPE_CHECKING, NamedTuple

from dmlst.errors import InputError
from dmlst.graphs.broadcast import Stopped
from dmlst.proofs.store import ProofStore
from dmlst.question import Instance, Question, narrow
from dmlst.result import Result
from dmlst.runtime.clock import Clock
from dmlst.solving import running
from dmlst.solving.checking import CheckedOutcome, checked
from dmlst.solving.results import result_of
from dmlst.solving.running import Settings
from dmlst.task import LedgerRow, Outcome, Task

if TYPE_CHECKING:
    from dmlst.proofs.certificate import Certificate
    from dmlst.runtime.checkpoint import Checkpoint
    from dmlst.runtime.cluster import Cluster
    from dmlst.solving.start import Start

# Above this a method may need longer than a short limit just to begin. It is then not called
# once the time is over, and a greedy plan stands in for one that it did not find.
MOST_VERTICES_TO_LEAVE_TO_A_METHOD = 20_000


class Answer(NamedTuple):
    """The result, and what it was made from. Without a plan there may be no more."""

    result: Result
    instance: Instance | None = None
    outcome: CheckedOutcome | None = None


class Pipeline:
    """One question on its way to an answer."""

    def __init__(self, question: Question, settings: Settings, clock: Clock) -> None:
        self._question, self._settings, self._clock = question, settings, clock
        self._store: ProofStore | None = None  # the checkpoint's, if there is one
        self._certificate: Certificate | None = None
        self._checkpoint: Checkpoint | None = None
        self._cluster: Cluster | None = None
        self._ledger: list[LedgerRow] = []
        self._entered_until = 0.0
        self._notes: list[str] = []

    def answer(self) -> Answer:
        settings, clock = self._settings, self._clock
        if settings.certificate is settings.checkpoint is settings.scheduler is None:
            found = self._answer()
        else:
            with ExitStack() as stack:
                self._open(stack)
                found = self._answer()
                self._write_certificate(found)
            self._enter("writing")
        result = found.result
        result.notes += self._notes + clock.notes
        result.at_least, result.ledger = settings.at_least, self._ledger
        result.seconds, result.interrupted = clock.seconds(), clock.interrupted
        return found

    def _open(self, stack: ExitStack) -> None:
        question, settings, clock = self._question, self._settings, self._clock
        if settings.certificate is not None:
            from dmlst.runtime.atomic import check_writable

            check_writable(settings.certificate)
        if settings.scheduler is not None:
            from dmlst.runtime.cluster import joining

            self._cluster = stack.enter_context(joining(settings.scheduler, clock))
        if settings.checkpoint is not None:
            from dmlst.runtime.checkpoint import keeping

            proof = settings.proof, settings.certificate is not None  # is kept, and is needed
            checkpoint = stack.enter_context(keeping(settings.checkpoint, question, clock, *proof))
            self._checkpoint = checkpoint
            self._store = ProofStore(checkpoint) if checkpoint.keeps_proof else None
        if settings.certificate is not None:
            from dmlst.proofs.certificate import Certificate

            self._certificate = Certificate(question, self._store)
            stack.callback(self._certificate.close)
            self._store = self._certificate.store
        self._enter("opening")

    def _answer(self) -> Answer:
        question, name = self._question, self._settings.name
        instance = self._narrowed()
        if instance is None or instance.reason is not None:
            if self._settings.start is not None:
                self._understood_start()  # which may be at fault
            result = result_of(question, name, instance)
            self._enter("posing")
            return Answer(result, instance)
        task = self._task(instance)
        self._enter("posing")
        outcome = self._search(instance, task)
        found = checked(name, instance, outcome, task.start)
        result = result_of(question, name, instance, found)
        self._enter("checking")
        return Answer(result, instance, found)

    def _narrowed(self) -> Instance | None:
        order = None if self._checkpoint is None else self._checkpoint.order
        reorder, should_stop = self._settings.reorder, self._clock.should_stop
        try:
            instance = narrow(self._question, reorder=reorder, order=order, should_stop=should_stop)
        except Stopped:
            instance = None
        if self._certificate is not None:
            self._certificate.state_question(instance)
        return instance

    def _understood_start(self) -> "Start":
        from dmlst.solving.start import understood

        return understood(self._settings.start, self._question.graph.labels)

    def _task(self, instance: Instance) -> Task:
        settings, start = self._settings, None
        if settings.start is not None:
            start, note = self._understood_start().fitted(instance, self._clock.should_stop)
            self._notes += [] if note is None else [note]
        if self._checkpoint is not None:
            self._checkpoint.order = instance.numbers if instance.is_reordered else array("i")
        task = running.task_of(
            instance,
            settings,
            self._clock,
            at_least=settings.at_least,
            progress=settings.progress,
            log=None if settings.log is None else self._log,
            start=start,
            gap=settings.gap,
            keeps_proof=settings.proof,
        )
        task.proof_store, task.checkpoint = self._store, self._checkpoint
        task.cluster = self._cluster
        return task

    def _search(self, instance: Instance, task: Task) -> Outcome:
        is_large = task.graph.vertex_count > MOST_VERTICES_TO_LEAVE_TO_A_METHOD
        # A checkpoint may hold a better answer.
        if is_large and self._clock.should_stop() and task.checkpoint is None:
            outcome = running.unsearched(task, None)
        else:
            outcome = running.run(self._settings, task)
        if rows := getattr(outcome, "ledger", ()):
            scaled = instance.units.difference
            self._ledger += (
                LedgerRow(activity, seconds, work, scaled(bound_gain), scaled(tree_gain))
                for activity, seconds, work, bound_gain, tree_gain in rows
            )
            self._entered_until = self._clock.seconds()
        else:
            self._enter(self._settings.name, outcome.nodes)
        is_empty_handed = outcome.relays is None and task.start is None
        if is_large and is_empty_handed and instance.broadcast.has_one_scenario:
            from dmlst.solving.completing import completed

            outcome = outcome._replace(relays=completed(instance, ()))
            self._enter("greedy plan")
        return outcome

    def _write_certificate(self, found: Answer) -> None:
        """A certificate that cannot be written must not cost the answer."""
        if self._certificate is None or (path := self._settings.certificate) is None:
            return
        from dmlst.proofs.certificate import Figures
        from dmlst.runtime.atomic import atomic_write

        outcome = found.outcome
        figures = outcome and Figures(outcome.plan, outcome.cost_bound, outcome.upper_bound)
        try:
            with atomic_write(path) as file:
                self._certificate.write(file, found.instance, figures, self._settings.at_least)
        except (InputError, MemoryError) as error:
            found.result.unwritten.append(str(path))
            self._notes.append(str(error) or f"cannot write {path}: out of memory")

    def _enter(self, activity: str, work: int = 0) -> None:
        """Gives the activity the time since the last entry."""
        now = self._clock.seconds()
        self._ledger.append(LedgerRow(activity, now - self._entered_until, work))
        self._entered_until = now
        self._log(f"{activity} is done")

    def _log(self, event: str) -> None:
        if self._settings.log is not None:
            self._settings.log(f"{self._clock.seconds():8.3f} s  {event}")
