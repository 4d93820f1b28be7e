from dmlst.engine.bounds.bound cimport Bound
from dmlst.engine.bounds.row_lp cimport RowLp
from dmlst.engine.core.pacing cimport Backoff
from dmlst.engine.cuts.separation cimport Separator
from dmlst.engine.search.snapshot cimport Snapshot

cdef struct Tuning:
    int most_rounds, top_steps, node_steps
    double patience

cdef class Relaxation(Bound):
    cdef Tuning rounds
    cdef readonly RowLp row_lp
    cdef Separator separator
    cdef bint on_arcs, uses_rows
    cdef double* share
    cdef double* root_share
    cdef int top_rounds
    cdef int open(self) except -1 nogil
    cdef int tighten(self) except -1 nogil
    cpdef Snapshot snapshot(self)
    cpdef resume(self, Snapshot snapshot)
    cdef bint reaches(self, long long goal) except -1 nogil
    cdef int log(self) except -1 nogil
    cdef int _work_at_top(self) except -1 nogil
    cdef int _work_at_node(self, int turn) except -1 nogil
    cdef void _leave_node(self) noexcept nogil
    cdef int _iterate(self, int steps) except -1 nogil

cdef class VertexRelaxation(Relaxation):
    cdef Backoff separation_backoff
    cpdef resume(self, Snapshot snapshot)
    cdef int _work_at_top(self) except -1 nogil
    cdef int _work_at_node(self, int turn) except -1 nogil
    cdef void _leave_node(self) noexcept nogil
    cdef int _separate(self) except -1 nogil
