"""Vertex sets as integers: bit v stands for the vertex v."""

from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from typing import Protocol, Self

MOST_VERTICES_UNWATCHED = 256  # up to here, no search node takes long enough to delay a stop
CACHE_BITS = 2**28


def members(mask: int) -> Iterator[int]:
    """The vertices of the set, ascending.

    >>> list(members(0b10110))
    [1, 2, 4]
    """
    while mask:
        lowest = mask & -mask
        yield lowest.bit_length() - 1
        mask ^= lowest


def mask_of(vertices: Sequence[int]) -> int:
    """The set of the vertices, in linear time however wide it is.

    >>> bin(mask_of([1, 2, 4]))
    '0b10110'
    """
    octets = bytearray(max(vertices, default=0) // 8 + 1)
    for v in vertices:
        octets[v >> 3] |= 1 << (v & 7)
    return int.from_bytes(octets, "little")


def listed(mask: int) -> list[int]:
    """`members` in linear time, for sets that may be huge."""
    return [v for v, digit in enumerate(reversed(f"{mask:b}")) if digit == "1"]


class Neighbours(Protocol):
    """A set of neighbours for each vertex."""

    def __getitem__(self, v: int, /) -> int: ...
    def __setitem__(self, v: int, mask: int, /) -> None: ...
    def copy(self) -> Self: ...


class WatchedNeighbours:
    """The neighbours in a large graph, made on demand: all at once they would take n² bits.

    Every long loop of every rule looks up neighbours, so a stop is noticed here.
    """

    def __init__(self, original: Callable[[int], int], poll: Callable[[], None]) -> None:
        self._original = original
        self._poll = poll
        self._changed: dict[int, int] = {}

    def __getitem__(self, v: int) -> int:
        self._poll()
        return self._changed[v] if v in self._changed else self._original(v)

    def __setitem__(self, v: int, mask: int) -> None:
        self._changed[v] = mask

    def copy(self) -> Self:
        twin = type(self)(self._original, self._poll)
        twin._changed = self._changed.copy()
        return twin


def neighbour_masks(
    n: int, neighbours: Callable[[int], Sequence[int]], poll: Callable[[], None]
) -> Neighbours:
    if n <= MOST_VERTICES_UNWATCHED:
        return [mask_of(neighbours(v)) for v in range(n)]
    return WatchedNeighbours(lru_cache(CACHE_BITS // n)(lambda v: mask_of(neighbours(v))), poll)
