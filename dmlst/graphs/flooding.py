"""Compiled breadth-first work on how a message spreads through a set of relays.

Sets of vertices are bytes, 1 for a member. A sender passes its message on without being a relay.
"""
# mypy: allow-untyped-decorators

from collections.abc import Callable
from typing import TypeAlias

import cython

from dmlst.graphs.adjacency import Integers, filled
from dmlst.graphs.digraph import Digraph

Flood: TypeAlias = "tuple[Integers, Integers, Integers]"

NEVER = 2**31 - 1  # the hops to a vertex that does not hear
NOBODY = -1
ARCS_BETWEEN_PAUSES = 30_000_000  # a tenth of a second or so, and more than small graphs need

_NEVER = cython.declare(cython.int, NEVER)


def flood(
    start: cython.int[::1],
    heads: cython.int[::1],
    relays: cython.uchar[::1],
    origins: cython.int[::1],
    sender: cython.int,
    limit: cython.int,
) -> Flood:
    """Each vertex's parent and hops, and the vertices in the order in which they hear.

    An origin is its own parent, and a vertex that does not hear within the limit has -1.
    """
    n: cython.int = len(relays)
    parent_array, hops_array, order_array = filled(n, -1), filled(n, NEVER), filled(n)
    parent: cython.int[::1] = parent_array
    hops: cython.int[::1] = hops_array
    order: cython.int[::1] = order_array
    i: cython.int
    for i in range(len(origins)):
        order[i] = parent[origins[i]] = origins[i]
        hops[origins[i]] = 0
    count = _spread(start, heads, relays, sender, limit, order, len(origins), hops, parent)
    return parent_array, hops_array, order_array[:count]


@cython.cfunc
@cython.exceptval(check=False)
def _spread(
    start: cython.int[::1],
    heads: cython.int[::1],
    relays: cython.uchar[::1],
    sender: cython.int,
    limit: cython.int,
    order: cython.int[::1],
    count: cython.int,
    hops: cython.int[::1],
    parent: cython.int[::1],
) -> cython.int:
    """Goes on from the first `count` vertices of the order, and returns how many hear."""
    done: cython.int = 0
    arc: cython.int
    while done < count and hops[order[done]] < limit:
        v: cython.int = order[done]
        done += 1
        if relays[v] or v == sender:
            for arc in range(start[v], start[v + 1]):
                w: cython.int = heads[arc]
                if hops[w] == _NEVER:
                    hops[w], parent[w], order[count] = hops[v] + 1, v, w
                    count += 1
    return count


def most_hops(hops: cython.int[::1], targets: cython.uchar[::1]) -> int:
    last: cython.int = _farthest(hops, targets)
    return 0 if last < 0 else int(hops[last])


@cython.cfunc
@cython.exceptval(check=False)
def _farthest(hops: cython.int[::1], targets: cython.uchar[::1]) -> cython.int:
    """A target with the most hops, or -1. Ties are scattered, lest a long chain be walked."""
    best: cython.int = -1
    most: cython.longlong = -1
    v: cython.longlong
    for v in range(len(hops)):
        rank: cython.longlong = hops[v]
        rank = rank << 31 | (v * 1327217885 & _NEVER)
        if targets[v] and rank > most:
            best, most = cython.cast(cython.int, v), rank
    return best


def missed(hops: cython.int[::1], targets: cython.uchar[::1]) -> list[int]:
    """The targets that do not hear."""
    v: cython.int
    found = []
    for v in range(len(hops)):
        if targets[v] and hops[v] == _NEVER:
            found.append(v)
    return found


def prune(parent: cython.int[::1], order: cython.int[::1], needed: cython.uchar[::1]) -> bytearray:
    """Takes out of the forest what leads to no needed vertex. Gives those left with a child."""
    has_child_array = bytearray(len(parent))
    has_child: cython.uchar[::1] = has_child_array
    i: cython.Py_ssize_t
    for i in range(len(order) - 1, -1, -1):
        v: cython.int = order[i]
        if not (needed[v] or has_child[v]):
            parent[v] = -1
        elif parent[v] != v:
            has_child[parent[v]] = 1
    return has_child_array


