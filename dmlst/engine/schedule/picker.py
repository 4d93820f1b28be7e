"""The one interface of all activities, and the one picker that gives them their turns.

A policy says how much work is *due* to each activity by now, and is asked anew before every turn.
The turn goes to whichever has had the least of its due. Work is counted, so one thread repeats.
"""

import math
import threading
from collections.abc import Callable, Collection, Iterable, Mapping

from dmlst.engine.schedule.blackboard import Blackboard

Policy = Callable[[], Mapping[str, float]]


class Activity:
    """Any thread may run it. To run on several at once it has more *lanes*, of the same name."""

    name: str

    def __init__(self, board: Blackboard) -> None:
        self.board = board
        self.meter = board.context.new_meter()

    def is_ready(self) -> bool:
        return True

    def step(self, work: int) -> int:
        """Takes a turn of about that much work. Returns the work that the meter has not seen."""
        raise NotImplementedError

    def more_lanes(self, wanted: int) -> Iterable["Activity"]:
        return ()


class Picker:
    def __init__(self, board: Blackboard, activities: Collection[Activity]) -> None:
        self._board = board
        self._idle: list[Activity] = []
        self._without_lanes: list[Activity] = []
        self._tuning = board.parameters.turns
        self._longest_turn = self._longest(self._tuning.longest_turn)
        self.add(activities)

    def add(self, activities: Collection[Activity]) -> None:
        self._idle += activities
        self._without_lanes += activities

    def advance(self, policy: Policy, threads: int = 1) -> None:
        """A stretch of turns, which on one thread is short. All is at rest afterwards."""
        if threads > 1:
            self._share_out(policy, threads)
            return
        board, work_left = self._board, self._tuning.shortest_stretch
        gap = board.upper - board.lower
        while (
            work_left > 0
            and board.upper - board.lower == gap
            and (activity := self._pick(policy()))
        ):
            work_left -= self._give_turn(activity, self._longest_turn) or work_left

    def _pick(self, dues: Mapping[str, float]) -> Activity | None:
        work, shortest = self._board.work, self._tuning.shortest_turn
        neediest, least = None, math.inf
        for activity in self._idle:
            if due := dues.get(activity.name):
                had = (work.get(activity.name, 0) + shortest) / due
                if had < least and activity.is_ready():
                    neediest, least = activity, had
        return neediest

    def _give_turn(self, activity: Activity, longest: int) -> int:
        board, name, tuning = self._board, activity.name, self._tuning
        length = tuning.shortest_turn + int(tuning.growth * board.work.get(name, 0))
        return board.take_turn(name, activity.meter, activity.step, min(length, longest))

    def _longest(self, work: int) -> int:
        is_awaited = self._board.context.notebook is not None
        return work // self._tuning.awaited_divisor if is_awaited else work

    def _share_out(self, policy: Policy, threads: int) -> None:
        board, tuning, changed = self._board, self._tuning, threading.Condition()
        while self._without_lanes:
            self._idle += self._without_lanes.pop().more_lanes(threads - 1)
        work, running = board.total_work, set[Activity]()
        end = work + min(work // 2, self._longest(threads * tuning.longest_stretch))
        turns_left = self._longest(threads * tuning.fewest_turns)

        def next_activity() -> Activity | None:
            nonlocal turns_left
            while board.lower < board.upper and (turns_left > 0 or board.total_work < end):
                if activity := self._pick(policy()):
                    self._idle.remove(activity)
                    running.add(activity)
                    turns_left -= 1
                    return activity
                if not running:
                    break
                with board.context.entry("waiting for threads"):
                    changed.wait(tuning.seconds_between_reports)
                board.context.tick()
            return None

        def take_turns() -> None:
            while True:
                with changed:
                    if (activity := next_activity()) is None:
                        return
                try:
                    self._give_turn(activity, tuning.longest_turn_on_threads)
                finally:
                    with changed:
                        running.remove(activity)
                        self._idle.append(activity)
                        changed.notify_all()
                board.context.tick()

        board.context.together([take_turns] * threads)
