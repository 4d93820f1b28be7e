"""The halting rules (section 2.1). Each says whether it applies."""

from dmlst.raible_fernau.masks import members
from dmlst.raible_fernau.state import State


def h1(state: State) -> bool:
    """A vertex outside the tree has no in-neighbour: the answer is NO."""
    return not all(map(state.into, members(state.free | state.fl)))


def h2(state: State) -> bool:
    """BN is empty: the tree is a solution if it spans the graph."""
    return not state.bn


def h3(state: State) -> bool:
    """A vertex is out of reach, as one behind a bridge into a floating leaf is: NO."""
    _, missed = state.extend()
    return missed != 0


HALTING_RULES = {"H1": h1, "H2": h2, "H3": h3}
