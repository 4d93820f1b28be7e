"""Simulated annealing of one zone of the graph after another.

The set is a relaying set at all times. A move adds a vertex and removes the relays that it makes
needless. A zone that ends dearer than it began is put back, so the gains of the zones add up, and
the work on one does not depend on the size of the graph.
"""

from array import array

import cython
from cython.cimports.dmlst.engine.trees.backbone import NONE
from cython.cimports.libc import math

from dmlst.engine.core.memory import Arena, Stack
from dmlst.engine.parameters import as_struct
from dmlst.engine.trees.backbone import Backbone
from dmlst.engine.trees.incumbent import Incumbent
from dmlst.engine.trees.rehanging import Rehanging

DRAWS = 1024  # the size of a table that stands in for a logarithm at each move


class Annealing:
    """Works on the tree that it is given, and offers each gain to the incumbent."""

    def __init__(self, tree: Backbone, incumbent: Incumbent, stream: int) -> None:
        self.tree = tree
        self.state = self.tree.state
        self.tuning = as_struct(self.state.parameters.annealing)
        self.incumbent = incumbent
        n = self.state.n
        self.dice = self.state.new_dice(stream)
        self.rehanging = Rehanging(tree, self.dice)
        self.zone_stamp, self.pass_stamp = 0, 1
        self.unit = self.state.typical_cost()
        self.arena = Arena()
        self.energy = self.arena.floats(n)  # a vertex's cost, as the moves see it
        self.heat = self.arena.floats(DRAWS)
        self.covered_in = self.arena.ints(n)  # the last pass in which it was inside a zone
        self.hits = self.arena.ints(n + 1)
        self.in_zone = self.arena.ints(n)
        self.noted = self.arena.ints(n)
        self.zone, self.freed = Stack(), Stack()
        self.journal = Stack()  # a vertex, its parent and whether it was a relay, before the zone
        for v in range(self.state.n):
            self.energy[v] = self.state.cost[v] / self.unit
        for i in range(DRAWS):
            self.heat[i] = -math.log((i + 0.5) / DRAWS)

    def follow(self, shares: "array[float]", first: int) -> None:
        """Makes the vertices from `first` on seem cheaper, as far as an LP takes them."""
        for i in range(len(shares)):
            v, share = first + i, cython.cast(cython.double, shares[i])
            self.energy[v] = self.state.cost[v] / self.unit * (1 - self.tuning.pull * (share - 0.5))

    def quench(self, sweeps: int) -> None:
        """Anneals the whole graph once."""
        self.anneal(0, self.state.n, sweeps)

    def anneal(self, first: int, end: int, sweeps: int) -> None:
        """Anneals zones that cover the vertices from `first` to `end`, each with so many sweeps.

        A pass begins at 0, and leaves out what its earlier calls have covered.
        """
        self.pass_stamp += first == 0
        try:
            with cython.nogil:
                for v in range(first, end):
                    if self.covered_in[v] != self.pass_stamp:
                        self._improve_zone(v, sweeps)
        finally:  # a stop comes between two zones
            if self.tree.cost <= self.incumbent.cost:
                self.incumbent.offer(self.tree.members, self.tree.size, self.tree.cost)

    def _improve_zone(self, v: int, sweeps: int) -> None:
        self._choose_zone(v)
        cost_before = self.tree.cost
        self._anneal_zone(sweeps)
        if self.tree.cost > cost_before:
            self._go_back()
        self.tree.meter.spend(100)

    def _choose_zone(self, centre: int) -> None:
        """The vertices nearest to one that lies a few random steps from the centre."""
        self.covered_in[centre] = self.pass_stamp
        for _ in range(self.dice.below(8)):
            if self.state.out_degree(centre):
                arc = self.state.out_start[centre] + self.dice.below(self.state.out_degree(centre))
                centre = self.state.out_heads[arc]
        self.zone_stamp += 1
        self.journal.size = self.zone.size = done = 0
        self.old_root = self.tree.root
        self.zone.push(centre)
        self.in_zone[centre] = self.zone_stamp
        while done < self.zone.size < self.tuning.zone_size:
            u = self.zone.items[done]
            done += 1
            self.covered_in[u] = self.pass_stamp
            for w in self.state.out_heads[self.state.out_start[u] : self.state.out_start[u + 1]]:
                if self.in_zone[w] != self.zone_stamp:
                    self.in_zone[w] = self.zone_stamp
                    self.zone.push(w)
            for w in self.state.in_tails[self.state.in_start[u] : self.state.in_start[u + 1]]:
                if self.in_zone[w] != self.zone_stamp:
                    self.in_zone[w] = self.zone_stamp
                    self.zone.push(w)
            self.tree.meter.work += 4 * self.state.out_degree(u)

    def _anneal_zone(self, sweeps: int) -> None:
        hot, cold = self.tuning.hot, self.tuning.cold
        for sweep in range(sweeps + 1):
            temperature = hot + (cold - hot) * sweep / sweeps if sweep < sweeps else 0.0
            for v in self.zone.items[: self.zone.size]:
                if self.tree.place[v] != NONE:
                    self._tidy(v)
                elif self.tree.cover[v] and not self.state.is_leaf[v]:
                    self._try_to_add(v, temperature)
            if self.in_zone[self.tree.root] == self.zone_stamp:
                self._shift_root()

    def _try_to_add(self, v: int, temperature: float) -> None:
        allowed = temperature * self.heat[self.dice.below(DRAWS)] + 1e-6
        self._find_freed(v)
        wanted = self.energy[v] - allowed
        seeks_connector = (
            self.tree.cover[v] > 1 and self.dice.below(DRAWS) < DRAWS * self.tuning.connector_chance
        )
        if self.freed.size or seeks_connector or wanted < 0:
            self.rehanging.meet(v)
            saved, count = 0.0, 0
            for gone in self.freed.items[: self.freed.size]:
                if saved < wanted and self.rehanging.plan(v, gone):
                    saved += self.energy[gone]
                    self.freed.items[count] = gone
                    count += 1
                elif saved >= wanted:
                    self.freed.items[count] = gone
                    count += 1
            self.freed.size = count
            if seeks_connector and saved < wanted:
                gone = self.rehanging.connector(v)
                if gone != NONE and self.rehanging.plan(v, gone):
                    saved += self.energy[gone]
                    self.freed.push(gone)
            if saved >= wanted:
                self._note(v)
                self.tree.add(v)
                for gone in self.freed.items[: self.freed.size]:
                    self._replace(v, gone)
                if self.freed.size:
                    self._tidy(v)

    def _tidy(self, v: int) -> None:
        """Removes the relay if it is needless, or else a connector that it makes so."""
        self.tree.meter.work += 4
        if not self.tree.score[v] and self._may_go(v):
            self._replace(self.tree.parent[v], v)
        if self.tree.place[v] != NONE and self.tree.cover[v] > 1 + self.rehanging.is_symmetric:
            self.rehanging.meet(v)
            gone = self.rehanging.connector(v)
            if gone != NONE:
                self._replace(v, gone)

    def _find_freed(self, v: int) -> None:
        """Lists the relays on which no vertex would depend alone, if v were one."""
        cover, coverers, hits = self.tree.cover, self.tree.coverers, self.hits
        weight = self.tree.weight
        first, end = self.state.out_start[v], self.state.out_start[v + 1]
        self.freed.size = 0
        self.freed.reserve(end - first + 1)
        sole, count = self.freed.items, 0
        for w in self.state.out_heads[first:end]:
            sole[count] = coverers[w]
            count += (cover[w] == 1) & (weight[w] > 0)
        for relay in sole[:count]:
            hits[relay] += 1
        for relay in sole[:count]:
            if hits[relay] == self.tree.score[relay] and hits[relay] and self._may_go(relay):
                sole[self.freed.size] = relay
                self.freed.size += 1
            hits[relay] = 0
        self.tree.meter.work += 20 + end - first

    def _may_go(self, relay: int) -> bool:
        return (
            relay < self.state.n and relay != self.tree.root and not self.state.is_internal[relay]
        )

    def _replace(self, v: int, gone: int) -> None:
        """Removes a relay, if with the help of the relay v it can go."""
        if not self.tree.score[gone] and self.tree.place[gone] != NONE and gone != self.tree.root:
            self.rehanging.meet(v)
            if self.rehanging.plan(v, gone):
                moves = self.rehanging.moves.items
                for i in range(0, self.rehanging.moves.size, 2):
                    self._note(moves[i])
                    self.tree.parent[moves[i]] = moves[i + 1]
                self._note(gone)
                self.tree.drop(gone)

    def _shift_root(self) -> None:
        """Lets the root wander against the arcs of the relays."""
        first, end = self.state.in_start[self.tree.root], self.state.in_start[self.tree.root + 1]
        if first < end:
            v = self.state.in_tails[first + self.dice.below(end - first)]
            if self.tree.place[v] != NONE and (self.state.is_root_free or self.tree.may_root(v)):
                self._note(v)
                self._note(self.tree.root)
                self.tree.move_root_up(v)

    def _note(self, v: int) -> None:
        if self.noted[v] != self.zone_stamp:
            self.noted[v] = self.zone_stamp
            self.journal.push(v)
            self.journal.push(self.tree.parent[v])
            self.journal.push(self.tree.place[v] != NONE)

    def _go_back(self) -> None:
        journal = self.journal.items
        for i in range(0, self.journal.size, 3):
            if journal[i + 2] and self.tree.place[journal[i]] == NONE:
                self.tree.add(journal[i])
        self.tree.hand_over_root(self.old_root)
        for i in range(0, self.journal.size, 3):
            if not journal[i + 2] and self.tree.place[journal[i]] != NONE:
                self.tree.drop(journal[i])
            self.tree.parent[journal[i]] = journal[i + 1]
