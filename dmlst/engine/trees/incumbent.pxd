from dmlst.engine.core.state cimport State

cdef class Incumbent:
    cdef State state
    cdef readonly long long cost
    cdef readonly object relays
    cdef dict gains
    cdef int offer(self, int* relays, int size, long long cost) except -1 with gil
