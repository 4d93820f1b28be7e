"""Solves a part that splits no further, by activities that take turns. Here is their policy."""

from collections.abc import Callable, Collection, Iterable
from functools import partial

from dmlst.engine.core.state import State
from dmlst.engine.schedule.blackboard import Blackboard
from dmlst.engine.schedule.context import Context, SolverFor
from dmlst.engine.schedule.diving import Diving
from dmlst.engine.schedule.patching import Merging, Patching, Reconciling
from dmlst.engine.schedule.picker import Activity, Picker
from dmlst.engine.schedule.polishing import Polishing
from dmlst.engine.schedule.searching import Prover, Searching
from dmlst.engine.schedule.top_lp import ArcLp, VertexLp
from dmlst.engine.schedule.walking import Walking
from dmlst.proofs.store import Piece


class Portfolio:
    """A solver made of provers, local search and other activities. A subclass has the policy."""

    remake: Callable[[State, Context], "Portfolio"]  # on a cluster, so it must pickle

    def __init__(
        self, walking: Walking, provers: Collection[Prover], others: Iterable[Activity] = ()
    ) -> None:
        self.board = walking.board
        self.walking = walking
        self.provers = {prover.name: prover for prover in provers}
        lps, searches = [p.lp for p in provers], [Searching(p) for p in provers]
        self._bounding = [activity.name for activity in [*lps, *searches]]
        self._picker = Picker(self.board, [*lps, *searches, walking, *others])

    @property
    def lower(self) -> int:
        return self.board.lower

    @property
    def upper(self) -> int:
        return self.board.upper

    def relays(self) -> Collection[int]:
        relays: Collection[int] = self.board.incumbent.relays
        return relays

    def proof(self) -> list[Piece]:
        return self.board.proof

    def advance(self) -> None:
        board, threads = self.board, self.board.context.threads
        if threads > 1 and self.bound_work() < board.parameters.turns.work_before_threads:
            threads = 1
        if board.context.remote is not None:
            for prover in self.provers.values():
                prover.choose_team(self)
                threads = threads if prover.team is prover.threads else 1
        self._picker.advance(self.dues, threads)
        if board.lower >= board.upper:  # only the answer is still needed
            self.__dict__, board.guide = {"board": board}, (0.0, None)

    def dues(self) -> dict[str, float]:
        """The work that each activity should have had by now. One that is left out waits."""
        raise NotImplementedError

    def bound_work(self) -> int:
        return self.board.work_of(*self._bounding) + self.board.parameters.turns.shortest_turn

    def dues_of(self, prover: Prover, work: float, top_share: float = 0.0) -> dict[str, float]:
        """The top LP has all of that work until it stalls, and then at most its share."""
        if not prover.lp.has_stalled or not work:
            return {prover.lp.name: work}
        rest = max(work - self.board.work_of(prover.lp.name), 1)
        return {prover.lp.name: top_share * work, prover.name: rest}

    def due_of_walks(self, work: int) -> float:
        """A small share, a larger one while they gain, and most of all where no search can end."""
        board, tuning, spare = self.board, self.board.parameters.trees, self.board.spare_relays
        if self._is_hopeless() and any(prover.lp.has_stalled for prover in self.provers.values()):
            board.walk_share = tuning.hopeless_walks
        else:
            patience = tuning.walks_patience if spare else tuning.last_relay_patience
            eager = tuning.eager_walk_per_arc * board.top.m * min(spare, tuning.most_spare_relays)
            eager += patience * board.work_at_gain.get(Walking.name, 0)
            board.walk_share = max(tuning.least_walks, min(tuning.most_walks, eager / work))
        return board.walk_share * work

    def _is_hopeless(self) -> bool:
        return self.board.spare_relays + 1 >= self.board.parameters.trees.hopeless_gap


