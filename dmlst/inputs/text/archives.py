"""The members of zip and tar archives that may be graphs."""

import io
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import IO, NamedTuple

from dmlst.inputs.parsed import Malformed, listed
from dmlst.inputs.text import streams

MOST_CANDIDATES = 20  # each is read to see whether it is the graph
WORKBOOK_PARTS = {"xl/workbook.xml", "xl/workbook.bin", "content.xml"}
_NO_GRAPH = r"""(?ix) (^|/) (\.[^/.] | __macosx/ | (meta|ent)\.[^/]+$
    | (read_?me|licen[cs]e|copying|citation|changelog|authors|notice|manifest|\w*sums)(\b|_)[^/]*$)
    | readme[^/]*$ | \.(pdf|png|jpe?g|gif|svg|html?|docx?|rtf|bib|py|r|m|sh|ipynb|ini|db|md5)$"""


class Member(NamedTuple):
    name: str
    size: int
    open: Callable[[], IO[bytes] | None]

    def read(self, look: streams.Look) -> bytes:
        with _faults_named():
            return streams.read_stream(self.open() or io.BytesIO(), self.size, look)


def is_zip(data: bytes) -> bool:
    return data.startswith((b"PK\3\4", b"PK\5\6"))


def is_tar(data: bytes) -> bool:
    return data[257:263] in (b"ustar\0", b"ustar ") and b"\0" in data[:257]


def first_size_in_tar(data: bytes) -> int:
    digits = re.match(rb" *([0-7]*)", data[124:136])
    return int(digits[1] or b"0", 8) if digits else 0


def candidates(data: bytes) -> list[Member] | None:
    """The members that are no documents or hidden files; None if the data is no archive."""
    if not is_zip(data) and not is_tar(data):
        return None
    with _faults_named():
        members = _zip_members(data) if is_zip(data) else _tar_members(data)
    is_workbook = is_zip(data) and any(member.name in WORKBOOK_PARTS for member in members)
    kept = [member for member in members if is_workbook or not re.search(_NO_GRAPH, member.name)]
    streams.check_bytes(sum(member.size for member in kept))
    if is_workbook:
        return None
    if not kept:
        raise Malformed("the archive holds no graph file")
    if len(kept) > MOST_CANDIDATES:
        names = listed([member.name for member in kept])
        raise Malformed(f"the archive holds {len(kept)} files ({names}); unpack the graph")
    return kept


def _zip_members(data: bytes) -> list[Member]:
    import zipfile
    from functools import partial

    archive = zipfile.ZipFile(io.BytesIO(data))
    entries = [entry for entry in archive.infolist() if not entry.is_dir()]
    return [Member(e.filename, e.file_size, partial(archive.open, e)) for e in entries]


def _tar_members(data: bytes) -> list[Member]:
    import tarfile
    from functools import partial

    archive = tarfile.TarFile(fileobj=io.BytesIO(data))
    return [Member(e.name, e.size, partial(archive.extractfile, e)) for e in archive if e.isfile()]


@contextmanager
def _faults_named() -> Iterator[None]:
    try:
        yield
    except (Malformed, MemoryError):
        raise
    except Exception as error:  # zipfile, tarfile and their codecs share no base class
        cause = "it is encrypted" if "encrypted" in str(error) else "is it damaged or cut short?"
        raise Malformed(f"cannot unpack the zip or tar archive: {cause}") from None
