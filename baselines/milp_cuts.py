"""`milp-cuts`: the separator formulation, its rows generated as they are violated."""

import time

from baselines import WHOLE_QUESTION, backends, relaxation, worker
from baselines.linear import Model
from baselines.problem import Row
from dmlst.task import Outcome, Task


def solve(task: Task, *, backend: str = backends.DEFAULT) -> Outcome:
    return backends.run(task, _search, backend)


solve.supports = WHOLE_QUESTION  # type: ignore[attr-defined]


def _search(solve_model: backends.Backend, search: worker.Attempt) -> None:
    """PuLP has no lazy rows: each round solves the model, and separates all that it came by."""

    def on_solution(chosen: list[int]) -> None:
        repaired = covering.repaired(chosen)
        search.found(repaired)
        if violated := covering.violated(chosen):
            pending.extend(violated + covering.initial(repaired))

    problem, covering, first = search.problem, search.covering, search.first_set()
    if search.is_settled:
        return
    model = Model(problem, ())
    pending = relaxation.tightened(problem, covering, covering.initial(first))
    rows: set[Row] = set()
    while not search.is_settled and time.monotonic() < search.deadline:
        new = [row for row in dict.fromkeys(pending) if row not in rows]
        if not new:
            return  # an outside solver ran out of time
        model.require(new)
        rows.update(new)
        pending.clear()
        search.statistics.update(rounds=search.statistics.get("rounds", 0) + 1, rows=len(rows))
        solve_model(model, search, on_solution)