class TreePortfolio(Portfolio):
    """Vertex rows and arc rows race for each bound; the likelier winner gets most of the work."""

    def __init__(
        self, top: State, context: Context, hint: Collection[int], solver_for: SolverFor
    ) -> None:
        board = Blackboard(top, context)
        self.remake = partial(TreePortfolio, hint=(), solver_for=solver_for)
        arcs, walking = ArcLp(board), Walking(board)
        self._vertices, self._arcs = Prover(VertexLp(board)), Prover(arcs, solver_for)
        self._arc_lp, self._arc_row_entries = arcs, top.paths_of_two_arcs()
        self._solver_for, self._has_map_trees = solver_for, False
        super().__init__(walking, [self._vertices, self._arcs])
        if hint and board.grows_trees:
            walking.grow_along(hint)

    def dues(self) -> dict[str, float]:
        board, work = self.board, self.bound_work()
        rules, tuning = board.parameters.rules, board.parameters.trees
        if not self._are_arcs_in_the_race(work):
            dues = self.dues_of(self._vertices, work)
        else:
            lead = self._arc_lp.value - self._vertices.lp.value
            # On a map, the LP on arcs leads clearly, and comes near to the best tree.
            is_map = lead >= tuning.map_lead and lead >= tuning.map_share * self._arc_lp.gap
            on_arcs = work * self._share_of_arcs(lead) if rules.vertex_rows else work
            dues = self.dues_of(self._vertices, work - on_arcs)
            top_share = self._arc_lp.share(is_map) if self._arc_lp.has_stalled else 1
            dues |= self.dues_of(self._arcs, on_arcs, top_share)
            is_large = board.top.free_count >= tuning.most_vertices_for_walks
            board.grows_trees = rules.heuristics and not (is_map and is_large)
            if is_map and rules.patching and self._arc_lp.rounds:
                dues |= self._dues_of_map_trees(work)
        if board.grows_trees:
            dues[Walking.name] = self.due_of_walks(work)
        return dues

    def _are_arcs_in_the_race(self, work: int) -> bool:
        """They join the later, the likelier the vertex rows are to close the gap alone."""
        rules, race = self.board.parameters.rules, self.board.parameters.race
        vertices, entries = self._vertices.lp, self._arc_row_entries
        if self._arc_lp.rounds or not (rules.arc_rows and rules.vertex_rows):
            return rules.arc_rows
        if entries > race.most_arc_row_entries or vertices.only_enumerates or not vertices.rounds:
            return False
        if self.board.top.has_optional:  # vertex rows are weak with those
            return True
        sooner: float = race.sooner_per_relay ** min(self.board.spare_relays, 20)
        return work > entries * max(race.work_per_arc_row_entry / sooner, 1)

    def _share_of_arcs(self, lead: float) -> float:
        race, arcs = self.board.parameters.race, self._arc_lp
        advantage = lead - race.break_even_lead
        if lead > race.clear_lead:
            advantage += max(race.near_gap - arcs.gap, 0.0)
        ratio: float = race.ratio_per_relay ** max(-2.0, min(advantage, 2.0))
        if arcs.has_stalled and 1 / race.even_ratio < ratio < race.even_ratio:
            ahead = self._arcs.proved - self._vertices.proved
            ratio *= race.winners_favour ** max(-1, min(ahead, 1))
        least = race.trial_ratio if arcs.rounds <= race.trial_rounds else 1 / race.largest_ratio
        ratio = max(least, min(ratio, race.largest_ratio))
        return ratio / (1 + ratio)

    def _dues_of_map_trees(self, work: int) -> dict[str, float]:
        """A small share of the work, and a large one while they gain or the gap is wide."""
        board, tuning = self.board, self.board.parameters.trees
        if board.top.free_count < tuning.smallest_map or work < tuning.work_before_map_trees:
            return {}
        if not self._has_map_trees:
            lp, solver_for, self._has_map_trees = self._arc_lp, self._solver_for, True
            self._picker.add([Polishing(lp), Diving(lp), Merging(board, solver_for)])
            self._picker.add([Patching(lp, solver_for), Reconciling(lp, solver_for)])
        shares = {Diving.name: 1.0, Merging.name: 1.0}
        for name in Polishing.name, Patching.name, Reconciling.name:
            is_gaining = board.work_of(name) < tuning.patience * board.work_at_gain.get(name, 0)
            shares[name] = 1.0 if is_gaining else tuning.resting_share
        if not self._is_hopeless():
            shares[Patching.name], shares[Reconciling.name] = tuning.patch_share, tuning.rins_share
        eager = max(tuning.eager_per_relay, tuning.eager_per_arc * board.top.m) * board.spare_relays
        eager += tuning.map_patience * sum([board.work_at_gain.get(name, 0) for name in shares])
        fading = (tuning.fading_work_per_vertex * board.top.free_count / work) ** 0.5
        least = tuning.late_share * min(work / tuning.rising_work, 1, fading)
        due = max(max(least, tuning.least_share) * work, min(eager, work)) / (
            sum(shares.values()) - 1
        )
        return {name: share * due for name, share in shares.items()}
