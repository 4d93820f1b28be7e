"""The activities that work on a plan's cuts, and their policy."""

from dmlst.engine.core.state import State
from dmlst.engine.plans.translation import scenarios_of
from dmlst.engine.scenarios.cover_relaxation import CoverRelaxation
from dmlst.engine.scenarios.plan_node import PlanNode
from dmlst.engine.scenarios.plan_search import PlanSearch
from dmlst.engine.schedule.blackboard import Blackboard
from dmlst.engine.schedule.context import Context
from dmlst.engine.schedule.portfolio import Portfolio
from dmlst.engine.schedule.searching import Prover
from dmlst.engine.schedule.top_lp import StagedLp
from dmlst.engine.schedule.walking import Walking
from dmlst.engine.search.node import Node
from dmlst.engine.trees.incumbent import Incumbent


class CutLp(StagedLp):
    name, key = "cut LP", "cuts"

    def new_node(self, state: State, incumbent: Incumbent, stream: int) -> Node:
        return PlanNode(self.board.top, CoverRelaxation(state), incumbent, stream)


class CutWalking(Walking):
    name = "local search on cuts"


class PlanPortfolio(Portfolio):
    """With one scenario it has local search alone, since trees give far better bounds."""

    def __init__(self, top: State, context: Context) -> None:
        board = Blackboard(top, context)
        board.grows_trees = False  # local search finds better plans than rounding each round would
        self.remake = PlanPortfolio
        self._lp = CutLp(board)
        provers = [Prover(self._lp)] if scenarios_of(top).are_many else []
        super().__init__(CutWalking(board, PlanSearch), provers)

    def dues(self) -> dict[str, float]:
        board, tuning, work = self.board, self.board.parameters.plans, self.bound_work()
        if not self.provers:
            return {CutWalking.name: 1}
        (prover,) = self.provers.values()
        dues = self.dues_of(prover, work, self._lp.share())
        if board.parameters.rules.heuristics:
            eager = tuning.patience * board.work_at_gain.get(CutWalking.name, 0)
            eager += tuning.eager_walk_per_arc * board.top.m * (1 + board.spare_relays)
            board.walk_share = max(tuning.least_walks, min(tuning.most_walks, eager / work))
            if self._is_hopeless() and (
                self._lp.has_stalled or self._lp.rounds > tuning.young_rounds
            ):
                board.walk_share = tuning.hopeless_walks
            dues[CutWalking.name] = board.walk_share * work
        return dues
