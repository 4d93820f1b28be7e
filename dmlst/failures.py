"""What `Result.failures` returns."""

from collections.abc import Hashable, Iterable, Iterator, Sequence, Set
from functools import cached_property
from typing import Any

from dmlst.graphs.losses import Losses


class CutOff(Set[Hashable]):
    """The targets that one failure cuts off: a set that is listed only when it is read."""

    def __init__(self, labels: Sequence[Hashable], order: Sequence[int], span: slice) -> None:
        self._labels, self._order, self._span = labels, order, span

    def __len__(self) -> int:
        return int(self._span.stop - self._span.start)

    def __iter__(self) -> Iterator[Hashable]:
        return map(self._labels.__getitem__, sorted(self._order[self._span]))

    def __contains__(self, label: object) -> bool:
        return label in self._members

    def __repr__(self) -> str:
        return f"{{{', '.join(map(repr, self))}}}" if self else "set()"

    @cached_property
    def _members(self) -> frozenset[Hashable]:
        return frozenset(self)

    @classmethod
    def _from_iterable(cls, members: Iterable[Any]) -> frozenset[Any]:
        return frozenset(members)


class Failures(dict[Hashable, CutOff]):
    """For each relay, the targets that its failure cuts off, with the worst relay first.

    A chain of n relays has n * n / 2 such pairs, so all sets are slices of one list, in vertex
    numbers: the relay v cuts off `order[start:stop]`, where `start, stop = spans[v]`.
    """

    def __init__(self, labels: Sequence[Hashable], relays: Iterable[int], losses: Losses) -> None:
        self.order, begin, end = losses
        worst_first = sorted(relays, key=lambda v: begin[v] - end[v])
        self.spans = {v: (begin[v], end[v]) for v in worst_first}
        for v, span in self.spans.items():
            self[labels[v]] = CutOff(labels, self.order, slice(*span))
