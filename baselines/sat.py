"""`sat`: one complete CNF for "K leaves or more", searched incrementally over K."""

import os
import shutil
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

from pysat.solvers import Solver

from baselines import greedy, sat_solvers, worker
from baselines.cnf import ENCODINGS, Formula
from baselines.problem import Problem
from dmlst.errors import InputError
from dmlst.runtime.atomic import atomic_write, check_writable
from dmlst.task import Outcome, Task

CONFLICTS_PER_TURN = 10_000
CONFLICTS_FOR_BOUND = 1_000
PROOF_FILES = ("cnf", "drat")


def solve(
    task: Task,
    *,
    backend: str = "cadical195",
    encoding: str | None = None,
    drat: str | os.PathLike[str] | None = None,
) -> Outcome:
    """With `drat`, the final bound comes with its proof, in `drat`.cnf and `drat`.drat."""
    backend = sat_solvers.find(backend, needs_proof=drat is not None)
    if encoding is not None and encoding not in ENCODINGS:
        raise InputError(f"unknown encoding {encoding!r}; choose from {', '.join(ENCODINGS)}")
    if drat is None:
        return worker.run(task, partial(_search, partial(_incrementally, backend, encoding)))
    for extension in PROOF_FILES:
        check_writable(f"{os.fspath(drat)}.{extension}")
    with tempfile.TemporaryDirectory(prefix="dmlst-") as folder:
        strategy = partial(_with_proof, backend, encoding, Path(folder))
        outcome = worker.run(task, partial(_search, strategy), Path(folder))
        if "drat_lines" in outcome.statistics:
            _publish(Path(folder), os.fspath(drat))
    return outcome


def _search(strategy: Callable[[Problem, worker.Attempt], None], search: worker.Attempt) -> None:
    search.first_set()
    with search.within_memory():
        strategy(search.problem, search)


def _goal(search: worker.Attempt) -> int:
    """The number of relays to ask for next."""
    return search.cost - 1 if search.target is None else search.target


def _incrementally(
    backend: str, encoding: str | None, problem: Problem, search: worker.Attempt
) -> None:
    """Asks for one leaf more, and while that takes long, also works on the bound."""

    def ask(relays: int, conflicts: int) -> bool | None:
        solver.conf_budget(conflicts)
        answer: bool | None = solver.solve_limited([-more_than[relays]])
        search.nodes = solver.accum_stats()["conflicts"]
        if answer:
            search.found(greedy.relaying_set(problem, formula.chosen(solver.get_model())))
        elif answer is not None:
            search.proved(relays + 1)
        return answer

    if search.is_settled:
        return
    formula = Formula(problem, _goal(search), encoding)
    more_than = formula.count_relays()
    with Solver(backend, formula.clauses) as solver:
        formula.clauses.clear()
        while not search.is_settled:
            solver.add_clause([-more_than[_goal(search)]])
            is_slow = ask(_goal(search), CONFLICTS_PER_TURN) is None
            while is_slow and not search.is_settled:
                is_slow = ask(search.lower_bound, CONFLICTS_FOR_BOUND) is False


def _with_proof(
    backend: str, encoding: str | None, folder: Path, problem: Problem, search: worker.Attempt
) -> None:
    """Gives each K a new solver: a proof under assumptions is none of the plain CNF."""
    while (goal := _goal(search)) < search.cost:
        formula = Formula(problem, goal, encoding)
        formula.limit_relays()
        with Solver(backend, formula.clauses, with_proof=True) as solver:
            is_satisfiable = solver.solve()
            search.nodes += solver.accum_stats()["conflicts"]
            if not is_satisfiable:
                search.statistics["drat_lines"] = _write_proof(folder, formula, solver.get_proof())
                search.proved(goal + 1)
                return
            search.found(greedy.relaying_set(problem, formula.chosen(solver.get_model())))


def _write_proof(folder: Path, formula: Formula, proof: list[str]) -> int:
    """Writes the two files, and returns the number of lines in the proof."""
    lines = [line.strip() for line in proof]
    if "0" not in lines:  # a conflict that arises as the clauses are loaded is not logged
        lines.append("0")
    with (folder / "cnf").open("wb") as file:
        formula.write_cnf(file)
    with (folder / "drat").open("wb") as file:
        file.writelines(f"{line}\n".encode() for line in lines)
    return len(lines)


def _publish(folder: Path, prefix: str) -> None:
    with atomic_write(f"{prefix}.cnf") as cnf, atomic_write(f"{prefix}.drat") as proof:
        for extension, target in zip(PROOF_FILES, (cnf, proof), strict=True):
            with (folder / extension).open("rb") as source:
                shutil.copyfileobj(source, target)
            target.flush()  # a full disk shows before either file is replaced
