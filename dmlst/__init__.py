"""Exact maximum leaf out-branchings, with answers that can be checked.

>>> import dmlst
>>> dmlst.solve([("a", "b"), ("b", "c"), ("a", "c")]).leaf_count
2
"""

import importlib
import sys
from typing import TYPE_CHECKING

from dmlst.aliases import Aliases
from dmlst.errors import InputError, MethodError

sys.meta_path.insert(0, Aliases())

__version__ = "0.1.0"
__all__ = [
    "InputError",
    "MethodError",
    "Outcome",
    "Progress",
    "Result",
    "Solutions",
    "Task",
    "Verdict",
    "crosscheck",
    "draw",
    "generate",
    "read_graph",
    "solutions",
    "solve",
    "verify",
]

_IMPORTED_ON_USE = {
    "Outcome": "dmlst.task",
    "Progress": "dmlst.task",
    "Result": "dmlst.result",
    "Solutions": "dmlst.solving.listing",
    "Task": "dmlst.task",
    "Verdict": "dmlst.verifying",
    "crosscheck": "dmlst.crosschecking",
    "draw": "dmlst.outputs.drawing",
    "generate": "dmlst.generators",
    "read_graph": "dmlst.inputs",
    "solutions": "dmlst.solving",
    "solve": "dmlst.solving",
    "verify": "dmlst.verifying",
}
_MODULES = ("digraph", "methods", "result", "solving", "task")  # there after a bare `import dmlst`

if TYPE_CHECKING:
    from dmlst.crosschecking import crosscheck
    from dmlst.generators import generate
    from dmlst.inputs import read_graph
    from dmlst.outputs.drawing import draw
    from dmlst.result import Result
    from dmlst.solving import solutions, solve
    from dmlst.solving.listing import Solutions
    from dmlst.task import Outcome, Progress, Task
    from dmlst.verifying import Verdict, verify
else:

    def __getattr__(name: str) -> object:
        if name in _MODULES:
            return importlib.import_module(f"dmlst.{name}")
        if name not in _IMPORTED_ON_USE:
            raise AttributeError(f"module 'dmlst' has no attribute {name!r}")
        globals()[name] = getattr(importlib.import_module(_IMPORTED_ON_USE[name]), name)
        return globals()[name]


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
