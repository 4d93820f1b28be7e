"""Chooses how a question with plan parts is solved.

One scenario without a hop limit is a tree's question. Any other is relaxed to such questions, whose
bounds hold and whose trees are repaired. Many scenarios also get the LP of cuts.
"""

from collections.abc import Collection

from dmlst.engine.core.state import State
from dmlst.engine.plans.hop_limit import HopLimit
from dmlst.engine.plans.many_scenarios import ManyScenarios, from_any_sender
from dmlst.engine.plans.relaxed import Relaxed
from dmlst.engine.plans.translation import Translator, scenarios_of
from dmlst.engine.schedule.context import Context, Solver


def plan_solver(top: State, context: Context, hint: Collection[int]) -> Solver:
    scenarios = scenarios_of(top)
    if scenarios.hops is None and not scenarios.survive:
        if not scenarios.are_many:
            sender = scenarios.senders[0] if scenarios.senders else None
            return Relaxed(top, Translator(top, sender, context).ignoring_hops(hint), context)
        if _any_tree_serves_all(top) and (relaxed := from_any_sender(top, context, hint)):
            return relaxed
    return (ManyScenarios if scenarios.are_many else HopLimit)(top, context, hint)


def _any_tree_serves_all(top: State) -> bool:
    """So it is if each sender is a target, and the arcs among senders and relays go both ways."""
    scenarios = scenarios_of(top)
    active = sorted({*top.non_leaves()[:-1], *scenarios.senders})
    return (
        set(scenarios.senders) <= set(scenarios.targets) and top.graph.induced(active).is_symmetric
    )
