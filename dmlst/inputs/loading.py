"""From a path to the one thing in it that is wanted, through archives, sheets and encodings."""

import os
import re
from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import partial
from typing import Generic, NamedTuple, TypeVar

from dmlst.errors import InputError
from dmlst.inputs.parsed import Malformed, Parsed, TooLarge, listed, shown
from dmlst.inputs.readers import detection, registry
from dmlst.inputs.tables.table import Table
from dmlst.inputs.text import archives, decoding, streams

T = TypeVar("T")
# Names of files and sheets that stand beside a graph without being one.
SIDE_TABLES = r"(?i)(?<![a-z])(nodes?|vertices|labels?|attributes|notes|info|about|description)\b"
GRAPH_TABLES = r"(?i)(?<![a-z])(edge|arcs?(?![a-z])|link)[^/]*$"


class Loaded(NamedTuple, Generic[T]):
    value: T
    format: str
    notes: list[str]


def name_of(path: str | os.PathLike[str]) -> str:
    """The path as messages give it."""
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"expected the path of a file, not {type(path).__name__}")
    path = os.fsdecode(path)
    return "standard input" if path == "-" else path if path.isprintable() else repr(path)


class Loader(Generic[T]):
    """Reads files into whatever `interpret` makes of a graph or a table.

    `wants_table` says that the content is a table, whatever its rows look like.
    """

    def __init__(
        self,
        interpret: Callable[[Parsed | Table], T],
        format: str | None = None,
        encoding: str | None = None,
        wants_table: bool = False,
    ) -> None:
        registry.check_format(format)
        self._interpret, self._format = interpret, format
        self._encoding, self._wants_table = encoding, wants_table

    def load(self, path: str | os.PathLike[str]) -> Loaded[T]:
        name, path = name_of(path), os.fsdecode(path)
        try:
            return self._from_source(path, streams.read_path, may_be_archive=True)
        except Malformed as fault:
            place = name if not fault.line else f"{name}, line {fault.line}"
            raise InputError(f"{place}: {fault}") from None

    def _from_source(self, path: str, read: streams.Source, may_be_archive: bool) -> Loaded[T]:
        look = partial(self._look, path)
        held = [streams.decompressed(read(path, look), look)]  # to be given away, and freed
        if archive := archives.opened(held[0]):
            if not may_be_archive:
                raise Malformed("it is an archive inside an archive; unpack it")
            member = partial(self._from_source, read=archive.read, may_be_archive=False)
            ways = {name: partial(member, name) for name in archive.candidates}
            return self._only_one(ways, "file")
        format = detection.binary_format(held[0]) or self._format
        if format in ("geopackage", "shapefile"):
            files = {"gpkg" if format == "geopackage" else "shp": held.pop()}
            for part in archives.SHAPEFILE_PARTS if format == "shapefile" else ():
                with suppress(Malformed):  # GDAL names a part that it cannot do without
                    files[part] = read(path[:-3] + (part.upper() if path[-1] == "P" else part), len)
            return self._from_found(format, registry.parse_as(format, files), [])
        if format is not None and registry.FORMATS[format].is_binary:
            return self._from_found(format, registry.parse_as(format, held.pop()), [])
        notes: list[str] = []
        return self._from_text(decoding.text_of(held.pop(), self._encoding, notes), path, notes)

    def _from_text(self, text: str, path: str, notes: list[str]) -> Loaded[T]:
        if not text or text.isspace():
            raise Malformed("the file is empty")
        format, found = detection.parse(text, path, self._format, self._wants_table)
        return self._from_found(format, found, notes)

    def _from_found(self, format: str, found: registry.Found, notes: list[str]) -> Loaded[T]:
        if isinstance(found, Parsed | Table):
            return Loaded(self._interpret(found), format, list(notes))
        ways = {name: partial(self._from_found, format, t, notes) for name, t in found.items()}
        return self._only_one(ways, {"workbook": "sheet", "markdown": "table"}.get(format, "part"))

    def _look(self, path: str, block: bytes) -> None:
        """Reads the top of a large file, so that a size which it declares is refused at once."""
        is_binary = self._format and registry.FORMATS[self._format].is_binary
        if archives.is_tar(block):
            streams.check_bytes(archives.first_size_in_tar(block))
        elif not self._wants_table and not is_binary:
            top = block[: block.rfind(b"\n", 0, detection.TOP) + 1]
            try:
                self._from_text(decoding.text_of(top, None, []), path, [])
            except TooLarge:
                raise
            except Malformed:
                pass  # the top alone is a file cut short

    def _only_one(self, ways: Mapping[str, Callable[[], Loaded[T]]], part: str) -> Loaded[T]:
        """The one file of an archive, or sheet of a workbook, that holds what is wanted."""
        likely = [name for name in ways if self._wants_table or not _is_side_table(name)]
        results, faults = {}, []
        for name in likely or ways:
            try:
                results[name] = ways[name]()
            except Malformed as fault:
                line = f", line {fault.line}" if fault.line else ""
                place = f"{part} {shown(name or 'outermost')}{line}"
                is_the_graph = re.search(GRAPH_TABLES, name) and not self._wants_table
                if is_the_graph or isinstance(fault, TooLarge):
                    raise type(fault)(f"{place}: {fault}") from None
                faults.append(f"{place}: {fault}")
        if not results:
            raise Malformed("; ".join(faults[:3]))
        if len(results) > 1:
            cause = f"more than one {part} could be meant: {listed(list(results))}"
            raise Malformed(f"{cause}; save the right one as a file of its own")
        [(name, result)] = results.items()
        others = [other for other in ways if other != name]
        note = f"read the {part} {shown(name)}" + f", not {listed(others)}" * bool(others)
        result.notes[:0] = [note] if name else []
        return result


def _is_side_table(name: str) -> bool:
    base = name.rpartition("/")[2].replace("_", " ")
    return bool(re.search(SIDE_TABLES, base)) and not re.search(GRAPH_TABLES, base)
