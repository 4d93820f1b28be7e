"""The one interface of all activities, and the one picker that gives them their turns.

A policy says how much work is *due* to each activity by now, and is asked anew before every turn.
The turn goes to whichever has had the least of its due. Work is counted, so one thread repeats.
"""

import threading
from collections.abc import Callable, Iterable, Mapping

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
    def __init__(self, board: Blackboard, activities: Iterable[Activity]) -> None:
        self._board = board
        self._idle = list(activities)
        self._has_lanes = False
        self._tuning = board.parameters.turns

    def advance(self, policy: Policy, threads: int = 1) -> None:
        """One turn or, on several threads, a stretch of turns. All is at rest afterwards."""
        if threads > 1:
            self._share_out(policy, threads)
        elif activity := self._pick(policy()):
            self._give_turn(activity, self._longest(self._tuning.longest_turn))

    def _pick(self, dues: Mapping[str, float]) -> Activity | None:
        work, least = self._board.work, self._tuning.shortest_turn
        ready = [each for each in self._idle if dues.get(each.name, 0) > 0 and each.is_ready()]
        return min(ready, key=lambda a: (work.get(a.name, 0) + least) / dues[a.name], default=None)

    def _give_turn(self, activity: Activity, longest: int) -> None:
        board, name, tuning = self._board, activity.name, self._tuning
        length = tuning.shortest_turn + int(tuning.growth * board.work.get(name, 0))
        with board.turn(name, activity.meter):
            if unseen := activity.step(min(length, longest)):
                board.credit(name, unseen)

    def _longest(self, work: int) -> int:
        is_awaited = self._board.context.notebook is not None
        return work // self._tuning.awaited_divisor if is_awaited else work

    def _share_out(self, policy: Policy, threads: int) -> None:
        board, tuning, changed = self._board, self._tuning, threading.Condition()
        if not self._has_lanes:
            self._idle += [lane for each in self._idle for lane in each.more_lanes(threads - 1)]
            self._has_lanes = True
        work, size = board.total_work, len(self._idle)
        end = work + min(work // 2, self._longest(threads * tuning.longest_stretch))
        turns_left = self._longest(threads * tuning.fewest_turns)

        def next_activity() -> Activity | None:
            nonlocal turns_left
            while board.lower < board.upper and (turns_left > 0 or board.total_work < end):
                if activity := self._pick(policy()):
                    self._idle.remove(activity)
                    turns_left -= 1
                    return activity
                if len(self._idle) == size:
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
                        self._idle.append(activity)
                        changed.notify_all()
                board.context.tick()

        board.context.together([take_turns] * threads)
