"""Where a part stands: its best relaying set, its proved bound, and the share of local search."""

from collections.abc import Collection
from itertools import count

from dmlst.engine.core.pacing import Meter
from dmlst.engine.core.state import State
from dmlst.engine.plan.context import Context
from dmlst.engine.plan.notes import STANDING, checked_relays, pack
from dmlst.engine.search.node import Node
from dmlst.engine.trees.incumbent import Incumbent
from dmlst.engine.trees.local_search import LocalSearch
from dmlst.proofs.store import Piece, Step, record

HOPELESS_GAP = 10  # no search closes a gap of so many relays
EAGER_WORK_PER_ARC = 1000  # that local search gets for each relay that it might save
LONGEST_WALK = 400_000_000  # longer walks leave the bound waiting
NOTED = (
    *("relays", "lower", "proof"),
    *("search_work", "branching_work", "_walk_work", "_walk_work_at_last_gain"),
)


class Standing:
    """`hint` is a set near to a good relaying set, from which the first tree is grown."""

    def __init__(self, top: State, context: Context, hint: Collection[int]) -> None:
        self._top = top
        self.walks = context.parameters.rules.heuristics
        self.unit = top.typical_cost()
        self.incumbent = Incumbent(top)
        self.lower = top.sure_cost()
        self.proof: list[Piece] = [record(Step.DEAD)]
        self.search_work = self._walk_work = self._walk_work_at_last_gain = 0
        self.branching_work = 0  # the share of `search_work` that was not spent on a top LP
        self.notes = context.notes_on(top)
        self.notes.keep(STANDING, self, *NOTED)
        self._seeds = count(context.seed + self.search_work)  # a resumed run walks new ways
        self._longest_walk = LONGEST_WALK // context.haste
        self.local_search = self.new_local_search(context.meter)
        if hint and self.walks:
            self.local_search.growth.grow_along(hint)
        self._last_upper = self.upper
        self._followed_value = 0.0

    @property
    def upper(self) -> int:
        return self.incumbent.cost

    @property
    def relays(self) -> bytes:
        """The best set, packed. One that is assigned is checked, and taken if it is no worse."""
        return pack(self.incumbent.relays)

    @relays.setter
    def relays(self, words: bytes) -> None:
        self.incumbent.consider(checked_relays(self._top, words))

    @property
    def spare_relays(self) -> float:
        """How many typical relays a better tree might save, beyond the one that closes the gap."""
        return (self.upper - self.lower - 1) / self.unit

    @property
    def is_hopeless(self) -> bool:
        return self.spare_relays + 1 >= HOPELESS_GAP

    def raise_lower(self, lower: int, proof: list[Piece]) -> None:
        if lower > self.lower:  # a cluster may have been quicker
            self.lower, self.proof = lower, [record(Step.GOAL, [lower]), *proof]

    def new_local_search(self, meter: Meter) -> LocalSearch:
        return LocalSearch(self._top, self.incumbent, meter, next(self._seeds))

    def follow(self, node: Node, value: float) -> None:
        """Lets local search start from the estimate of the best LP so far."""
        if value > self._followed_value:
            self._followed_value = value
            self.local_search.follow(node.relaxation.row_lp)

    def take_walk(self, is_searching: bool = False, walkers: int = 1) -> int:
        """The work now due to each local search: a small share, and a large one while it gains."""
        if self.upper < self._last_upper:
            self._last_upper, self._walk_work_at_last_gain = self.upper, self._walk_work
        spare_relays = min(self.spare_relays, 3)
        eager = int(EAGER_WORK_PER_ARC * self._top.m * spare_relays)
        eager += self._walk_work_at_last_gain * (10 if spare_relays else 4)
        due = max(self.search_work // 16, min(self.search_work // 3, eager // walkers))
        if is_searching and self.is_hopeless:
            due = 3 * self.search_work
        work = min(max(due - self._walk_work, 0), self._longest_walk) if self.walks else 0
        self._walk_work += work
        return work
