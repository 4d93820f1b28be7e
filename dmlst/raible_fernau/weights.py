"""The measure μ and its weights (section 3.3)."""

from typing import NamedTuple

from dmlst.raible_fernau.state import State

PAPER_ALPHA = 0.141


class Weights(NamedTuple):
    """The ε of each kind of vertex. A free vertex of in-degree 3 or more weighs 1."""

    fl: float
    bn1: float
    bn2: float
    free1: float
    free2: float

    def bn(self, out_degree: int) -> float:
        return (0.0, self.bn1, self.bn2)[min(out_degree, 2)]

    def free(self, in_degree: int) -> float:
        return (0.0, self.free1, self.free2, 1.0)[min(in_degree, 3)]

    def delta(self, in_degree: int) -> float:
        """Δ^free: what a free vertex loses with one of its in-neighbours."""
        return self.free(in_degree) - self.free(in_degree - 1)

    @property
    def eta(self) -> float:
        """η: the least that a vertex loses when it joins the tree."""
        return min(self.fl, self.free1 - self.bn2)

    def margins(self) -> list[float]:
        """None may be negative, or else a reduction could raise μ or Δ^free could grow."""
        return [
            self.fl,
            self.free1 - self.fl,
            self.bn1,
            self.bn2 - self.bn1,
            self.free1 - self.bn2,
            self.delta(1) - self.delta(2),
            self.delta(2) - self.delta(3),
            self.delta(3),
        ]


PAPER_WEIGHTS = Weights(fl=0.2251, bn1=0.6668, bn2=0.7749, free1=0.9762, free2=0.9935)


def measure(state: State, weights: Weights = PAPER_WEIGHTS) -> float:
    """μ of a state to which R1 and R4 have been applied."""
    return (
        sum(weights.bn(len(state.out_of(v))) for v in state.members("bn"))
        + sum(weights.free(len(state.into(v))) for v in state.members("free"))
        + weights.fl * len(state.members("fl"))
    )
