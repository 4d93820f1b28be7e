"""Turns a method's outcome into a plan and a bound, and believes no more of it than it must."""

import operator
from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from dmlst.errors import MethodError, counted
from dmlst.graphs import adjacency, flooding
from dmlst.graphs.broadcast import Broadcast
from dmlst.question import Instance, Plan
from dmlst.task import LedgerRow, Outcome

# What may be searched to find spare relays that cost nothing. More would leave fewer of them in
# a huge plan, and take longer.
ARCS_TO_FIND_SPARE_RELAYS = 200_000_000


class CheckedOutcome(NamedTuple):
    """The best plan, if there is one, and a bound in the task's units."""

    plan: Plan | None
    cost_bound: int
    upper_bound: int
    nodes: int
    statistics: Mapping[str, int]
    ledger: Sequence[LedgerRow]


def checked(
    name: str, instance: Instance, outcome: Outcome, start: Collection[int] | None
) -> CheckedOutcome:
    """With the better of the method's plan and the start. Raises `MethodError`."""
    cost_bound, upper_bound = _bounds(instance, outcome)
    best = None
    for relays in (outcome.relays, None if start is outcome.relays else start):
        if relays is None:
            continue
        plan = plan_of(name, instance, relays)
        if instance.costs is not None and plan.cost < cost_bound:
            raise MethodError(f"{name} gave the bound {cost_bound}, but a tree costs {plan.cost}")
        if plan.leaf_count > upper_bound:
            leaves = counted(plan.leaf_count, "leaf", "leaves")
            raise MethodError(f"{name} gave {leaves} and the bound {upper_bound}")
        best = plan if best is None or plan.cost < best.cost else best
    ledger = getattr(outcome, "ledger", ())
    return CheckedOutcome(best, cost_bound, upper_bound, outcome.nodes, outcome.statistics, ledger)


def plan_of(
    name: str, instance: Instance, relays: Collection[int], kept: Collection[int] = ()
) -> Plan:
    """The relays without the needless ones, but for the kept. Raises `MethodError`."""
    broadcast = instance.broadcast
    kept = [*kept, *instance.required]
    try:
        marks = broadcast.marks(relays)
    except (ValueError, OverflowError, TypeError):
        raise MethodError(f"{name} named a relay that is not a vertex") from None
    if instance.has_plan_parts:
        kept += [] if broadcast.root is None else [broadcast.root]
        marks = bytearray(map(operator.and_, marks, broadcast.allowed))
    for v in kept:
        marks[v] = 1
    if broadcast.has_free_root and 1 not in marks:
        raise MethodError(f"{name} gave no out-branching: it named no relay to be the root")
    broadcast = broadcast.rooted(marks)
    kept += [] if broadcast.root is None else [broadcast.root]
    if instance.has_plan_parts:
        _check_scenarios(name, instance, broadcast, marks)
    if not broadcast.has_one_scenario:
        kept = _without_spare(instance, broadcast, marks, kept)
        marks = broadcast.marks(kept)
    return _plan(name, instance, broadcast, marks, kept)


def _check_scenarios(name: str, instance: Instance, broadcast: Broadcast, marks: bytearray) -> None:
    if (fault := next(broadcast.faults(marks), None)) is not None:
        from dmlst.question.obstacles import describe

        raise MethodError(
            f"{name} gave no plan: {describe(fault, broadcast, instance.graph.labels)}"
        )


def _plan(
    name: str, instance: Instance, broadcast: Broadcast, marks: bytearray, kept: Collection[int]
) -> Plan:
    """Its relays are the kept ones, and those through which a target hears first."""
    parents, hops, order = broadcast.flood(marks)
    needed, size = broadcast.targets, len(order)
    if instance.has_plan_parts:
        needed = bytearray(map(operator.or_, needed, broadcast.marks(kept)))
    elif size < len(parents):
        spans = f"{size} of {len(parents)} vertices"
        raise MethodError(f"{name} gave no out-branching: the tree spans {spans}")
    used = flooding.prune(parents, order, needed)
    inner_count, most_hops = used.count(1), hops[order[-1]]
    if instance.has_plan_parts:
        size = len(parents) - parents.count(-1)
        most_hops = broadcast.most_hops(marks)
        if broadcast.senders:
            used[broadcast.senders[0]] = 0
    for v in kept:
        used[v] = 1
    relays = adjacency.marked(used)
    cost = instance.cost_of(relays)
    return Plan(broadcast.root, relays, cost, parents, size, size - inner_count, most_hops)


def _without_spare(
    instance: Instance, broadcast: Broadcast, marks: bytearray, kept: Collection[int]
) -> list[int]:
    """Drops relays that cost nothing while the rest is a plan: all at once, or else by halves."""
    graph, costs = broadcast.graph, instance.costs or ()
    costless = {v for v in adjacency.marked(marks) if costs[v] == 0}.difference(kept)
    searches = max(1, len(broadcast.senders)) * (1 + 4 * broadcast.survive)
    tries = 1 + ARCS_TO_FIND_SPARE_RELAYS // (searches * (graph.vertex_count + graph.arc_count))
    groups = [sorted(costless)] if costless else []
    while groups and tries:
        group, fewer, tries = groups.pop(), marks[:], tries - 1
        for v in group:
            fewer[v] = 0
        if broadcast.is_plan(fewer):
            marks = fewer
        elif half := len(group) // 2:
            groups += [group[:half], group[half:]]
    return adjacency.marked(marks).tolist()


def _bounds(instance: Instance, outcome: Outcome) -> tuple[int, int]:
    """The least cost and the most leaves that the outcome allows."""
    n = instance.graph.digraph.vertex_count
    cost_bound = max(0, operator.index(getattr(outcome, "cost_bound", None) or 0))
    if instance.has_plan_parts:
        return cost_bound, n
    upper_bound = min(operator.index(outcome.upper_bound), max(1, n - 1))
    if n == 1:
        return cost_bound, upper_bound
    if instance.costs is None:
        cost_bound = max(cost_bound, n - upper_bound)
        return cost_bound, n - cost_bound
    fewest_relays = -(-cost_bound // (max(instance.costs) or 1))
    return cost_bound, min(upper_bound, n - fewest_relays)
