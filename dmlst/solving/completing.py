"""Adds relays to a set until it is a plan."""

from array import array
from collections.abc import Callable, Sequence

from dmlst.graphs import adjacency, reachability, trees
from dmlst.graphs.broadcast import Broadcast, Fault
from dmlst.graphs.flooding import NOBODY
from dmlst.question import Instance


def completed(
    instance: Instance, given: Sequence[int], should_stop: Callable[[], bool] = bool
) -> "array[int]":
    """The relays of a plan that uses the given vertices, and few or cheap others if it must.

    The instance must have a plan.
    """
    given = [*given, *instance.required]
    if instance.has_plan_parts:
        return adjacency.marked(_with_plan_parts(instance, given, should_stop))
    graph, root = instance.graph.digraph, instance.root
    _, parents = reachability.grow_tree(graph, root, given)
    if -1 in parents:
        costs = instance.costs
        prices = array("q", [1]) * graph.vertex_count if costs is None else costs[:]
        for v in given:
            prices[v] = 0
        if root is None and (given or costs is not None):
            root = min(reachability.possible_roots(graph), key=prices.__getitem__)
        elif root is None:  # any is as good, and one is found sooner than all
            root = reachability.try_root(graph, None).root
        parents = trees.grow_greedily(graph, root, prices)
    return trees.relays_of(parents)


def _with_plan_parts(
    instance: Instance, given: Sequence[int], should_stop: Callable[[], bool]
) -> bytearray:
    broadcast, allowed = instance.broadcast, instance.broadcast.allowed
    relays = broadcast.marks(filter(allowed.__getitem__, given))
    if broadcast.has_free_root:
        own = broadcast.rooted(relays, 0) if 1 in relays else None
        broadcast = own if own and not own.missed(allowed) else broadcast.rooted(allowed, 0)
    if broadcast.root is not None:
        relays[broadcast.root] = 1
    while True:  # a new relay is a new failure to survive
        before = relays[:]
        for fault in broadcast.faults(before):
            _mend(broadcast, instance.costs or (), relays, fault)
            if not broadcast.has_one_scenario and should_stop():
                return allowed
        if relays == before:
            return relays


def _mend(broadcast: Broadcast, costs: Sequence[int], relays: bytearray, fault: Fault) -> None:
    """Leads a shortest path to each missed target, from the first vertex that hears in time."""
    graph, (sender, failed, missed) = broadcast.graph, fault
    usable, passing = broadcast.allowed[:], relays[:]
    if failed != NOBODY:
        usable[failed] = passing[failed] = 0
    if sender != NOBODY:
        usable[sender] = passing[sender] = 1
    soonest, hops = broadcast.flood(usable, sender)[1], broadcast.flood(passing, sender)[1]
    for v in sorted(missed, key=soonest.__getitem__):
        path, deadline = [], broadcast.limit
        while hops[v] > deadline:
            deadline -= 1
            nearer = (u for u in graph.predecessors(v) if usable[u] and soonest[u] < soonest[v])
            v = min((hops[u] > deadline, 0 if passing[u] else costs[u], u) for u in nearer)[-1]
            path.append(v)
        for u in reversed(path):
            relays[u] |= u != sender
            passing[u] = 1
            for w in graph.successors(u):
                hops[w] = min(hops[w], hops[u] + 1)
