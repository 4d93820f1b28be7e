"""Files of many graphs, one a line: graph6, sparse6 and digraph6, plain or compressed."""

import importlib
import lzma
import sys
import zlib
from codecs import BOM_UTF8
from collections.abc import Iterator
from contextlib import closing
from itertools import islice
from os import PathLike
from pathlib import Path

from dmlst.errors import InputError
from dmlst.inputs import GraphFile
from dmlst.inputs.parsed import Malformed
from dmlst.inputs.readers import graph6
from dmlst.inputs.text import streams

SUFFIXES = {".g6", ".s6", ".d6", ".graph6", ".sparse6", ".digraph6"}


def codes_in(path: str | PathLike[str]) -> Iterator[tuple[int, str]]:
    """The number and the text of each line that is not blank, as it arrives. "-" is the input."""
    try:
        # Standard input gets a buffer of its own, which a thread may still hold when Python exits.
        source = sys.stdin.fileno() if path == "-" else path
        with open(source, "rb", closefd=path != "-") as file:
            module = streams.compression_of(file.peek(streams.LONGEST_MAGIC))
            lines = importlib.import_module(module).open(file) if module else file
            texts = (line.removeprefix(BOM_UTF8).decode("latin-1") for line in lines)
            yield from graph6.codes(texts)
    except (OSError, EOFError, zlib.error, lzma.LZMAError) as error:
        cause = getattr(error, "strerror", None) or error
        raise InputError(f"cannot read {path}: {cause}") from None


def graph_of(code: str, name: str, undirected: bool = False) -> GraphFile:
    """The graph of one line. `name` says which, for a message."""
    try:
        return GraphFile(name, "graph6", graph6.decode(code, 1), undirected)
    except Malformed as error:
        raise InputError(f"{name}: {error}") from None


def holds_many(path: str | PathLike[str]) -> bool:
    """Whether it is a regular file of two or more such lines, by its name or by its first two."""
    try:
        if not Path(path).is_file():
            return False
        with closing(codes_in(path)) as codes:  # type: ignore[type-var]
            first = [code for _, code in islice(codes, 2)]
        is_named = not SUFFIXES.isdisjoint(Path(path).suffixes)
        return len(first) == 2 and (is_named or all(graph_of(code, "") for code in first))
    except (InputError, OSError):
        return False
