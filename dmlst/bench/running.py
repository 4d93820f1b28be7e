"""One run, from the job that travels to a worker to the row that comes back."""

import json
import os
import pickle
import queue
import sys
import tempfile
import threading
from contextlib import suppress
from datetime import UTC, datetime
from pathlib import Path
from typing import Any, NamedTuple

from dmlst.bench.answers import Assessment, find_answer, judge
from dmlst.bench.machine import describe_machine, describe_versions
from dmlst.bench.options import UNDIRECTED, InstanceOptions
from dmlst.bench.results import InstanceKey, Repeat, Run
from dmlst.bench.rewriting import pajek_text, plain_text, spelled_out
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


class Handout(NamedTuple):
    """An instance's file, with the options and the keywords of `read_file` that go with it."""

    name: str
    content: bytes
    options: InstanceOptions
    reading: dict[str, Any]


class Job(NamedTuple):
    """All that a run needs, the instance's bytes included: workers share no files.

    Without a source, the question is on the vertices 1 to n, and is written out for the run.
    """

    instance: InstanceKey
    question: Question
    source: Handout | None
    solver: Solver
    limits: Limits
    repeat: Repeat = Repeat()


def perform(job: Job, cancelled: threading.Event) -> Run:
    with tempfile.TemporaryDirectory(prefix="dmlst-run-", ignore_cleanup_errors=True) as name:
        folder = Path(name)
        file, source = _handed_out(job, folder / "instance")
        if source.options.question and not job.solver.takes_any_question:
            refusal = Assessment(
                "refused", "its command has no {question} to tell it what is asked"
            )
            return _row(job, None, refusal, describe_versions([]))
        account = _account(job, _command(job, file, source, folder), folder, cancelled)
        if cause := _read(folder / "unloadable"):
            raise InputError(one_line(cause.decode()))
        answer_file = folder / ("answer" if job.solver.method else "stdout")
        answer = None if account.ended_by else find_answer(_read(answer_file))
        assessment = _assessment(job, account, answer, folder)
        versions = describe_versions(json.loads(_read(folder / "modules") or "[]"))
    if answer and isinstance(answer.get("version"), str):
        versions += f"; {one_line(answer['version'], DETAIL_LENGTH)}"
    return _row(job, account, assessment, versions)


def _handed_out(job: Job, folder: Path) -> tuple[Path, Handout]:
    """Writes the files that the solver is given."""
    source, graph, undirected = job.source, job.question.graph.digraph, job.instance.undirected
    files: dict[Path, bytes] = {}
    if source is None and job.solver.method:
        source = Handout("graph.net", pajek_text(graph), InstanceOptions(), {})
    elif source is None:
        words, files = spelled_out(job.question, folder / "graph.txt")
        options = InstanceOptions.of(words + [UNDIRECTED] * undirected)
        source = Handout("graph.txt", plain_text(graph, undirected), options, {})
    folder.mkdir()
    for path, content in (files | {folder / source.name: source.content}).items():
        path.write_bytes(content)
    return folder / source.name, source


def _command(job: Job, file: Path, source: Handout, folder: Path) -> list[str]:
    solver, limits, seed = job.solver, job.limits, job.repeat.seed
    if solver.method is None:
        return solver.arguments(file, source.options, limits, seed)
    keywords = {"time_limit": limits.seconds, "threads": limits.threads, "seed": seed}
    order = solver.method, file, source.reading, job.question[1:], keywords
    (folder / "order").write_bytes(pickle.dumps(order))
    return [sys.executable, "-P", "-m", "dmlst.bench.child", str(folder)]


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


def _assessment(
    job: Job, account: Account, answer: dict[str, Any] | None, folder: Path
) -> Assessment:
    if account.ended_by == "time":
        return Assessment("timeout", "did not stop, and was killed")
    if account.ended_by == "memory":
        return Assessment("memory", f"went over {job.limits.memory_mib} MiB")
    if account.ended_by == "output":
        return Assessment("garbled", "printed without end, and was killed")
    if answer is not None and job.solver.method and "failure" in answer:
        return Assessment(answer["failure"], answer["detail"])
    if answer is not None and account.exit_status in EXIT_STATUSES_OF_ANSWERS:
        return judge(answer, job.question, job.solver.gives_trees, account.wall_seconds)
    if account.exit_status == 0 and not job.solver.method:
        printed = _last_line(folder / "stdout")
        return Assessment("garbled", f"printed no JSON object: {printed or '(nothing)'}")
    complaint = _last_line(folder / "stderr")
    status = "memory" if any(sign in complaint for sign in OUT_OF_MEMORY_SIGNS) else "crashed"
    return Assessment(status, ": ".join(filter(None, [account.exit_text, complaint])))


def _row(job: Job, account: Account | None, assessment: Assessment, versions: str) -> Run:
    notes = [one_line(assessment.detail, DETAIL_LENGTH)]
    if account and account.strays:
        notes.append(f"left {counted(account.strays, 'process')} running")
    key, graph = job.instance, job.question.graph.digraph
    return Run(
        instance=key.name,
        sha256=key.sha256,
        undirected=key.undirected,
        costs=key.costs,
        question=key.question,
        digest=key.digest,
        vertices=graph.vertex_count,
        arcs=graph.arc_count,
        method=job.solver.name,
        time_limit=job.limits.seconds,
        memory_limit_mib=job.limits.memory_mib,
        threads=job.limits.threads,
        seed=job.repeat.seed,
        numbering=job.repeat.numbering,
        status=assessment.status,
        leaves=assessment.leaves,
        upper_bound=assessment.upper_bound,
        cost=assessment.cost,
        cost_bound=assessment.cost_bound,
        tree=assessment.tree,
        nodes=assessment.nodes,
        seconds=None if assessment.seconds is None else round(assessment.seconds, 9),
        solve_cpu_seconds=assessment.cpu_seconds and round(assessment.cpu_seconds, 9),
        wall_seconds=round(account.wall_seconds, 6) if account else 0.0,
        cpu_seconds=round(account.cpu_seconds, 6) if account else 0.0,
        peak_memory_mib=round(account.peak_bytes / MIB, 1) if account else 0.0,
        strays=account.strays if account else 0,
        detail="; ".join(filter(None, notes)),
        known_at_least=None,
        known_at_most=None,
        known_cost_at_least=None,
        known_cost_at_most=None,
        flag="wrong" if assessment.status == "wrong" else "",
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
