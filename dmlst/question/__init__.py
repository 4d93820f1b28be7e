"""From the caller's arguments to what a method is asked: the question, and its instance."""

from dmlst.question.instance import Instance, Plan, narrow
from dmlst.question.posing import pose
from dmlst.question.value import Question

__all__ = ["Instance", "Plan", "Question", "narrow", "pose"]
