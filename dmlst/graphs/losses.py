"""Compiled search for the targets that no longer hear when one relay fails, for every relay.

The answer is three arrays: the failure of v cuts off `order[begin[v]:end[v]]`, which never has v.
`passing` are the relays and the sender.
"""
# mypy: allow-untyped-decorators

from typing import TypeAlias

import cython

from dmlst.graphs.adjacency import Integers, filled
from dmlst.graphs.digraph import Digraph
from dmlst.graphs.flooding import NEVER, NOBODY, flood

Losses: TypeAlias = "tuple[Integers, Integers, Integers]"


def without_limit(
    graph: Digraph, passing: bytearray, origins: Integers, targets: bytearray
) -> Losses:
    """A relay cuts off those below it in the tree of dominators. Takes near-linear time."""
    vertices, above = _dominators(graph, passing, origins)
    return _descendants(vertices, above, targets)


def within_limit(
    graph: Digraph,
    passing: cython.uchar[::1],
    origins: Integers,
    targets: cython.uchar[::1],
    limit: cython.int,
) -> Losses:
    """A failure delays only those below it in a breadth-first tree, so only they are searched.

    That takes the time of at most `limit` searches of the whole graph.
    """
    out_start: cython.int[::1] = graph.out_start
    heads: cython.int[::1] = graph.out_heads
    in_start: cython.int[::1] = graph.in_start
    tails: cython.int[::1] = graph.in_tails
    n: cython.int = len(passing)
    parents, hops_array, heard = flood(out_start, heads, passing, origins, NOBODY, limit)
    nesting = _descendants(heard, parents, bytearray(b"\1") * n)
    hops: cython.int[::1] = hops_array
    nested: cython.int[::1] = nesting[0]
    first: cython.int[::1] = nesting[1]
    last: cython.int[::1] = nesting[2]
    order, begin_array, end_array = filled(0), filled(n), filled(n)
    begin: cython.int[::1] = begin_array
    end: cython.int[::1] = end_array
    below_of: cython.int[::1] = filled(n, -1)  # the failure below which a vertex was last seen
    delayed: cython.int[::1] = filled(n)
    # A linked stack for each number of hops. A vertex enters from outside, and once from inside.
    top: cython.int[::1] = filled(limit + 1, -1)
    under: cython.int[::1] = filled(2 * n)
    never: cython.int = NEVER
    count: cython.int = 0
    failed: cython.int
    i: cython.int
    arc: cython.int
    v: cython.int
    w: cython.int
    for failed in range(n):
        below_of[failed], delayed[failed] = failed, 0
        for i in range(first[failed], last[failed]):
            below_of[nested[i]] = failed
        waiting: cython.int = 0
        for i in range(first[failed], last[failed]):
            v = nested[i]
            delayed[v] = never
            for arc in range(in_start[v], in_start[v + 1]):
                w = tails[arc]
                if passing[w] and below_of[w] != failed and hops[w] < limit:
                    delayed[v] = min(delayed[v], hops[w] + 1)
            if delayed[v] != never:
                under[v], top[delayed[v]] = top[delayed[v]], v
                waiting += 1
        level: cython.int = hops[failed]
        while waiting:
            while top[level] < 0:
                level += 1
            v, top[level] = top[level] % n, under[top[level]]
            waiting -= 1
            if passing[v] and delayed[v] == level and level < limit:
                for arc in range(out_start[v], out_start[v + 1]):
                    w = heads[arc]
                    if below_of[w] == failed and delayed[w] > level + 1:
                        delayed[w] = level + 1
                        under[n + w], top[level + 1] = top[level + 1], n + w
                        waiting += 1
        begin[failed] = count
        for i in range(first[failed], last[failed]):
            if targets[nested[i]] and delayed[nested[i]] == never:
                order.append(nested[i])
                count += 1
        end[failed] = count
    return order, begin_array, end_array


def unequal(ours: Losses, theirs: Losses, relays: cython.uchar[::1]) -> list[int]:
    """The relays that cut off more in one than in the other."""
    begin: cython.int[::1] = ours[1]
    end: cython.int[::1] = ours[2]
    other_begin: cython.int[::1] = theirs[1]
    other_end: cython.int[::1] = theirs[2]
    v: cython.int
    found = []
    for v in range(len(relays)):
        if relays[v] and end[v] - begin[v] != other_end[v] - other_begin[v]:
            found.append(v)
    return found


def enter(
    table: cython.uchar[::1], losses: Losses, relays: cython.int[::1], sender: cython.int
) -> None:
    """Marks the losses in a table with a row for each relay, but those of the sender itself."""
    order: cython.int[::1] = losses[0]
    begin: cython.int[::1] = losses[1]
    end: cython.int[::1] = losses[2]
    row: cython.Py_ssize_t
    i: cython.int
    for row in range(len(relays)):
        if relays[row] != sender:
            for i in range(begin[relays[row]], end[relays[row]]):
                table[row * len(begin) + order[i]] = 1


