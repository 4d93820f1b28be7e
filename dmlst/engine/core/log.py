"""What the search tells its inferences to. docs/certificate-format.md defines the steps."""

import cython

from dmlst.engine.core.memory import Ints, Stack
from dmlst.proofs import store
from dmlst.proofs.store import Piece, ProofStore, Step

# The numbers of `Step`, as C integers.
BRANCH, SPLIT_ROOTS, DEAD = Step.BRANCH, Step.SPLIT_ROOTS, Step.DEAD
BORDER, DOMINATORS, DOMINATED = Step.BORDER, Step.DOMINATORS, Step.DOMINATED
REROOT, LIFT_ROOTS, ROUNDED_ROW = Step.REROOT, Step.LIFT_ROOTS, Step.ROUNDED_ROW
BOUND, ENUMERATE, ORBIT, WIDE = Step.BOUND, Step.ENUMERATE, Step.ORBIT, store.WIDE
WORDS_PER_PIECE = 1 << 16  # longer pieces compress better, and hold more memory


class ProofLog:
    """Writes steps to a store, or does nothing if there is none."""

    def __init__(self, proof_store: ProofStore | None) -> None:
        self.enabled = proof_store is not None
        self.store = proof_store
        self.pieces: list[Piece] = []
        self.words = Stack()
        self.committed = -1  # of the words; -1 in a log that is never rolled back

    def take(self) -> list[Piece]:
        """The steps logged since the last call."""
        self._flush()
        pieces, self.pieces = self.pieces, []
        return pieces

    def commit(self) -> None:
        """Marks the place that `roll_back` returns to. Later steps stay in memory till the next."""
        if self.words.size >= WORDS_PER_PIECE:
            self._flush()
        self.committed = self.words.size

    def roll_back(self) -> None:
        self.words.size = max(self.committed, 0)

    def append(self, pieces: list[Piece]) -> None:
        """Adds a proof that was logged elsewhere."""
        if self.enabled:
            self._flush()
            self.pieces += pieces

    def branch(self, v: int) -> None:
        self._step(BRANCH, cython.NULL, 0, v)

    def split_roots(self, region: Ints, count: int) -> None:
        self._step(SPLIT_ROOTS, region, count)

    def dead(self) -> None:
        self._step(DEAD, cython.NULL, 0)

    def border(self, members: Ints, count: int) -> None:
        self._step(BORDER, members, count)

    def dominators(self, parent: Ints, n: int) -> None:
        self._step(DOMINATORS, parent, n)

    def dominated(self, pairs: Stack) -> None:
        self._step(DOMINATED, pairs.items, pairs.size)

    def reroot(self, w: int) -> None:
        self._step(REROOT, cython.NULL, 0, w)

    def lift_roots(self, pairs: Stack) -> None:
        self._step(LIFT_ROOTS, pairs.items, pairs.size)

    def orbit(self, v: int, permutations: Stack) -> None:
        self._step(ORBIT, permutations.items, permutations.size, v)

    def row(self, kind: int, slot: int, witness: int, members: Ints, count: int) -> None:
        self._step(kind, members, count, slot, witness)

    def halved_sum(self, slot: int, sources: Ints, count: int) -> None:
        self.words.push(ROUNDED_ROW)
        self.words.push(2 + 2 * count)
        self.words.push(slot)
        self.words.push(2)
        for source in sources[:count]:
            self.words.push(source)
            self.words.push(1)
        self._end_step()

    def bound(self, scale: int, slots: Ints, multipliers: Ints, count: int) -> None:
        """Lists the slots whose multipliers are not 0."""
        listed, largest = 0, scale
        for multiplier in multipliers[:count]:
            listed += multiplier > 0
            largest = max(largest, multiplier)
        is_wide = largest >> 31 > 0
        self.words.push(BOUND + WIDE * is_wide)
        self.words.push(1 + 2 * listed)
        self._number(scale, is_wide)
        for i in range(count):
            if multipliers[i]:
                self._number(slots[i], is_wide)
                self._number(multipliers[i], is_wide)
        self._end_step()

    def enumerated(self) -> None:
        self._step(ENUMERATE, cython.NULL, 0)

    def enumerated_rows(self, counted: int, slots: Stack) -> None:
        self._step(ENUMERATE, slots.items, slots.size, counted)

    def _step(self, tag: int, numbers: Ints, count: int, first: int = -1, second: int = -1) -> None:
        if self.enabled:
            self.words.push(tag)
            self.words.push(count + (first >= 0) + (second >= 0))
            if first >= 0:
                self.words.push(first)
            if second >= 0:
                self.words.push(second)
            if count:
                self.words.extend(numbers, count)
            self._end_step()

    def _number(self, number: int, is_wide: bool) -> None:
        self.words.push(cython.cast(cython.int, number))
        if is_wide:
            self.words.push(number >> 32)

    def _end_step(self) -> None:
        if self.words.size >= WORDS_PER_PIECE and self.committed < 0:
            self._flush()

    def _flush(self) -> None:
        if self.store is not None and self.words.size:
            self.pieces.append(self.store.keep(self.words.to_bytes()))
            self.words.size, self.committed = 0, min(self.committed, 0)
