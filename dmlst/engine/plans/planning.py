"""Chooses how a question with plan parts is solved, and shares the work among those ways.

One scenario without a hop limit is a tree's question. Any other is relaxed to such questions, whose
bounds hold and whose trees are repaired. Many scenarios also get the LP of cuts.
"""

from collections.abc import Collection, Iterator
from functools import cached_property

from dmlst.engine.core.state import State
from dmlst.engine.plans.covering import PlanPortfolio
from dmlst.engine.plans.relaxed import Relaxed
from dmlst.engine.plans.rooting import central_root
from dmlst.engine.plans.translation import Translator, plan_state, scenarios_of
from dmlst.engine.scenarios.cut_finding import CutFinding
from dmlst.engine.scenarios.repair import Repair
from dmlst.engine.scenarios.trial import first_fault
from dmlst.engine.schedule.context import Context, Solver
from dmlst.proofs.infeasible import cut_off
from dmlst.proofs.store import Piece


def plan_solver(top: State, context: Context, hint: Collection[int]) -> Solver:
    scenarios = scenarios_of(top)
    if scenarios.hops is None and not scenarios.survive:
        if not scenarios.are_many:
            sender = scenarios.senders[0] if scenarios.senders else None
            return Relaxed(top, Translator(top, sender, context).ignoring_hops(hint), context)
        if _any_tree_serves_all(top) and (relaxed := _from_any_sender(top, context, hint)):
            return relaxed
    return (ManyScenarios if scenarios.are_many else HopLimit)(top, context, hint)


def _any_tree_serves_all(top: State) -> bool:
    """So it is if each sender is a target, and the arcs among senders and relays go both ways."""
    scenarios = scenarios_of(top)
    active = sorted({*top.non_leaves()[:-1], *scenarios.senders})
    return (
        set(scenarios.senders) <= set(scenarios.targets) and top.graph.induced(active).is_symmetric
    )


def _from_any_sender(top: State, context: Context, hint: Collection[int]) -> Relaxed | None:
    """A sender that relays is a root. None if some plan has no such relay."""
    senders, rest = set(scenarios_of(top).senders), []
    if senders.isdisjoint(top.internal()):
        if (fault := first_fault(top, set(top.non_leaves()) - senders)) is None:
            return None
        rest = cut_off(*fault, sorted(senders.intersection(top.free())), sum(top.costs) + 1)
    return Relaxed(top, Translator(top, None, context).ignoring_hops(hint), context, rest)


class Planning:
    """Relaxations take turns with a portfolio. A subclass says which, and for how long."""

    def __init__(self, top: State, context: Context, hint: Collection[int]) -> None:
        self._top, self._context, self._tuning = top, context, context.parameters.plans
        self._portfolio = PlanPortfolio(top, context)
        self._board = self._portfolio.board
        self._relaxed: list[Relaxed] = []
        self._repaired: dict[Relaxed, int] = {}  # the cost of the last tree of each that was
        self._relaxed_work = self._portfolio_work = 0
        if hint:
            self._board.incumbent.consider(hint)

    @property
    def lower(self) -> int:
        return max([self._board.lower, *(relaxed.lower for relaxed in self._relaxed)])

    @property
    def upper(self) -> int:
        return self._board.upper

    def relays(self) -> Collection[int]:
        return self._portfolio.relays()

    def proof(self) -> list[Piece]:
        self._take_bounds()
        return self._board.proof

    def _take_bounds(self) -> None:
        for relaxed in self._relaxed:
            if relaxed.lower > self._board.lower:
                proof = [] if self._context.store is None else relaxed.proof()
                self._board.raise_lower(None, relaxed.lower, proof)

    def _advance_relaxed(self, relaxed: Relaxed) -> None:
        before = self._context.ledger.work
        relaxed.advance()
        work = self._context.ledger.work - before + self._context.parameters.turns.shortest_turn
        relaxed.work += work
        self._relaxed_work += work
        is_due = self._board.work_of("repair") <= self._tuning.repair_share * self._relaxed_work
        if is_due or relaxed.lower >= relaxed.upper:
            self._repair_tree_of(relaxed)

    def _advance_portfolio(self) -> None:
        self._take_bounds()
        before = self._board.total_work
        self._portfolio.advance()
        self._portfolio_work += self._board.total_work - before + 1

    def _repair_tree_of(self, relaxed: Relaxed) -> None:
        if relaxed.upper < self._repaired.get(relaxed, self.upper + 1):
            self._repaired[relaxed] = relaxed.upper
            self._repair(relaxed.relays())

    def _repair(self, relays: Collection[int]) -> None:
        with self._board.turn("repair", self._context.meter):
            self._repair_for(relays).adopt(relays)

    def _repair_for(self, relays: Collection[int]) -> Repair:
        return self._own_repair

    @cached_property
    def _own_repair(self) -> Repair:
        return self._new_repair(self._top)

    def _new_repair(self, state: State) -> Repair:
        return Repair(state, CutFinding(state, self._context.meter, 1), self._board.incumbent)


