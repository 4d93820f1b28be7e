"""Solves a question with one start and a hop limit."""

from collections.abc import Collection

from dmlst.engine.core.state import State
from dmlst.engine.plans.planning import Planning
from dmlst.engine.plans.relaxed import Relaxed
from dmlst.engine.plans.rooting import central_root
from dmlst.engine.plans.translation import Translator, plan_state, scenarios_of
from dmlst.engine.scenarios.repair import Repair
from dmlst.engine.schedule.context import Context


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
        """Its tree breaks the limit, and its bound can gain less than more layers would add."""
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
        """The farthest late targets: they need the fewest copies, and bring others along."""
        translator, limit, root = self._translator, self._scenarios.hops or 0, self._root(relays)
        hops, fewest = translator.hops(relays, root), translator.hops(translator.passing, root)
        late = [v for v in self._scenarios.targets if hops[v] > limit]
        if self._scenarios.has_free_root:  # another root may keep the limit for those, and no more
            lax = set(self._scenarios.targets).difference(self._urgent)
            late = sorted(lax.intersection(late) or lax)
        late.sort(key=fewest.__getitem__, reverse=True)
        return late[: 1 + int(self._tuning.urgent_share * len(late))]

    def _translate(self) -> None:
        has_plan = self.upper < self._cost_of_all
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
