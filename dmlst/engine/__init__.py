"""The default method: compiled branch and reduce under a Lagrangian bound.

docs/engine.md is a map of these modules.
"""

from array import array
from collections.abc import Collection
from contextlib import closing

from dmlst.engine.parameters import DEFAULTS, Parameters, Rules
from dmlst.engine.parts.problem import Problem
from dmlst.engine.parts.whole import Whole
from dmlst.engine.schedule.context import Context
from dmlst.engine.schedule.notes import Notebook
from dmlst.graphs import reachability, trees
from dmlst.task import Outcome, Task


def solve(
    task: Task, *, _parameters: Parameters = DEFAULTS, _rules: Rules | None = None
) -> Outcome:
    parameters = _parameters._replace(seed=task.seed, rules=_rules or _parameters.rules)
    saved = {} if task.checkpoint is None else task.checkpoint.take_state()
    is_long = task.checkpoint is not None or task.cluster is not None
    notebook = Notebook(saved.pop("parts", {})) if is_long else None
    with closing(Context(task, parameters, notebook)) as context:
        if task.cluster is not None:
            from dmlst.engine.remote.link import ClusterLink

            context.remote = ClusterLink(task.cluster, context)
        with context.entry("first tree"):
            first = _first_relays(task, parameters)
        with context.entry("setting up"):
            state = context.new_state(task.graph, task.costs and array("i", task.costs))
            state.restrict((), (), None if task.root is None else [task.root])
            whole = Whole(state, context, Problem, first, saved)
        whole.run()
        with context.entry("gathering the answer"):
            relays, lower, n = whole.relays(), whole.lower, task.graph.vertex_count
            if task.proof_store is not None:
                task.proof_store.proof = whole.proof()
        upper_bound = n - lower if task.costs is None else n - 1
        ledger = context.ledger.close()
        return Outcome(relays, upper_bound, context.nodes, cost_bound=lower, ledger=ledger)


solve.takes_costs = solve.runs_long = True  # type: ignore[attr-defined]


def _first_relays(task: Task, parameters: Parameters) -> Collection[int] | None:
    """The caller's start or, if it is cheaper, a greedy tree that a short limit can return."""
    if task.graph.arc_count < parameters.trees.fewest_arcs_for_a_first_tree:
        return task.start
    root = reachability.try_root(task.graph, task.root).root
    greedy = trees.relays_of(trees.grow_greedily(task.graph, root, task.costs))
    return min(filter(None, [task.start, greedy]), key=task.cost_of)
