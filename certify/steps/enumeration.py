"""The step that closes a case by trying every way to add a few free vertices."""

from certify.case import FREE, INTERNAL, Case
from certify.tree import Rejected, require
from certify.vectors import vectors_of

LARGEST_GRAPH, MOST_PICKS, MOST_NODES = 512, 24, 1_100_000


def enumerate_all(case: Case) -> None:
    """No choice of free vertices that the goal leaves room for makes a relaying set."""
    graph, free = case.graph, case.having(FREE)
    require(not graph.optional, "some vertices are optional")
    costs = {graph.cost[v] for v in free}
    require(len(costs) <= 1 and 0 not in costs, "the free vertices need one cost, above 0")
    room = case.goal - 1 - case.internal_cost()
    if room < 0:
        return
    picks = room // costs.pop() if costs else 0
    require(graph.n <= LARGEST_GRAPH and picks <= MOST_PICKS, "too large to enumerate")
    search = _Search(case)
    parentless = (v for v in range(graph.n) if search.chosen.isdisjoint(graph.into[v]))
    needy = search.vectors.set_of(v for v in parentless if {v} != case.roots)
    gains = search.vectors.arcs_to(needy)
    search.refute(search.vectors.set_of(free), needy, gains, picks, len(case.roots) > 1)


class _Search:
    """In a relaying set, every vertex but the root has an in-neighbour.

    A vertex is *needy* if it has no chosen in-neighbour and is not known to be the root. A vertex's
    *gain* is the number of its needy out-neighbours.
    """

    def __init__(self, case: Case) -> None:
        self.case, self.vectors = case, vectors_of(case.graph)
        self.chosen = case.having(INTERNAL)
        self.nodes = 0

    def refute(self, candidates: int, needy: int, gains: int, picks: int, spare: bool) -> None:
        """Returns only if no solution is the chosen vertices and at most `picks` candidates.

        If `spare`, the root is still open, and so one vertex may stay needy.
        """
        vectors = self.vectors
        self.nodes += 1
        if self.nodes > MOST_NODES:
            raise Rejected("the enumeration is too long")
        if not needy:
            require(not picks and not self._is_relaying(), "a better tree is not ruled out")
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
        if spare and w in self.case.roots:
            self._refute_root(w, candidates, needy, picks)

    def _refute_root(self, w: int, candidates: int, needy: int, picks: int) -> None:
        """With no in-neighbour in the solution, w is its root."""
        vectors = self.vectors
        needy &= ~(vectors.only[w] | vectors.heads[w])
        if w in self.chosen:
            self.refute(candidates, needy, vectors.arcs_to(needy), picks, False)
        elif vectors.only[w] & candidates:
            self.chosen.add(w)
            candidates ^= vectors.only[w]
            self.refute(candidates, needy, vectors.arcs_to(needy), picks - 1, False)
            self.chosen.remove(w)

    def _scarcest(self, needy: int, candidates: int) -> int:
        """The needy vertex with the fewest candidates for its parent. All other lanes are full."""
        vectors = self.vectors
        choices = vectors.arcs_from(candidates) | (vectors.everything ^ needy)
        return vectors.first_least(vectors.counts(choices))

    def _is_relaying(self) -> bool:
        graph, chosen = self.case.graph, self.chosen
        return any(len(graph.reach(root, chosen)) == graph.n for root in self.case.roots & chosen)
