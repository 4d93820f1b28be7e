"""Bounds a huge graph tile by tile, where one LP for all of it would be too slow or too large.

A *tile* is a run of vertex numbers, which graphs/order.py has made a compact region. Each tile's LP
gives a bound, and leads the annealing of the tree there. Each pass has larger tiles and more rounds
than the last. When one tile would hold everything, the graph goes to the solver of smaller ones.
"""

import math
import time
from array import array
from collections.abc import Callable, Collection, Iterable
from typing import Any

from dmlst.engine.core.state import State
from dmlst.engine.parts.tile_lp import TileBound, bound_of_tile
from dmlst.engine.reductions.splitting import Quotient
from dmlst.engine.reductions.tiles import crossing_arcs, tile
from dmlst.engine.schedule.blackboard import Blackboard
from dmlst.engine.schedule.context import Context, Solver
from dmlst.engine.schedule.picker import Activity, Picker
from dmlst.engine.trees.annealing import Annealing
from dmlst.engine.trees.growth import Growth
from dmlst.proofs.store import Piece, Step, record


def first_size(state: State) -> int:
    tuning = state.parameters.tiles
    size: int = tuning.first_size
    while size * state.m > tuning.most_arcs_at_first * state.n and size > 1:
        size //= 2
    return size


def wants_tiles(state: State) -> bool:
    tuning = state.parameters.tiles
    if state.m < tuning.fewest_arcs and state.free_count < tuning.fewest_vertices:
        return False
    size = first_size(state)
    return size < state.n and crossing_arcs(state, size) <= tuning.most_crossing * state.m


class Tiles:
    """The books of the present pass, which name each tile by its first vertex."""

    def __init__(self, board: Blackboard) -> None:
        self.board, self._n = board, board.top.n
        self.size, self.rounds = first_size(board.top), board.parameters.tiles.first_rounds
        self.claimed: set[int] = set()
        self.bounds: list[tuple[int, int, list[Piece]]] = []  # with least cost and proof
        self.to_anneal: list[tuple[int, int, bytes]] = []  # with sweeps and shares
        self.seconds_to_anneal = 0.0  # the last one
        self._no_dominators = record(Step.PARTS, array("i", [self._n]) * self._n)
        keys = {"size": "size", "rounds": "rounds", "bounds": "bounds", "to_anneal": "to_anneal"}
        board.notes.keep("tiles", self, **keys)

    @property
    def unfinished_count(self) -> int:
        """The tiles that are still to be bounded or annealed."""
        return math.ceil(self._n / self.size) - len(self.bounds) + len(self.to_anneal)

    def unclaimed(self) -> range | None:
        """The first tile that has no bound, and that nobody is working on."""
        if self.size >= self._n or self.board.lower >= self.board.upper:
            return None
        with self.board.context.lock:
            taken = self.claimed.union(first for first, _, _ in self.bounds)
        return next((self.at(v) for v in range(0, self._n, self.size) if v not in taken), None)

    def claim(self) -> range | None:
        with self.board.context.lock:
            if (members := self.unclaimed()) is not None:
                self.claimed.add(members.start)
            return members

    def at(self, first: int) -> range:
        return range(first, min(first + self.size, self._n))

    def quotient(self, members: range) -> Quotient:
        return tile(self.board.top, members.start, members.stop)

    def waves_from(self, members: range, threads: int) -> int:
        """How many tiles each thread has to do, from this one on."""
        return math.ceil((self._n - members.start) / (self.size * threads))

    def add(self, members: range, bound: TileBound) -> None:
        """A worker that was given up may still answer, and no vertex may count twice."""
        board, first, proof = self.board, members.start, []
        if bound.proof:
            numbers = [bound.least_cost, *members, *range(1, len(members) + 1)]
            proof = [record(Step.PART, numbers), *bound.proof]
        sweeps = board.parameters.tiles.sweeps_per_round * bound.rounds
        with board.context.lock:
            is_of_this_pass = first % self.size == 0 and members == self.at(first)
            if is_of_this_pass and all(first != other for other, _, _ in self.bounds):
                self.bounds.append((first, bound.least_cost, proof))
                self.to_anneal.append((first, sweeps, bound.shares))
                lower = board.top.internal_cost + sum(cost for _, cost, _ in self.bounds)
                pieces = [piece for _, _, proof in self.bounds for piece in proof]
                steps = [self._no_dominators, *pieces, record(Step.DEAD)]
                board.raise_lower(TileBounding.name, lower, steps)


