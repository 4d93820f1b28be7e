"""The work at one node of the search: reduce, enumerate, bound and fix."""

import cython

from dmlst.engine.arc_cuts import ArcCuts
from dmlst.engine.bound import Bound
from dmlst.engine.enumeration import Enumeration
from dmlst.engine.growth import Growth
from dmlst.engine.incumbent import Incumbent
from dmlst.engine.knobs import knob
from dmlst.engine.log import ProofLog
from dmlst.engine.memory import Ints, Stack
from dmlst.engine.pacing import Dice, Habit, Meter
from dmlst.engine.reductions import Reductions
from dmlst.engine.relaxation import Relaxation
from dmlst.engine.rules import Rules
from dmlst.engine.state import State
from dmlst.engine.vertex_cuts import VertexCuts

ENUM_K = knob("ENUM_K", 7)
ENUM_NODES = knob("ENUM_NODES", 1000000)
ENUM_RATIO = knob("ENUM_RATIO", 1.0)
VSTEPS = knob("VSTEPS", 3)
ASTEPS = knob("ASTEPS", 20)
VROUNDS = knob("VROUNDS", 8)
AROUNDS = knob("AROUNDS", 10)
VHOPE = knob("VHOPE", 4.0)
AHOPE = knob("AHOPE", 5.0)
REFIX = knob("REFIX", 1)
THOROUGH = knob("THOROUGH", 1)
SEPFIRST = knob("SEPFIRST", 0)


class Node:
    """Works on its own copy of the top state, with one kind of row."""

    def __init__(
        self,
        top: State,
        on_arcs: bool,
        incumbent: Incumbent,
        rules: Rules,
        meter: Meter,
        log: ProofLog,
    ) -> None:
        self.state = top.clone(meter, log)
        self.incumbent = incumbent
        self.reductions = Reductions(self.state, rules)
        self.relaxation = Relaxation(self.state, on_arcs)
        self.separator = ArcCuts(self.relaxation) if on_arcs else VertexCuts(self.relaxation)
        self.bound = Bound(self.relaxation)
        self.enumeration = Enumeration(self.state)
        self.growth = Growth(top, incumbent, meter, Dice(1))
        self.separation_habit = Habit()
        self.growth_habit = Habit()
        self.relays = Stack()
        self.uses_rows = rules.arc_rows if on_arcs else rules.vertex_rows
        self.uses_fixing = rules.fixing
        self.uses_enumeration = rules.enumeration and not on_arcs
        self.uses_heuristics = rules.heuristics
        self.first_value = 0.0
        self.largest_budget = ENUM_K

    def open(self) -> float:
        """Sets up the LP of the top state, and returns its first bound."""
        self.state.mark_reached()
        self.relaxation.rebuild()
        if self.uses_rows:
            self.separator.add_first_rows()
        self.relaxation.lp.ascend(self.relaxation.root_base)
        self.bound.evaluate(self.relaxation, self.state)
        return self.bound.value

    def tighten(self, steps: int) -> float:
        """One round of work on the LP of the top state; returns its bound."""
        count = cython.cast(cython.int, steps)
        with cython.nogil:
            self._tighten(count)
        return self.bound.value

    def log_bound(self) -> int:
        """Proves the bound that was last returned, as a whole number of relays."""
        self.relaxation.rows.forget_logging()
        self.bound.log(self.relaxation, self.state)
        self.state.log.dead()
        return self.bound.relays()

    def grow(self) -> None:
        self.growth.grow(self.relaxation.share, self.relaxation.root_share)

    def must_branch(self, goal: int) -> bool:
        """False if the node has no relaying set below the goal, or if one was just found."""
        self.first_value = goal
        for attempt in range(self.state.n + 1):
            is_alive = self.reductions.run(self.relaxation.on_arcs and THOROUGH)
            if not is_alive or self.state.internal_count >= goal:
                self.state.log.dead()
                return False
            if self._is_solved() or self._enumerates(goal):
                return False
            if self._bound_reaches(goal):
                self.bound.log(self.relaxation, self.state)
                self.state.log.dead()
                return False
            if not attempt:
                self.first_value = self.bound.value
            internal_before = self.state.internal_count
            if not (self.uses_fixing and self.bound.fix(self.relaxation, self.state, goal)):
                break
            if (
                not REFIX
                and self.state.internal_count == internal_before
                and self.state.free_count
                and self.state.root_count
            ):
                break
        self.relaxation.read_shares()
        if self.uses_heuristics and self.growth_habit.is_due():
            found = self.growth.grow(self.relaxation.share, self.relaxation.root_share)
            self.growth_habit.record(found or self.relaxation.on_arcs)
        return self.incumbent.size >= goal

    def _tighten(self, steps: int) -> None:
        self.relaxation.age_rows()
        self.relaxation.rebuild()
        self.relaxation.compact_rows(0)
        if self.relaxation.lp.has_iterated:
            self._separate()
        self.relaxation.lp.iterate(steps)
        self.bound.evaluate(self.relaxation, self.state)
        self.relaxation.read_shares()

    def _is_solved(self) -> bool:
        is_solved = self.state.reached_count == self.state.n or not self.state.free_count
        if is_solved:
            self._offer(cython.NULL, 0)
        return is_solved

    def _enumerates(self, goal: int) -> bool:
        budget = goal - 1 - self.state.internal_count
        if not self.uses_enumeration or budget > self.largest_budget:
            return False
        if self.enumeration.refutes(budget, ENUM_NODES):
            return True
        if self.enumeration.nodes_left < ENUM_NODES - 1000:
            self.largest_budget = budget - 1  # much work for nothing
        if self.enumeration.has_found():
            self._offer(self.enumeration.chosen, self.enumeration.chosen_count)
        return self.enumeration.has_found()

    def _bound_reaches(self, goal: int) -> bool:
        on_arcs = self.relaxation.on_arcs
        self.relaxation.rebuild()
        if on_arcs and SEPFIRST:
            self._separate()
        last_value = -1e9
        for _ in range(AROUNDS if on_arcs else VROUNDS):
            self.relaxation.lp.iterate(ASTEPS if on_arcs else VSTEPS)
            self.bound.evaluate(self.relaxation, self.state)
            if self.bound.relays() >= goal:
                return True
            hope = (self.bound.value - last_value) * (AHOPE if on_arcs else VHOPE)
            if self.bound.value + hope < goal - 1:
                break
            last_value = self.bound.value
            if on_arcs:
                self.relaxation.age_rows()
                self.relaxation.rebuild()
                self._separate()
            elif self.separation_habit.is_due():
                self.separation_habit.record(self._separate() > 0)
        if not on_arcs:
            self.relaxation.age_rows()
        return False

    def _separate(self) -> int:
        self.relaxation.read_shares()
        return self.separator.separate() if self.uses_rows else 0

    def _offer(self, extra: Ints, count: int) -> None:
        self.relays.size = 0
        for v in range(self.state.n):
            if self.state.is_internal[v]:
                self.relays.push(v)
        for v in extra[:count]:
            self.relays.push(v)
        self.incumbent.offer(self.relays.items, self.relays.size)
