"""A file that only grows, and whose head says how much of it counts.

New bytes reach the disk before the head is changed to cover them. So a kill, a power cut or a full
disk leaves what was sealed before, while a change to any sealed byte shows in the checksum.
"""

import os
import struct
import threading
from hashlib import sha256
from pathlib import Path
from typing import Self

from dmlst.runtime.atomic import sync_folder_of

NAME = b"dmlst checkpoint "
WITH_PROOF, WITHOUT_PROOF = 1, 2  # the versions
MAGIC_SIZE = len(NAME) + 2
PLACE = struct.Struct("<QQ")
HEAD_SIZE = MAGIC_SIZE + PLACE.size + sha256().digest_size
BYTES_PER_READ = 1 << 20


class Unreadable(Exception):
    """The file is not a whole journal of this version. The message says what it is."""


class Journal:
    """Any thread may append and read. `index` is the place of the last thing sealed."""

    def __init__(self, path: Path, mode: str) -> None:
        self._path = path
        self._file = path.open(mode, buffering=0)
        self._lock = threading.Lock()
        self._digest = sha256()
        self.version = WITH_PROOF
        self.size = HEAD_SIZE
        self.index = range(HEAD_SIZE, HEAD_SIZE)

    @classmethod
    def created(cls, path: Path) -> Self:
        return cls(path, "w+b")

    @classmethod
    def opened(cls, path: Path) -> Self:
        journal = cls(path, "r+b")
        try:
            journal._check()
        except BaseException:
            journal.close()
            raise
        return journal

    def append(self, data: bytes) -> range:
        with self._lock:
            place = range(self.size, self.size + len(data))
            self._write(place.start, data)
            self._digest.update(data)
            self.size = place.stop
            return place

    def read(self, place: range) -> bytes:
        data = b""
        with self._lock:
            self._file.seek(place.start)
            while len(data) < len(place) and (more := self._file.read(len(place) - len(data))):
                data += more
        return data

    def head_for(self, index: bytes) -> bytes:
        """Appends the index, and returns the head that would seal all up to its end."""
        self.index = self.append(index)
        return self._head(PLACE.pack(self.index.start, self.index.stop))

    def seal(self, head: bytes) -> None:
        """Waits for the disk, so it is best left to a thread of its own."""
        os.fsync(self._file.fileno())
        with self._lock:
            self._write(0, head)
        os.fsync(self._file.fileno())

    def trim(self) -> None:
        """Gives back the space after the last index."""
        self._file.truncate(self.index.stop)

    def replace(self, other: "Journal | None", path: Path) -> None:
        """Takes the other's place at the path. Windows renames no file that is open."""
        both = [self] if other is None else [self, other]
        for journal in both:
            journal.close()
        try:
            self._path = self._path.replace(path)
            sync_folder_of(path)
        finally:
            survivor = self if self._path == path or other is None else other
            survivor._file = survivor._path.open("r+b", buffering=0)

    def close(self) -> None:
        self._file.close()

    def _head(self, place: bytes) -> bytes:
        magic, digest = b"%b%d\n" % (NAME, self.version), self._digest.copy()
        digest.update(place if self.version == WITH_PROOF else place + magic)
        return magic + place + digest.digest()

    def _write(self, start: int, data: bytes) -> None:
        self._file.seek(start)
        rest = memoryview(data)
        while rest:
            rest = rest[self._file.write(rest) :]

    def _check(self) -> None:
        head = self.read(range(HEAD_SIZE))
        version = head.partition(b"\n")[0].removeprefix(NAME)
        if not (head.startswith(NAME) or NAME.startswith(head)):
            raise Unreadable("is not a checkpoint")
        if version.isdigit() and int(version) > WITHOUT_PROOF:
            raise Unreadable(f"has version {int(version)}, which needs a later dmlst")
        if len(head) < HEAD_SIZE:
            raise Unreadable("is damaged: it is cut short")
        packed = head[MAGIC_SIZE:][: PLACE.size]
        self.index = range(*PLACE.unpack(packed))
        self.size = self.index.stop
        if self.size > os.fstat(self._file.fileno()).st_size:
            raise Unreadable("is damaged: it is cut short")
        for start in range(HEAD_SIZE, self.size, BYTES_PER_READ):
            self._digest.update(self.read(range(start, min(start + BYTES_PER_READ, self.size))))
        self.version = WITHOUT_PROOF if version == b"2" else WITH_PROOF
        if head != self._head(packed):
            raise Unreadable("is damaged: its checksum is wrong")
