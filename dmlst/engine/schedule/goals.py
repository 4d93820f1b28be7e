"""Chooses the bound that the next search is to prove.

Each goal is a small step above the last bound. So a stopped run has a finished proof of its bound,
and reduced-cost fixing is as strong as it can be whatever the best tree is. The searches grow
so fast that all the earlier ones together cost little.
"""

from dmlst.engine.schedule.blackboard import Blackboard


class Goals:
    """Where every relay costs 1, each goal is one more than the last bound."""

    def __init__(self, board: Blackboard, section: str) -> None:
        self._tuning = board.parameters.searching
        self._longest_step = max(1, int(board.unit))
        self._step = max(1, int(self._tuning.first_step * board.unit))
        self._last_work = 0
        self._is_weighted: bool = board.top.is_weighted
        board.notes.keep(section, self, step="_step", last_work="_last_work")

    def after(self, lower: int, upper: int) -> int:
        is_last = upper - lower < 2 * self._step
        return upper if is_last else lower + self._step

    def learn(self, work: int) -> None:
        """Takes note of the work of a search that proved its goal."""
        if self._is_weighted and work < self._tuning.no_growth * self._last_work:
            self._step = (3 * self._step + 1) // 2  # some relays cost far more than a typical one
        elif work < self._tuning.least_growth * self._last_work:
            self._step = min(self._longest_step, (3 * self._step + 1) // 2)
        elif work > self._tuning.most_growth * self._last_work > 0:
            self._step = max(1, 2 * self._step // 3)
        self._last_work = work
