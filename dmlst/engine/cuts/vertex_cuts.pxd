cimport cython

from dmlst.engine.bounds.row_lp cimport RowLp
from dmlst.engine.cuts.separation cimport Separator

cdef struct Tuning:
    double heavy, light, violated
    int largest_set

cdef class VertexCuts(Separator):
    cdef Tuning tuning
    cdef long long* on_border
    cdef int* is_done
    cdef int* queue
    cdef int add_first_rows(self) except -1 nogil
    cdef int separate(self) except -1 nogil
    cdef int _separate_at(self, double threshold) except -1 nogil
    cdef int _mark_served(self, double threshold) except -1 nogil
    cdef bint _close_backwards(self, int target, double threshold) except -1 nogil
    @cython.locals(is_near=bint)
    cdef int _shrink_border(self) except -1 nogil
    cdef bint _put_witness_first(self) noexcept nogil
    cdef double _coverage(self) noexcept nogil
