"""Proves one goal after another by search from a top LP, on threads or on a cluster."""

from collections.abc import Iterable
from typing import Any

from dmlst.engine.core.pacing import Meter
from dmlst.engine.schedule.context import SolverFor
from dmlst.engine.schedule.delegating import Delegate
from dmlst.engine.schedule.goals import Goals
from dmlst.engine.schedule.outline import WHOLE, Outline
from dmlst.engine.schedule.picker import Activity
from dmlst.engine.schedule.team import Member, Team
from dmlst.engine.schedule.top_lp import TopLp
from dmlst.engine.search.depth_first import DepthFirst
from dmlst.engine.search.snapshot import Snapshot


class Prover:
    """What the lanes of one search share. With `solver_for`, it delegates its small nodes."""

    def __init__(self, lp: TopLp, solver_for: SolverFor | None = None) -> None:
        self.lp, self.board = lp, lp.board
        self.name = f"search on {lp.key}"
        self.proved = 0  # the last goal that it reached
        self.threads = Team(self.board)
        self.team: Any = self.threads  # or a cluster's
        self.running = 0  # lanes; changes only under the lock of `threads`
        self._solver_for = solver_for
        self._tuning = self.board.parameters.searching
        self._goals = Goals(self.board, f"goals on {lp.key}")
        self._start: Snapshot | None = None
        self._start_value = 0.0
        self._work_on_goal = self._work_since_start = 0
        self._noted: tuple[int, Outline] | None = None  # by an earlier run, and not yet taken up
        self.board.notes.keep(self.name, self, work_on_goal="_work_on_goal", under_way="under_way")

    @property
    def under_way(self) -> tuple[int, Outline] | None:
        """The goal and the outline of its search."""
        return (self.team.goal, self.team.outline()) if self.team.is_wanted else self._noted

    @under_way.setter
    def under_way(self, noted: tuple[int, Outline] | None) -> None:
        self._noted = noted

    def new_member(self, meter: Meter, start: Snapshot | None = None) -> Member:
        node = self.lp.node_for_search(start or self._start, meter)
        free_count = self.board.top.free_count
        if self._solver_for is not None and free_count >= self._tuning.fewest_to_delegate:
            delegate = Delegate(node.state, self.board, self._solver_for, self.name)
            node.hand_over(delegate, int(self._tuning.delegated_share * free_count))
        member = Member(DepthFirst(node))
        self.threads.members.append(member)
        return member

    def choose_team(self, portfolio: Any) -> None:
        """The search moves to the cluster once it is long, and back if that has no workers."""
        remote = self.board.context.remote
        is_long = self.board.work_of(self.name) > self.board.parameters.cluster.work_before_branches
        if not (is_long and self._start is not None and remote.has_workers):
            if self.team is not self.threads:
                self._restart(self.threads)
        elif self.team is self.threads or self._has_better_lp():
            self._take_lp()
            self._restart(remote.team_for(portfolio, self.name, self._start))

    def renew(self) -> None:
        """Begins the next goal if need be, from the best LP. No lane may be running."""
        if self._start is None or (self.team is self.threads and self._has_better_lp()):
            self._take_lp()
            self._restart(self.threads)
        if not self.team.is_wanted:
            noted, self._noted = self._noted, None
            if noted is None or not self.board.lower < noted[0] <= self.board.upper:
                noted = self._goals.after(self.board.lower, self.board.upper), WHOLE
                self._work_on_goal = 0
            self.team.begin(*noted)

    def account(self, work: int) -> None:
        self._work_on_goal += work
        self._work_since_start += work
        if self.team.is_wanted and not self.team.is_busy:
            self.proved = self.team.goal
            self.board.raise_lower(self.name, self.proved, self.team.proof())
            self._goals.learn(self._work_on_goal)

    def _has_better_lp(self) -> bool:
        gain, tuning = self.lp.value_for_search - self._start_value, self._tuning
        is_cheap = self._work_since_start >= tuning.restart_share * self._work_on_goal
        return gain >= tuning.restart_gain and is_cheap

    def _take_lp(self) -> None:
        is_first, self._start_value = self._start is None, self.lp.value_for_search
        self._start, self._work_since_start = self.lp.lp_for_search(), 0
        self.board.log(f"{self.name} {'begins' if is_first else 'goes on from a better LP'}")

    def _restart(self, team: Any) -> None:
        """The proof so far and the open branches stay, since they fit any LP."""
        goal, outline = self.team.goal, self.team.outline()
        self.team.begin(0, [])
        self.threads.members, self.team = [], team
        team.begin(goal, outline)


class Searching(Activity):
    def __init__(self, prover: Prover, is_first: bool = True) -> None:
        super().__init__(prover.board)
        if is_first and not prover.lp.goes_on:
            self.meter = prover.lp.meter
        self.name = prover.name
        self.prover = prover
        self._member: Member | None = None

    def is_ready(self) -> bool:
        prover, team = self.prover, self.prover.threads
        if not team.is_wanted:
            return prover.lp.has_stalled and not prover.running
        return (self._member is not None and self._member.is_busy) or not team.has_paused_member

    def step(self, work: int) -> int:
        prover, team, before = self.prover, self.prover.threads, self.meter.work
        if prover.team is not team:
            prover.renew()
            remote_work: int = prover.team.take_turn()
            prover.account(remote_work)
            return remote_work
        with team.changed:
            if not prover.running:
                prover.renew()
            prover.running += 1
        try:
            if self._member is None or self._member not in team.members:
                self._member = prover.new_member(self.meter)
            team.run(self._member, max(work, self.board.parameters.searching.shortest_turn))
        finally:
            with team.changed:
                prover.running -= 1
                prover.account(self.meter.work - before)
        return 0

    def more_lanes(self, wanted: int) -> Iterable[Activity]:
        return [Searching(self.prover, False) for _ in self.board.lanes(wanted)]
