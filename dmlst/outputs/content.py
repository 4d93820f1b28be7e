"""What a tree file says, whatever its format."""

from collections.abc import Hashable, Iterable, Mapping
from functools import cached_property
from itertools import chain, filterfalse

from dmlst.result import Result

Positions = Mapping[Hashable, tuple[float, float]]


def fixed_roots(result: Result) -> tuple[Hashable, ...]:
    """The root, if the question named it."""
    return result.roots if result.question and result.question.root is not None else ()


def asks_reachable(result: Result) -> bool:
    return result.question is not None and result.question.reachable


class Content:
    """A result's forest, with its vertices as text.

    Attributes
    ----------
    version
        The lowest that can hold it, so that the most releases read the file: 1 for a tree with
        only roles, 2 with costs or duties, and 3 for a plan or if `is_full`.
    vertices
        Those of the forest, and from version 3 on all the others after them.
    columns
        By the name that it has in a file, each kind of value by label. None is empty, but "hops".
    """

    def __init__(self, result: Result, positions: Positions, is_full: bool = False) -> None:
        self.result, self.positions = result, positions
        self.arcs = [(str(parent), str(child)) for parent, child in result.arcs]
        self.vertices = [*result.tops, *(child for _, child in result.arcs)]
        self.forest_size = len(self.vertices)
        is_full = is_full or result.has_plan_parts
        if is_full:
            rest = {*result.relays, *result.optional, *result.unreached}
            self.vertices += sorted(rest.difference(self.vertices), key=str)
        self.roles = self._roles() if is_full else self._roles_in_a_tree()
        self.duties = self._marks(required=result.required, forbidden=result.forbidden)
        costs = result.costs or {}
        self.costs = {str(vertex): costs[vertex] for vertex in self.vertices if vertex in costs}
        self.columns: dict[str, Mapping[str, object]] = {"role": self.roles}
        extras: dict[str, Mapping[str, object]] = {"duty": self.duties, "cost": self.costs}
        if is_full:
            self.columns["hops"] = self._hops()
            extras["start"] = self._marks(
                root=fixed_roots(result), gateway=result.gateways, sender=result.senders
            )
            extras["optional"] = self._marks(yes=result.optional)
        self.columns |= {name: values for name, values in extras.items() if values}
        self.version = 3 if is_full else 1 if len(self.columns) == 1 else 2

    def _roles_in_a_tree(self) -> dict[str, str]:
        """Before version 3, a required vertex without a child is a leaf."""
        parents = {parent for parent, _ in self.arcs}
        roles = {child: "relay" if child in parents else "leaf" for _, child in self.arcs}
        return {str(self.result.root): "root"} | roles

    def _roles(self) -> dict[str, str]:
        result = self.result
        roles = dict.fromkeys(self.vertices[: self.forest_size], "leaf")
        roles |= dict.fromkeys(self.vertices[self.forest_size :], "unused")
        roles |= dict.fromkeys(
            filter(lambda v: roles[v] == "unused", result.unreached), "unreached"
        )
        roles |= dict.fromkeys(result.relays, "relay")
        roles |= dict.fromkeys(result.relays.intersection(result.roots), "root")
        return {str(vertex): role for vertex, role in roles.items()}

    def _hops(self) -> dict[str, int]:
        parent_of = {child: parent for parent, child in self.arcs}
        hops = dict.fromkeys(map(str, self.result.tops), 0)
        for label in parent_of:
            path = []
            while label not in hops:
                path.append(label)
                label = parent_of[label]
            hops.update((step, i) for i, step in enumerate(reversed(path), hops[label] + 1))
        return hops

    def _marks(self, **members: Iterable[Hashable]) -> dict[str, str]:
        return {
            str(vertex): mark
            for mark, marked in members.items()
            if marked
            for vertex in filter(frozenset(marked).__contains__, self.vertices)
        }

    @cached_property
    def facts(self) -> dict[str, object]:
        """The answer, and those parts of the question that belong to no vertex."""
        result = self.result
        names = ["status", "leaf_count", "upper_bound", "root", "method"]
        names += ["cost", "cost_bound"] * (self.version > 1)
        names += ["hops", "hop_limit", "survive"] * (self.version > 2)
        facts = {name: getattr(result, name) for name in names}
        if self.version > 2:
            facts["reachable"] = asks_reachable(result)
        if result.has_plan_parts:  # which bounds only the cost
            del facts["leaf_count"], facts["upper_bound"]
        return facts | {"root": None if result.root is None else str(result.root)}

    def values(self, label: str) -> dict[str, object]:
        return {name: column[label] for name, column in self.columns.items() if label in column}

    def arcs_and_loops(self) -> list[tuple[str, str]]:
        """A list of arcs can name a lone vertex only by a loop."""
        if self.arcs and self.version < 3:
            return self.arcs
        lone = filterfalse(set(chain.from_iterable(self.arcs)).__contains__, self.roles)
        return self.arcs + [(label, label) for label in lone]
