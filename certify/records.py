"""Reads the records of a certificate, within fixed limits."""

import struct
from collections.abc import Sequence
from io import BufferedIOBase

from certify.tree import require

NAMES = ["VERTICES", "GOAL", "BRANCH", "SPLIT_ROOTS", "DEAD", "BORDER", "DOMINATORS", "DOMINATED"]
NAMES += ["REROOT", "VERTEX_ROW", "ARC_ROW", "BOUND", "ENUMERATE", "PARTS", "PART", "PARENT_ROW"]


class Records:
    """Each record is a tag, a length and that many numbers, all unsigned and of 32 bits."""

    def __init__(self, stream: BufferedIOBase) -> None:
        self.stream, self.longest, self.count, self.place = stream, 0, 0, "the header"

    def next(self) -> tuple[str, Sequence[int]]:
        self.count += 1
        self.place = f"record {self.count}"
        tag, length = self._numbers(2)
        require(tag < len(NAMES), "unknown tag")
        self.place += f" ({NAMES[tag]})"
        require(length <= self.longest, "it is longer than any step on this graph")
        return NAMES[tag], self._numbers(length)

    def vertices(self, n: int) -> Sequence[int]:
        name, numbers = self.next()
        require(name == "VERTICES" and max(numbers, default=-1) < n, "expected a list of vertices")
        return numbers

    def _numbers(self, count: int) -> Sequence[int]:
        data = self.stream.read(4 * count)
        require(len(data) == 4 * count, "the file is cut short")
        return struct.unpack(f"<{count}I", data)
