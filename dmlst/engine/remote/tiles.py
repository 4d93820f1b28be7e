"""Sends the LPs of a huge graph's tiles to the cluster. The tree stays, and is annealed here."""

import time
from dataclasses import dataclass
from functools import partial

from dmlst.engine.parameters import Parameters
from dmlst.engine.plan.context import Context
from dmlst.engine.plan.tile_lp import TileBound, TileLp
from dmlst.engine.plan.tiling import Tiling
from dmlst.engine.reductions.splitting import Quotient
from dmlst.engine.remote.dispatch import Dispatch
from dmlst.engine.remote.workshop import Parcel, Report, context_on_a_worker
from dmlst.runtime.cluster import Shared

# Of a time limit, annealing a tile is left this share of what its LP gets. With more, the LPs are
# weaker; with less, the last tiles may not be annealed.
ANNEALING_SHARE = 0.3


@dataclass
class TilePiece:
    quotient: Quotient
    rounds: int
    seconds: float
    keeps_proof: bool

    def __call__(self, parameters: Parameters) -> Report:
        began, parcel = time.monotonic(), Parcel()
        shelf = parcel if self.keeps_proof else None
        lp = TileLp(self.quotient, context_on_a_worker(self.quotient.graph, parameters, shelf))
        lp.tighten(self.rounds, began + self.seconds)
        bound = lp.conclude()
        return Report(bound, parcel.members, 0, time.monotonic() - began)


class RemoteTiles:
    def __init__(self, tiling: Tiling, context: Context, dispatch: Dispatch) -> None:
        self._tiling = tiling
        self._task = context.task
        self._parameters = Shared(context.parameters)
        self._dispatch = dispatch

    def take_turn(self) -> None:
        self._dispatch.give_turn(self)

    def send_piece(self) -> bool:
        tiling = self._tiling
        if (members := tiling.claim()) is None:
            return False
        waves = tiling.waves_from(members, max(1, self._dispatch.cluster.slots))
        seconds = self._task.seconds_left() / (waves + ANNEALING_SHARE * tiling.unfinished_count)
        keeps_proof = self._task.proof_store is not None
        piece = TilePiece(tiling.quotient(members), tiling.rounds, seconds, keeps_proof)
        self._dispatch.send(self._parameters, piece, partial(self._take_back, members))
        return True

    def _take_back(self, members: range, report: Report | None) -> None:
        if report is None:
            self._tiling.release(members)
        else:
            self._tiling.add(members, TileBound(*self._dispatch.shelved(report, {})))
