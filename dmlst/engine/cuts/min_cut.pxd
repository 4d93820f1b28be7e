cimport cython

from dmlst.engine.bounds.arc_lp cimport ArcLp
from dmlst.engine.core.memory cimport Arena, Stack
from dmlst.engine.cuts.arc_cuts cimport ArcCuts

cdef int WHOLE

cdef struct Tuning:
    double nearly_whole, negligible, memory, smoothing

@cython.final
cdef class MinCut:
    cdef Tuning tuning
    cdef Arena arena
    cdef int* start
    cdef int* end
    cdef int* other
    cdef int* twin
    cdef int* room
    cdef int* fluid
    cdef int* via
    cdef int* is_source
    cdef float* mean
    cdef float* capacity
    cdef Stack pulls
    cdef bint has_false_sources
    cdef int build(self, ArcLp lp) except -1 nogil
    @cython.locals(missing=int)
    cdef bint gather(self, ArcCuts sink, double enough, int reach) except -1 nogil
    @cython.locals(drawn=int, work=int)
    cdef int _search(self, ArcCuts sink, int targets, int missing, int reach) except -1 nogil
    cdef int _add_fluid(self, int v, int amount) except -1 nogil
    cdef int _tail(self, ArcLp lp, int arc) noexcept nogil
    cdef int _pull(self, int origin, int amount) except -1 nogil
    cdef void undo_pulls(self) noexcept nogil
