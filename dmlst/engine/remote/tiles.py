"""Sends the LPs of a huge graph's tiles to the cluster. The tree stays, and is annealed here."""

import time
from dataclasses import dataclass
from functools import partial

from dmlst.engine.parameters import Parameters
from dmlst.engine.parts.tile_lp import TileBound, bound_of_tile
from dmlst.engine.parts.tiling import TileBounding, Tiles
from dmlst.engine.reductions.splitting import Quotient
from dmlst.engine.remote.dispatch import Dispatch
from dmlst.engine.remote.worker import MemoryShelf, Reply, context_on_a_worker
from dmlst.runtime.cluster import Shared


@dataclass
class TilePiece:
    tile: Quotient
    rounds: int
    seconds: float
    keeps_proof: bool

    def __call__(self, parameters: Parameters) -> Reply:
        began, shelf, tile = time.monotonic(), MemoryShelf(), self.tile
        context = context_on_a_worker(tile.graph, parameters, shelf if self.keeps_proof else None)
        with context.entry(TileBounding.name):
            state = context.new_state(tile.graph, tile.costs)
            bound = bound_of_tile(state, tile, self.rounds, began + self.seconds)
        return Reply(bound, shelf.members, 0, time.monotonic() - began, context.ledger.take())


class RemoteTiles:
    def __init__(self, tiles: Tiles, dispatch: Dispatch) -> None:
        self._tiles = tiles
        self._parameters = Shared(tiles.board.parameters)
        self._dispatch = dispatch

    def take_turn(self) -> None:
        self._dispatch.give_turn(self)

    def send_piece(self) -> bool:
        tiles, context = self._tiles, self._tiles.board.context
        if (members := tiles.claim()) is None:
            return False
        waves = tiles.waves_from(members, max(1, self._dispatch.cluster.slots))
        annealing = context.parameters.cluster.annealing_share * tiles.unfinished_count
        seconds = context.task.seconds_left() / (waves + annealing)
        piece = TilePiece(tiles.quotient(members), tiles.rounds, seconds, context.store is not None)
        self._dispatch.send(self._parameters, piece, partial(self._take_back, members))
        return True

    def _take_back(self, members: range, reply: Reply | None) -> None:
        if reply is None:
            self._tiles.claimed.discard(members.start)
        else:
            self._tiles.add(members, TileBound(*self._dispatch.shelved(reply, {})))