def shallowest_root(
    graph: Digraph,
    relays: cython.uchar[::1],
    targets: cython.uchar[::1],
    first: cython.int,
    enough: cython.int,
    rounds: cython.longlong,
    should_stop: Callable[[], bool] = bool,
) -> tuple[int, int] | None:
    """The relay with the fewest hops to its farthest target, and those hops; None if stopped.

    It begins with `first`, which wins a tie. After so many rounds it is content with `enough`
    hops. A round tries the relay with the lowest lower bound. The way back from that one's
    farthest target raises the bounds of all relays, so a few rounds settle most graphs.
    """
    out_start: cython.int[::1] = graph.out_start
    heads: cython.int[::1] = graph.out_heads
    in_start: cython.int[::1] = graph.in_start
    tails: cython.int[::1] = graph.in_tails
    n: cython.int = len(relays)
    space: cython.int[::1] = filled(4 * n)
    lower: cython.int[::1] = space[:n]
    hops: cython.int[::1] = space[n : 2 * n]
    order: cython.int[::1] = space[2 * n : 3 * n]
    parent: cython.int[::1] = space[3 * n :]
    root: cython.int = first
    best: cython.int = first
    fewest: cython.int = _NEVER
    work: cython.longlong = 0
    v: cython.int
    while True:
        hops[:] = _NEVER
        order[0], hops[root] = root, 0
        _spread(out_start, heads, relays, root, _NEVER, order, 1, hops, parent)
        last: cython.int = _farthest(hops, targets)
        if last < 0:
            return int(root), 0
        if hops[last] < fewest:
            best, fewest = root, hops[last]
        rounds -= 1
        if rounds <= 0 and fewest <= enough:
            break
        hops[:] = _NEVER
        order[0], hops[last] = last, 0
        _spread(in_start, tails, relays, last, _NEVER, order, 1, hops, parent)
        least: cython.int = fewest
        for v in range(n):
            lower[v] = max(lower[v], hops[v])
            if relays[v] and lower[v] < least:
                root, least = v, lower[v]
        if least == fewest:
            break
        work += 2 * (n + len(heads))
        if work > ARCS_BETWEEN_PAUSES:
            if should_stop():
                return None
            work = 0
    return int(best), int(fewest)


def widest_root(
    graph: Digraph,
    relays: cython.uchar[::1],
    targets: cython.uchar[::1],
    limit: cython.int,
    should_stop: Callable[[], bool],
) -> int | None:
    """The lowest of the relays from which the most targets hear; None if stopped."""
    start: cython.int[::1] = graph.out_start
    heads: cython.int[::1] = graph.out_heads
    n: cython.int = len(relays)
    hops: cython.int[::1] = filled(n, NEVER)
    order: cython.int[::1] = filled(n)
    parent: cython.int[::1] = filled(n)
    is_outdone: cython.uchar[::1] = bytearray(n)
    best: cython.int = -1
    most: cython.int = -1
    work: cython.longlong = 0
    root: cython.int
    i: cython.int
    for root in range(n):
        if not relays[root] or is_outdone[root]:
            continue
        if work > ARCS_BETWEEN_PAUSES:
            if should_stop():
                return None
            work = 0
        order[0], hops[root] = root, 0
        count: cython.int = _spread(start, heads, relays, root, limit, order, 1, hops, parent)
        # Unless the limit cut this search short, whoever heard reaches nothing else.
        is_whole: cython.bint = hops[order[count - 1]] < limit
        heard: cython.int = 0
        for i in range(count):
            v: cython.int = order[i]
            heard += targets[v]
            work += 1 + start[v + 1] - start[v]
            hops[v] = _NEVER
            is_outdone[v] |= is_whole
        if heard > most:
            best, most = root, heard
    return int(best)


def islands(start: cython.int[::1], heads: cython.int[::1]) -> Integers:
    """For each vertex, the lowest one that arcs of any direction join it to."""
    n: cython.int = len(start) - 1
    lowest_array = filled(n)
    lowest: cython.int[::1] = lowest_array
    v: cython.int
    arc: cython.int
    for v in range(n):
        lowest[v] = v
    for v in range(n):
        for arc in range(start[v], start[v + 1]):
            ours: cython.int = _lowest_of(lowest, v)
            theirs: cython.int = _lowest_of(lowest, heads[arc])
            lowest[max(ours, theirs)] = min(ours, theirs)
    for v in range(n):
        lowest[v] = lowest[lowest[v]]
    return lowest_array


@cython.cfunc
@cython.exceptval(check=False)
def _lowest_of(lowest: cython.int[::1], v: cython.int) -> cython.int:
    while lowest[v] != v:
        lowest[v] = lowest[lowest[v]]
        v = lowest[v]
    return v
