"""Local search for a better tree, which starts afresh whenever there is a better LP to follow."""

from collections.abc import Callable, Collection, Iterable
from functools import cached_property
from typing import Any

from dmlst.engine.schedule.blackboard import Blackboard
from dmlst.engine.schedule.picker import Activity
from dmlst.engine.trees.local_search import LocalSearch


class Walking(Activity):
    """`kind` is a class with the constructor of `LocalSearch`, and its `follow` and `walk`."""

    name = "local search"

    def __init__(self, board: Blackboard, kind: Callable[..., Any] = LocalSearch) -> None:
        super().__init__(board)
        self._kind = kind
        self._followed = 0.0

    @cached_property
    def search(self) -> Any:
        board = self.board
        return self._kind(board.top, board.incumbent, self.meter, next(board.streams))

    def grow_along(self, hint: Collection[int]) -> None:
        self.search.growth.grow_along(hint)
        self.board.credit("first tree", 0)

    def step(self, work: int) -> int:
        value, lp = self.board.guide
        if value > self._followed:
            self._followed = value
            self.search.follow(lp)
        self.search.walk(work, self.board.lower)
        return 0

    def more_lanes(self, wanted: int) -> Iterable[Activity]:
        return [type(self)(self.board, self._kind) for _ in self.board.lanes(wanted)]
