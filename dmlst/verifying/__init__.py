"""`dmlst.verify`: holds a certificate, a tree or a set of relays against a graph and a question.

Certificates and trees are judged by `certify`, and plans by `graphs.broadcast`: by no method.
"""

from dmlst.verifying.judging import verify
from dmlst.verifying.verdict import Verdict

__all__ = ["Verdict", "verify"]
