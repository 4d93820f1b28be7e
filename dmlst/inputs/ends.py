"""Compiled passes over the ends of links: vertex numbers in one array, two to a link."""

from array import array
from typing import TypeAlias

import cython

Integers: TypeAlias = "array[int]"


def renumber(ends: cython.int[::1], vertex_count: cython.int) -> Integers:
    """Numbers the vertices anew in order of first appearance, and gives their old numbers."""
    new: cython.int[::1] = array("i", [-1]) * vertex_count
    old_array = array("i", [0]) * vertex_count
    old: cython.int[::1] = old_array
    found: cython.int = 0
    place: cython.Py_ssize_t
    for place in range(len(ends)):
        vertex: cython.int = ends[place]
        if new[vertex] < 0:
            new[vertex], old[found] = found, vertex
            found += 1
        ends[place] = new[vertex]
    return array("i", old_array[:found])


def translate(ends: cython.int[::1], new_numbers: cython.int[::1]) -> None:
    place: cython.Py_ssize_t
    for place in range(len(ends)):
        ends[place] = new_numbers[ends[place]]


def occurs_after_first_link(ends: cython.int[::1], vertex: cython.int) -> bool:
    place: cython.Py_ssize_t
    for place in range(2, len(ends)):  # noqa: SIM110 (a generator would not be compiled as well)
        if ends[place] == vertex:
            return True
    return False


def overlap(arcs: cython.int[::1], vertex_count: cython.int) -> float:
    """The share of the vertices that are both a tail and a head."""
    marks = bytearray(vertex_count)
    sides: cython.uchar[::1] = marks
    place: cython.Py_ssize_t
    for place in range(len(arcs)):
        sides[arcs[place]] |= 1 + place % 2
    return float(marks.count(3)) / max(1, len(marks))


def loop_count(ends: cython.int[::1]) -> int:
    loops: cython.Py_ssize_t = 0
    link: cython.Py_ssize_t
    for link in range(len(ends) // 2):
        loops += ends[2 * link] == ends[2 * link + 1]
    return int(loops)


def tails_and_heads(arcs: cython.int[::1], edges: cython.int[::1]) -> tuple[Integers, Integers]:
    """The arcs, and each edge as an arc either way."""
    arc_count: cython.Py_ssize_t = len(arcs) // 2
    zeros = array("i", [0]) * (arc_count + len(edges))
    both = zeros, zeros[:]
    tails: cython.int[::1] = both[0]
    heads: cython.int[::1] = both[1]
    place: cython.Py_ssize_t
    for place in range(arc_count):
        tails[place], heads[place] = arcs[2 * place], arcs[2 * place + 1]
    for place in range(len(edges)):
        tails[arc_count + place], heads[arc_count + place] = edges[place], edges[place ^ 1]
    return both
