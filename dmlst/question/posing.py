"""The question in the numbers of the caller's graph, with every argument checked."""

from collections.abc import Hashable, Iterable, Sequence
from typing import Any, NamedTuple

from dmlst.errors import InputError
from dmlst.graphs.labelled import LabelledGraph
from dmlst.inputs.objects import labelled
from dmlst.question.vertices import numbers_of
from dmlst.units import Costs


class Question(NamedTuple):
    """Asks for a cheapest relaying set with the root, the required and no forbidden vertex.

    `required` and `forbidden` are ascending. Without `costs`, every vertex costs 1.
    """

    graph: LabelledGraph
    root: int | None = None
    reachable: bool = False
    costs: Costs | None = None
    required: Sequence[int] = ()
    forbidden: Sequence[int] = ()

    @property
    def needs_costs(self) -> bool:
        """Whether the answer can differ from a tree with the most leaves."""
        return self.costs is not None or bool(self.required)


def pose(
    graph: Any,
    *,
    root: Hashable | None = None,
    reachable: bool = False,
    undirected: bool = False,
    cost: Any = None,
    required: Iterable[Hashable] = (),
    forbidden: Iterable[Hashable] = (),
) -> Question:
    """Takes these arguments as `solve` does, and raises its `InputError`s."""
    whole = labelled(graph, undirected)
    question = Question(
        whole,
        None if root is None else whole.number_of(root),
        bool(reachable),
        None if cost is None else _costs_of(whole, cost),
        numbers_of(required, whole.labels, "required"),
        numbers_of(forbidden, whole.labels, "forbidden"),
    )
    if both := set(question.required).intersection(question.forbidden):
        raise InputError(f"{whole.labels[min(both)]!r} is both required and forbidden")
    if question.root in question.forbidden:
        raise InputError(f"the root {root!r} is forbidden, but a root always relays")
    return question


def _costs_of(graph: LabelledGraph, cost: Any) -> Costs:
    from dmlst.question.costs import costs_of  # keeps `decimal` off the start-up path

    return costs_of(graph, cost)
