cimport cython
from dmlst.engine.bounds.rows cimport Draft
from dmlst.engine.core.heap cimport Heap
from dmlst.engine.core.memory cimport Stack
from dmlst.engine.cuts.separation cimport Separator
from dmlst.engine.cuts.zero_half cimport ZeroHalf
from dmlst.engine.scenarios.cut_finding cimport CutFinding
from dmlst.engine.scenarios.pool cimport CutPool
from dmlst.engine.search.relaxation cimport Relaxation
from dmlst.engine.search.snapshot cimport Snapshot

cdef struct Tuning:
    int rows_at_node, faults_at_node, sweeps_per_step
    double least_violation, nearly_whole, half_share, finding_share, sigma

cdef class PoolRows(Separator):
    cdef CutPool pool
    cdef Heap heap
    cdef int table_size
    cdef int* active_cuts
    cdef int add_first_rows(self) except -1 nogil
    @cython.locals(lacking=double)
    cdef int add_violated(self, double least_violation, int most) except -1 nogil
    cdef int add_once_rows(self, double least_share) except -1 nogil
    cdef int draft_cut(self, int cut) except -1 nogil

cdef class CoverRelaxation(Relaxation):
    cdef Tuning tuning
    cdef CutFinding finding
    cdef CutPool pool
    cdef PoolRows pool_rows
    cdef ZeroHalf zero_half
    cdef double allowance
    cdef readonly bint is_strong
    cdef long long sweep_work, half_work

    cpdef Snapshot snapshot(self)
    cpdef resume(self, Snapshot snapshot)
    @cython.locals(halves=bint)
    cdef int _work_at_top(self) except -1 nogil
    cdef int _work_at_node(self, int turn) except -1 nogil
    cdef void _leave_node(self) noexcept nogil
    cdef int log_cuts(self, Stack cuts) except -1 nogil
    cdef int _find_cuts(self, int most) except -1 nogil
