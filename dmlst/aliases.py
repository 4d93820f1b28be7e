"""Keeps the import paths of earlier releases working."""

import importlib
import sys
from importlib.machinery import ModuleSpec
from types import ModuleType

from dmlst.siblings import claim

# A path that is listed brings the modules below it along. The first that fits counts.
MOVED = {
    "dmlst.answering": "dmlst.solving.answering",
    "dmlst.atomic": "dmlst.runtime.atomic",
    "dmlst.clock": "dmlst.runtime.clock",
    "dmlst.digraph": "dmlst.graphs.digraph",
    "dmlst.drawing": "dmlst.outputs.drawing",
    "dmlst.engine.core.rules": "dmlst.engine.parameters",
    "dmlst.formats.writers": "dmlst.outputs",
    "dmlst.formats": "dmlst.inputs",
    "dmlst.listing": "dmlst.solving.listing",
    "dmlst.long_runs": "dmlst.runtime",
    "dmlst.processes": "dmlst.runtime.processes",
    "dmlst.question.start": "dmlst.solving.start",
    "dmlst.running": "dmlst.solving.running",
}
# The first import of one of these is the last moment to find the packages beside dmlst.
NEEDS_SIBLINGS = {
    f"dmlst.{name}" for name in ("bench", "cli", "crosschecking", "runtime.processes", "verifying")
}


def present_path(path: str) -> str | None:
    """
    >>> present_path("dmlst.formats.reading"), present_path("dmlst.task")
    ('dmlst.inputs.reading', None)
    """
    for old, new in MOVED.items():
        if path == old or path.startswith(f"{old}."):
            return new + path.removeprefix(old)
    return None


class Aliases:
    """A finder and loader for `sys.meta_path`, which gives the very module that took the place."""

    def find_spec(self, path: str, *_: object) -> ModuleSpec | None:
        if path in NEEDS_SIBLINGS:
            claim("certify")
            claim("baselines")
        return ModuleSpec(path, self) if present_path(path) else None  # type: ignore[arg-type]

    def create_module(self, _: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = importlib.import_module(present_path(module.__name__) or "")
