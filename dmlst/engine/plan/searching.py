"""Proves one goal after another by search, in slices of work, on as many threads as pay."""

from collections.abc import Callable
from typing import Any

from dmlst.engine.plan.context import Context
from dmlst.engine.plan.goals import Goals
from dmlst.engine.plan.outline import Outline
from dmlst.engine.plan.standing import Standing
from dmlst.engine.plan.team import Team, Worker
from dmlst.engine.search.depth_first import DepthFirst
from dmlst.engine.search.node import Node

WORK_BEFORE_THREADS = 10_000_000  # shorter searches lose more by starting threads than they gain
WORK_BEFORE_A_CLUSTER = 50_000_000  # and so with sending pieces
SHORTEST_SLICE, LONGEST_SLICE = 20_000, 200_000_000  # longer ones react later to the other prover
ARCS_OF_ALL_WORKERS = 2_000_000  # each worker holds its own copy of the LP


class Searching:
    """`node` holds the top LP, and `new_node` makes another such node, with a meter of its own."""

    def __init__(
        self,
        name: str,
        node: Node,
        new_node: Callable[[], Node],
        standing: Standing,
        context: Context,
    ) -> None:
        self._name = name
        self._new_node = new_node
        self._standing = standing
        self._context = context
        self._threads = Team(Worker(DepthFirst(node), standing.local_search), standing, context)
        self._team: Any = self._threads  # or a cluster's
        self._most_workers = min(context.threads, max(1, ARCS_OF_ALL_WORKERS // node.state.m))
        self._goals = Goals(standing.unit, standing.notes, f"goals on {name}")
        self._longest_slice = LONGEST_SLICE // context.haste
        self._work_on_goal = self._untold_work = 0
        self._noted: tuple[int, Outline] | None = None  # by an earlier run, and not yet taken up
        standing.notes.keep(f"search on {name}", self, "_work_on_goal", "under_way")

    @property
    def under_way(self) -> tuple[int, Outline] | None:
        """The goal and the outline of its search."""
        if not self._is_wanted(self._team.goal):
            return self._noted
        return self._team.goal, self._team.outline()

    @under_way.setter
    def under_way(self, noted: tuple[int, Outline] | None) -> None:
        self._noted = noted

    def advance(self, work_so_far: int) -> int:
        """Searches for one slice, which grows with the work so far. Returns its work."""
        if not self._is_wanted(self._team.goal):
            self._begin()
        self._choose_team(work_so_far)
        if self._team is self._threads:
            self._search_here(work_so_far)
        else:
            self._take_remote_turn()
        work, self._untold_work = self._untold_work, 0
        return work

    def _search_here(self, work_so_far: int) -> None:
        standing, team = self._standing, self._threads
        while work_so_far > WORK_BEFORE_THREADS and len(team.workers) < self._most_workers:
            node = self._new_node()
            team.workers.append(
                Worker(DepthFirst(node), standing.new_local_search(node.state.meter))
            )
        walk = standing.take_walk(is_searching=True, walkers=len(team.workers))
        # Threads wait for each other at the end of a slice, so theirs are longer.
        share = work_so_far // (8 if len(team.workers) == 1 else 2)
        self._account(team.run(walk, min(SHORTEST_SLICE + share, self._longest_slice)))

    def _take_remote_turn(self) -> None:
        while self._standing.take_walk(is_searching=True):
            pass  # the cluster walks in our place
        self._account(0)  # an earlier run may have left no branch open
        self._team.take_turn()

    def _choose_team(self, work_so_far: int) -> None:
        """The search moves to the cluster once it is long, and back if that has no workers."""
        remote, old = self._context.remote, self._team
        if remote is None or not remote.has_workers:
            self._team = self._threads
        elif old is self._threads and work_so_far > WORK_BEFORE_A_CLUSTER:
            self._team = remote.team_for(self._standing.notes, self._name, self._account)
        if self._team is not old:
            goal, outline = old.goal, old.outline()
            old.begin(0, [])
            self._team.begin(goal, outline)

    def _account(self, work: int) -> None:
        team = self._team
        self._work_on_goal += work
        self._untold_work += work
        self._standing.branching_work += work
        if not team.is_busy and self._is_wanted(team.goal):
            self._standing.raise_lower(team.goal, team.proof())
            self._goals.learn(self._work_on_goal)

    def _is_wanted(self, goal: int) -> bool:
        return self._standing.lower < goal <= self._standing.upper

    def _begin(self) -> None:
        noted, self._noted = self._noted, None
        if noted is not None and self._is_wanted(noted[0]):
            self._team.begin(*noted)
        else:
            self._work_on_goal = 0
            self._team.begin(self._goals.after(self._standing.lower, self._standing.upper))
