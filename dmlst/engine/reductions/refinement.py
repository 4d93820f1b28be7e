"""Colour refinement: tells vertices apart by their colours and, round by round, their neighbours'.

An automorphism that keeps the first colours keeps the refined ones too. A colour is a hash, and the
vertices of one colour are a *cell*. A collision can hide a symmetry, but never feigns one, since
each permutation is tested arc by arc.
"""

from dmlst.engine.core.memory import Arena, Ints
from dmlst.engine.core.state import State

MIXER = 2862933555777941757
NONE = -1


def mixed(word: int) -> int:
    word = (word ^ word >> 32) * MIXER + 1
    return (word ^ word >> 29) * MIXER


class Refinement:
    """After `refine` or `tally`, a hash table lists the cells of those colours."""

    def __init__(self, state: State) -> None:
        self.state = state
        self.most_rounds = state.parameters.symmetry.most_rounds
        self.slots = 1 << (2 * state.n).bit_length()
        self.cell_count = 0
        self.arena = Arena()
        self.message = self.arena.words(state.n)
        self.colour_at = self.arena.words(self.slots)
        self.size_at = self.arena.ints(self.slots)
        self.first_at = self.arena.ints(self.slots)
        self.next_in_cell = self.arena.ints(state.n)

    def refine(self, colour: Ints, enough_cells: int) -> int:
        """Refines until nothing changes or there are so many cells. Returns a hash of them all."""
        self.tally(colour)
        for _ in range(self.most_rounds):
            before = self.cell_count
            self._hear_neighbours(colour)
            self.tally(colour)
            if self.cell_count == before or self.cell_count >= enough_cells:
                break
        total = 0
        for v in range(self.state.n):
            total += colour[v]
        return total >> 33

    def tally(self, colour: Ints) -> None:
        self.cell_count = 0
        for slot in range(self.slots):
            self.size_at[slot] = 0
        for v in range(self.state.n - 1, -1, -1):
            slot = self._slot_of(colour[v])
            self.next_in_cell[v] = self.first_at[slot] if self.size_at[slot] else NONE
            self.cell_count += not self.size_at[slot]
            self.colour_at[slot], self.first_at[slot] = colour[v], v
            self.size_at[slot] += 1
        self.state.meter.spend(8 * self.state.n)

    def size_of(self, colour: int) -> int:
        return self.size_at[self._slot_of(colour)]

    def take(self, colour: int) -> int:
        """The lowest vertex of the colour that was not taken before, or NONE."""
        slot = self._slot_of(colour)
        v = self.first_at[slot] if self.size_at[slot] else NONE
        if v != NONE:
            self.first_at[slot] = self.next_in_cell[v]
        return v

    def _slot_of(self, colour: int) -> int:
        slot = colour >> 32 & self.slots - 1
        while self.size_at[slot] and self.colour_at[slot] != colour:
            slot = slot + 1 & self.slots - 1
        return slot

    def _hear_neighbours(self, colour: Ints) -> None:
        for v in range(self.state.n):
            self.message[v] = colour[v]
        for v in range(self.state.n):
            sent = heard = 0
            for w in self.state.out_heads[self.state.out_start[v] : self.state.out_start[v + 1]]:
                sent += self.message[w]
            for u in self.state.in_tails[self.state.in_start[v] : self.state.in_start[v + 1]]:
                heard += self.message[u]
            colour[v] = mixed(mixed(mixed(colour[v]) + sent) + heard)
        self.state.meter.work += self.state.m + 8 * self.state.n
