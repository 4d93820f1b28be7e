from dmlst.engine.core.memory cimport Arena, Stack
from dmlst.engine.core.pacing cimport Meter
from dmlst.engine.core.state cimport State
cimport cython

cdef int FAR, NOBODY

@cython.final
cdef class Network:
    cdef State state
    cdef Meter meter
    cdef Arena arena
    cdef int n, limit, start_count
    cdef bint survive
    cdef int* starts
    cdef int* is_allowed
    cdef int* is_target

@cython.final
cdef class Hops:
    cdef Network network
    cdef Arena arena
    cdef Stack seen
    cdef int* start
    cdef int* ends
    cdef int* to
    cdef int* via
    cdef int* queue

    cdef int measure(self, int origin, int* is_open, int wanted=*) except -1 nogil
    @cython.locals(hop=int, seen_count=int, count=int, done=int, work=cython.longlong)
    cdef int pass_on(self, int v, int* is_open, int wanted=*) except -1 nogil

@cython.locals(arena=Arena)
cpdef hops_from(State state, origins, relays, bint is_forwards)
