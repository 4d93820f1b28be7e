"""Exact maximum leaf out-branchings, with answers that can be checked.

>>> import dmlst
>>> dmlst.solve([("a", "b"), ("b", "c"), ("a", "c")]).leaf_count
2
"""

from dmlst.errors import InputError, MethodError
from dmlst.result import Result
from dmlst.solving import solve
from dmlst.task import Outcome, Progress, Task

__version__ = "0.1.0"
__all__ = ["InputError", "MethodError", "Outcome", "Progress", "Result", "Task", "solve"]
