"""The search for one goal as a list: the proof so far, with a hole for each open branch.

An open branch is the unit of work of threads, checkpoints and clusters. It is given by its trail,
which is the changes from the part's top state. Anyone who has the top LP can search it, and its
proof states all the rows that it uses, so it fits into its hole whoever wrote it.
"""

from collections.abc import Iterable, Sequence
from typing import Any

from dmlst.proofs.store import Piece, joined

Outline = Sequence[Sequence[Any]]
"""In depth-first order, pairs of some steps and the branch that follows them, or None."""

WHOLE: Outline = [([], b"")]  # nothing is proved, and the top is open


class Segment:
    """Some steps of the proof, and then the open branch if there is one."""

    def __init__(self, proof: Iterable[Piece] = (), branch: bytes | None = None) -> None:
        self.proof = list(proof)
        self.branch = branch


def segments_of(outline: Outline) -> list[Segment]:
    return [Segment(proof, branch) for proof, branch in outline]


def outline_of(segments: Iterable[Segment]) -> Outline:
    """Closed segments merge, so that its length follows the number of open branches."""
    outline: list[tuple[list[Piece], bytes | None]] = []
    steps: list[Piece] = []
    for segment in segments:
        steps += segment.proof
        if segment.branch is not None:
            outline.append((joined(steps), segment.branch))
            steps = []
    return [*outline, (joined(steps), None)]
