"""Graphs from files and from Python objects.

A file passes from `text` (bytes to text) to one of the `readers`, which use `tables` for rows and
columns, and `reading` makes a labelled graph of what they parsed. `objects` takes all else.
"""

import importlib
from typing import TYPE_CHECKING

__all__ = ["FORMATS", "GraphFile", "read_file", "read_graph"]

if TYPE_CHECKING:
    from dmlst.inputs.readers.registry import FORMATS
    from dmlst.inputs.reading import GraphFile, read_file, read_graph
else:

    def __getattr__(name: str) -> object:
        """The readers are imported on use, since a graph that is an object needs none."""
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        home = "readers.registry" if name == "FORMATS" else "reading"
        return getattr(importlib.import_module(f"{__name__}.{home}"), name)
