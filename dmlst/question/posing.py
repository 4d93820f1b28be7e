"""The question in the numbers of the caller's graph, with every argument checked."""

from collections.abc import Hashable, Iterable
from typing import Any

from dmlst.errors import InputError
from dmlst.graphs.labelled import LabelledGraph
from dmlst.inputs.objects import labelled
from dmlst.question.value import Question
from dmlst.question.vertices import numbers_of
from dmlst.units import Costs

MOST_HOPS = 2**31 - 1


def pose(
    graph: Any,
    *,
    root: Hashable | None = None,
    reachable: bool = False,
    undirected: bool = False,
    cost: Any = None,
    required: Iterable[Hashable] = (),
    forbidden: Iterable[Hashable] = (),
    optional: Iterable[Hashable] = (),
    gateways: Iterable[Hashable] = (),
    senders: Iterable[Hashable] = (),
    hops: int | None = None,
    survive: bool = False,
) -> Question:
    """Takes these arguments as `solve` does, and raises its `InputError`s.

    In the place of a graph it takes a `Question`, to which the arguments that are given add.
    """
    base = graph if isinstance(graph, Question) else Question(labelled(graph, undirected))
    whole = base.graph
    needed = numbers_of(required, whole, "required vertex") or base.required
    spared = numbers_of(optional, whole, "optional vertex") or base.optional
    question = Question(
        whole,
        base.root if root is None else whole.number_of(root),
        bool(reachable) or base.reachable,
        base.costs if cost is None else _costs_of(whole, cost),
        needed,
        numbers_of(forbidden, whole, "forbidden vertex") or base.forbidden,
        sorted(set(spared).difference(needed)) if spared else (),
        numbers_of(gateways, whole, "gateway", may_match_none=False) or base.gateways,
        numbers_of(senders, whole, "sender", may_match_none=False) or base.senders,
        base.hops if hops is None else _hop_limit(hops),
        bool(survive) or base.survive,
    )
    _check_parts_agree(question)
    return question


def _hop_limit(hops: Any) -> int:
    if isinstance(hops, bool) or not hasattr(hops, "__index__") or hops < 1:
        raise InputError(f"the hop limit must be a whole number from 1, not {hops!r}")
    return min(int(hops), MOST_HOPS)


def _check_parts_agree(question: Question) -> None:
    labels, root = question.graph.labels, question.root
    if both := question.required and set(question.required).intersection(question.forbidden):
        raise InputError(f"{labels[min(both)]!r} is both required and forbidden")
    if root is not None and root in question.forbidden:
        raise InputError(f"the root {labels[root]!r} is forbidden, but a root always relays")
    given = {"a root": root is not None, "gateways": question.gateways, "senders": question.senders}
    starts = [name for name, value in given.items() if value]
    if len(starts) > 1:
        raise InputError(
            f"{starts[0]} and {starts[1]} cannot go together: each says where the message starts"
        )
    if question.survive and not starts:
        raise InputError("to survive a failure, a plan needs a root, gateways or senders")


def _costs_of(graph: LabelledGraph, cost: Any) -> Costs:
    from dmlst.question.costs import costs_of  # keeps `decimal` off the start-up path

    return costs_of(graph, cost)
