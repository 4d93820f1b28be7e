"""The step that closes a case by trying every way to add a few free vertices."""

from collections.abc import Iterable

from certify.case import FREE, INTERNAL, Case
from certify.graph import Graph
from certify.tree import Rejected, require
from certify.vectors import vectors_of

LARGEST_GRAPH, MOST_PICKS, MOST_NODES = 512, 24, 1_100_000


def enumerate_all(case: Case) -> None:
    """No choice of free vertices that the goal leaves room for makes a relaying set."""
    graph = case.graph
    require(not graph.optional, "some vertices are optional")
    if (picks := picks_below_goal(case, LARGEST_GRAPH)) is None:
        return
    search = _TreeSearch(case)
    parentless = (v for v in range(graph.n) if search.chosen.isdisjoint(graph.into[v]))
    needy = [v for v in parentless if {v} != case.roots]
    search.begin(case.having(FREE), needy, picks, spare=len(case.roots) > 1)


def picks_below_goal(case: Case, most_vertices: int) -> int | None:
    """How many free vertices a solution holds at most; None if there can be no solution."""
    costs = {case.graph.cost[v] for v in case.having(FREE)}
    require(len(costs) <= 1 and 0 not in costs, "the free vertices need one cost, above 0")
    room = case.goal - 1 - case.internal_cost()
    if room < 0:
        return None
    picks = room // costs.pop() if costs else 0
    require(case.graph.n <= most_vertices and picks <= MOST_PICKS, "too large to enumerate")
    return picks


class Search:
    """A vertex is *needy* if it must have a chosen in-neighbour, and has none.

    A vertex's *gain* is the number of its needy out-neighbours.
    """

    def __init__(self, graph: Graph, chosen: set[int]) -> None:
        self.vectors, self.chosen = vectors_of(graph), chosen
        self.nodes = 0

    def begin(self, free: Iterable[int], needy: Iterable[int], picks: int, spare: bool) -> None:
        vectors = self.vectors
        lacking = vectors.set_of(needy)
        self.refute(vectors.set_of(free), lacking, vectors.arcs_to(lacking), picks, spare)

    def refute_when_none_is_needy(self, candidates: int, picks: int) -> None:
        raise NotImplementedError

    def refute_root(self, w: int, candidates: int, needy: int, picks: int) -> None:
        """Only a search with a spare vertex needs this."""
        raise NotImplementedError

    def refute(self, candidates: int, needy: int, gains: int, picks: int, spare: bool) -> None:
        """Returns only if no solution is the chosen vertices and at most `picks` candidates.

        If `spare`, the root is still open, and so one vertex may stay needy.
        """
        vectors = self.vectors
        self.nodes += 1
        if self.nodes > MOST_NODES:
            raise Rejected("the enumeration is too long")
        if not needy:
            self.refute_when_none_is_needy(candidates, picks)
            return
        missing = needy.bit_count() // vectors.lane_bits - spare
        gain = vectors.counts(gains & candidates)
        if picks:
            least_gain = vectors.least_useful(gain, picks, missing)
            if least_gain is None:
                return
            candidates &= vectors.at_least(gain, least_gain)
        elif missing:
            return
        else:
            candidates = 0
        w = self._scarcest(needy, candidates)
        parents = vectors.members(vectors.tails[w] & candidates)
        for v in sorted(parents, key=gain.__getitem__, reverse=True):
            candidates ^= vectors.only[v]
            met = needy & vectors.heads[v]
            self.chosen.add(v)
            self.refute(candidates, needy ^ met, gains - vectors.arcs_to(met), picks - 1, spare)
            self.chosen.remove(v)
        if spare:
            self.refute_root(w, candidates, needy, picks)

    def _scarcest(self, needy: int, candidates: int) -> int:
        """The needy vertex with the fewest candidates for its parent. All other lanes are full."""
        vectors = self.vectors
        choices = vectors.arcs_from(candidates) | (vectors.everything ^ needy)
        return vectors.first_least(vectors.counts(choices))


class _TreeSearch(Search):
    """In a relaying set, every vertex but the root has an in-neighbour."""

    def __init__(self, case: Case) -> None:
        super().__init__(case.graph, case.having(INTERNAL))
        self.case = case

    def refute_when_none_is_needy(self, candidates: int, picks: int) -> None:
        require(not picks and not self._is_relaying(), "a better tree is not ruled out")

    def refute_root(self, w: int, candidates: int, needy: int, picks: int) -> None:
        """With no in-neighbour in the solution, w is its root."""
        if w not in self.case.roots:
            return
        vectors = self.vectors
        needy &= ~(vectors.only[w] | vectors.heads[w])
        if w in self.chosen:
            self.refute(candidates, needy, vectors.arcs_to(needy), picks, False)
        elif vectors.only[w] & candidates:
            self.chosen.add(w)
            candidates ^= vectors.only[w]
            self.refute(candidates, needy, vectors.arcs_to(needy), picks - 1, False)
            self.chosen.remove(w)

    def _is_relaying(self) -> bool:
        graph, chosen = self.case.graph, self.chosen
        return any(len(graph.reach(root, chosen)) == graph.n for root in self.case.roots & chosen)
