"""One trial put to several solvers, and what is wrong with their answers."""

import tempfile
import threading
from collections.abc import Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Literal, NamedTuple

from certify.agreement import AnyClaim, Claim, CostClaim, best_of, disagreements
from certify.tree import Rejected, require
from dmlst.bench.instances import kind_of_costs
from dmlst.bench.results import InstanceKey
from dmlst.bench.running import Job, RunLost, perform
from dmlst.bench.solvers import Limits, Solver
from dmlst.crosschecking.trials import Trial
from dmlst.errors import InputError, MethodError
from dmlst.methods import Method, supports
from dmlst.question import Question, narrow
from dmlst.result import Result
from dmlst.runtime.processes import Account, Allowance, launching, running
from dmlst.solving import solve
from dmlst.task import Outcome, Task
from dmlst.verifying import verify

COMMAND_MEMORY_MIB = 4096
Ending = Literal["settled", "stopped", "declined", "failed", "crashed", "hung"]
ENDING_OF_STATUS: dict[str, Ending] = {
    "optimal": "settled",
    "infeasible": "settled",
    "feasible": "stopped",
    "unknown": "stopped",
    "refused": "declined",
    "wrong": "failed",
    "garbled": "failed",
    "crashed": "crashed",
    "memory": "crashed",
    "timeout": "hung",
}

Contestant = Method | Solver
"""A method, or an outside command."""


class Terms(NamedTuple):
    """How each attempt is made.

    Attributes
    ----------
    seconds, overrun
        It is asked to stop after the first, and counts as hung the second later.
    certified
        The methods whose certificates are written and verified.
    is_apart
        Whether a method runs in a fork, so that a function need not be fit to be pickled.
    """

    seconds: float
    overrun: float = 10.0
    certified: frozenset[str] = frozenset()
    is_apart: bool = launching.CAN_FORK


class Attempt(NamedTuple):
    method: str
    ending: Ending
    claim: AnyClaim | None = None
    message: str = ""
    was_needed: bool = True  # some questions are answered before any method is called
    is_certified: bool = False


class Symptom(NamedTuple):
    """`kind` is "disagreement" or a bad `Ending`; `methods` are enough to show the fault."""

    kind: str
    methods: tuple[str, ...]
    message: str


def takes(contestant: Contestant, question: Question) -> bool:
    """A command that cannot be told the question declines it later."""
    return isinstance(contestant, Solver) or supports(contestant).issuperset(question.parts)


def attempt_all(trial: Trial, contestants: Mapping[str, Contestant], terms: Terms) -> list[Attempt]:
    return [
        _of_command(trial, each, terms)
        if isinstance(each, Solver)
        else _of_method_apart(trial, name, each, terms)
        for name, each in contestants.items()
    ]


def faults(attempts: Sequence[Attempt], known: Sequence[Claim] = ()) -> list[Symptom]:
    bad = [attempt for attempt in attempts if attempt.ending in ("failed", "crashed", "hung")]
    found = [Symptom(attempt.ending, (attempt.method,), attempt.message) for attempt in bad]
    claims: list[AnyClaim] = [*(attempt.claim for attempt in attempts if attempt.claim), *known]
    best = best_of(claims)
    refuted = [claim for claim in claims if best and disagreements([best, claim])]
    if best and refuted:
        sources = tuple(claim.source for claim in (*refuted, best))
        found.append(Symptom("disagreement", sources, "; ".join(disagreements(claims))))
    return found


