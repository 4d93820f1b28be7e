"""The work at one node of a search for a plan: take what cuts force, bound and fix."""

from dmlst.engine.core.memory import Arena, Stack
from dmlst.engine.core.state import State
from dmlst.engine.scenarios.cover_relaxation import CoverRelaxation
from dmlst.engine.scenarios.cut_enumeration import CutEnumeration
from dmlst.engine.scenarios.repair import Repair
from dmlst.engine.search.node import Node
from dmlst.engine.trees.incumbent import Incumbent


class PlanNode(Node):
    """No reduction of a tree holds here: one that exchanges relays may spoil another scenario."""

    def __init__(
        self, top: State, relaxation: CoverRelaxation, incumbent: Incumbent, stream: int = 1
    ) -> None:
        Node.__init__(self, top, relaxation, incumbent, stream)
        self.cover = relaxation
        self.pool, self.lp = self.cover.pool, self.cover.row_lp
        self.repair = Repair(top, self.cover.finding, incumbent)
        self.enumeration = CutEnumeration(relaxation)
        if self.cover.finding.network.survive:
            self.enumerated_budget = -1
        self.binding = Stack()
        self.arena = Arena()
        self.multipliers = self.arena.longs(self.pool.capacity)
        self.coverage = self.arena.reals(top.n)

    def must_branch(self, goal: int) -> bool:
        while True:
            self.pool.make_room()
            if not self._propagate(goal):
                self.state.log.dead()
                return False
            if not self.pool.unmet_count:
                if self.cover.finding.refutes(self.state.is_internal, self.cover.share):
                    continue
                self._offer(self.state.queue, 0)
                return False
            if self._enumerates(goal):
                return False
            if self.cover.reaches(goal):
                self.cover.log()
                self.state.log.dead()
                return False
            if not self._fixing_matters(goal):
                break
        self._choose_favourite()
        return self.incumbent.cost >= goal

    def _grow(self) -> bool:
        return self.repair.round(self.cover.share)

    def _propagate(self, goal: int) -> bool:
        """Takes the vertices of each cut that has none to spare. False if no plan is left."""
        self.pool.take_only(self.state.is_internal)
        if self._list_binding_cuts() and not self._enforce(goal):
            return False
        self.pool.take_only(self.state.is_internal)
        if not self.state.free_count and self.pool.unmet_count:  # the fixing has made leaves too
            return self._propagate(goal)
        return self.state.internal_cost < goal

    def _list_binding_cuts(self) -> int:
        is_free = self.state.is_free
        self.binding.size = 0
        for cut in self.pool.unmet[: self.pool.unmet_count]:
            spare = -self.pool.lacking[cut]
            for v in self.pool.members.items[self.pool.first[cut] : self.pool.first[cut + 1]]:
                spare += is_free[v]
                if spare > 0:
                    break
            if spare < 0:  # this one alone closes the node
                self.binding.size = 0
            if spare <= 0:
                self.binding.push(cut)
            if spare < 0:
                break
        self.state.meter.work += 10 * self.pool.unmet_count
        return self.binding.size

    def _enforce(self, goal: int) -> bool:
        """A bound in which those cuts weigh more than the goal, which needs no step of its own."""
        load, multiplier = self.cover.load, goal
        for v in range(self.state.n):
            load[v] = 0
            multiplier = max(multiplier, goal + self.state.cost[v])
        scale, self.cover.scale, self.cover.total = self.cover.scale, 1, 0
        for cut in self.binding.items[: self.binding.size]:
            self.cover.total += multiplier * self.pool.lacking[cut]
            for v in self.pool.members.items[self.pool.first[cut] : self.pool.first[cut + 1]]:
                load[v] += multiplier * self.state.is_free[v]
        self.cover.conclude()
        is_alive = self.cover.least_cost() < goal
        if is_alive:
            self.cover.fix(goal)
        self.cover.scale = scale
        if self.state.log.enabled:
            self._log_binding_cuts(multiplier)
        return is_alive

    def _log_binding_cuts(self, multiplier: int) -> None:
        count = self.lp.rows.count
        self.cover.log_cuts(self.binding)
        for i in range(self.binding.size):
            self.multipliers[i] = multiplier
        self.state.log.bound(1, self.binding.items, self.multipliers, self.binding.size)
        self.lp.rows.truncate(count)

    def _choose_favourite(self) -> None:
        """The largest x(1 - x) · coverage. A short row counts for much, as it is soon decided."""
        start, first_debit = self.lp.solver.start, self.lp.solver.first_debit
        for i in range(self.lp.solver.column_count):
            self.coverage[i] = 1e-9
        for row in range(self.lp.active_count):
            length = first_debit[row] - start[row]
            weight = 1.0 / max(length * length, 1)
            for i in self.lp.solver.entries.items[start[row] : first_debit[row]]:
                self.coverage[i] += weight
        best_score = -1.0
        for i in range(self.lp.solver.column_count):
            v = self.lp.columns[i]
            score = (self.lp.share[v] * (1 - self.lp.share[v]) + 1e-4) * self.coverage[i]
            if self.state.is_free[v] and score > best_score:
                self.favourite, best_score = v, score
        self.state.meter.work += self.lp.solver.entries.size