def _descendants(
    vertices: cython.int[::1], parent: cython.int[::1], counted: cython.uchar[::1]
) -> Losses:
    """The counted vertices below each one of a forest, which is listed from the top down."""
    n: cython.int = len(parent)
    order_array, begin_array, end_array = filled(n), filled(n), filled(n)
    order: cython.int[::1] = order_array
    begin: cython.int[::1] = begin_array
    end: cython.int[::1] = end_array
    size: cython.int[::1] = filled(n)
    i: cython.Py_ssize_t
    v: cython.int
    for i in range(len(vertices) - 1, -1, -1):
        v = vertices[i]
        size[v] += counted[v]
        if parent[v] != v:
            size[parent[v]] += size[v]
    total: cython.int = 0
    for i in range(len(vertices)):
        v = vertices[i]
        place: cython.int = total if parent[v] == v else end[parent[v]]
        if parent[v] == v:
            total += size[v]
        else:
            end[parent[v]] += size[v]
        if counted[v]:
            order[place] = v
        begin[v] = end[v] = place + counted[v]
    return order_array[:total], begin_array, end_array


def _dominators(
    graph: Digraph, passing: cython.uchar[::1], origins: cython.int[::1]
) -> "tuple[Integers, Integers]":
    """The vertices that hear, from the top down, and each one's nearest dominator or itself.

    This is Lengauer and Tarjan's method, on depth-first numbers. The number 0 is a made-up
    vertex above the origins.
    """
    start: cython.int[::1] = graph.in_start
    tails: cython.int[::1] = graph.in_tails
    n: cython.int = len(passing)
    vertex_array, above_array = filled(n + 1), filled(n, -1)
    vertex: cython.int[::1] = vertex_array
    above: cython.int[::1] = above_array
    number: cython.int[::1] = filled(n)
    parent: cython.int[::1] = filled(n + 1)
    count: cython.int = _depth_first(graph, passing, origins, vertex, number, parent)
    semi: cython.int[::1] = filled(count)
    label: cython.int[::1] = filled(count)
    dominator: cython.int[::1] = filled(count)
    ancestor: cython.int[::1] = filled(count, -1)
    waiting: cython.int[::1] = filled(count, -1)  # linked lists of those with one semidominator
    following: cython.int[::1] = filled(count)
    path: cython.int[::1] = filled(count)
    i: cython.int
    arc: cython.int
    u: cython.int
    for i in range(count):
        semi[i] = label[i] = i
    for i in range(len(origins)):
        above[origins[i]] = origins[i]
    for i in range(count - 1, 0, -1):
        if above[vertex[i]] >= 0:  # an origin
            semi[i] = 0
        for arc in range(start[vertex[i]], start[vertex[i] + 1]):
            if passing[tails[arc]] and number[tails[arc]]:
                u = _lowest_above(number[tails[arc]], ancestor, label, semi, path)
                semi[i] = min(semi[i], semi[u])
        following[i], waiting[semi[i]] = waiting[semi[i]], i
        ancestor[i] = parent[i]
        while waiting[parent[i]] >= 0:
            v: cython.int = waiting[parent[i]]
            waiting[parent[i]] = following[v]
            u = _lowest_above(v, ancestor, label, semi, path)
            dominator[v] = u if semi[u] < semi[v] else parent[i]
    for i in range(1, count):
        if dominator[i] != semi[i]:
            dominator[i] = dominator[dominator[i]]
        above[vertex[i]] = vertex[dominator[i] or i]
    return vertex_array[1:count], above_array


def _depth_first(
    graph: Digraph,
    passing: cython.uchar[::1],
    origins: cython.int[::1],
    vertex: cython.int[::1],
    number: cython.int[::1],
    parent: cython.int[::1],
) -> int:
    """Numbers those that hear from 1, and returns the first number that is left."""
    start: cython.int[::1] = graph.out_start
    heads: cython.int[::1] = graph.out_heads
    next_arc: cython.int[::1] = graph.out_start[:]
    count: cython.int = 1
    i: cython.Py_ssize_t
    for i in range(len(origins)):
        at: cython.int = 0
        w: cython.int = origins[i]
        while True:
            if not number[w]:
                number[w], vertex[count], parent[count] = count, w, at
                at, count = count, count + 1
            while at and not (passing[vertex[at]] and next_arc[vertex[at]] < start[vertex[at] + 1]):
                at = parent[at]
            if not at:
                break
            w = heads[next_arc[vertex[at]]]
            next_arc[vertex[at]] += 1
    return int(count)


@cython.cfunc
@cython.exceptval(check=False)
def _lowest_above(
    v: cython.int,
    ancestor: cython.int[::1],
    label: cython.int[::1],
    semi: cython.int[::1],
    path: cython.int[::1],
) -> cython.int:
    """The one with the lowest semidominator on the linked path above v, which is shortened."""
    length: cython.int = 0
    u: cython.int = v
    while ancestor[u] >= 0 and ancestor[ancestor[u]] >= 0:
        path[length], u = u, ancestor[u]
        length += 1
    while length:
        length -= 1
        u = path[length]
        if semi[label[ancestor[u]]] < semi[label[u]]:
            label[u] = label[ancestor[u]]
        ancestor[u] = ancestor[ancestor[u]]
    return label[v]
