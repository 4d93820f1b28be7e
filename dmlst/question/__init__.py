"""From the caller's arguments to what a method is asked: costs, roles, the part to span, a start.

Imports `graphs`, `units`, `result` and `errors`, and no method.
"""

from dmlst.question.instance import Instance, narrow
from dmlst.question.posing import pose
from dmlst.question.value import Question

__all__ = ["Instance", "Question", "narrow", "pose"]
