"""Fills a pool with the cuts that a set of relays breaks, or an LP's estimate."""

from cython.cimports.dmlst.engine.scenarios.network import FAR

from dmlst.engine.core.memory import Arena, Ints, Reals
from dmlst.engine.core.pacing import Meter
from dmlst.engine.core.state import State
from dmlst.engine.parameters import as_struct
from dmlst.engine.scenarios.minimal_cuts import MinimalCuts
from dmlst.engine.scenarios.network import Network
from dmlst.engine.scenarios.pool import CutPool
from dmlst.engine.scenarios.trial import Trial


class CutFinding:
    """Holds one thread's tools for scenarios. The pool starts with a cut for each target."""

    def __init__(self, state: State, meter: Meter, stream: int) -> None:
        self.tuning = as_struct(state.parameters.cut_finding)
        self.network = Network(state, meter)
        self.dice = state.new_dice(stream)
        self.trial = Trial(self.network, self.dice)
        self.cuts = MinimalCuts(self.network, self.dice)
        self.pool = CutPool(self.network)
        self.round = 0
        self.arena = Arena()
        self.is_behind = self.arena.longs(state.n)  # a cut: the round and the start, as one number
        self.is_drawn = self.arena.ints(state.n)
        self.pool.add_first_cuts(self.cuts)

    def refutes(self, is_relay: Ints, share: Reals) -> bool:
        """Whether the relays are no plan. If so, the pool has gained a cut that they break."""
        count = self.trial.find_faults(is_relay, self.tuning.most_faults)
        self.round += self.network.n
        for i in range(min(count, self.tuning.most_faults)):
            faults = self.trial.faults.items
            start, failed, target = faults[3 * i], faults[3 * i + 1], faults[3 * i + 2]
            if self.is_behind[target] != self.round + start:
                self.cuts.missed_by(is_relay, start, failed, target, share)
                self.pool.add(self.cuts, i == 0)
                self._mark_behind()
        return count > 0

    def against(self, share: Reals, most: int) -> int:
        """Counts the new cuts. A set drawn by the shares has faults where they are light."""
        for v in range(self.network.n):
            self.is_drawn[v] = self.dice.fraction() < share[v]
        count, found = self.trial.find_faults(self.is_drawn, most), 0
        first = self.dice.below(count)
        for i in range(min(count, most)):
            place = 3 * ((first + i) % count)
            start, target = self.trial.faults.items[place], self.trial.faults.items[place + 2]
            if self.cuts.lightest(share, start, target):
                weight = 0.0
                for v in self.cuts.cut.items[: self.cuts.cut.size]:
                    weight += share[v]
                if weight < self.cuts.demand - self.tuning.least_violation:
                    found += self.pool.add(self.cuts, False)
        return found

    def _mark_behind(self) -> None:
        """The last cut explains the faults of all that it parts from its start."""
        for v in range(self.network.n):
            if self.cuts.forth.to[v] == FAR:
                self.is_behind[v] = self.round + self.cuts.start
