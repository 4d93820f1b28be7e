"""MILP solvers behind PuLP 3 or 4, and what may be believed of their answers."""

import math
import os
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import highspy
import numpy as np
import pulp

from baselines import worker
from baselines.linear import Model
from dmlst.errors import InputError, MethodError, suggestion
from dmlst.task import Outcome, Task

DEFAULT = "HiGHS"
# Solvers' bounds can lie this far above the truth: by a fixed amount, and by a share of the bound.
TOLERANCE, RELATIVE_TOLERANCE = 1e-4, 1e-12
GRACE_SECONDS = 1.0  # an outside program tells what it found only when it ends
ALIASES = {
    "cbc": ["COIN_CMD"],
    "pulp_cbc_cmd": ["COIN_CMD"],
    "cplex": ["CPLEX_PY", "CPLEX_CMD"],
    "glpk": ["GLPK_CMD", "PYGLPK"],
    "scip": ["SCIP_PY", "SCIP_CMD"],
}
TO_INSTALL = {
    "COIN_CMD": "pip install 'pulp[cbc]'",
    "COPT": "pip install coptpy",
    "CPLEX_PY": "pip install cplex",
    "CPSAT": "pip install ortools",
    "CyLP": "pip install cylp",
    "GLPK_CMD": "install GLPK, so that glpsol is on the PATH",
    "GUROBI": "pip install gurobipy",
    "HiGHS_CMD": "install HiGHS, so that highs is on the PATH",
    "MOSEK": "pip install mosek",
    "SCIP_CMD": "install SCIP, so that scip is on the PATH",
    "SCIP_PY": "pip install pyscipopt",
    "XPRESS_PY": "pip install xpress",
}

OnSolution = Callable[[list[int]], None]
"""Takes the vertices that a solution chooses."""
Backend = Callable[[Model, worker.Attempt, OnSolution], None]
"""Solves the model, and reports its bounds to the search."""


def run(task: Task, method: Callable[[Backend, worker.Attempt], None], backend: str) -> Outcome:
    name = _find(backend)
    if name == DEFAULT:
        return worker.run(task, partial(method, _solve_on_highs))
    with tempfile.TemporaryDirectory(prefix="dmlst-") as folder:
        solver = partial(_solve_on_other, name, folder)
        return worker.run(task, partial(method, solver), Path(folder), GRACE_SECONDS)


def _find(backend: str) -> str:
    """PuLP's name for the back end, which is installed."""
    wanted = str(backend).casefold()
    if wanted == DEFAULT.casefold():
        return DEFAULT
    known = {name.casefold(): [name] for name in pulp.listSolvers()}
    names = (known | ALIASES).get(wanted)
    for name in names or ():
        if name.casefold() in known and _solver(name).available():
            return name
    installed = f"installed: {', '.join(pulp.listSolvers(onlyAvailable=True))}"
    if names is None:
        hint = suggestion(wanted, known | ALIASES) or f"; {installed}"
        raise InputError(f"unknown back end {backend!r}{hint}")
    remedy = TO_INSTALL.get(names[0], f"install the solver that PuLP calls {names[0]}")
    raise InputError(f"the back end {backend!r} is missing: {remedy} ({installed})")


def _solver(name: str, **settings: object) -> Any:
    """CBC is the one on the PATH, or else the copy that comes with PuLP 3."""
    if name == "COIN_CMD" and hasattr(pulp, "PULP_CBC_CMD") and not pulp.COIN_CMD().available():
        settings["path"] = pulp.PULP_CBC_CMD.pulp_cbc_path
    return pulp.getSolver(name, msg=False, **settings)


def _round_up(bound: float) -> int:
    return math.ceil(bound * (1 - RELATIVE_TOLERANCE) - TOLERANCE) if math.isfinite(bound) else 0


def _solve_on_highs(model: Model, search: worker.Attempt, on_solution: OnSolution) -> None:
    model.lp.solve(_WatchedHighs(model, search, on_solution))