class TileBounding(Activity):
    name = "tile LPs"

    def __init__(self, tiles: Tiles) -> None:
        super().__init__(tiles.board)
        self._tiles = tiles

    def is_ready(self) -> bool:
        return self._tiles.unclaimed() is not None

    def step(self, work: int) -> int:
        """With a time limit, each tile that is left gets an equal share of the time."""
        tiles, context = self._tiles, self.board.context
        if (members := tiles.claim()) is not None:
            seconds = context.task.seconds_left() / tiles.waves_from(members, context.threads)
            deadline = time.monotonic() + seconds - tiles.seconds_to_anneal
            quotient = tiles.quotient(members)
            state = context.new_state(quotient.graph, quotient.costs, self.meter)
            tiles.add(members, bound_of_tile(state, quotient, tiles.rounds, deadline))
        return 0

    def more_lanes(self, wanted: int) -> Iterable[Activity]:
        return [TileBounding(self._tiles) for _ in range(wanted)]


class TileAnnealing(Activity):
    name = "annealing"

    def __init__(self, tiles: Tiles, hint: Collection[int]) -> None:
        super().__init__(board := tiles.board)
        self._tiles, stream = tiles, next(board.streams)
        growth = Growth(board.top, board.incumbent, self.meter, board.top.new_dice(stream))
        growth.grow_along(hint)
        board.credit("first tree", 0)
        self.annealing = Annealing(growth.tree, board.incumbent, stream)

    def is_ready(self) -> bool:
        return bool(self._tiles.to_anneal)

    def step(self, work: int) -> int:
        began, (first, sweeps, shares) = time.monotonic(), self._tiles.to_anneal[0]
        self.annealing.follow(array("d", shares), first)
        self.annealing.anneal(first, self._tiles.at(first).stop, sweeps)
        del self._tiles.to_anneal[0]
        self._tiles.seconds_to_anneal = time.monotonic() - began
        return 0


class Tiling:
    """`whole` makes the solver that takes over at the end, from the best relays so far."""

    def __init__(
        self,
        top: State,
        context: Context,
        hint: Collection[int],
        whole: Callable[[Collection[int]], Solver],
    ) -> None:
        board = self._board = Blackboard(top, context)
        tiles = self._tiles = Tiles(board)
        self._make_whole = whole
        self._whole: Solver | None = None
        self._remote: Any = None  # a `RemoteTiles`, once there are workers
        is_resumed = tiles.bounds or tiles.size > first_size(top)
        self._annealing = TileAnnealing(tiles, self.relays() if is_resumed else hint)
        self._picker = Picker(board, [self._annealing, TileBounding(tiles)])

    @property
    def lower(self) -> int:
        return max(self._board.lower, self._whole.lower if self._whole else 0)

    @property
    def upper(self) -> int:
        return min(self._board.upper, (self._whole or self._board).upper)

    def relays(self) -> Collection[int]:
        is_passed = self._whole and self._whole.upper < self._board.upper
        return self._whole.relays() if self._whole and is_passed else self._board.incumbent.relays

    def proof(self) -> list[Piece]:
        if self._whole and self._whole.lower > self._board.lower:
            return self._whole.proof()
        return self._board.proof

    def advance(self) -> None:
        tiles, context = self._tiles, self._board.context
        if not tiles.unfinished_count:
            tiles.size, tiles.rounds, tiles.bounds = 2 * tiles.size, 2 * tiles.rounds, []
            tiles.claimed.clear()
            self._annealing.annealing.anneal(0, 0, 0)  # begins its pass, whichever tile is first
            self._board.log(f"a pass with tiles of {tiles.size} vertices begins")
        dues = {TileAnnealing.name: math.inf}  # which comes first whenever it is ready
        if tiles.size >= self._board.top.n:
            self._whole = self._whole or self._make_whole(self.relays())
            self._whole.advance()
        elif context.remote is not None and context.remote.has_workers:
            self._remote = self._remote or context.remote.tiles_for(tiles)
            with context.entry(TileBounding.name):
                self._remote.take_turn()
            self._picker.advance(lambda: dues)
        else:
            tiles.claimed.clear()  # by workers that have gone
            self._picker.advance(lambda: dues | {TileBounding.name: 1}, context.threads)
