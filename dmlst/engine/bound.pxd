cimport cython

from dmlst.engine.memory cimport Arena, Stack
from dmlst.engine.relaxation cimport Relaxation
from dmlst.engine.state cimport State

cdef class Bound:
    cdef Arena arena
    cdef long long scale, total
    cdef double value
    cdef long long* column_load
    cdef long long* load
    cdef long long* root_gain
    cdef long long best_root_gain
    cdef Stack multipliers
    @cython.locals(multiplier=int)
    cdef int evaluate(self, Relaxation relaxation, State state) except -1 nogil
    cdef int relays(self) noexcept nogil
    cdef int log(self, Relaxation relaxation, State state) except -1 nogil
    cdef bint fix(self, Relaxation relaxation, State state, int goal) except -1 nogil
    cdef long long _excess(self, State state, int v) noexcept nogil
