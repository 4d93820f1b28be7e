"""Decides how the best tree of a part is improved, where the LP on arcs describes it well."""

from collections.abc import Iterator

from dmlst.engine.core.state import State
from dmlst.engine.plan.context import Context
from dmlst.engine.plan.diving import dive
from dmlst.engine.plan.patching import Patching, SolverFor
from dmlst.engine.plan.polishing import Polishing
from dmlst.engine.plan.prover import Prover
from dmlst.engine.plan.standing import Standing

# Smaller graphs and shorter searches are served by local search alone.
FEWEST_FREE_VERTICES, WORK_BEFORE_IMPROVING = 100, 20_000_000
# Each dive is so many times as long as the last. Slower dives find better trees, and with a
# larger factor less work goes into the ones that are outdone, but the wait for the next is longer.
FIRST_DIVE_ROUNDS, DIVE_GROWTH, MOST_DIVE_ROUNDS = 10, 3.0, 300
# The shares of polishing and of patches, against that of dives, while they gain and after that.
GAINING, RESTING = 1.0, 0.15
PATIENCE = 1.3  # a way counts as gaining until its work is so many times that at its last gain
NOTABLE_GAIN = 0.1  # of the gap; smaller gains count only once they add up to that
EAGER_WORK_PER_RELAY = 20_000_000  # that a wide gap earns without any gain
EAGER_WORK_PER_ARC = 20_000  # the same, in a large graph
LEAST_SHARE = 0.03  # of the work on the bound: slows a proof by that, and may find the last relay
POLISH, DIVE, PATCH = range(3)


class Improving:
    """Three ways take turns: polishing the best tree, dives from the top LP, and patches."""

    def __init__(
        self, top: State, standing: Standing, context: Context, solver_for: SolverFor
    ) -> None:
        self._top = top
        self._standing = standing
        self._meter = context.new_meter()
        self._patching = Patching(top, standing.incumbent, context, self._meter, solver_for)
        self._polishing = Polishing(top, standing.incumbent, self._meter, context.seed)
        self._is_allowed = (
            context.parameters.rules.patching and top.free_count >= FEWEST_FREE_VERTICES
        )
        self._dive: Iterator[None] | None = None
        self._dives = self._work_at_last_gain = 0
        # For each way: its work, its work at its last gain, and its work divided by its share.
        self._works, self._works_at_gain, self._turns = [0, 0, 0], [0, 0, 0], [0, 0, 0]
        self._small_gains = [0, 0, 0]  # of each way, since its last notable one
        noted = "_dives", "_work_at_last_gain", "_works", "_works_at_gain", "_turns"
        standing.notes.keep("improving", self, *noted)

    @property
    def work(self) -> int:
        return sum(self._works)

    def allowance(self, bound_work: int) -> int:
        """A small share of the work, and a large one while it gains or the gap is wide."""
        if not self._is_allowed or bound_work < WORK_BEFORE_IMPROVING:
            return 0
        per_relay = max(EAGER_WORK_PER_RELAY, EAGER_WORK_PER_ARC * self._top.m)
        eager = 3 * self._work_at_last_gain + per_relay * self._standing.spare_relays
        return max(int(LEAST_SHARE * bound_work), min(int(eager), bound_work))

    def prepare(self, prover: Prover) -> None:
        """Takes what the next turns need from the top LP, which must be at rest."""
        self._polishing.follow(prover.estimate())
        if self._dive is None and self._turns[DIVE] <= 1.2 * min(self._turns):
            rounds = min(FIRST_DIVE_ROUNDS * DIVE_GROWTH ** min(self._dives, 9), MOST_DIVE_ROUNDS)
            self._dives += 1
            start, incumbent = prover.snapshot(), self._standing.incumbent
            self._dive = dive(self._top, start, int(rounds), incumbent, self._meter, self._dives)

    def advance(self) -> None:
        ways = [POLISH, PATCH] if self._dive is None else [POLISH, DIVE, PATCH]
        way = min(ways, key=self._turns.__getitem__)
        before, cost = self._meter.work + self._patching.set_up_work, self._standing.upper
        if way == POLISH:
            self._polishing.advance()
        elif way == PATCH:
            self._patching.advance()
        elif next(self._dive or iter(()), StopIteration) is StopIteration:
            self._dive = None
        work = self._meter.work + self._patching.set_up_work - before
        self._works[way] += work
        if self._standing.upper < cost:
            self._note_gain(way, cost - self._standing.upper)
        self._turns[way] += int(work / self._share(way)) + 1

    def _note_gain(self, way: int, gain: int) -> None:
        self._work_at_last_gain = self.work
        self._small_gains[way] += gain
        if self._small_gains[way] >= NOTABLE_GAIN * (self._standing.upper - self._standing.lower):
            self._works_at_gain[way], self._small_gains[way] = self._works[way], 0

    def _share(self, way: int) -> float:
        if way == DIVE:
            return 1.0
        return GAINING if self._works[way] < PATIENCE * self._works_at_gain[way] else RESTING