def _of_command(trial: Trial, solver: Solver, terms: Terms) -> Attempt:
    """Like a method, it is spared a question with no answer, or on under three vertices."""
    question, name = trial.question, solver.name
    graph = question.graph.digraph
    if graph.vertex_count < 3 or not graph.arc_count or narrow(question).reason is not None:
        return Attempt(name, "settled", was_needed=False)
    key = InstanceKey(trial.name, "", trial.undirected, kind_of_costs(question))
    limits = Limits(terms.seconds, COMMAND_MEMORY_MIB, 1, terms.overrun)
    try:
        run = perform(Job(key, question, None, solver, limits), threading.Event())
    except RunLost as error:
        return Attempt(name, "crashed", message=f"{name}: {error}")
    ending = ENDING_OF_STATUS[run.status]
    if ending in ("settled", "stopped"):
        return Attempt(name, ending, run.claim(name))
    return Attempt(name, ending, message=f"{name}: {run.detail}")


def _of_method_apart(trial: Trial, name: str, method: Method, terms: Terms) -> Attempt:
    with tempfile.TemporaryDirectory(prefix="dmlst-crosscheck-") as folder:
        certificate = Path(folder, "certificate") if name in terms.certified else None
        job = partial(_of_method, trial, name, method, terms.seconds, certificate)
        answer: object
        if terms.is_apart:
            allowance = Allowance(terms.seconds + terms.overrun)
            with running(lambda send: send(job()), allowance) as messages:
                answer = messages.get()
        else:
            answer = job()
        if isinstance(answer, Attempt) and answer.claim and certificate:
            return _certified(answer, trial.question, certificate)  # which no time limit cuts short
    match answer:
        case Attempt():
            return answer
        case None:
            raise KeyboardInterrupt
        case Account(ended_by="time"):
            return Attempt(name, "hung", message=f"{name} did not stop at its time limit")
    cause = answer.exit_text if isinstance(answer, Account) else answer
    return Attempt(name, "crashed", message=f"{name} crashed: {cause}")


def _of_method(
    trial: Trial, name: str, method: Method, time_limit: float, certificate: Path | None
) -> Attempt | None:
    """None if the method was interrupted."""
    tasks = []

    def named(task: Task) -> Outcome:
        tasks.append(task)
        return method(task)

    vars(named)["supports"], named.__name__ = supports(method), name
    try:
        result = solve(
            trial.question,
            None,
            named,
            time_limit,
            trial.at_least,
            threads=1,
            certificate=certificate,
        )
        _check(trial.question, result)
    except KeyboardInterrupt:
        return None
    except InputError as refusal:
        return Attempt(name, "declined", message=str(refusal))
    except (MethodError, Rejected) as error:
        text = str(error)
        return Attempt(name, "failed", message=text if text.startswith(name) else f"{name}: {text}")
    except (Exception, SystemExit) as error:
        return Attempt(name, "crashed", message=f"{name} crashed: {error!r}")
    if result.interrupted:
        return None
    is_settled = result.status in ("optimal", "infeasible") or result.answer is not None
    claim: AnyClaim = Claim(name, result.leaf_count, result.upper_bound)
    if trial.question.needs_costs:
        claim = CostClaim(name, result.cost, result.cost_bound)
    return Attempt(name, "settled" if is_settled else "stopped", claim, was_needed=bool(tasks))


def _check(question: Question, result: Result) -> None:
    """By the checker, which shares no code with `solve`: the answer, or that there is none."""
    if result.status != "unknown":
        verdict = verify(question, result)
        require(verdict.valid, verdict.reason or "")
        require(verdict.cost == result.cost, f"the relays cost {verdict.cost}, not {result.cost}")


def _certified(attempt: Attempt, question: Question, certificate: Path) -> Attempt:
    """The certificate must prove all that the method claimed."""
    verdict, name, claim = verify(question, certificate), attempt.method, attempt.claim
    proved: AnyClaim = Claim(name, verdict.leaf_count, verdict.upper_bound)
    if question.needs_costs:
        proved = CostClaim(name, verdict.cost, verdict.cost_bound)
    if verdict.valid and proved == claim:
        return attempt._replace(is_certified=True)
    fault = f"proves less than it claims: {proved[1:]}" if verdict.valid else verdict.reason
    return Attempt(name, "failed", message=f"{name}: its certificate is rejected: {fault}")
