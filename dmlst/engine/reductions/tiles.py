"""Cuts a run of vertex numbers out of a state, as a part in the sense of a certificate.

Any disjoint vertex sets are parts whose bounds add up. A vertex with an arc from outside its part
counts as served, so the sum loses about the share of the vertices that lie on a border.
"""

from array import array

from dmlst.engine.core.memory import Stack
from dmlst.engine.core.state import State
from dmlst.engine.reductions.splitting import Quotient
from dmlst.graphs.digraph import Digraph


def crossing_arcs(state: State, size: int) -> int:
    """How many arcs leave their run of `size` numbers."""
    count = 0
    for v in range(state.n):
        first = v - v % size
        for w in state.out_heads[state.out_start[v] : state.out_start[v + 1]]:
            count += not first <= w < first + size
    return count


def tile(state: State, first: int, end: int) -> Quotient:
    """The vertex `first` gets the number 1. The parents in PARTS must all be the top."""
    tails, heads = Stack(), Stack()
    costs = array("i", [1]) * (end - first + 1)
    internal, leaves, roots, optional = [0], [], [], []
    for v in range(first, end):
        number = v - first + 1
        _push_arcs_into(state, v, first, end, tails, heads)
        if state.is_internal[v]:
            internal.append(number)
        else:
            costs[number] = state.cost[v]
        if state.is_leaf[v]:
            leaves.append(number)
        if not state.is_needed(v):
            optional.append(number)
        if state.may_root[v]:
            roots.append(number)
            tails.push(number)
            heads.push(0)
    if len(roots) < state.root_count:
        roots.append(0)
    graph = Digraph(len(costs), array("i", tails.to_bytes()), array("i", heads.to_bytes()))
    return Quotient(graph, list(range(1, len(costs))), internal, leaves, roots, costs, optional)


def _push_arcs_into(state: State, v: int, first: int, end: int, tails: Stack, heads: Stack) -> None:
    before = tails.size
    for u in state.in_tails[state.in_start[v] : state.in_start[v + 1]]:
        if state.is_leaf[u]:
            continue
        if not first <= u < end:  # it needs no other arc
            tails.size = heads.size = before
            tails.push(0)
            heads.push(v - first + 1)
            break
        tails.push(u - first + 1)
        heads.push(v - first + 1)
