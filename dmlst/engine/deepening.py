"""Solves a part that splits no further, by proving one lower bound after another.

Each goal is one more than the last bound. So a stopped run has a finished proof of its bound,
and reduced-cost fixing is as strong as it can be whatever the best tree is. The searches grow
so fast that all the earlier ones together cost little.
"""

from collections.abc import Generator

from dmlst.engine.context import Context
from dmlst.engine.incumbent import Incumbent
from dmlst.engine.knobs import knob
from dmlst.engine.local_search import LocalSearch
from dmlst.engine.node import Node
from dmlst.engine.pacing import Meter
from dmlst.engine.search import Search
from dmlst.engine.state import State
from dmlst.engine.team import Team, Worker
from dmlst.proof_store import Piece, Step, record

WORK_BEFORE_THREADS = 30_000_000
LONGEST_SLICE = 200_000_000
FORCE = knob("FORCE", "")
DEBUG = knob("DEBUG", 0)
TOPV = knob("TOPV", 10)
TOPA = knob("TOPA", 20)
HOPELESS_GAP = 10
HOPE = knob("HOPE", 4)
WALK = knob("WALK", 12)
STALL = knob("STALL", 0.03)
ARCWAIT = knob("ARCWAIT", 2000)


class Deepening:
    def __init__(self, top: State, context: Context) -> None:
        self._top = top
        self._context = context
        self._incumbent = Incumbent(top.non_leaves())
        self.lower = max(1, top.internal_count)
        self._proof: list[Piece] = [record(Step.DEAD)]
        self._search_work = self._walk_work = self._work_at_last_gain = 0
        self._steps = self._solve()

    @property
    def upper(self) -> int:
        return self._incumbent.size

    def relays(self) -> list[int]:
        return self._incumbent.relays

    def proof(self) -> list[Piece]:
        return [record(Step.GOAL, [self.lower]), *self._proof]

    def advance(self) -> None:
        next(self._steps)
        if self.lower >= self.upper:
            self._steps.close()  # frees the search's memory

    def _solve(self) -> Generator[None, None, None]:
        rules = self._context.rules
        self._walker = LocalSearch(self._top, self._incumbent, self._context.meter, seed=1)
        node = self._new_node(
            (rules.arc_rows and not rules.vertex_rows) or FORCE == "a", self._context.meter
        )
        value = yield from self._tighten(node)
        team = self._new_team(node)
        if rules.arc_rows and rules.vertex_rows and not FORCE:
            patience = ARCWAIT * self._top.m**2 // self._top.n
            while self._search_work < patience and self.upper - value < HOPELESS_GAP:
                yield self._search(team)
            rival = self._new_node(True, self._context.meter)
            to_beat = value + 0.25 * (self.upper - 1 - value)
            if (yield from self._tighten(rival, to_beat)) > to_beat:
                team = self._new_team(rival)
            del node, rival
        while True:
            yield self._search(team)

    def _tighten(self, node: Node, to_beat: float = 0.0) -> Generator[None, None, float]:
        """Works on the top LP until its bound stalls, or shows that it will stay below `to_beat`."""
        meter, on_arcs = self._context.meter, node.relaxation.on_arcs
        values = [self._adopt(node, node.open())]
        if self._context.rules.heuristics:
            node.grow()
        while True:
            yield
            before = meter.work
            values.append(
                max(values[-1], self._adopt(node, node_value := node.tighten(TOPA if on_arcs else TOPV)))
            )
            self._search_work += meter.work - before
            if self._context.rules.heuristics and self.lower < self.upper:
                node.grow()
                if len(values) & (len(values) - 1) == 0 and values[-1] > to_beat:
                    self._walker.follow(node.relaxation)
                self._walk([self._walker], self._walk_allowance())
            recent_gain = values[-1] - values[len(values) * 2 // 3 - 1]
            if DEBUG > 1:
                print(len(values), round(values[-1],2), round(node_value,2), self.upper, meter.work, node.relaxation.stats())
            if len(values) > 3 and (recent_gain < STALL or values[-1] + 5 * recent_gain < to_beat):
                if DEBUG:
                    print(
                        "top",
                        self._top.n,
                        self._top.m,
                        on_arcs,
                        len(values),
                        values[-1],
                        self.upper,
                        meter.work,
                    )
                return values[-1]

    def _adopt(self, node: Node, value: float) -> float:
        if value > self.lower:
            lower = node.log_bound()
            self._proof, self.lower = node.state.log.take(), lower
        return value

    def _search(self, team: Team) -> None:
        context = self._context
        if team.goal <= self.lower:
            team.begin(self.lower + 1)
        while self._search_work > WORK_BEFORE_THREADS and len(team.workers) < context.task.threads:
            meter = Meter(context.tick)
            search = Search(self._new_node(team.on_arcs, meter))
            walker = LocalSearch(self._top, self._incumbent, meter, seed=len(team.workers) + 1)
            team.workers.append(Worker(search, walker))
        allowance, upper, before = self._walk_allowance(), self.upper, context.meter.work
        work = min(20_000 + self._search_work // 8, LONGEST_SLICE)
        team.run(allowance, self.lower, work)
        self._walk_work += allowance
        self._search_work += max(work // 8, context.meter.work - before - allowance)
        if self.upper < upper:
            self._work_at_last_gain = self._walk_work
        if not team.is_busy and self.upper >= team.goal:
            self._proof, self.lower = team.proof(), team.goal
            if DEBUG:
                print(
                    "level",
                    self.lower,
                    self.upper,
                    context.nodes,
                    self._search_work,
                    self._walk_work,
                )

    def _walk(self, walkers, allowance: int) -> None:
        upper = self.upper
        self._walker.walk(allowance, self.lower)
        self._walk_work += allowance
        if self.upper < upper:
            self._work_at_last_gain = self._walk_work

    def _walk_allowance(self) -> int:
        """Local search gets a small share of the work, and a large one while it gains."""
        if not self._context.rules.heuristics:
            return 0
        if self.upper - self.lower >= HOPELESS_GAP:
            due = self._search_work // HOPE
        else:
            eager = 10 * self._work_at_last_gain + 3000 * self._top.m * (
                self.upper - self.lower - 1
            )
            due = max(self._search_work // WALK, min(self._search_work, eager))
        return min(max(due - self._walk_work, 0), 4 * LONGEST_SLICE)

    def _new_node(self, on_arcs: bool, meter: Meter) -> Node:
        context = self._context
        return Node(self._top, on_arcs, self._incumbent, context.rules, meter, context.new_log())

    def _new_team(self, node: Node) -> Team:
        return Team(Worker(Search(node), self._walker), self._incumbent, self._context)
