"""Quick plans: first answers, and repairs of sets that fall short."""

from collections.abc import Collection
from itertools import pairwise

from baselines.plans.network import Fault, Network, Start

MOST_PRUNING_STEPS = 30_000_000  # more would give better plans, and leave the solver less time


def plan(network: Network, wanted: Collection[int] = ()) -> list[int]:
    """A plan that adds shortest paths to the wanted vertices, and drops what is then needless."""
    relays, starts, root = network.allowed.intersection(wanted), network.starts, network.root
    if not starts:
        root = network.find_root(relays, relays)[0]
        root = network.find_root(network.allowed, relays)[0] if root is None else root
        assert root is not None, "every task has a plan"
        starts = [Start(frozenset([root]))]
    relays |= set() if root is None else {root}
    size = -1
    while size < (size := len(relays)):  # a new relay can fail too
        for fault in network.faults(relays, starts):
            _add_paths(network, fault, relays)
    dearest_first = sorted(relays, key=network.costs.__getitem__, reverse=True)
    for v in dearest_first[: MOST_PRUNING_STEPS // network.steps_to_check(len(relays))]:
        if network.is_plan(relays - {v}):
            relays.remove(v)
    return sorted(relays)


def _add_paths(network: Network, fault: Fault, relays: set[int]) -> None:
    """From the farthest layer back, gives each waiting vertex a parent in the one before."""
    usable = network.allowed - {fault.failed}
    waiting = set(fault.missed)
    for before, layer in reversed(list(pairwise(network.layers(fault.start, usable)))):
        if fault.start.sender in before:
            return
        orphans = layer & waiting
        for v in sorted(orphans):
            if v in orphans:
                parents = network.into[v] & before & usable
                price = {u: network.costs[u] / len(network.out[u] & orphans) for u in parents}
                parent = min(sorted(parents & relays or parents), key=price.__getitem__)
                relays.add(parent)
                waiting.add(parent)
                orphans -= network.out[parent]
