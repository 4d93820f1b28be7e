cimport cython
from dmlst.engine.bounds.row_lp cimport RowLp
from dmlst.engine.core.memory cimport Arena, Stack
from dmlst.engine.core.pacing cimport Dice, Meter
from dmlst.engine.core.state cimport State
from dmlst.engine.scenarios.cut_finding cimport CutFinding
from dmlst.engine.scenarios.pool cimport CutPool
from dmlst.engine.trees.incumbent cimport Incumbent

cdef struct Tuning:
    int sample, rest

@cython.final
cdef class PlanSearch:
    cdef Tuning tuning
    cdef State state
    cdef Meter meter
    cdef Incumbent incumbent
    cdef CutFinding finding
    cdef CutPool pool
    cdef Dice dice
    cdef Arena arena
    cdef Stack taken
    cdef int weighed_count
    cdef long long step, cost, cost_to_beat
    cdef int* place
    cdef long long* weight
    cdef long long* loss
    cdef long long* gain
    cdef long long* changed_at
    cdef long long* resting_until
    cdef double* share

    cpdef follow(self, RowLp lp)
    cdef int _adopt_incumbent(self) except -1 with gil
    cdef int _walk(self, long long work, long long goal) except -1 nogil
    cdef int _try_as_plan(self) except -1 nogil
    cdef void _weigh_new_cuts(self) noexcept nogil
    cdef bint _give_up_cheapest(self) except -1 nogil
    cdef int _meet_one_cut(self) except -1 nogil
    cdef bint _is_preferred(self, int v, int rival, long long* score, int sign) noexcept nogil
    cdef void _give_up(self, int v) noexcept nogil
    cdef int _take(self, int v) except -1 nogil
    cdef void _charge(self, int cut, long long amount) noexcept nogil
