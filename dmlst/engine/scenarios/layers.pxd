cimport cython
from dmlst.engine.core.memory cimport Arena, Stack
from dmlst.engine.core.state cimport State

@cython.final
cdef class Layers:
    cdef State state
    cdef Arena arena
    cdef Stack tails, heads
    cdef int n, limit
    cdef readonly int end
    cdef int* earliest
    cdef int* first_copy

    cpdef int copy_at(self, int v, int hop)
    cpdef enter(self, int tail, int v, int hop)
    cpdef add_arc(self, int tail, int head)
    cdef int _add_arcs_of_copies(self) except -1
