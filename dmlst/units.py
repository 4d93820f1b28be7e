"""From the whole numbers that methods work with back to the caller's costs."""

from array import array
from collections.abc import Hashable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from decimal import Decimal

Amount = int | float
"""A cost. One with decimals has at most 13 digits, so the float prints as the exact value."""


class Units(NamedTuple):
    """A task's cost c stands for (c + paid) / 10**decimals.

    >>> Units(decimals=2, paid=10).amount(20)
    0.3
    """

    decimals: int = 0
    paid: int = 0  # for the required vertices, which cost a method nothing

    def amount(self, cost: int) -> Amount:
        return self.difference(cost + self.paid)

    def difference(self, gain: Amount) -> Amount:
        """What the difference between two costs in a task stands for."""
        power: int = 10 ** abs(self.decimals)
        return gain / power if self.decimals > 0 else gain * power

    def gap(self, cost: int, cost_bound: int) -> float:
        """The share of the cost that the bound leaves open."""
        return (cost - cost_bound) / (cost + self.paid) if cost > cost_bound else 0.0


COUNTS = Units()


class Costs(NamedTuple):
    """Vertex v costs `values[v] / 10**decimals`. `rounding` says how they were made to fit.

    If they were rounded, `exact` holds each vertex's cost as it was given.
    """

    values: "array[int]"
    decimals: int = 0
    rounding: str | None = None
    exact: "Sequence[Decimal] | None" = None


class CostTable(Mapping[Hashable, Amount]):
    """Each vertex's cost by its label, worked out when it is first asked for."""

    def __init__(self, labels: Sequence[Hashable], costs: Costs) -> None:
        self._labels, self._costs = labels, costs

    @cached_property
    def _whole(self) -> dict[Hashable, int]:
        return dict(zip(self._labels, self._costs.values, strict=True))

    def __getitem__(self, label: Hashable) -> Amount:
        return Units(self._costs.decimals).amount(self._whole[label])

    def __iter__(self) -> Iterator[Hashable]:
        return iter(self._labels)

    def __len__(self) -> int:
        return len(self._labels)


def shown(amount: Amount) -> str:
    """
    >>> shown(12.0), shown(0.25)
    ('12', '0.25')
    """
    return str(amount).removesuffix(".0")
