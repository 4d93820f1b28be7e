"""The default method: compiled branch and reduce under a Lagrangian bound.

docs/engine.md is a map of these modules.
"""

from array import array
from collections.abc import Collection
from contextlib import closing, suppress

from dmlst.engine.core.state import State
from dmlst.engine.parameters import DEFAULTS, Parameters, Rules
from dmlst.engine.plan.context import Context, Stopped
from dmlst.engine.plan.notes import Notebook
from dmlst.engine.plan.whole import Whole
from dmlst.graphs import reachability, trees
from dmlst.task import Outcome, Task

FEWEST_ARCS_FOR_A_FIRST_TREE = 20_000  # smaller graphs have a better one within milliseconds


def solve(
    task: Task, *, _parameters: Parameters = DEFAULTS, _rules: Rules | None = None
) -> Outcome:
    parameters = _parameters._replace(seed=task.seed, rules=_rules or _parameters.rules)
    saved = {} if task.checkpoint is None else task.checkpoint.take_state()
    is_long = task.checkpoint is not None or task.cluster is not None
    notebook = Notebook(saved.pop("parts", {})) if is_long else None
    with closing(Context(task, parameters, notebook)) as context:
        if task.cluster is not None:
            from dmlst.engine.remote.spreading import Spreading

            context.remote = Spreading(task.cluster, context)
        costs = None if task.costs is None else array("i", task.costs)
        state = State(task.graph, context.meter, context.new_log(), costs, parameters)
        state.restrict((), (), None if task.root is None else [task.root])
        whole = Whole(state, context, _first_relays(task), saved)
        _search(task, context, whole)
        if task.proof_store is not None:
            task.proof_store.proof = whole.proof()
        n = task.graph.vertex_count
        upper_bound = n - whole.lower if costs is None else n - 1
        return Outcome(whole.relays(), upper_bound, context.nodes, cost_bound=whole.lower)


solve.takes_costs = solve.runs_long = True  # type: ignore[attr-defined]


def _search(task: Task, context: Context, whole: Whole) -> None:
    checkpoint, has_advanced = task.checkpoint, False
    context.report = lambda: task.report_cost(whole.upper, whole.lower, context.nodes)
    with suppress(Stopped):
        while not task.is_settled(whole.upper, whole.lower):
            context.tick()
            if checkpoint is not None and checkpoint.is_due:
                checkpoint.save(whole.state)
            has_advanced = True
            whole.advance()
    if checkpoint is not None and has_advanced:
        checkpoint.save(whole.state)
    context.report()


def _first_relays(task: Task) -> Collection[int] | None:
    """The caller's start or, if it is cheaper, a greedy tree that a short limit can return."""
    if task.graph.arc_count < FEWEST_ARCS_FOR_A_FIRST_TREE:
        return task.start
    root = reachability.try_root(task.graph, task.root).root
    greedy = trees.relays_of(trees.grow_greedily(task.graph, root, task.costs))
    return min(filter(None, [task.start, greedy]), key=task.cost_of)
