"""Raises the bound of the LP of cuts, and decides which rows are sought when."""

from cython.cimports.dmlst.engine.bounds.rows import CUT_ROW, ONCE_ROW
from cython.cimports.dmlst.engine.core.pacing import HALF_CUTS, MINIMAL_CUTS, POOLED_CUTS, UNLISTED

from dmlst.engine.core.heap import Heap
from dmlst.engine.core.memory import Stack
from dmlst.engine.core.state import State
from dmlst.engine.cuts.separation import Separator
from dmlst.engine.cuts.zero_half import ZeroHalf
from dmlst.engine.parameters import as_struct
from dmlst.engine.scenarios.cover_lp import CoverLp
from dmlst.engine.scenarios.cut_finding import CutFinding
from dmlst.engine.scenarios.pool import CutPool
from dmlst.engine.search.relaxation import Relaxation
from dmlst.engine.search.snapshot import Snapshot


class PoolRows(Separator):
    """Brings the pool's cuts into the LP. The pool must have taken just the internal vertices."""

    def __init__(self, lp: CoverLp, pool: CutPool) -> None:
        Separator.__init__(self, lp)
        self.pool = pool
        self.heap = Heap(self.pool.capacity)
        self.table_size = 8 * self.row_lp.solver.row_capacity
        self.active_cuts = self.arena.ints(self.table_size)  # a hash table of their fingerprints

    def add_first_rows(self) -> None:
        for cut in range(self.pool.first_count):
            self.draft_cut(cut)
            self.row_lp.add_row(self)
        self.row_lp.permanent_count = self.row_lp.rows.count

    def add_violated(self, least_violation: float, most: int) -> int:
        """Adds the most violated ones that the LP does not have, and counts them."""
        work = 0
        for index in self.row_lp.active[: self.row_lp.active_count]:
            witness = self.row_lp.rows.at(index).witness
            self.active_cuts[(witness + 1) % self.table_size] = witness
        self.heap.size = 0
        for cut in self.pool.unmet[: self.pool.unmet_count]:
            if (
                self.active_cuts[(self.pool.fingerprint[cut] + 1) % self.table_size]
                == self.pool.fingerprint[cut]
            ):
                continue
            lacking = 1.0 * self.pool.demand[cut]
            for v in self.pool.members.items[self.pool.first[cut] : self.pool.first[cut + 1]]:
                lacking -= self.row_lp.share[v]
            work += self.pool.first[cut + 1] - self.pool.first[cut]
            if lacking > least_violation:
                self.heap.push(cut, lacking)
        for index in self.row_lp.active[: self.row_lp.active_count]:
            self.active_cuts[(self.row_lp.rows.at(index).witness + 1) % self.table_size] = 0
        self.state.meter.spend(work + 8 * (self.pool.unmet_count + self.row_lp.active_count))
        added = 0
        while self.heap.size and added < most and self.row_lp.has_room():
            self.draft_cut(self.heap.pop())
            self.row_lp.add_row(self)
            added += 1
        return added

    def add_once_rows(self, least_share: float) -> None:
        """These say x(v) ≤ 1. The sweeps keep to that anyway, but zero-half cuts need them."""
        self.stamp += 1
        for index in self.row_lp.active[: self.row_lp.active_count]:
            if self.row_lp.rows.at(index).kind == ONCE_ROW:
                self.inside[self.row_lp.rows.at(index).witness] = self.stamp
        for v in self.row_lp.columns[: self.row_lp.solver.column_count]:
            if (
                self.row_lp.y[v] > least_share
                and self.inside[v] != self.stamp
                and self.row_lp.has_room()
            ):
                self.begin(ONCE_ROW, v, -1)
                self.debits.push(v)
                self.row_lp.add_row(self)

    def draft_cut(self, cut: int) -> None:
        self.begin(CUT_ROW, self.pool.fingerprint[cut], self.pool.demand[cut])
        self.members[0], self.members[1] = self.pool.target[cut], self.pool.start[cut]
        self.member_count = 1 + (self.pool.start[cut] != self.state.n - 1)
        for v in self.pool.members.items[self.pool.first[cut] : self.pool.first[cut + 1]]:
            self.entries.push(v)


class CoverRelaxation(Relaxation):
    def __init__(self, state: State) -> None:
        self.finding = CutFinding(state, state.meter, 1)
        self.pool = self.finding.pool
        lp = CoverLp(state, self.finding.cuts)
        self.pool_rows = PoolRows(lp, self.pool)
        Relaxation.__init__(self, lp, self.pool_rows, True, state.parameters.cover_rounds)
        self.tuning = as_struct(state.parameters.cover_rows)
        self.row_lp.solver.sigma = self.tuning.sigma
        self.row_lp.solver.sweeps_per_step = self.tuning.sweeps_per_step
        self.allowance = 0.0  # the work that nodes may yet spend on finding cuts
        self.is_strong = False
        self.sweep_work = self.half_work = 0

    def strengthen(self) -> None:
        """From now on also seeks zero-half cuts."""
        self.is_strong, self.zero_half = True, ZeroHalf(self.row_lp)

    def snapshot(self) -> Snapshot:
        snapshot = Relaxation.snapshot(self)
        snapshot.is_strong = self.is_strong
        return snapshot

    def resume(self, snapshot: Snapshot) -> None:
        self.is_strong = False
        if snapshot.is_strong:
            self.strengthen()
        if not self.row_lp.rows.count:
            self.open()  # counts the rows that are never dropped
        Relaxation.resume(self, snapshot)

    def log_cuts(self, cuts: Stack) -> None:
        """Puts them on top of the rows, from where the caller drops them. Leaves their slots."""
        for i in range(cuts.size):
            self.pool_rows.draft_cut(cuts.items[i])
            cuts.items[i] = self.row_lp.rows.add(self.pool_rows)
            self.row_lp.rows.log_once(cuts.items[i], self.state.log)

    def _work_at_top(self) -> None:
        if self.top_rounds:
            halves = self.is_strong and self.half_work <= self.tuning.half_share * self.sweep_work
            halves = halves and self.top_rounds % 2 == 0
            self.row_lp.read_shares()
            self.state.meter.lap(UNLISTED)
            if halves:
                self.pool_rows.add_once_rows(self.tuning.nearly_whole)
                self.zero_half.separate()
                self.half_work += self.state.meter.lap(HALF_CUTS)
            self.pool.take_only(self.state.is_internal)
            self._find_cuts(self.state.n)
            self.pool_rows.add_violated(self.tuning.least_violation, self.state.n)
            self.state.meter.lap(POOLED_CUTS)
        before = self.state.meter.work
        self._iterate(self.rounds.top_steps)
        self.sweep_work += self.is_strong * (self.state.meter.work - before)

    def _work_at_node(self, turn: int) -> None:
        if turn:
            self.row_lp.read_shares()
            self.state.meter.lap(UNLISTED)
            if turn == 1 and self.allowance > 0:
                before = self.state.meter.work
                self._find_cuts(self.tuning.faults_at_node)
                self.allowance -= self.state.meter.work - before
            self.pool_rows.add_violated(self.tuning.least_violation, self.tuning.rows_at_node)
            self.state.meter.lap(POOLED_CUTS)
        before = self.state.meter.work
        self._iterate(self.rounds.node_steps)
        self.allowance += self.tuning.finding_share * (self.state.meter.work - before)

    def _leave_node(self) -> None:
        self.row_lp.age_rows()

    def _find_cuts(self, most: int) -> None:
        self.pool.make_room()
        self.finding.against(self.share, most)
        self.state.meter.lap(MINIMAL_CUTS)
