"""The reduction rules (section 2.2). Each returns the number of vertices that it was applied to.

They take for granted that no halting rule applies, and leave every vertex within reach.
"""

from cython.cimports.dmlst.raible_fernau.sets import has, size_of, unpack

from dmlst.raible_fernau.state import State


def r1(state: State) -> int:
    """Removes the arcs out of FL, and the arcs outside T into BN."""
    count = 0
    for w in range(state.words):
        if vertices := state.fl[w] & state.tails[w] | state.bn[w] & state.heads[w]:
            count += size_of(vertices)
            state.strike(state.tails, w, state.fl[w])
            state.strike(state.heads, w, state.bn[w])
    return count


def r2(state: State) -> int:
    """A vertex of BN without an out-neighbour joins LN."""
    count = 0
    for v in state.queue[: state.enqueue(state.bn)]:
        if not state.has_out_neighbour(v, state.heads):
            state.make_leaf(v)
            count += 1
    return count


def r3(state: State) -> int:
    """A free vertex of degree 1 joins FL. By H1, its one arc leads into it."""
    count = 0
    for v in state.queue[: state.enqueue(state.free)]:
        if not state.has_out_neighbour(v, state.heads) and state.in_degree(v) == 1:
            state.make_leaf(v)
            count += 1
    return count


def r4(state: State) -> int:
    """Removes the arcs outside T at LN."""
    count = 0
    for w in range(state.words):
        if vertices := state.ln[w] & (state.tails[w] | state.heads[w]):
            count += size_of(vertices)
            state.strike(state.tails, w, vertices)
            state.strike(state.heads, w, vertices)
    return count


def r5(state: State) -> int:
    """A vertex of BN whose arcs are an arc-cut set joins IN, and so on with its children."""
    count = 0
    for w in range(state.words):
        state.marked[w] = 0
    while untried := _enqueue_untried(state):
        for u in state.queue[:untried]:
            if state.is_arc_cut(u):
                state.make_internal(u)
                count += 1
    return count


def _enqueue_untried(state: State) -> int:
    """Lists the vertices of BN that are neither spare nor marked, and marks them."""
    size = 0
    for w in range(state.words):
        size = unpack(w, state.bn[w] & ~state.spare[w] & ~state.marked[w], state.queue, size)
        state.marked[w] |= state.bn[w]
    state.spend(state.words)
    return size


def r6(state: State) -> int:
    """Contracts an arc (a, b) of free vertices if every path to b uses it and b dominates."""
    count = size = 0
    for w in range(state.words):
        size = unpack(w, state.free[w] & ~state.spare[w], state.queue, size)
    state.begin_contractions()
    for b in state.queue[:size]:
        if state.has_in_neighbour(b, state.bn) or not state.is_arc_cut(b):
            continue
        if (a := _sole_entry(state, b)) >= 0:
            state.contract(a, b)
            count += 1
    return count


def _sole_entry(state: State, b: int) -> int:
    """The one in-neighbour of b that b does not dominate, or -1 if there are several."""
    if state.list_in(b) == 1:
        return state.near[0]
    state.extend(b)
    entry = -1
    for a in state.near[: state.list_in(b)]:
        if not has(state.missed, a):
            if entry >= 0:
                return -1
            entry = a
    return entry
