cimport cython

from dmlst.engine.core.bits cimport lowest_bit, popcount

cdef enum:
    WORD_BITS = 32

@cython.final
cdef class TinySearch:
    cdef unsigned int out[WORD_BITS]
    cdef unsigned int into[WORD_BITS]
    cdef long long costs[WORD_BITS]
    cdef unsigned int everyone, best
    cdef long long cheapest, widest
    cdef readonly long long cost, nodes
    @cython.locals(v=int, u=int, start="int[::1]", heads="int[::1]", allowed=cython.uint, n=int)
    cpdef list run(self, graph, root, costs)
    @cython.locals(v=int, waiting=cython.uint, children=cython.uint, missed=cython.uint)
    cdef void _grow(self, unsigned int relays, unsigned int reached, unsigned int allowed, long long cost) noexcept
