"""Says in the user's words why there is no plan, or why some relays are none."""

from collections import Counter
from collections.abc import Callable, Hashable, Sequence
from typing import NamedTuple

from dmlst.errors import counted
from dmlst.graphs import adjacency, flooding, reachability
from dmlst.graphs.broadcast import Broadcast, Fault
from dmlst.graphs.flooding import NEVER, NOBODY
from dmlst.graphs.reachability import named

MOST_ISLANDS_NAMED = 5
_DESPITE_FORBIDDEN = "with no forbidden vertex relaying, "

Labels = Sequence[Hashable]


class Impasse(NamedTuple):
    """Why there is no plan, and the targets that the start, or the best root, leaves out."""

    reason: str
    cut_off: Sequence[int] = ()


def against_a_tree(
    broadcast: Broadcast,
    obstacle: reachability.Obstacle,
    labels: Labels,
    has_forbidden: bool,
    should_stop: Callable[[], bool],
) -> Impasse:
    """The broadcast's graph lacks the arcs that leave forbidden vertices."""
    graph, (root, missed) = broadcast.graph, obstacle
    if broadcast.root is not None:
        reason = describe(Fault(NOBODY, NOBODY, missed), broadcast, labels)
    elif has_forbidden:
        root, missed = reachability.try_root(graph, reachability.widest_root(graph, should_stop))
        reason = (
            f"no root reaches everything: {labels[root]!r} cannot reach {named(missed, labels)}"
        )
    else:
        first, second = sorted((root, missed[0]))
        reason, missed = f"no vertex reaches both {labels[first]!r} and {labels[second]!r}", []
    if has_forbidden:
        return Impasse(_DESPITE_FORBIDDEN + reason, missed)
    return Impasse(reason + _islands(broadcast, labels), missed)


def against_a_plan(
    broadcast: Broadcast, labels: Labels, should_stop: Callable[[], bool]
) -> Impasse | None:
    """There is a plan exactly if all allowed vertices are one. Raises `Stopped`."""
    allowed = broadcast.allowed
    if broadcast.has_free_root and 1 not in allowed:
        reason = "every vertex is forbidden, but a root always relays"
        return Impasse(reason, adjacency.marked(broadcast.targets))
    best = broadcast.rooted(allowed, 0, should_stop)
    if (fault := next(best.faults_without_failure(allowed), None)) is None:
        return None
    prefix = _DESPITE_FORBIDDEN * (0 in allowed)
    is_free = broadcast.has_free_root
    if (fewest := best.most_hops(allowed)) < NEVER:
        reason = describe(fault, best, labels, "the best root," if is_free else "the root")
        return Impasse(f"{prefix}{reason}; {fewest} hops would do", fault.missed)
    if is_free:
        root = flooding.widest_root(best.graph, allowed, best.targets, NEVER, should_stop)
        best = best if root is None else best._replace(root=root)
    unlimited = best._replace(hops=None)
    fault = next(unlimited.faults_without_failure(allowed))
    reason = describe(fault, unlimited, labels, "the best root," if is_free else "the root")
    cut_off = best.missed(allowed, fault.sender)
    if too_far := len(cut_off) - len(fault.missed):
        reason += f", and {too_far} more not within {counted(best.limit, 'hop')}"
    return Impasse(prefix + reason + _islands(broadcast, labels), cut_off)


def describe(fault: Fault, broadcast: Broadcast, labels: Labels, root: str = "the root") -> str:
    """The scenario and what goes wrong in it."""
    if broadcast.root is not None:
        start = f"{root} {labels[broadcast.root]!r}{',' * root.endswith(',')}"
    elif broadcast.senders:
        start = f"the sender {labels[fault.sender]!r}"
    else:
        start = "the gateways" if broadcast.gateways[1:] else "the gateway"
    failure = "" if fault.failed == NOBODY else f"if {labels[fault.failed]!r} fails, "
    within = "" if broadcast.hops is None else f" within {counted(broadcast.hops, 'hop')}"
    return f"{failure}{start} cannot reach {named(fault.missed, labels)}{within}"


def _islands(broadcast: Broadcast, labels: Labels) -> str:
    """A clause on the parts that no arc joins, if they are a cause."""
    lowest = flooding.islands(broadcast.graph.out_start, broadcast.graph.out_heads)
    starts = [broadcast.root] if broadcast.root is not None else broadcast.senders
    islands = set(map(lowest.__getitem__, [*adjacency.marked(broadcast.targets), *starts]))
    islands.difference_update(map(lowest.__getitem__, broadcast.gateways))
    if len(islands) <= (not broadcast.gateways):
        return ""
    size = Counter(lowest)
    largest = sorted(islands, key=lambda v: (-size[v], v))[:MOST_ISLANDS_NAMED]
    sizes = [f"{size[v]} (with {labels[v]!r})" for v in largest]
    sizes[0] = sizes[0].replace(" ", " vertex " if size[largest[0]] == 1 else " vertices ", 1)
    others = len(islands) - len(largest)
    listed = ", ".join(sizes) + f" and {others} more" * (others > 0)
    if not broadcast.gateways:
        return f"; no link joins these {len(islands)} islands: {listed}"
    subject = "1 island has" if len(islands) == 1 else f"{len(islands)} islands have"
    return f"; {subject} no gateway: {listed}"
