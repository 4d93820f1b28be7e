"""Finds the vertices that the caller names."""

from collections.abc import Hashable, Iterable, Sequence
from itertools import compress, count, islice
from typing import Any

from dmlst.errors import InputError, suggestion
from dmlst.graphs.labelled import MOST_LABELS_TO_SUGGEST_FROM, LabelledGraph


def numbers_of(
    given: Any, graph: LabelledGraph, role: str, *, may_match_none: bool = True
) -> Sequence[int]:
    """The vertices that a collection names or a condition selects, ascending."""
    if given is None or (isinstance(given, tuple) and not given):
        return ()
    if isinstance(given, str) and given not in graph.labels:
        from dmlst.graphs import conditions

        if conditions.is_condition(given):
            selected = conditions.parse(given).vertices(graph)
            if not selected and not may_match_none:
                raise InputError(f"no vertex has {given}, so there is no {role}")
            return selected or ()
    if isinstance(given, str | bytes) or not isinstance(given, Iterable):
        raise InputError(f"each {role} is given in a collection, such as [{given!r}]")
    try:
        wanted = dict.fromkeys(given)
    except TypeError as error:
        raise InputError(f"each {role} must be hashable: {error}") from None
    numbers = list(compress(count(), map(wanted.__contains__, graph.labels))) if wanted else []
    if len(numbers) < len(wanted):
        raise first_unknown(wanted, graph.labels, f"the {role}")
    return numbers or ()


def first_unknown(named: Iterable[Hashable], labels: Sequence[Hashable], what: str) -> InputError:
    """The error for the first of the named vertices that the graph lacks."""
    known = set(labels)
    label = next(label for label in named if label not in known)
    if isinstance(label, str):
        near = islice(labels, MOST_LABELS_TO_SUGGEST_FROM)
        hint = suggestion(label, [other for other in near if isinstance(other, str)])
    else:
        hint = f"; did you mean the string {str(label)!r}?" * (str(label) in known)
    return InputError(f"{what} {label!r} is not a vertex of the graph{hint}")