class _WatchedHighs(pulp.HiGHS):  # type: ignore[misc]
    """Starts from the best tree, and passes on solutions and bounds as they come."""

    def __init__(self, model: Model, search: worker.Attempt, on_solution: OnSolution) -> None:
        super().__init__(msg=False, gapRel=0, threads=search.threads)
        self.search, self.on_solution = search, on_solution
        column = {variable.name: i for i, variable in enumerate(model.lp.variables())}
        self.columns = np.array([column[x.name] for x in model.relay], dtype=np.int32)
        values = {} if search.best is None else model.integer_values(search.best)
        self.start = {column[name]: x for name, x in values.items()}
        self.earlier_nodes = search.nodes

    def callSolver(self, lp: Any, **_: object) -> None:
        highs = lp.solverModel
        if self.start:
            self._start_from(highs)
        highs.cbMipImprovingSolution.subscribe(lambda e: self._take(e.data_out.mip_solution))
        highs.cbMipInterrupt.subscribe(self._watch)
        highs.run()
        status, info = highs.getModelStatus(), highs.getInfo()
        if status == highspy.HighsModelStatus.kOptimal:
            self._take(highs.getSolution().col_value)
            self._note(info)
        elif not self.search.is_settled:
            raise MethodError(f"HiGHS ended with the status {highs.modelStatusToString(status)!r}")

    def _start_from(self, highs: Any) -> None:
        """The start must set every integer variable.

        HiGHS completes a partial one by solving a restricted MILP, and the callbacks would pass
        that one's bound for the model's.
        """
        columns, values = list(self.start), list(self.start.values())
        highs.setSolution(len(columns), np.array(columns, np.int32), np.array(values, float))

    def _take(self, values: Any) -> None:
        chosen = np.flatnonzero(np.asarray(values)[self.columns] > 0.5).tolist()
        self.on_solution(chosen)

    def _note(self, state: Any, at_most: float = math.inf) -> None:
        self.search.nodes = self.earlier_nodes + max(0, state.mip_node_count)
        self.search.proved(_round_up(min(state.mip_dual_bound, at_most)))

    def _watch(self, event: Any) -> None:
        """Only HiGHS's final status may close the gap."""
        self._note(event.data_out, at_most=self.search.cost - 1)
        event.interrupt(self.search.is_settled)


def _solve_on_other(
    name: str, folder: str, model: Model, search: worker.Attempt, on_solution: OnSolution
) -> None:
    """PuLP 3 can call a stopped run optimal, so that counts only if it ended before its limit."""
    started = time.monotonic()
    seconds = search.deadline - started
    limit = max(1, int(seconds)) if seconds < 1e6 else None
    solver = _configured(name, limit, search.threads)
    os.chdir(folder)  # PuLP splits a solver's command at spaces, also within a folder's name
    solver.tmpDir = os.curdir
    answer = model.lp.solve(solver)
    in_time = limit is None or time.monotonic() - started < 0.9 * limit
    values = [x.varValue for x in model.relay]
    chosen = [v for v, value in enumerate(values) if value and value > 0.5]
    if chosen:
        on_solution(chosen)
    if isinstance(answer, int):
        is_optimal = in_time and model.lp.sol_status == pulp.LpSolutionOptimal == answer
    else:
        is_optimal = answer.status == pulp.LpSolveStatus.Optimal and answer.has_solution
        search.proved(_round_up(answer.best_bound or 0))
    if is_optimal:
        costs = model.problem.costs
        objective = sum(costs[v] * min(value or 0, 1) for v, value in enumerate(values))
        search.proved(_round_up(min(objective, model.problem.cost_of(chosen))))
    elif limit is None:
        raise MethodError(f"{name} ended without an optimum")


def _configured(name: str, limit: int | None, threads: int) -> Any:
    import inspect

    accepted = inspect.signature(type(_solver(name))).parameters
    settings = {"timeLimit": limit, "gapRel": 0}
    if threads > 1:
        settings["threads"] = threads
    return _solver(name, **{k: v for k, v in settings.items() if k in accepted})
