"""The halting rules (section 2.1). Each says whether it applies."""

from dmlst.raible_fernau.state import State


def h1(state: State) -> bool:
    """A vertex outside the tree has no in-neighbour: the answer is NO."""
    for v in state.queue[: state.enqueue(state.heads)]:  # after R1 and R4, these are FL and free
        if not state.has_in_neighbour(v, state.tails):
            return True
    return False


def h2(state: State) -> bool:
    """BN is empty: the tree is a solution if it spans the graph."""
    return state.is_empty(state.bn)


def h3(state: State) -> bool:
    """A vertex is out of reach, as one behind a bridge into a floating leaf is: NO."""
    # A spare vertex shows that all have been reached since the last branch that made a leaf.
    return state.is_empty(state.spare) and not state.extend(-1)
