"""Depth-first search for a relaying set below a goal. It can pause, and give work away."""

import cython
from cython.cimports.dmlst.engine.core.state import MADE_LEAF, STRUCK

from dmlst.engine.core.memory import Stack
from dmlst.engine.search.branching import Branching
from dmlst.engine.search.node import Node
from dmlst.proofs.store import little_endian


class DepthFirst:
    """`pending` holds, for each second branch still to do, the place of its record in `saved`.

    A record is the trail's size, the number of rows, whether the branch strikes roots or makes
    leaves, how many and which, and a warm start if there is room.
    The warm start of the top state comes before all records.

    The meter may stop the search in the middle of a node. So each node's start is marked, in the
    trail, in `pending` and in the log, and `open_branches` goes back to there.
    """

    def __init__(self, node: Node) -> None:
        self.node = node
        self.state = node.state
        self.row_lp = self.node.relaxation.row_lp
        self.branching = Branching(node)
        self.pending = Stack()
        self.saved = Stack()
        self.goal = self.given_away = self.nodes = 0
        self.is_busy = False
        self.row_lp.compact_rows(0)
        self.row_lp.save(self.saved)
        self.top_trail, self.top_saved = self.state.trail.size, self.saved.size
        self.top_rows = self.own_rows = self.row_lp.rows.count
        self._mark()

    def begin(self, goal: int, branch: bytes = b"") -> None:
        """Starts from the top LP, at the top or at one of any search's `open_branches`."""
        self._reset(goal)
        self.state.undo_to(self.top_trail)
        words = little_endian(branch)
        trail = cython.cast(cython.p_int, cython.cast(cython.p_char, words))
        self.state.replay(trail, len(branch) // 4)
        self.state.settle_root()
        self._mark()
        self.row_lp.rows.truncate(self.top_rows)
        self.row_lp.rows.forget_logging()
        self.own_rows = self.top_rows
        self.row_lp.restore(self.saved, 0)

    def run(self, work: int, until_spare_work: bool) -> None:
        """Goes on for about that much work; `is_busy` turns false at the end or a solution."""
        amount = cython.cast(cython.longlong, work)
        stops_at_branch = cython.cast(cython.bint, until_spare_work)
        with cython.nogil:
            self._run(amount, stops_at_branch)

    def has_spare_work(self) -> bool:
        return self.is_busy and self.pending.size > self.given_away

    def open_branches(self) -> list[bytes]:
        """The trails of all that is left, in the order in which their proofs follow the log."""
        if not self.is_busy:
            return []
        self.state.log.roll_back()
        branches = [self._branch_at(self.marked_trail, -1)]
        for i in range(self.marked_pending - 1, self.given_away - 1, -1):
            place = self.pending.items[i]
            branches.append(self._branch_at(self.saved.items[place], place))
        return branches

    def _branch_at(self, trail_size: int, place: int) -> bytes:
        """The trail of that size, and then the second branch of the record, if one is given."""
        trail = Stack()
        below_top = cython.address(self.state.trail.items[self.top_trail])
        trail.extend(below_top, trail_size - self.top_trail)
        if place >= 0:
            record = cython.address(self.saved.items[place])
            for v in record[4 : 4 + record[3]]:
                trail.push(4 * v + (STRUCK if record[2] else MADE_LEAF))
        return little_endian(trail.to_bytes())

    def give_work_to(self, idle: "DepthFirst") -> None:
        """Hands over the pending branch nearest the top. Its proof comes right after ours."""
        place = self.pending.items[self.given_away]
        self.given_away += 1
        idle.saved.size = 0
        idle.saved.extend(self.saved.items, self.top_saved)
        idle.top_saved, idle.top_rows = self.top_saved, self.top_rows
        idle._reset(self.goal)
        idle.state.copy_from(self.state, self.saved.items[place])
        idle.row_lp.rows.copy_from(self.row_lp.rows, self.saved.items[place + 1])
        idle._take_second_branch(self.saved, place)

    def _reset(self, goal: int) -> None:
        self.goal, self.is_busy = goal, True
        self.pending.size = self.given_away = 0
        self.saved.size = self.top_saved

    def _mark(self) -> None:
        self.marked_trail, self.marked_pending = self.state.trail.size, self.pending.size
        self.state.log.commit()

    def _run(self, work: int, stops_at_branch: bool) -> None:
        work_limit = self.state.meter.work + work
        while self.is_busy and self.state.meter.work < work_limit:
            self.nodes += 1
            self.state.meter.spend(200)
            if self.node.must_branch(self.goal):
                self._descend()
                if stops_at_branch:
                    break
            elif self.pending.size == self.given_away or self.node.incumbent.cost < self.goal:
                self.is_busy = False
            else:
                place = self.pending.pop()
                self._take_second_branch(self.saved, place)
                self.saved.size = place

    def _descend(self) -> None:
        self.branching.choose()
        self.row_lp.compact_rows(self.own_rows)
        self.own_rows = self.row_lp.rows.count
        self.pending.push(self.saved.size)
        self.saved.push(self.state.trail.size)
        self.saved.push(self.own_rows)
        self.saved.push(self.branching.splits_roots)
        self.saved.push(self.branching.chosen.size)
        self.saved.extend(self.branching.chosen.items, self.branching.chosen.size)
        has_room = self.saved.size < self.node.tuning.most_saved
        self.saved.push(has_room)
        if has_room:
            self.row_lp.save(self.saved)
        self.branching.take_first()
        self._mark()

    def _take_second_branch(self, saved: Stack, place: int) -> None:
        record = cython.address(saved.items[place])
        self.state.undo_to(record[0])
        self.own_rows = record[1]
        self.row_lp.rows.truncate(self.own_rows)
        splits_roots, length = record[2], record[3]
        for v in record[4 : 4 + length]:
            if splits_roots:
                self.state.strike_root(v)
            else:
                self.state.make_leaf(v)
        self.state.settle_root()
        self._mark()
        self.row_lp.restore(saved, place + 5 + length if record[4 + length] else 0)
