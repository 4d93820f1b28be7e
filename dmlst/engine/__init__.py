"""The default method: compiled branch and reduce under a Lagrangian bound.

docs/engine.md is a map of these modules.
"""

from array import array
from collections.abc import Collection
from contextlib import closing
from typing import Any

from dmlst.engine.core.scenarios import Scenarios
from dmlst.engine.parameters import DEFAULTS, Parameters, Rules
from dmlst.engine.parts.problem import Problem
from dmlst.engine.parts.whole import Whole
from dmlst.engine.plans.choosing import plan_solver
from dmlst.engine.plans.translation import plan_state
from dmlst.engine.schedule.context import Context
from dmlst.engine.schedule.notes import Notebook
from dmlst.engine.search import tiny
from dmlst.graphs import reachability, trees
from dmlst.task import Outcome, Task


def solve(
    task: Task, *, _parameters: Parameters = DEFAULTS, _rules: Rules | None = None
) -> Outcome:
    if _parameters is DEFAULTS and _rules is None and tiny.suits(task):
        return tiny.solve(task)
    parameters = _parameters._replace(seed=task.seed, rules=_rules or _parameters.rules)
    saved = {} if task.checkpoint is None else task.checkpoint.take_state()
    is_long = task.checkpoint is not None or task.cluster is not None
    notebook = Notebook(saved.pop("parts", {})) if is_long else None
    with closing(Context(task, parameters, notebook)) as context:
        if task.cluster is not None:
            from dmlst.engine.remote.link import ClusterLink

            context.remote = ClusterLink(task.cluster, context)
        whole = (_whole_of_plan if task.has_plan_parts else _whole_of_tree)(task, context, saved)
        whole.run()
        with context.entry("gathering the answer"):
            relays, lower, n = whole.relays(), whole.lower, task.graph.vertex_count
            if task.has_plan_parts:
                relays = [v for v in relays if v < n]
            if task.proof_store is not None:
                task.proof_store.proof = whole.proof()
        upper_bound = n - lower if task.costs is None else n - 1
        ledger = context.ledger.close()
        return Outcome(relays, upper_bound, context.nodes, cost_bound=lower, ledger=ledger)


solve.takes_costs = solve.runs_long = True  # type: ignore[attr-defined]
solve.supports = frozenset(  # type: ignore[attr-defined]
    {"costs", "optional", "gateways", "senders", "hops", "survive", "checkpoint", "scheduler"}
)


def _whole_of_tree(task: Task, context: Context, saved: dict[str, Any]) -> Whole:
    with context.entry("first tree"):
        first = _first_relays(task, context.parameters)
    with context.entry("setting up"):
        state = context.new_state(task.graph, task.costs and array("i", task.costs))
        state.restrict((), (), None if task.root is None else [task.root])
        return Whole(state, context, Problem, first, saved)


def _whole_of_plan(task: Task, context: Context, saved: dict[str, Any]) -> Whole:
    with context.entry("setting up"):
        targets = sorted(set(task.graph.vertices).difference(task.optional))
        starts = task.root, task.gateways, task.senders
        scenarios = Scenarios(targets, task.forbidden, *starts, task.hops, task.survive)
        state = plan_state(task.graph, task.costs or (), scenarios, context)
        first = None if task.start is None else sorted({*task.start, *state.internal()})
        return Whole(state, context, plan_solver, first, saved)


def _first_relays(task: Task, parameters: Parameters) -> Collection[int] | None:
    """The caller's start or, if it is cheaper, a greedy tree that a short limit can return."""
    if task.graph.arc_count < parameters.trees.fewest_arcs_for_a_first_tree:
        return task.start
    root = reachability.try_root(task.graph, task.root).root
    greedy = trees.relays_of(trees.grow_greedily(task.graph, root, task.costs))
    return min(filter(None, [task.start, greedy]), key=task.cost_of)
