"""The caller's starting tree as a plan for the instance, repaired if need be."""

import os
from array import array
from collections.abc import Callable, Hashable, Iterable, Sequence
from itertools import compress, count, filterfalse
from operator import itemgetter, ne
from typing import Any, NamedTuple

from dmlst.errors import InputError
from dmlst.graphs import adjacency
from dmlst.graphs.labelled import LabelledGraph
from dmlst.inputs.objects import labelled
from dmlst.inputs.tree_files import stated_roles
from dmlst.question import Instance
from dmlst.result import Result
from dmlst.solving.completing import completed

# A start is its relays. Its arcs only add to the note, which is not worth seconds of a limit.
MOST_ARCS_TO_LOOK_UP = 100_000
_EXPECTED = "the start is a Result, a tree, its path or arcs, or a collection of relays"


class Start(NamedTuple):
    """What the caller gave, in labels: relays, and the tree's arcs if it came as one."""

    relays: set[Hashable]
    arcs: Sequence[tuple[Hashable, Hashable]] = ()

    def fitted(
        self, instance: Instance, should_stop: Callable[[], bool] = bool
    ) -> "tuple[array[int], str | None]":
        """A plan that keeps to the start as far as it can, and a note if it cannot."""
        graph, labels = instance.graph.digraph, instance.graph.labels
        known = array("i", compress(count(), map(self.relays.__contains__, labels)))
        relays = completed(instance, known, should_stop)
        added = len(set(relays).difference(known, instance.required))
        may_relay = instance.broadcast.allowed.__getitem__
        idle = filterfalse(may_relay if instance.has_plan_parts else graph.successors, known)
        faults = {
            "relays added": added,
            "relays dropped that are not in the graph": len(self.relays) - len(known),
            "relays dropped that cannot relay": len(list(idle)),
            "arcs that cannot be used": self._foreign_arc_count(instance),
        }
        if graph.vertex_count == 1 or not any(faults.values()):
            return relays, None
        listed = "; ".join(f"{what}: {amount}" for what, amount in faults.items() if amount)
        return relays, f"the start does not fit the question and was repaired ({listed})"

    def _foreign_arc_count(self, instance: Instance) -> int:
        if not 0 < len(self.arcs) <= MOST_ARCS_TO_LOOK_UP:
            return 0
        graph, number = instance.graph.digraph, dict(zip(instance.graph.labels, count()))
        pairs = ((number.get(tail, -1), number.get(head, -1)) for tail, head in self.arcs)
        return sum(not graph.has_arc(*pair) for pair in pairs)


def understood(start: Any, labels: Sequence[Hashable]) -> Start:
    """Pairs count as arcs, unless some of them are vertices of the graph."""
    if isinstance(start, Result):
        return Start(set(start.relays), start.arcs if start.size <= MOST_ARCS_TO_LOOK_UP else ())
    if isinstance(start, LabelledGraph | str | os.PathLike):
        return _of_tree(labelled(start))
    if hasattr(start, "is_directed") and hasattr(start, "edges"):
        if start.is_directed():
            return _of_arcs(list(start.edges()))
        return Start({label for label, degree in start.degree() if degree > 1})
    if isinstance(start, bytes) or not isinstance(start, Iterable):
        raise InputError(f"{_EXPECTED}, not {type(start).__name__}")
    items = [tuple(item) if isinstance(item, list) else item for item in start]
    try:
        named = set(items)
    except TypeError as error:
        raise InputError(f"{_EXPECTED}: {error}") from None
    are_pairs = all(isinstance(item, tuple) and len(item) == 2 for item in items)
    return _of_arcs(items) if are_pairs and named.isdisjoint(labels) else Start(named)


def _of_tree(tree: LabelledGraph) -> Start:
    start = _of_unmarked_tree(tree)
    if roles := stated_roles(tree):
        return start._replace(relays={v for v, role in roles.items() if role in ("root", "relay")})
    return start


def _of_unmarked_tree(tree: LabelledGraph) -> Start:
    graph, labels = tree.digraph, tree.labels
    if graph.is_symmetric:
        return Start({labels[v] for v in graph.vertices if len(graph.successors(v)) > 1})
    if graph.arc_count > MOST_ARCS_TO_LOOK_UP:
        return Start(set(compress(labels, map(ne, graph.out_start, graph.out_start[1:]))))
    tails = map(labels.__getitem__, adjacency.sources_of(graph.out_start))
    return _of_arcs(list(zip(tails, map(labels.__getitem__, graph.out_heads), strict=True)))


def _of_arcs(arcs: Sequence[tuple[Hashable, Hashable]]) -> Start:
    return Start(set(map(itemgetter(0), arcs)), arcs)
