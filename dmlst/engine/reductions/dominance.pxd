from dmlst.engine.core.memory cimport Arena, Stack
from dmlst.engine.core.state cimport State

cdef bint needs_parent(State state, int v) noexcept nogil
cdef bint has_arc(State state, int tail, int head) noexcept nogil

cdef class Dominance:
    cdef Arena arena
    cdef int most_rivals
    cdef int* served
    cdef unsigned long long* signature
    cdef Stack pairs
    cdef bint fix(self, State state) except -1 nogil
    cdef int _stand_in_for(self, State state, int v) except -2 nogil
    cdef bint _can_stand_in(self, State state, int w, int v, int count) except -1 nogil
