"""Reads the lines and records of a certificate."""

import gzip
import io
import struct
import sys
from array import array
from collections.abc import Iterator, Sequence
from typing import BinaryIO

from certify.budget import Budget
from certify.tree import Rejected, require

NAMES = [
    "VERTICES",
    "GOAL",
    "BRANCH",
    "SPLIT_ROOTS",
    "DEAD",
    "BORDER",
    "DOMINATORS",
    "DOMINATED",
    "REROOT",
    "VERTEX_ROW",
    "ARC_ROW",
    "BOUND",
    "ENUMERATE",
    "PARTS",
    "PART",
    "PARENT_ROW",
    "LIFT_ROOTS",
    "ONCE_ROW",
    "ROUNDED_ROW",
    "ORBIT",
    "COSTS",
    "CUT_ROW",
    "TRANSLATE",
]
LAST_TAG = {1: 14, 2: 15, 3: 20, 4: 22}  # in each version
FIRST_WIDE_VERSION = 3
WIDE = 256  # added to the tag of a record whose numbers have 64 bits
WORK_PER_RECORD = 100
_HEAD = struct.Struct("<2I")


class Records:
    """A record is a tag, a length and that many numbers. `place` names the one being read."""

    def __init__(self, file: BinaryIO, budget: Budget) -> None:
        self.stream = io.BufferedReader(gzip.GzipFile(fileobj=_Counted(file, budget), mode="rb"))
        self.budget = budget
        self.version = self.longest = 0
        self._count, self._name = 0, ""

    @property
    def place(self) -> str:
        if not self._count:
            return "the header"
        return f"record {self._count} ({self._name})" if self._name else f"record {self._count}"

    def next(self) -> tuple[str, Sequence[int]]:
        self._count, self._name = self._count + 1, ""
        tag, length = _HEAD.unpack(self._bytes(_HEAD.size))
        is_wide = tag >= WIDE and self.version >= FIRST_WIDE_VERSION
        numbers = array("Q" if is_wide else "I")
        tag -= WIDE if is_wide else 0
        require(tag <= LAST_TAG[self.version], "this version has no such tag")
        self._name = NAMES[tag]
        require(length <= self.longest, "it is longer than any step on this graph")
        self.budget.spend(WORK_PER_RECORD + length)
        numbers.frombytes(self._bytes(numbers.itemsize * length))
        if sys.byteorder == "big":
            numbers.byteswap()
        return self._name, numbers

    def expect(self, name: str) -> Sequence[int]:
        found, numbers = self.next()
        if found != name:
            raise Rejected(f"expected a record of {name}")
        return numbers

    def _bytes(self, count: int) -> bytes:
        data = self.stream.read(count)
        require(len(data) == count, "the file is cut short")
        return data


def pairs(numbers: Sequence[int]) -> Iterator[tuple[int, int]]:
    require(len(numbers) % 2 == 0, "the numbers do not come in pairs")
    return zip(numbers[::2], numbers[1::2], strict=True)


class _Counted(io.RawIOBase):
    """The compressed file, whose bytes buy work as they are read."""

    def __init__(self, file: BinaryIO, budget: Budget) -> None:
        self._file, self._budget = file, budget

    def read(self, size: int = -1, /) -> bytes:
        data = self._file.read(size)
        self._budget.allow_for_bytes(len(data))
        return data
