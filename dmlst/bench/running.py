"""One run, from the job that travels to a worker to the row that comes back."""

import hashlib
import json
import os
import queue
import tempfile
import threading
from contextlib import suppress
from datetime import UTC, datetime
from pathlib import Path
from typing import Any, NamedTuple

from dmlst.bench.answers import Verdict, find_object, judge
from dmlst.bench.instances import question_in
from dmlst.bench.machine import describe_machine, describe_versions
from dmlst.bench.results import Run
from dmlst.bench.sheets import TIME_FORMAT
from dmlst.bench.solvers import Limits, Solver
from dmlst.bench.text import counted, one_line
from dmlst.errors import InputError
from dmlst.question import Question
from dmlst.runtime.processes import Account, Allowance, Command, running

MIB = 1 << 20
THREAD_VARIABLES = ["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"]
LEAST_START_UP_SECONDS = 30.0
POLL_SECONDS = 0.1
EXIT_STATUSES_OF_ANSWERS = (0, 1, 3)
OUT_OF_MEMORY_SIGNS = ("MemoryError", "std::bad_alloc")
DETAIL_LENGTH = 200


class RunLost(Exception):
    """The harness lost a run through no known fault of the solver; it is not recorded."""


class Job(NamedTuple):
    """All that a run needs, the instance's bytes included: workers share no files."""

    instance: str
    file_name: str
    content: bytes
    undirected: bool
    costs: str
    solver: Solver
    limits: Limits


def perform(job: Job, cancelled: threading.Event) -> Run:
    with tempfile.TemporaryDirectory(prefix="dmlst-run-", ignore_cleanup_errors=True) as name:
        folder = Path(name)
        file = folder / "instance" / job.file_name
        file.parent.mkdir()
        file.write_bytes(job.content)
        question = question_in(file, job.undirected, job.costs)  # before a solver can change it
        command = job.solver.arguments(file, job.undirected, job.costs, job.limits, folder)
        account = _account(job, command, folder, cancelled)
        if cause := _read(folder / "unloadable"):
            raise InputError(one_line(cause.decode()))
        answer_file = folder / ("answer" if job.solver.method else "stdout")
        answer = None if account.ended_by else find_object(_read(answer_file))
        verdict = _verdict(job, question, account, answer, folder)
        versions = describe_versions(json.loads(_read(folder / "modules") or "[]"))
    if answer and isinstance(answer.get("version"), str):
        versions += f"; {one_line(answer['version'], DETAIL_LENGTH)}"
    return _row(job, question, account, verdict, versions)


def _account(job: Job, words: list[str], folder: Path, cancelled: threading.Event) -> Account:
    limits = job.limits
    start_up = max(LEAST_START_UP_SECONDS, limits.seconds) if job.solver.method else 0
    allowance = Allowance(limits.seconds + limits.grace, limits.memory_mib * MIB, start_up)
    environment = os.environ | dict.fromkeys(THREAD_VARIABLES, str(limits.threads))
    with running(Command(words, folder, environment), allowance, scratch=folder) as messages:
        while not cancelled.is_set():
            with suppress(queue.Empty):
                match messages.get(timeout=POLL_SECONDS):
                    case Account() as account:
                        return account
                    case OSError() as error:
                        raise InputError(f"cannot run {words[0]!r}: {error.strerror}")
                    case cause:
                        raise RunLost(str(cause))
    raise RunLost("the sweep was stopped")


def _verdict(
    job: Job, question: Question, account: Account, answer: dict[str, Any] | None, folder: Path
) -> Verdict:
    if account.ended_by == "time":
        return Verdict("timeout", "did not stop, and was killed")
    if account.ended_by == "memory":
        return Verdict("memory", f"went over {job.limits.memory_mib} MiB")
    if account.ended_by == "output":
        return Verdict("garbled", "printed without end, and was killed")
    if answer is not None and job.solver.method and "failure" in answer:
        return Verdict(answer["failure"], answer["detail"])
    if answer is not None and account.exit_status in EXIT_STATUSES_OF_ANSWERS:
        return judge(
            answer, question.graph, job.solver.gives_trees, account.wall_seconds, question.costs
        )
    if account.exit_status == 0 and not job.solver.method:
        printed = _last_line(folder / "stdout")
        return Verdict("garbled", f"printed no JSON object: {printed or '(nothing)'}")
    complaint = _last_line(folder / "stderr")
    status = "memory" if any(sign in complaint for sign in OUT_OF_MEMORY_SIGNS) else "crashed"
    return Verdict(status, ": ".join(filter(None, [account.exit_text, complaint])))


def _row(job: Job, question: Question, account: Account, verdict: Verdict, versions: str) -> Run:
    notes = [one_line(verdict.detail, DETAIL_LENGTH)]
    if account.strays:
        notes.append(f"left {counted(account.strays, 'process')} running")
    return Run(
        instance=job.instance,
        sha256=hashlib.sha256(job.content).hexdigest(),
        undirected=job.undirected,
        costs=job.costs,
        vertices=question.graph.digraph.vertex_count,
        arcs=question.graph.digraph.arc_count,
        method=job.solver.name,
        time_limit=job.limits.seconds,
        memory_limit_mib=job.limits.memory_mib,
        threads=job.limits.threads,
        status=verdict.status,
        leaves=verdict.leaves,
        upper_bound=verdict.upper_bound,
        cost=verdict.cost,
        cost_bound=verdict.cost_bound,
        tree=verdict.tree,
        nodes=verdict.nodes,
        seconds=None if verdict.seconds is None else round(verdict.seconds, 9),
        wall_seconds=round(account.wall_seconds, 6),
        cpu_seconds=round(account.cpu_seconds, 6),
        peak_memory_mib=round(account.peak_bytes / MIB, 1),
        strays=account.strays,
        detail="; ".join(filter(None, notes)),
        known_at_least=None,
        known_at_most=None,
        known_cost_at_least=None,
        known_cost_at_most=None,
        flag="wrong" if verdict.status == "wrong" else "",
        versions=versions,
        machine=describe_machine(),
        worker="",
        command="",
        finished=datetime.now(UTC).strftime(TIME_FORMAT),
    )


def _read(path: Path) -> bytes:
    return path.read_bytes() if path.is_file() else b""


def _last_line(path: Path) -> str:
    if not path.is_file():
        return ""
    with path.open("rb") as file:
        file.seek(max(0, os.fstat(file.fileno()).st_size - 4096))
        return file.read().decode(errors="replace").strip().rpartition("\n")[2].strip()
