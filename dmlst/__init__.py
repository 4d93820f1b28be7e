"""Exact maximum leaf out-branchings, with answers that can be checked.

>>> import dmlst
>>> dmlst.solve([("a", "b"), ("b", "c"), ("a", "c")]).leaf_count
2
"""

import importlib
from typing import TYPE_CHECKING

from dmlst.errors import InputError, MethodError
from dmlst.result import Result
from dmlst.solving import solve
from dmlst.task import Outcome, Progress, Task

__version__ = "0.1.0"
__all__ = [
    "InputError",
    "MethodError",
    "Outcome",
    "Progress",
    "Result",
    "Task",
    "crosscheck",
    "draw",
    "generate",
    "read_graph",
    "solve",
]

_IMPORTED_ON_USE = {
    "crosscheck": "dmlst.crosschecking",
    "draw": "dmlst.drawing",
    "generate": "dmlst.generators",
    "read_graph": "dmlst.formats",
}

if TYPE_CHECKING:
    from dmlst.crosschecking import crosscheck
    from dmlst.drawing import draw
    from dmlst.formats import read_graph
    from dmlst.generators import generate
else:

    def __getattr__(name: str) -> object:
        if name not in _IMPORTED_ON_USE:
            raise AttributeError(f"module 'dmlst' has no attribute {name!r}")
        return getattr(importlib.import_module(_IMPORTED_ON_USE[name]), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
