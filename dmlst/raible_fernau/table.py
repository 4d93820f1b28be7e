"""The table L of the exponential-space algorithm (section 4.1)."""

import sys

from dmlst.raible_fernau.state import State

SLOT_BYTES = 128  # an entry's share of a dict, also while the dict is being enlarged
VERTEX_BYTES = 32  # of a number in an entry


class MemoTable:
    """For a small induced subgraph and its part of BN, the fewest vertices to make internal.

    An entry does not depend on the tree so far, so all roots share the table.
    """

    def __init__(self, vertex_count: int, alpha: float, most_bytes: float) -> None:
        self._most_vertices = alpha * vertex_count
        self._bytes_left = most_bytes
        self._entries: dict[bytes, list[int]] = {}

    def __len__(self) -> int:
        return len(self._entries)

    def covers(self, state: State) -> bool:
        """Whether |Gʳ| ≤ αn."""
        return state.count(state.bn, state.free) <= self._most_vertices

    def look_up(self, state: State) -> list[int] | None:
        """The relays that the state's best extension adds, if they are stored."""
        return self._entries.get(state.undecided())

    def store(self, state: State, relays: list[int]) -> None:
        """Keeps what the state's best extension adds, if there is room."""
        key, entry = state.undecided(), [v for v in relays if not state.is_relay(v)]
        size = sys.getsizeof(key) + sys.getsizeof(entry) + VERTEX_BYTES * len(entry) + SLOT_BYTES
        if size <= self._bytes_left:
            self._bytes_left -= size
            self._entries[key] = entry
