"""A state as data: to name it in a checkpoint, to send it away, and to test a set against it."""

from array import array
from collections.abc import Collection, Iterable, Sequence
from typing import Any

from dmlst.engine.core.log import ProofLog
from dmlst.engine.core.pacing import Meter
from dmlst.engine.core.state import State
from dmlst.engine.scenarios.trial import first_fault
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
    if state.has_optional or state.scenarios is not None:
        asked = [
            field if field is None else pack(field) if isinstance(field, Sequence) else int(field)
            for field in state.scenarios or ()
        ]
        digest.update(repr([pack(state.optional), *asked]).encode())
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
    if state.scenarios is not None:  # a relay with no child may serve another scenario
        return relays if state.scenarios.has_free_root or not first_fault(state, relays) else None
    if state.has_optional:
        found = state.tree_of(relays)
        return found and array("i", found[1])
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
