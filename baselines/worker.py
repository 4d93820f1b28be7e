"""Runs a search in a process of its own, and collects what it finds until time is up.

Solver libraries overrun their limits, some cannot be interrupted, and a large model takes long
to build. A process can be ended at any moment, so no search has to watch the clock.
"""

import math
import queue
import time
from collections.abc import Callable, Collection
from concurrent.futures import ThreadPoolExecutor
from contextlib import AbstractContextManager, nullcontext, suppress
from functools import partial
from pathlib import Path

from baselines.covering import Covering, PlanCovering, TreeCovering
from baselines.plans.network import Network
from baselines.problem import Problem, TooLarge
from dmlst.errors import InputError, MethodError
from dmlst.graphs.reachability import grow_tree
from dmlst.runtime import processes
from dmlst.runtime.processes.launching import silence_output
from dmlst.task import Outcome, Task

POLL_SECONDS = 0.05
LARGE = 10_000  # vertices beyond which a breadth-first tree comes well before the greedy one


class Attempt:
    """The worker's side: the question, and the best that is known of it, counted in cost."""

    def __init__(self, task: Task) -> None:
        self.problem = Problem(task.graph, task.root, task.costs, task.forbidden)
        self.network = Network(task) if task.has_plan_parts else None
        self.covering: Covering = (
            TreeCovering(self.problem) if self.network is None else PlanCovering(self.network)
        )
        self.start, self.target, self.threads = task.start, task.target, task.threads
        self.deadline = time.monotonic() + task.seconds_left()
        self.best: Collection[int] | None = None
        self.cost = sum(self.problem.costs) + 1
        self.lower_bound = 0 if task.has_plan_parts else min(self.problem.costs)
        self.nodes = 0
        self.statistics: dict[str, int] = {}
        self.send: processes.Send = _discard

    @property
    def is_settled(self) -> bool:
        if self.target is not None and not self.lower_bound <= self.target < self.cost:
            return True
        return self.cost <= self.lower_bound

    def within_memory(self) -> AbstractContextManager[None]:
        """Under a time limit, the best so far is an answer if a model is too large."""
        return nullcontext() if math.isinf(self.deadline) else suppress(TooLarge)

    def first_set(self) -> list[int]:
        """Finds a minimal relaying set: the greedy one, or the caller's if that is cheaper."""
        beginnings = [()] if self.start is None else [self.start, ()]
        sets = [self.covering.repaired(wanted) for wanted in beginnings]
        self.found(first := min(sets, key=self.problem.cost_of))
        return first

    def found(self, relays: Collection[int]) -> None:
        """Takes note of a relaying set."""
        if (cost := self.problem.cost_of(relays)) < self.cost:
            self.best, self.cost = relays, cost
            self.send(self.outcome())

    def proved(self, lower_bound: int) -> None:
        """Takes note that no relaying set is cheaper."""
        if lower_bound > self.lower_bound:
            self.lower_bound = lower_bound
            self.send(self.outcome())

    def outcome(self) -> Outcome:
        fewest = 1 if self.problem.has_costs else self.lower_bound
        leaves, bound = self.problem.graph.vertex_count - fewest, self.lower_bound
        return Outcome(self.best, leaves, self.nodes, self.statistics, cost_bound=bound)


def _discard(message: object) -> None:
    """Nobody listens to a search outside a worker."""


def run(
    task: Task, method: Callable[[Attempt], None], scratch: Path | None = None, grace: float = 0
) -> Outcome:
    """The method's last outcome. It may answer `grace` seconds after the time limit."""

    def is_wanted() -> bool:
        late = time.monotonic() - search.deadline
        return not task.should_stop() if late < 0 else late < grace and not task.interrupted

    search = Attempt(task)
    outcome = search.outcome()
    if task.should_stop():
        return outcome
    with processes.running(partial(_work, method, search), scratch=scratch) as messages:
        while is_wanted():
            with suppress(queue.Empty):
                match messages.get(timeout=POLL_SECONDS):
                    case None:
                        break
                    case Outcome() as outcome:
                        pass
                    case InputError() | MethodError() as error:
                        raise error
                    case _:
                        raise MethodError(
                            "the solver's process died; it may have run out of memory"
                        )
            cost = None if outcome.relays is None else task.cost_of(outcome.relays)
            task.report_cost(cost, outcome.cost_bound or 0, outcome.nodes)
    return outcome


def _work(method: Callable[[Attempt], None], search: Attempt, send: processes.Send) -> None:
    silence_output()  # solvers print banners
    search.send, graph = send, search.problem.graph
    try:
        if graph.vertex_count > LARGE and search.network is None:
            search.found(set(grow_tree(graph, search.problem.root, graph.vertices)[1]))
        # HiGHS keeps a pool for each thread, and a fork leaves the old thread's without workers.
        ThreadPoolExecutor().submit(method, search).result()
    except (InputError, MethodError) as error:
        send(error)
    except Exception as error:
        send(MethodError(f"the solver failed: {error!r}"))
    else:
        send(search.outcome())
        send(None)
