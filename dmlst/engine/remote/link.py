"""What the layers below see of a cluster."""

from dmlst.engine.parts.tiling import Tiles
from dmlst.engine.remote.branches import RemoteTeam
from dmlst.engine.remote.dispatch import Dispatch
from dmlst.engine.remote.parts import TravellingPart
from dmlst.engine.remote.tiles import RemoteTiles
from dmlst.engine.remote.worker import SharedPart
from dmlst.engine.schedule.context import Solver
from dmlst.engine.schedule.portfolio import Portfolio
from dmlst.engine.search.snapshot import Snapshot


class ClusterLink(Dispatch):
    def team_for(self, portfolio: Portfolio, prover: str, lp: Snapshot) -> RemoteTeam:
        part = SharedPart(portfolio.board.top, portfolio.remake, lp)
        return RemoteTeam(part, prover, portfolio.board, self)

    def tiles_for(self, tiles: Tiles) -> RemoteTiles:
        return RemoteTiles(tiles, self)

    def travelling(self, home: Portfolio) -> Solver:
        """In place of a part's solver, one that sends the part away while that pays."""
        return TravellingPart(home, self)
