"""A state as data: to name it in a checkpoint, to send it away, and to test a set against it."""

from array import array
from collections.abc import Collection, Iterable
from typing import Any

from dmlst.engine.core.log import ProofLog
from dmlst.engine.core.pacing import Meter
from dmlst.engine.core.state import State
from dmlst.errors import InputError
from dmlst.graphs import reachability, trees
from dmlst.proofs.store import little_endian


def fingerprint(state: State) -> str:
    """Equal for two states only if every tree, row and proof of one holds for the other."""
    from hashlib import sha256  # slow to import, and most runs have no notebook

    digest = sha256(bytes([state.is_root_free, state.any_relay_may_root]))
    graph = state.graph
    roles = [state.internal(), state.free(), state.roots()]
    for numbers in [graph.out_start, graph.out_heads, state.costs, *roles]:
        digest.update(len(numbers).to_bytes(8, "little") + pack(numbers))
    return digest.hexdigest()[:32]


class PackedState:
    """Can be pickled."""

    def __init__(self, state: State) -> None:
        self.graph, self.parameters = state.graph, state.parameters
        self._costs, self._recipe = state.costs, state.recipe()

    def unpacked(self, meter: Meter, log: ProofLog) -> Any:
        state = State(self.graph, meter, log, self._costs, self.parameters)
        state.follow(self._recipe)
        return state


def trimmed(state: State, relays: Collection[int]) -> Collection[int] | None:
    """The set less the relays that have no child in its tree; None if it solves nothing."""
    root = state.roots()[0] if state.root_count == 1 and not state.is_root_free else None
    root, parents = reachability.grow_tree(state.graph, root, relays)
    if -1 in parents or not set(relays).issuperset([root, *state.internal()]):
        return None
    return array("i", sorted({*trees.relays_of(parents), *state.internal()}))


def noted_relays(state: State, words: bytes) -> Collection[int] | None:
    """A set from a checkpoint, trimmed. An earlier release saved some that miss vertices."""
    relays = unpack(words)
    if not relays or len(set(relays)) < len(relays) or not set(relays) <= set(state.non_leaves()):
        raise InputError("the checkpoint is damaged: its relays do not span the graph")
    return trimmed(state, relays)


def pack(numbers: Iterable[int]) -> bytes:
    return little_endian(array("i", numbers).tobytes())


def unpack(words: bytes) -> "array[int]":
    return array("i", little_endian(words))
