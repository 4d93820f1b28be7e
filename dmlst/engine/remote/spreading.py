"""What the plan sees of a cluster."""

from collections.abc import Callable

from dmlst.engine.core.state import State
from dmlst.engine.plan.context import Context
from dmlst.engine.plan.notes import STANDING, Notes
from dmlst.engine.plan.solvers import Solver
from dmlst.engine.plan.tiling import Tiling
from dmlst.engine.remote.branches import RemoteTeam
from dmlst.engine.remote.dispatch import Dispatch
from dmlst.engine.remote.parts import TravellingPart
from dmlst.engine.remote.tiles import RemoteTiles
from dmlst.engine.remote.workshop import Workshop
from dmlst.runtime.cluster import Cluster


class Spreading:
    def __init__(self, cluster: Cluster, context: Context) -> None:
        self._context = context
        self._dispatch = Dispatch(cluster, context)

    @property
    def has_workers(self) -> bool:
        return self._dispatch.cluster.slots > 0

    def pump(self) -> None:
        self._dispatch.pump()

    def team_for(self, notes: Notes, prover: str, on_work: Callable[[int], None]) -> RemoteTeam:
        workshop = Workshop(notes.top, self._context, {prover: notes.section(prover)})
        return RemoteTeam(workshop, prover, notes.owner(STANDING), self._dispatch, on_work)

    def tiles_for(self, tiling: Tiling) -> RemoteTiles:
        return RemoteTiles(tiling, self._context, self._dispatch)

    def travelling(self, top: State, home: Solver) -> Solver:
        return TravellingPart(top, self._context, home, self._dispatch)
