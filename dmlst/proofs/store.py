"""Pieces of proof, kept until it is known which of them the certificate needs."""

import os
import struct
import sys
import threading
import zlib
from array import array
from collections.abc import Callable, Iterable
from contextlib import suppress
from enum import IntEnum
from functools import cache
from itertools import groupby
from typing import IO, Any, Protocol, TypeVar

Piece = bytes | range
"""A short run of steps itself, or the place of a compressed one on the store's shelf."""

_Bytes = TypeVar("_Bytes", bytes, memoryview)

LONGEST_PIECE_IN_MEMORY = 4096
GZIP = 31  # zlib's code for a gzip wrapper
WIDE = 256  # added to the tag of a record whose numbers have 64 bits


class Step(IntEnum):
    """The kinds of record in a certificate; see docs/certificate-format.md."""

    VERTICES = 0
    GOAL = 1
    BRANCH = 2
    SPLIT_ROOTS = 3
    DEAD = 4
    BORDER = 5
    DOMINATORS = 6
    DOMINATED = 7
    REROOT = 8
    VERTEX_ROW = 9
    ARC_ROW = 10
    BOUND = 11
    ENUMERATE = 12
    PARTS = 13
    PART = 14
    PARENT_ROW = 15
    LIFT_ROOTS = 16
    ONCE_ROW = 17
    ROUNDED_ROW = 18
    ORBIT = 19
    COSTS = 20
    CUT_ROW = 21
    TRANSLATE = 22


def record(step: Step, numbers: Iterable[int] = ()) -> bytes:
    """The step as it stands in the file: wide only if one of its numbers needs that."""
    listed = numbers if isinstance(numbers, array) else list(numbers)
    try:
        tag, words = int(step), array("i", listed)
    except OverflowError:
        tag, words = step + WIDE, array("q", listed)
    if sys.byteorder == "big":
        words.byteswap()
    return struct.pack("<ii", tag, len(words)) + words.tobytes()


def compressed(data: bytes | bytearray | memoryview, level: int = 1) -> bytes:
    """A whole gzip member; members in a row are again a gzip file."""
    if not level:
        return zlib.compress(data, level=0, wbits=GZIP)
    return _fastest_compressor()(data, level=level, wbits=GZIP)


@cache
def _fastest_compressor() -> Callable[..., bytes]:
    """ISA-L, where it exists, is five times as fast as zlib, which takes a tenth of a search."""
    try:
        from isal import isal_zlib
    except ImportError:
        return zlib.compress
    return isal_zlib.compress


def joined(pieces: Iterable[Piece]) -> list[Piece]:
    """The same steps, with each run of pieces in memory as one."""
    fewer: list[Piece] = []
    for kind, group in groupby(pieces, type):
        run: list[Any] = list(group)
        fewer += [b"".join(run)] if kind is bytes else run
    return fewer


class Shelf(Protocol):
    """Holds gzip members, which may come from any thread."""

    def put(self, member: bytes) -> range: ...
    def get(self, place: range) -> bytes: ...


class Scratch:
    """A shelf in a temporary file. A full disk does not stop the search: only `get` tells of it."""

    def __init__(self) -> None:
        self._file: IO[bytes] | None = None
        self._failure: OSError | None = None
        self._lock = threading.Lock()

    def put(self, member: bytes) -> range:
        import tempfile

        with self._lock:
            if self._failure is not None:
                return range(0)
            try:
                self._file = self._file or tempfile.TemporaryFile()  # noqa: SIM115
                start = self._file.seek(0, os.SEEK_END)
                self._file.write(member)
                self._file.flush()
            except OSError as error:
                folder = tempfile.tempdir or "the folder for temporary files"
                cause = f"its proof could not be kept in {folder} ({error.strerror or error})"
                self._failure = OSError(error.errno, cause)
                self.close()  # which frees the space for the other results
                return range(0)
            return range(start, start + len(member))

    def get(self, place: range) -> bytes:
        with self._lock:
            if self._failure is not None:
                raise self._failure
            assert self._file is not None
            self._file.seek(place.start)
            return self._file.read(len(place))

    def close(self) -> None:
        if self._file is not None:
            with suppress(OSError):
                self._file.close()


class ProofStore:
    """Keeps the longer pieces on a shelf. `proof` is the method's final choice."""

    def __init__(self, shelf: Shelf) -> None:
        self.proof: list[Piece] | None = None
        self.shelf = shelf

    def keep(self, words: bytes) -> Piece:
        if len(words) <= LONGEST_PIECE_IN_MEMORY:
            return little_endian(words)
        return self.shelf.put(compressed(little_endian(words)))

    def copy_proof_to(self, file: IO[bytes]) -> None:
        waiting = bytearray()
        for piece in self.proof or ():
            if isinstance(piece, bytes):
                waiting += piece
                continue
            file.write(compressed(waiting) * bool(waiting) + self.shelf.get(piece))
            waiting.clear()
        file.write(compressed(waiting))


def little_endian(native: _Bytes) -> _Bytes | bytes:
    if sys.byteorder == "little":
        return native
    words = array("i", bytes(native))
    words.byteswap()
    return words.tobytes()
