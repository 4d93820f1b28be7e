"""What the activities on one part share: its best set, its proved bound, and their accounts."""

from collections.abc import Callable, Collection
from itertools import count, repeat
from time import perf_counter

from dmlst.engine.bounds.row_lp import RowLp
from dmlst.engine.core.pacing import Meter
from dmlst.engine.core.state import State
from dmlst.engine.schedule.context import Context
from dmlst.engine.schedule.notes import BLACKBOARD
from dmlst.engine.schedule.states import noted_relays, pack
from dmlst.engine.trees.incumbent import Incumbent
from dmlst.proofs.store import Piece, Step, record


class Blackboard:
    """Gaps are counted in typical relays, each of which costs `unit`."""

    def __init__(self, top: State, context: Context) -> None:
        self.top = top
        self.context = context
        self.parameters = context.parameters
        self.unit: float = top.typical_cost()
        self.incumbent = Incumbent(top)
        self.lower: int = top.sure_cost()
        self.proof: list[Piece] = [record(Step.DEAD)]
        self.work: dict[str, int] = {}  # of each activity, by its name
        self.work_at_gain: dict[str, int] = {}  # the same, at its last notable gain of a tree
        self.guide: tuple[float, RowLp | None] = 0.0, None  # the best LP so far, with its value
        self.fresh_trees: list[Collection[int]] = []  # that were found apart from the best one
        self.grows_trees = context.parameters.rules.heuristics
        self.walk_share = 0.0  # the last that was due, against the work on the bound
        self._small_gains: dict[str, int] = {}
        self.notes = context.notes_on(top)
        keys = {"relays": "packed_relays", "lower": "lower", "proof": "proof"}
        self.notes.keep(BLACKBOARD, self, **keys, work="work", work_at_gain="work_at_gain")
        self.incumbent.take_gain()  # it is an earlier run's
        self.streams = count(context.first_stream + self.total_work)  # new in each run

    @property
    def upper(self) -> int:
        cost: int = self.incumbent.cost
        return cost

    @property
    def packed_relays(self) -> bytes:
        """The best set. One that is assigned is checked, and taken if it is no worse."""
        return pack(self.incumbent.relays)

    @packed_relays.setter
    def packed_relays(self, words: bytes) -> None:
        if (relays := noted_relays(self.top, words)) is not None:
            self.incumbent.consider(relays)

    @property
    def spare_relays(self) -> float:
        """How many a better tree might save, beyond the one that closes the gap."""
        return (self.upper - self.lower - 1) / self.unit

    @property
    def total_work(self) -> int:
        return sum(self.work.values())

    def work_of(self, *names: str) -> int:
        return sum(map(self.work.get, names, repeat(0)))

    def lanes(self, wanted: int) -> range:
        """As many as memory allows, where each holds its own copy of an LP."""
        return range(min(wanted, self.parameters.turns.arcs_of_all_lanes // (self.top.m + 1) - 1))

    def raise_lower(self, name: str | None, lower: int, proof: list[Piece]) -> None:
        """Without a name, the gain is in the ledger already."""
        gained = [record(Step.GOAL, [lower]), *proof]
        with self.context.lock:
            if lower > self.lower:  # another thread may have been quicker
                if name is not None:
                    self.context.ledger.gain(name, bound_gain=lower - self.lower)
                self.lower, self.proof = lower, gained

    def offer_fresh(self, relays: Collection[int]) -> None:
        """Whichever of it and the best tree loses is kept for merging."""
        loser = self.incumbent.relays if self.top.cost_of(relays) <= self.upper else relays
        self.incumbent.consider(relays)
        self.fresh_trees = [*self.fresh_trees, loser][-self.parameters.patches.most_merged :]

    def take_turn(
        self, name: str, meter: Meter, step: Callable[[int], int | None], work: int
    ) -> int:
        """Books the step to that activity, here and in the ledger, and returns its work."""
        began, before, unseen = perf_counter(), meter.work, None
        try:
            unseen = step(work)
        finally:
            work = meter.work - before
            if not self.context.is_side_problem:
                self.context.ledger.book(name, perf_counter() - began, work, meter)
            self.credit(name, work := work + (unseen or 0))
        return work

    def credit(self, name: str, work: int) -> None:
        """Adds to the activity's account, with what this thread has lately gained of the tree."""
        with self.context.lock:
            self.work[name] = self.work.get(name, 0) + work
        if gain := self.incumbent.take_gain():
            self.context.ledger.gain(name, tree_gain=gain)
            gain = self._small_gains[name] = self._small_gains.get(name, 0) + gain
            if gain >= self.parameters.trees.notable_gain * (self.upper - self.lower):
                self.work_at_gain[name], self._small_gains[name] = self.work[name], 0

    def log(self, event: str) -> None:
        if self.top.free_count >= self.parameters.turns.fewest_to_log:
            self.context.log(f"a part of {self.top.free_count} free vertices: {event}")
