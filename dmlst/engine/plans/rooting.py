"""Finds a free root from which relays keep the hop limit, or come nearest to it."""

from collections.abc import Collection

from dmlst.engine.core.state import State
from dmlst.engine.plans.translation import scenarios_of
from dmlst.engine.scenarios.network import hops_from


def central_root(top: State, relays: Collection[int], preferred: Collection[int] = ()) -> int:
    """The relay with the fewest hops to its farthest target, or a preferred one within the limit.

    Each trial's farthest target shows how far all others are from it at least.
    """
    scenarios, is_preferred = scenarios_of(top), set(preferred).__contains__
    limit = scenarios.hops or top.n
    at_least = {v: 0 for v in relays if v < top.n - 1}
    known: set[int] = set()
    while True:
        root = min(
            at_least, key=lambda v: (max(at_least[v], limit), not is_preferred(v), at_least[v])
        )
        if root in known:
            return root
        known.add(root)
        hops = hops_from(top, [root], relays, True)
        farthest = max(scenarios.targets, key=hops.__getitem__, default=root)
        back = hops_from(top, [farthest], [farthest, *relays], False)
        at_least = {v: max(least, back[v]) for v, least in at_least.items()}
