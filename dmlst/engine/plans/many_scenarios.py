"""Solves a question with several senders, or with failures."""

from collections.abc import Collection, Iterator

from dmlst.engine.core.state import State
from dmlst.engine.plans.planning import Planning
from dmlst.engine.plans.relaxed import Relaxed
from dmlst.engine.plans.translation import Translator, scenarios_of
from dmlst.engine.scenarios.trial import first_fault
from dmlst.engine.schedule.context import Context
from dmlst.proofs.infeasible import cut_off


def from_any_sender(top: State, context: Context, hint: Collection[int]) -> Relaxed | None:
    """A sender that relays is a root. None if some plan has no such relay."""
    senders, rest = set(scenarios_of(top).senders), []
    if senders.isdisjoint(top.internal()):
        if (fault := first_fault(top, set(top.non_leaves()) - senders)) is None:
            return None
        rest = cut_off(*fault, sorted(senders.intersection(top.free())), sum(top.costs) + 1)
    return Relaxed(top, Translator(top, None, context).ignoring_hops(hint), context, rest)


class ManyScenarios(Planning):
    """Without failures, a tree's bound may be all that is needed. It is sought while it helps."""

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
        if relaxed := from_any_sender(top, context, ()):
            yield relaxed
            if top.graph.is_symmetric:
                return  # one sender alone needs no more than all relays as a tree
        # The fewer neighbours a sender has, the less it saves by sending to several.
        senders = sorted(scenarios.senders, key=lambda v: len(top.graph.successors(v)))
        for sender in senders[: self._tuning.most_senders]:
            yield Relaxed(top, Translator(top, sender, context).ignoring_hops(()), context)
