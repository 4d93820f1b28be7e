"""The members of zip and tar archives that may be graphs."""

import io
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import IO

from dmlst.inputs.parsed import Malformed, listed
from dmlst.inputs.text import streams

MOST_CANDIDATES = 20  # each is read to see whether it is the graph
SHAPEFILE_PARTS = ["shx", "dbf", "prj", "cpg"]  # which lie beside the .shp file
WORKBOOK_PARTS = {"xl/workbook.xml", "xl/workbook.bin", "content.xml"}
_NO_GRAPH = r"""(?ix) (^|/) (\.[^/.] | __macosx/ | (meta|ent)\.[^/]+$
    | (read_?me|licen[cs]e|copying|citation|changelog|authors|notice|manifest|\w*sums)(\b|_)[^/]*$)
    | readme[^/]*$ | \.(pdf|png|jpe?g|gif|svg|html?|docx?|rtf|bib|py|r|m|sh|ipynb|ini|db|md5)$
    | \.(shx|dbf|prj|cpg|sb[nx]|qix|qmd|qpj|shp\.xml)$"""


class Archive:
    def __init__(self, data: bytes) -> None:
        import tarfile
        import zipfile

        with _faults_named():
            if is_zip(data):
                zipped = zipfile.ZipFile(io.BytesIO(data))
                self.sizes = {e.filename: e.file_size for e in zipped.infolist() if not e.is_dir()}
                self._open: Callable[[str], IO[bytes] | None] = zipped.open
            else:
                tarred = tarfile.TarFile(fileobj=io.BytesIO(data))
                self.sizes = {entry.name: entry.size for entry in tarred if entry.isfile()}
                self._open = tarred.extractfile
        # The files that may be graphs.
        self.candidates = [name for name in self.sizes if not re.search(_NO_GRAPH, name)]

    def read(self, name: str, look: streams.Look) -> bytes:
        with _faults_named():
            return streams.read_stream(self._open(name) or io.BytesIO(), self.sizes[name], look)


def is_zip(data: bytes) -> bool:
    return data.startswith((b"PK\3\4", b"PK\5\6"))


def is_tar(data: bytes) -> bool:
    return data[257:263] in (b"ustar\0", b"ustar ") and b"\0" in data[:257]


def first_size_in_tar(data: bytes) -> int:
    digits = re.match(rb" *([0-7]*)", data[124:136])
    return int(digits[1] or b"0", 8) if digits else 0


def opened(data: bytes) -> Archive | None:
    """None if the data is no archive, or a workbook."""
    if not is_zip(data) and not is_tar(data):
        return None
    archive = Archive(data)
    is_workbook, kept = not WORKBOOK_PARTS.isdisjoint(archive.sizes), archive.candidates
    streams.check_bytes(sum(map(archive.sizes.__getitem__, archive.sizes if is_workbook else kept)))
    if is_workbook:
        return None
    if not kept:
        raise Malformed("the archive holds no graph file")
    if len(kept) > MOST_CANDIDATES:
        raise Malformed(f"the archive holds {len(kept)} files ({listed(kept)}); unpack the graph")
    return archive


@contextmanager
def _faults_named() -> Iterator[None]:
    try:
        yield
    except (Malformed, MemoryError):
        raise
    except Exception as error:  # zipfile, tarfile and their codecs share no base class
        cause = "it is encrypted" if "encrypted" in str(error) else "is it damaged or cut short?"
        raise Malformed(f"cannot unpack the zip or tar archive: {cause}") from None
