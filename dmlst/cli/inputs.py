"""The graph file argument that commands share."""

import argparse
import sys
import threading
import time
from typing import Any

from dmlst.graphs.labelled import LabelledGraph
from dmlst.inputs import FORMATS, GraphFile, read_file
from dmlst.inputs.text import progress

READING_OPTIONS = ["format", "undirected", "encoding", "columns", "range", "links", "sites", "crs"]
QUIET_SECONDS = 0.5  # a shorter reading shows nothing
REFRESH_SECONDS = 0.1


def add_graph_arguments(parser: argparse.ArgumentParser) -> None:
    """Adds FILE, as `args.file`, and the options that say how to read it."""
    parser.add_argument("file", metavar="FILE", help="a graph file, or - for standard input")
    add_reading_options(parser)


def add_reading_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("reading")
    group.add_argument("--undirected", action="store_true", help="take every arc as an edge")
    group.add_argument(
        "--columns",
        metavar="TAIL,HEAD",
        help="a table's two columns, by name or by number from 1 (default: by names and values)",
    )
    group.add_argument(
        "--range",
        metavar="R",
        help="FILE lists sites: link those within R, such as 1.2km, 30 or the name of a column",
    )
    group.add_argument(
        "--crs", metavar="CODE", help="what x and y are: a system such as EPSG:27700, or a unit"
    )
    for option, example in [("links", "'snr>=-7'"), ("sites", "kind=mast or located=yes")]:
        group.add_argument(
            f"--{option}",
            metavar="CONDITION",
            action="append",
            help=f"keep only the {option} that meet it, such as {example} (repeats)",
        )
    group.add_argument(
        "--format", metavar="F", help=f"{', '.join(FORMATS)} (default: by content and extension)"
    )
    group.add_argument(
        "--encoding", metavar="E", help="the file's code page (default: Unicode, else cp1252)"
    )


def reading_options(args: argparse.Namespace) -> dict[str, Any]:
    """The keywords of `read_file`."""
    return {name: getattr(args, name) for name in READING_OPTIONS}


def read(args: argparse.Namespace) -> GraphFile:
    with _ReadingLine(is_wanted=args.file != "-" or not (sys.stdin and sys.stdin.isatty())):
        return read_file(args.file, **reading_options(args))


def announce(file: GraphFile) -> None:
    print(f"read {file.summary()}", file=sys.stderr)


def load_graph(args: argparse.Namespace) -> LabelledGraph:
    """Reads the graph, and tells on standard error what was read."""
    file = read(args)
    announce(file)
    return file.graph


class _ReadingLine:
    """A context that shows on a terminal how far a long reading has come."""

    def __init__(self, is_wanted: bool) -> None:
        self._is_shown = is_wanted and sys.stderr.isatty()
        self._stage, self._share = "loading", 0.0
        self._finished = threading.Event()
        self._painter = threading.Thread(target=self._paint, daemon=True)

    def __enter__(self) -> None:
        if self._is_shown:
            progress.listener.set(self._update)
            self._painter.start()

    def __exit__(self, *_: object) -> None:
        if self._is_shown:
            progress.listener.set(None)
            self._finished.set()
            self._painter.join()

    def _update(self, stage: str, share: float) -> None:
        self._stage, self._share = stage, share

    def _paint(self) -> None:
        started, width = time.monotonic(), 0
        while not self._finished.wait(REFRESH_SECONDS if width else QUIET_SECONDS):
            line = f"reading: {self._stage} {self._share:.0%}  {time.monotonic() - started:.0f} s"
            width = max(width, len(line))
            print(f"\r{line:{width}}", end="", file=sys.stderr, flush=True)
        if width:
            print(f"\r{'':{width}}\r", end="", file=sys.stderr, flush=True)
