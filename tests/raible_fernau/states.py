"""Labelled states made directly, and their optimum by the definition."""

import itertools
import random

from dmlst.graphs.digraph import Digraph
from dmlst.raible_fernau.branchings import Branching
from dmlst.raible_fernau.state import SETS, State


def state_of(n, arcs, bn=(), fl=(), ln=(), kind=State):
    """A state whose tree so far is left out; the other vertices are free."""
    state = kind(Digraph.from_arcs(n, arcs))
    free = set(range(n)).difference(bn, fl, ln)
    for name, vertices in {"bn": bn, "fl": fl, "ln": ln, "free": free}.items():
        state.assign(name, vertices)
    return state


def among(state, *names):
    return {v for name in names for v in state.members(name)}


def copy_of(state):
    """A state with the same labels and the arcs that are left, which knows of no spare vertex."""
    arcs = [(v, x) for v in range(state.n) for x in state.out_of(v)]
    twin = type(state)(Digraph.from_arcs(state.n, arcs))
    for name in set(SETS) - {"spare"}:
        twin.assign(name, state.members(name))
    return twin


def branched(algorithm, state):
    """The rule that applies to a reduced state, its branching, and a state for each case."""
    at, children = Branching(), []
    rule = algorithm.branch(state, at)
    for index in range(at.count):
        at.enter(state, index)
        children.append(copy_of(state))
        children[-1].take_next = state.take_next
    state.undo_to(at.trail_size)
    state.take_next = -1
    return rule, at, children


def random_state(seed):
    """Mostly BN₂ above well-connected vertices, which is what the late rules need."""
    rng = random.Random(seed)
    n, bn_count = rng.randint(7, 13), rng.randint(1, 3)
    bn, outside = range(bn_count), range(bn_count, n)
    fl = rng.sample(outside, rng.choice([0, 0, 1, 2, 3]))
    bn_degrees = rng.choice([[2], [2], [2], [1, 2, 3]])
    free_degrees = rng.choice([[0, 1, 1, 2], [1, 2, 3], [2, 3], [3, 4]])
    arcs = [(v, x) for v in bn for x in rng.sample(outside, rng.choice(bn_degrees))]
    arcs += [(v, x) for v in outside for x in rng.sample(outside, rng.choice(free_degrees))]
    arcs += [(rng.randrange(n), v) for v in bn]
    if rng.random() < 0.2:
        arcs = _with_b8_figure(rng, n, arcs, outside)
    return state_of(n, arcs, bn, fl)


def _with_b8_figure(rng, n, arcs, outside):
    """Plants the paper's figure 1 at the vertex 0."""
    x1, x2 = rng.sample(outside, 2)
    q = rng.choice([v for v in range(1, n) if v not in (x1, x2)])
    kept = [(u, v) for u, v in arcs if u != 0 and v not in (x1, x2)]
    return [*kept, (0, x1), (0, x2), (q, x1), (x1, x2)]


def fewest_relays(state):
    """The least size of the final relaying set, or None if the tree cannot be completed."""
    bn, undecided = among(state, "bn"), among(state, "bn", "free")
    outside = among(state, "free", "fl")
    children = {v: outside.intersection(state.out_of(v)) for v in undecided}

    def spans(relays):
        reached = list(bn.intersection(relays))
        missed = set(outside)
        for u in reached:
            reached += (children[u] & missed).intersection(relays)
            missed -= children[u]
        return not missed

    if not spans(undecided):
        return None
    sizes = range(len(undecided) + 1)
    size = next(k for k in sizes if any(map(spans, itertools.combinations(undecided, k))))
    return state.relay_count() + size
