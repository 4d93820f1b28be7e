"""The graph and its labels as the search changes them (section 1.4)."""

from array import array
from collections.abc import Callable, Iterable
from typing import TypeAlias

import cython
from cython.cimports.dmlst.raible_fernau.sets import (
    address_of,
    as_list,
    bit,
    first_bit,
    has,
    size_of,
    unpack,
    words_in,
    write_at,
)

from dmlst.graphs.digraph import Digraph

Words: TypeAlias = "list[int]"
Vertices: TypeAlias = "list[int]"

# More delays a stop, and less spends the time on asking. This is about a millisecond.
WORK_BETWEEN_POLLS = 1 << 15
SETS = ("bn", "free", "fl", "ln", "internal", "contracted", "tails", "heads", "spare")


class State:
    """A partly built tree T, and what is left of the graph. Each change goes on a trail.

    A set of vertices is an array of words (sets.pxd). The neighbours of a vertex are a *row*: the
    words of their set that are not 0, each as a *block* of its number and its bits. So a dense
    graph is searched 64 arcs at a time, and a large one takes linear space.

    Attributes
    ----------
    internal, ln, bn, fl, free
        The five labels: IN, LN, BN, FL and free.
    tails, heads
        An arc outside T is still there if it leads from `tails` to `heads`. R1 and R4 remove
        all arcs out of a vertex, or into it, by striking it from these.
    contracted
        The vertices that R6 has merged into another. They have no label.
    spare
        Vertices known to dominate no other. Only a new leaf can make one a dominator.
    take_next
        The vertex that B4.3 wants branched on next, or -1.
    marked, queue, near
        Room for a rule: a set, and the lists that `enqueue` and `list_out` or `list_in` fill.
    """

    def __init__(self, graph: Digraph, work_between_polls: int = WORK_BETWEEN_POLLS) -> None:
        self.n = graph.vertex_count
        self.words = (self.n + 63) // 64
        self.take_next = -1
        self.poll: Callable[[], object] | None = None
        self._work_between_polls, self._work_left = work_between_polls, 0
        self._arrays: list[array[int]] = []
        self.bn: Words = self._new_words(len(SETS) * self.words)  # and the others behind it
        self.free, self.fl = self._set_named("free"), self._set_named("fl")
        self.ln, self.internal = self._set_named("ln"), self._set_named("internal")
        self.tails, self.heads = self._set_named("tails"), self._set_named("heads")
        self.contracted, self.spare = self._set_named("contracted"), self._set_named("spare")
        self.marked, self._waiting = self._new_words(self.words), self._new_words(self.words)
        self.missed, self.parents = self._new_words(self.words), self._new_words(self.words)
        self.queue: Vertices = as_list(self._new_words(self.n))
        self.near: Vertices = as_list(self._new_words(self.n))
        self._totals = self._new_words(2)  # the relays, and the words that the blocks take
        self._rows = self._new_words(4 * self.n)  # start and end: out of each vertex, then into it
        self._block_array = array("Q", [0]) * (4 * min(graph.arc_count, self.n * self.words) + 1)
        self._blocks: Words = words_in(self._block_array)
        self._add_rows(0, graph.out_start, graph.out_heads)
        self._add_rows(self.n, graph.in_start, graph.in_tails)
        self._trail_array, self.trail_size = array("Q", [0]) * 128, 0
        self._enlarge_trail()
        for v in range(self.n):
            self.free[v >> 6] = self.tails[v >> 6] = self.heads[v >> 6] = self.free[v >> 6] | bit(v)

    def _new_words(self, count: int) -> Words:
        self._arrays.append(values := array("Q", [0]) * (count + 1))
        words: Words = words_in(values)
        return words

    def _set_named(self, name: str) -> Words:
        place = cython.cast(cython.Py_ssize_t, SETS.index(name))
        vertices: Words = cython.address(self.bn[place * self.words])
        return vertices

    def _add_rows(self, first_row: int, start: "array[int]", neighbours: "array[int]") -> None:
        starts, ends, size = start, neighbours or start, self._totals[1]
        for v in range(self.n):
            self._rows[2 * (first_row + v)] = size
            for place in range(starts[v], starts[v + 1]):
                if place == starts[v] or ends[place] >> 6 != ends[place - 1] >> 6:
                    self._blocks[size] = ends[place] >> 6
                    size += 2
                self._blocks[size - 1] |= bit(ends[place])
            self._rows[2 * (first_row + v) + 1] = size
        self._totals[1] = size

    # For traces and tests

    def members(self, name: str) -> list[int]:
        """The vertices of one of the SETS, ascending."""
        return self._members(self._set_named(name))

    def assign(self, name: str, vertices: Iterable[int]) -> None:
        """Replaces one of the SETS, to set up a state without a search."""
        words = self._set_named(name)
        for w in range(self.words):
            words[w] = 0
        for vertex in vertices:
            v = cython.cast(cython.Py_ssize_t, range(self.n).index(vertex))
            words[v >> 6] |= bit(v)
        self._totals[0] = self.count(self.internal, self.contracted)

    def out_of(self, v: int) -> list[int]:
        """N⁺(v), for v in BN or free."""
        return [x for x in self.near[: self.list_out(range(self.n).index(v))]]  # noqa: C416

    def into(self, v: int) -> list[int]:
        """N⁻(v), for v in FL or free."""
        return [u for u in self.near[: self.list_in(range(self.n).index(v))]]  # noqa: C416

    def _members(self, vertices: Words) -> list[int]:
        return [v for v in self.near[: self._unpack_set(vertices, self.near)]]  # noqa: C416

    # The sets

    def relays(self) -> list[int]:
        """The internal vertices in the original graph: both ends of a contracted arc are."""
        return self._members(self.internal) + self._members(self.contracted)

    def relay_count(self) -> int:
        return self._totals[0]

    def is_relay(self, v: int) -> bool:
        return bool(has(self.internal, v) or has(self.contracted, v))

    def count(self, some: Words, others: Words) -> int:
        """The size of the union."""
        size = 0
        for w in range(self.words):
            size += size_of(some[w] | others[w])
        return size

    def is_empty(self, vertices: Words) -> bool:
        union = vertices[0]
        for w in range(1, self.words):
            union |= vertices[w]
        return union == 0

    def spans(self) -> bool:
        return self.is_empty(self.free) and self.is_empty(self.fl)

    def undecided(self) -> bytes:
        """BN and the free vertices, as a key."""
        key: bytes = cython.cast(cython.p_char, self.bn)[: 16 * self.words]
        return key

    def enqueue(self, vertices: Words) -> int:
        """Lists the set in `queue`, ascending, and gives its size."""
        return self._unpack_set(vertices, self.queue)

    def _unpack_set(self, vertices: Words, out: Vertices) -> int:
        size = 0
        for w in range(self.words):
            size = unpack(w, vertices[w], out, size)
        return size

    # The arcs

    def out_degree(self, v: int) -> int:
        """d⁺(v), for v in BN or free."""
        return self._degree(v, self.heads)

    def in_degree(self, v: int) -> int:
        """d⁻(v), for v in FL or free."""
        return self._degree(self.n + v, self.tails)

    def has_out_neighbour(self, v: int, among: Words) -> bool:
        return self._meets(v, among)

    def has_in_neighbour(self, v: int, among: Words) -> bool:
        return self._meets(self.n + v, among)

    def has_arc(self, u: int, x: int) -> bool:
        for block in range(self._rows[2 * u], self._rows[2 * u + 1], 2):
            if cython.cast(cython.Py_ssize_t, self._blocks[block]) == x >> 6:
                return bool(self._blocks[block + 1] & bit(x))
        return False

    def list_out(self, v: int) -> int:
        """Lists N⁺(v) in `near`, ascending, and gives its size."""
        return self._list(v, self.heads)

    def list_in(self, v: int) -> int:
        """Lists N⁻(v) likewise."""
        return self._list(self.n + v, self.tails)

    def _degree(self, row: int, among: Words) -> int:
        degree = 0
        for block in range(self._rows[2 * row], self._rows[2 * row + 1], 2):
            degree += size_of(self._blocks[block + 1] & among[self._blocks[block]])
        return degree

    def _meets(self, row: int, among: Words) -> bool:
        for block in range(self._rows[2 * row], self._rows[2 * row + 1], 2):
            if self._blocks[block + 1] & among[self._blocks[block]]:
                return True
        return False

    def _list(self, row: int, among: Words) -> int:
        size = 0
        for block in range(self._rows[2 * row], self._rows[2 * row + 1], 2):
            w = self._blocks[block]
            size = unpack(w, self._blocks[block + 1] & among[w], self.near, size)
        return size

    # Changes

    def make_internal(self, v: int) -> None:
        """Puts v into IN, and all its out-neighbours outside T into T (Lemma 1)."""
        for block in range(self._rows[2 * v], self._rows[2 * v + 1], 2):
            w, children = self._blocks[block], self._blocks[block + 1]
            if children & self.free[w]:
                self._write(self.bn, w, self.bn[w] | children & self.free[w])
                self._write(self.free, w, self.free[w] & ~children)
            if children & self.fl[w]:
                self._write(self.ln, w, self.ln[w] | children & self.fl[w])
                self._write(self.fl, w, self.fl[w] & ~children)
        self._write(self.internal, v >> 6, self.internal[v >> 6] | bit(v))
        self._take_out(v)

    def _take_out(self, v: int) -> None:
        """v has become a relay, and no rule looks at it again."""
        w, others = v >> 6, ~bit(v)
        self._write(self.bn, w, self.bn[w] & others)
        self._write(self.free, w, self.free[w] & others)
        self._write(self.tails, w, self.tails[w] & others)
        self._write(self.heads, w, self.heads[w] & others)
        self._write(self._totals, 0, self._totals[0] + 1)

    def make_leaf(self, v: int) -> None:
        """Moves v from BN to LN, or from free to FL."""
        w = v >> 6
        if has(self.bn, v):
            self._write(self.ln, w, self.ln[w] | bit(v))
            self._write(self.bn, w, self.bn[w] & ~bit(v))
        elif has(self.free, v):
            self._write(self.fl, w, self.fl[w] | bit(v))
            self._write(self.free, w, self.free[w] & ~bit(v))

    def strike(self, ends: Words, w: int, vertices: int) -> None:
        """Takes vertices of word number w out of `tails` or `heads`."""
        self._write(ends, w, ends[w] & ~vertices)

    def forget_spare(self) -> None:
        for w in range(self.words):
            self._write(self.spare, w, 0)

    def begin_contractions(self) -> None:
        """Rows that are written from now on are undone together, so they may change in place."""
        self._first_fresh_block = self._totals[1]

    def contract(self, a: int, b: int) -> None:
        """Merges b into a. The other arcs into b go: R6 has shown that no tree uses them."""
        self._write(self.contracted, b >> 6, self.contracted[b >> 6] | bit(b))
        self._take_out(b)
        for x in self.near[: self.list_out(b)]:
            if x != a and not self.has_arc(a, x):
                self._add_to_row(a, x)
                self._add_to_row(self.n + x, a)

    def _add_to_row(self, row: int, x: int) -> None:
        start, end = self._rows[2 * row], self._rows[2 * row + 1]
        self.spend(end - start)
        for block in range(start, end if start >= self._first_fresh_block else start, 2):
            if cython.cast(cython.Py_ssize_t, self._blocks[block]) == x >> 6:
                self._blocks[block + 1] |= bit(x)
                break
        else:
            self._rewrite_row(row, x)

    def _rewrite_row(self, row: int, x: int) -> None:
        """Behind all blocks, with x, and without the words that have gone."""
        start, end, size = self._rows[2 * row], self._rows[2 * row + 1], self._totals[1]
        if len(self._block_array) < size + end - start + 2:
            self._block_array *= 4
            self._blocks = words_in(self._block_array)
        self._write(self._rows, 2 * row, size)
        pending = bit(x)
        for block in range(start, end, 2):
            w, vertices = self._blocks[block], self._blocks[block + 1]
            if pending and w > x >> 6:
                size, pending = self._put_block(size, x >> 6, pending), 0
            elif w == x >> 6:
                vertices, pending = vertices | pending, 0
            size = self._put_block(size, w, vertices & (self.tails[w] | self.heads[w]))
        size = self._put_block(size, x >> 6, pending)
        self._write(self._rows, 2 * row + 1, size)
        self._write(self._totals, 1, size)

    def _put_block(self, size: int, w: int, vertices: int) -> int:
        if not vertices:
            return size
        self._blocks[size], self._blocks[size + 1] = w, vertices
        return size + 2

    # Reachability

    def extend(self, avoided: int) -> bool:
        """Whether T can grow until it spans, without giving the avoided vertex (or -1) a child.

        It leaves the vertices that were given children in `parents`, and the rest in `missed`.
        """
        waiting, missed, parents, blocks = self._waiting, self.missed, self.parents, self._blocks
        unfinished = steps = 0  # the words of `missed` that are not 0
        for w in range(self.words):
            waiting[w], missed[w], parents[w] = self.bn[w], self.free[w] | self.fl[w], 0
            unfinished += missed[w] != 0
        w = 0
        while unfinished and w < self.words:
            steps += 1
            if not waiting[w]:
                w += 1
                continue
            u = 64 * w + first_bit(waiting[w])
            waiting[w] &= waiting[w] - 1
            if u == avoided:
                continue
            for block in range(self._rows[2 * u], self._rows[2 * u + 1], 2):
                # Half of all time is spent here, so the loop has no jump to mispredict.
                x = blocks[block]
                children = blocks[block + 1] & missed[x]
                has_child = children != 0
                parents[u >> 6] |= bit(u) * has_child
                missed[x] ^= children
                unfinished -= has_child & (missed[x] == 0)
                waiting[x] |= children & self.free[x]
                w -= (w - x) * ((x < w) & (waiting[x] != 0))  # the lowest vertex goes first
            if steps > self._work_left:
                self.spend(steps)
                steps = 0
        self.spend(steps + self.words)
        if unfinished:
            return False
        for w in range(self.words):
            self._write(self.spare, w, self.spare[w] | (self.bn[w] | self.free[w]) & ~parents[w])
        return True

    def is_arc_cut(self, u: int) -> bool:
        """Whether the arcs out of u are an arc-cut set: without them, a vertex is out of reach."""
        if has(self.spare, u):
            return False
        for block in range(self._rows[2 * u], self._rows[2 * u + 1], 2):
            w = self._blocks[block]
            children = self._blocks[block + 1] & (self.free[w] | self.fl[w])
            for x in self.near[: unpack(w, children, self.near, 0)]:
                if self._is_only_way_in(u, x):
                    return True  # saves a search for each vertex of a long path
        return not self.extend(u)

    def _is_only_way_in(self, u: int, x: int) -> bool:
        for block in range(self._rows[2 * (self.n + x)], self._rows[2 * (self.n + x) + 1], 2):
            w = self._blocks[block]
            ways = self._blocks[block + 1] & (self.bn[w] | self.free[w])
            if ways and (ways != bit(u) or cython.cast(cython.Py_ssize_t, w) != u >> 6):
                return False
        return True

    # The trail

    def _write(self, words: Words, w: int, word: int) -> None:
        if words[w] != word:
            if self.trail_size == self._trail_capacity:
                self._enlarge_trail()
            self._trail[self.trail_size] = address_of(words, w)
            self._trail[self.trail_size + 1] = words[w]
            self.trail_size += 2
            words[w] = word

    def _enlarge_trail(self) -> None:
        self._trail_array *= 2
        self._trail: Words = words_in(self._trail_array)
        self._trail_capacity = len(self._trail_array)

    def undo_to(self, trail_size: int) -> None:
        """Becomes what it was when the trail had that size."""
        for place in range(self.trail_size - 2, max(0, trail_size) - 1, -2):
            write_at(self._trail[place], self._trail[place + 1])
            self.trail_size = place

    def spend(self, work: int) -> None:
        """Counts work, and now and then calls `poll`, which may stop the search by raising."""
        self._work_left -= work
        if self._work_left < 0:
            self._work_left = self._work_between_polls
            if self.poll is not None:
                self.poll()
