"""Vertex cuts: sets of which every plan holds one vertex, or two if it must survive a failure.

With a hop limit see H. Validi and A. Buchanan, 2020; with failures, A. Buchanan, J. S. Sung,
S. Butenko and E. L. Pasiliao, 2015.
"""

from collections.abc import Callable, Collection, Iterator, Set
from functools import partial
from itertools import islice

from baselines.plans.network import Network, Start
from baselines.problem import Row

MOST_CUTS = 30  # in one round: more make fewer rounds, and a larger model


def violated(network: Network, chosen: Collection[int]) -> list[Row]:
    """Rows that the chosen set breaks; none only if its allowed vertices are a plan."""
    relays = network.allowed.intersection(chosen)
    if not network.starts:
        return _for_any_root(network, relays)
    if network.root is not None and network.root not in relays:
        return [Row((network.root,))]
    return list(dict.fromkeys(islice(_for_faults(network, relays), MOST_CUTS)))


def initial(network: Network) -> list[Row]:
    """A target hears an in-neighbour, unless it can be the root or every start is next to it."""
    rows = violated(network, ())
    if not network.starts:
        covers = (network.allowed & (network.into[t] | {t}) for t in sorted(network.targets))
        return rows + [Row(tuple(sorted(cover))) for cover in covers]
    uncovered = set(network.targets)
    for start in network.starts:
        far = uncovered - network.heard(start, set())
        rows += [_row(network, start, t, network.into[t] & network.allowed) for t in sorted(far)]
        uncovered -= far
    return list(dict.fromkeys(rows))


def _for_faults(network: Network, relays: set[int]) -> Iterator[Row]:
    for start, failed, missed in network.faults(relays, network.starts):
        usable = network.allowed - {failed}
        while missed:
            target = min(missed)
            border = network.feeders(target, relays - {failed}) & (usable - relays)
            cut = _minimal(border, usable, partial(network.hears, start, target))
            missed &= network.heard(start, usable - cut)
            if failed is None:
                yield _row(network, start, target, cut)
            else:
                # The target is due with this failure, and no less without, so the cut holds too.
                double = _row(network, start, target, cut | {failed})
                yield double if double.demand == 2 else Row(tuple(sorted(cut)))


def _for_any_root(network: Network, relays: set[int]) -> list[Row]:
    """A root lies among the feeders of each missed target, and no relay does."""
    root, missed = network.find_root(relays, relays)
    if root is not None:
        return []
    borders = [network.feeders(target, relays) for target in missed] or [network.allowed]
    cut = network.allowed.intersection(set().union(*borders)) - relays
    return [Row(tuple(sorted(_minimal(cut, network.allowed, network.is_plan))))]


def _minimal(cut: set[int], usable: set[int], suffices: Callable[[Set[int]], bool]) -> set[int]:
    """Drops vertices for as long as the usable ones outside the cut do not suffice."""
    others = usable - cut
    assert not suffices(others), "a false cut would make a false bound"
    for v in sorted(cut):
        others.add(v)
        if suffices(others):
            others.remove(v)
    return usable - others


def _row(network: Network, start: Start, target: int, cut: set[int]) -> Row:
    """One relay of the cut is too few if the target is still due whichever of them fails."""
    needs_two = network.survive and not any(target in network.excused(start, v) for v in cut)
    return Row(tuple(sorted(cut)), 1 + needs_two)
