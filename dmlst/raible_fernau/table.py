"""The table L of the exponential-space algorithm (section 4.1)."""

import sys

from dmlst.raible_fernau.state import State

SLOT_BYTES = 128  # an entry's share of a dict, also while the dict is being enlarged


class Table:
    """For a small induced subgraph and its part of BN, the fewest vertices to make internal.

    An entry does not depend on the tree so far, so all roots share the table.
    """

    def __init__(self, vertex_count: int, alpha: float, most_bytes: float) -> None:
        self._vertex_count = vertex_count
        self._most_vertices = alpha * vertex_count
        self._bytes_left = most_bytes
        self._entries: dict[int, int] = {}

    def __len__(self) -> int:
        return len(self._entries)

    def covers(self, state: State) -> bool:
        """Whether |Gʳ| ≤ αn."""
        return (state.bn | state.free).bit_count() <= self._most_vertices

    def look_up(self, state: State) -> int | None:
        """The relays of the state's best extension, if it is stored."""
        entry = self._entries.get(self._key(state))
        return None if entry is None else state.relays | entry

    def store(self, state: State, relays: int) -> None:
        """Keeps the state's best extension if there is room."""
        key, entry = self._key(state), relays & ~state.relays
        size = sys.getsizeof(key) + sys.getsizeof(entry) + SLOT_BYTES
        if size <= self._bytes_left:
            self._bytes_left -= size
            self._entries[key] = entry

    def _key(self, state: State) -> int:
        return state.bn << self._vertex_count | state.free