class ManyScenarios(Planning):
    """Without failures, a tree's bound may be all that is needed. It is sought while it can help."""

    def __init__(self, top: State, context: Context, hint: Collection[int]) -> None:
        super().__init__(top, context, hint)
        self._relaxations = self._each_relaxation()
        self._has_first_plan = False

    def advance(self) -> None:
        if not self._has_first_plan:
            self._repair(())
            self._has_first_plan = True
        elif self._relaxed_work <= self._portfolio_work and (relaxed := self._helpful()):
            self._advance_relaxed(relaxed)
        else:
            self._advance_portfolio()

    def _helpful(self) -> Relaxed | None:
        if not self._relaxed or self._relaxed[0].upper <= self.lower:
            self._take_bounds()
            with self._context.entry("translating"):
                relaxed = next(self._relaxations, None)
            self._relaxed = [] if relaxed is None else [relaxed]
        return next((each for each in self._relaxed if each.lower < each.upper), None)

    def _each_relaxation(self) -> Iterator[Relaxed]:
        top, context, scenarios = self._top, self._context, scenarios_of(self._top)
        if scenarios.survive or not context.parameters.rules.relaxations:
            return
        if relaxed := _from_any_sender(top, context, ()):
            yield relaxed
            if top.graph.is_symmetric:
                return  # one sender alone needs no more than all relays as a tree
        # The fewer neighbours a sender has, the less it saves by sending to several.
        senders = sorted(scenarios.senders, key=lambda v: len(top.graph.successors(v)))
        for sender in senders[: self._tuning.most_senders]:
            yield Relaxed(top, Translator(top, sender, context).ignoring_hops(()), context)


class HopLimit(Planning):
    """The limit is first ignored, and then enforced for ever more of the targets that break it."""

    def __init__(self, top: State, context: Context, hint: Collection[int]) -> None:
        super().__init__(top, context, hint)
        self._scenarios = scenarios_of(top)
        sender = self._scenarios.senders[0] if self._scenarios.senders else None
        self._translator = Translator(top, sender, context)
        self._urgent: list[int] = []
        self._too_large_at = 0  # the cost of the last tree whose late targets were left alone
        self._board.notes.keep("layers", self, urgent="_urgent")

    def advance(self) -> None:
        if not self._relaxed:
            self._translate()
        elif self._is_outgrown(self._relaxed[-1]):
            self._refine(self._relaxed[-1])
        elif self._portfolio_work < self._due_of_walks():
            self._advance_portfolio()
        else:
            older, newest = self._relaxed[0], self._relaxed[-1]
            is_helpful = (
                older.upper > self.lower and older.work < self._tuning.older_share * newest.work
            )
            self._advance_relaxed(older if is_helpful else newest)

    def _is_outgrown(self, relaxed: Relaxed) -> bool:
        """Its tree breaks the limit, and its bound has less to gain than a finer one would add."""
        excess, gap = self.upper - relaxed.upper, relaxed.upper - relaxed.lower
        if gap and relaxed.upper == self._too_large_at:
            return False
        return excess > 0 and gap <= self._tuning.refining_gap * excess

    def _refine(self, relaxed: Relaxed) -> None:
        self._repair_tree_of(relaxed)
        if not self._is_outgrown(relaxed):
            return
        with self._context.entry("translating"):
            urgent = sorted({*self._urgent, *self._most_urgent(relaxed.relays())})
            is_too_large = self._translator.layered_arc_count(urgent) > self._tuning.most_arcs
        if is_too_large and relaxed.lower < relaxed.upper:
            self._too_large_at = relaxed.upper
            return
        self._context.log(f"the hop limit is enforced for {len(urgent)} targets")
        self._take_bounds()
        relaxed.work, self._urgent, self._relaxed = 0, urgent, [relaxed]
        self._translate()

    def _most_urgent(self, relays: Collection[int]) -> list[int]:
        """The farthest of the late targets, which need the fewest copies, and bring others along."""
        translator, limit, root = self._translator, self._scenarios.hops or 0, self._root(relays)
        hops, fewest = translator.hops(relays, root), translator.hops(translator.passing, root)
        late = [v for v in self._scenarios.targets if hops[v] > limit]
        if self._scenarios.has_free_root:  # another root may keep the limit for those, and no more
            late = list(set(late).difference(self._urgent) or {*self._scenarios.targets})
        late.sort(key=fewest.__getitem__, reverse=True)
        return late[: 1 + int(self._tuning.urgent_share * len(late))]

    def _translate(self) -> None:
        has_plan = self.upper < self._top.cost_of(self._top.non_leaves())
        plan = self.relays() if has_plan else ()
        with self._context.entry("translating"):
            if self._urgent:
                translation = self._translator.layered(self._urgent, plan, self._root(plan))
            else:
                translation = self._translator.ignoring_hops(plan)
            self._relaxed.append(Relaxed(self._top, translation, self._context))

    def _due_of_walks(self) -> float:
        board, tuning = self._board, self._tuning
        if self._scenarios.has_free_root or not (
            board.parameters.rules.heuristics and self._urgent
        ):
            return 0
        eager = tuning.patience * board.work_at_gain.get(self._portfolio.walking.name, 0)
        least, most = (
            tuning.least_walks * self._relaxed_work,
            tuning.most_walks * self._relaxed_work,
        )
        return max(least, min(eager, most))

    def _root(self, relays: Collection[int]) -> int | None:
        has_choice = self._scenarios.has_free_root and len(relays) > 1
        return central_root(self._top, relays) if has_choice else None

    def _repair_for(self, relays: Collection[int]) -> Repair:
        """A free root is fixed: at the centre of the relays if it can be, or else among them."""
        if not self._scenarios.has_free_root:
            return self._own_repair
        top, passing = self._top, self._translator.passing
        root = central_root(top, relays)
        if max(
            map(self._translator.hops(passing, root).__getitem__, self._scenarios.targets),
            default=0,
        ) > (self._scenarios.hops or 0):
            root = central_root(top, passing, relays)
        graph, rooted = top.graph.induced(range(top.n - 1)), self._scenarios._replace(root=root)
        return self._new_repair(plan_state(graph, top.costs[:-1], rooted, self._context))
