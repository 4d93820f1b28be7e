cimport cython

from dmlst.engine.dominators cimport Dominators
from dmlst.engine.min_cut cimport MinCut
from dmlst.engine.row_lp cimport RowLp
from dmlst.engine.separation cimport Separator

cdef double VIOLATED, FREE_WIDENING
cdef long long WORK_PER_ARC

cdef class ArcCuts(Separator):
    cdef MinCut min_cut
    cdef int* order
    cdef int next_target, neighbour_count
    cdef int* neighbours
    cdef long long* counted
    cdef int* arcs_in
    cdef double* flow_in
    cdef long long* fingerprints
    cdef int add_first_rows(self) except -1 nogil
    cdef int separate(self) except -1 nogil
    cdef bint _begin_target(self, int w) noexcept nogil
    cdef int _widen(self) except -1 nogil
    cdef void _count_arcs_into(self, int v) noexcept nogil
    cdef bint _shortens(self, int v) noexcept nogil
    cdef double _collect_entries(self) except -1 nogil
    @cython.locals(is_new=bint, fingerprint=cython.longlong)
    cdef bint _is_new(self) noexcept nogil
