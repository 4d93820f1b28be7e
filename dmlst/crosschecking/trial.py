"""One case put to several methods, and what is wrong with their answers."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from functools import partial
from typing import Any, Literal, NamedTuple

from certify.agreement import Claim
from certify.tree import Rejected, check_tree
from dmlst.crosschecking.cases import Case
from dmlst.crosschecking.claims import AnyClaim, CostClaim, best_of, disagreements
from dmlst.errors import InputError, MethodError
from dmlst.graphs.labelled import LabelledGraph
from dmlst.methods import Method, takes_costs
from dmlst.result import Result
from dmlst.runtime.processes import Account, Allowance, launching, running
from dmlst.solving import solve
from dmlst.task import Outcome, Task

OVERRUN_SECONDS = 10.0

Ending = Literal["settled", "stopped", "declined", "failed", "crashed", "hung"]


class Run(NamedTuple):
    method: str
    ending: Ending
    claim: AnyClaim | None = None
    message: str = ""
    was_needed: bool = True  # some questions are answered before any method is called


class Fault(NamedTuple):
    """`kind` is "disagreement" or a bad `Ending`; `methods` are enough to show the fault."""

    kind: str
    methods: tuple[str, ...]
    message: str


def run_all(case: Case, methods: Mapping[str, Method], time_limit: float) -> list[Run]:
    return [_run_apart(case, name, method, time_limit) for name, method in methods.items()]


def faults(runs: Sequence[Run], known: Sequence[Claim] = ()) -> list[Fault]:
    bad = [run for run in runs if run.ending in ("failed", "crashed", "hung")]
    found = [Fault(run.ending, (run.method,), run.message) for run in bad]
    claims: list[AnyClaim] = [*(run.claim for run in runs if run.claim), *known]
    best = best_of(claims)
    refuted = [claim for claim in claims if best and disagreements([best, claim])]
    if best and refuted:
        sources = tuple(claim.source for claim in (*refuted, best))
        found.append(Fault("disagreement", sources, "; ".join(disagreements(claims))))
    return found


def _run_apart(case: Case, name: str, method: Method, time_limit: float) -> Run:
    """In a process of its own, if we can fork: a user's function need not be fit to be pickled."""
    job = partial(_run, case, name, method, time_limit)
    answer: object
    if launching.CAN_FORK:
        with running(lambda send: send(job()), Allowance(time_limit + OVERRUN_SECONDS)) as messages:
            answer = messages.get()
    else:
        answer = job()
    match answer:
        case Run():
            return answer
        case None:
            raise KeyboardInterrupt
        case Account(ended_by="time"):
            return Run(name, "hung", message=f"{name} did not stop at its time limit")
    cause = answer.exit_text if isinstance(answer, Account) else answer
    return Run(name, "crashed", message=f"{name} crashed: {cause}")


def _run(case: Case, name: str, method: Method, time_limit: float) -> Run | None:
    """None if the method was interrupted."""
    tasks = []

    def named(task: Task) -> Outcome:
        tasks.append(task)
        return method(task)

    vars(named)["takes_costs"], named.__name__ = takes_costs(method), name
    try:
        result = solve(
            LabelledGraph(case.graph.vertices, case.graph),
            case.root,
            named,
            time_limit,
            case.at_least,
            threads=1,
            cost=None if case.costs is None else dict(enumerate(case.costs)),
            required=case.required,
            forbidden=case.forbidden,
        )
        _check(case, result)
    except KeyboardInterrupt:
        return None
    except InputError as refusal:
        return Run(name, "declined", message=str(refusal))
    except (MethodError, Rejected) as error:
        text = str(error)
        return Run(name, "failed", message=text if text.startswith(name) else f"{name}: {text}")
    except (Exception, SystemExit) as error:
        return Run(name, "crashed", message=f"{name} crashed: {error!r}")
    if result.interrupted:
        return None
    is_settled = result.status in ("optimal", "infeasible") or result.answer is not None
    claim: AnyClaim = Claim(name, result.leaf_count, result.upper_bound)
    if case.has_costs:
        claim = CostClaim(name, result.cost, result.cost_bound)
    return Run(name, "settled" if is_settled else "stopped", claim, was_needed=bool(tasks))


def _check(case: Case, result: Result) -> None:
    """The tree spans the graph as it was asked about, with the root, roles and costs."""
    if result.leaf_count is not None:
        arcs = {(u, v) for u, v in case.graph.arcs() if u not in case.forbidden}
        root = result.root if case.root is None else case.root
        check_tree(
            case.graph.vertices, lambda *arc: arc in arcs, root, result.arcs, result.leaf_count
        )
        relays: set[Any] = {root, *(parent for parent, _ in result.arcs), *case.required}
        cost = sum(1 if case.costs is None else Decimal(str(case.costs[v])) for v in relays)
        if cost != Decimal(str(result.cost)):
            raise Rejected(f"the relays cost {cost}, not {result.cost}")
