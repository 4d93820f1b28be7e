"""The cheapest relaying set found so far, shared by all threads."""

from array import array
from collections.abc import Iterable
from threading import get_ident

import cython

from dmlst.engine.core.memory import Ints
from dmlst.engine.core.state import State


class Incumbent:
    """Starts as all that may be relays. The array `relays` is replaced, and never changed."""

    def __init__(self, state: State) -> None:
        self.state = state
        self.relays = array("i", state.non_leaves())
        self.cost = state.cost_of(self.relays)
        self.gains: dict[int, int] = {}  # of each thread

    def consider(self, relays: Iterable[int]) -> None:
        numbers = array("i", relays)
        self._adopt(numbers, self.state.cost_of(numbers))

    def offer(self, relays: Ints, size: int, cost: int) -> None:
        self._adopt(array("i", cython.cast(cython.p_char, relays)[: 4 * size]), cost)

    def take_gain(self) -> int:
        """By how much this thread has lowered the cost since it last asked."""
        return self.gains.pop(get_ident(), 0)

    def _adopt(self, relays: "array[int]", cost: int) -> None:
        """Also takes another set of the same cost, which may open the way to a cheaper one."""
        if cost <= self.cost:
            self.gains[get_ident()] = self.take_gain() + self.cost - cost
            self.relays, self.cost = relays, cost
