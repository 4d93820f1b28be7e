cimport cython

from dmlst.engine.bounds.arc_lp cimport ArcLp
from dmlst.engine.cuts.far_cuts cimport FarCuts
from dmlst.engine.cuts.near_cuts cimport NearCuts
from dmlst.engine.cuts.once_rows cimport OnceRows
from dmlst.engine.cuts.parent_rows cimport ParentRows
from dmlst.engine.cuts.zero_half cimport ZeroHalf
from dmlst.engine.search.relaxation cimport Relaxation
from dmlst.engine.search.snapshot cimport Snapshot

cdef struct Tuning:
    int cold_rounds
    double violated, nearly_tight, far_share, half_share, first_flow, flow_step, most_flow, sigma

cdef class ArcRelaxation(Relaxation):
    cdef Tuning tuning
    cdef ArcLp lp
    cdef ParentRows parent_rows
    cdef NearCuts near_cuts
    cdef OnceRows once_rows
    cdef FarCuts far_cuts
    cdef ZeroHalf zero_half
    cdef readonly bint is_strong
    cdef long long sweep_work, far_work, half_work
    cpdef Snapshot snapshot(self)
    cpdef resume(self, Snapshot snapshot)
    @cython.locals(is_odd=bint, far=bint, halves=bint)
    cdef int _work_at_top(self) except -1 nogil
    @cython.locals(is_thorough=bint, far=bint)
    cdef int _work_at_node(self, int turn) except -1 nogil
    cdef void _set_sigma(self, int rounds_done) noexcept nogil
    cdef int _separate(self, bint thorough, bint far, bint halves, double most_flow) except -1 nogil
