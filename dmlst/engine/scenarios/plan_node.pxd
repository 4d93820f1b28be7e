cimport cython
from dmlst.engine.bounds.row_lp cimport RowLp
from dmlst.engine.core.memory cimport Arena, Stack
from dmlst.engine.scenarios.cover_relaxation cimport CoverRelaxation
from dmlst.engine.scenarios.pool cimport CutPool
from dmlst.engine.scenarios.repair cimport Repair
from dmlst.engine.search.node cimport Node

cdef class PlanNode(Node):
    cdef CoverRelaxation cover
    cdef CutPool pool
    cdef RowLp lp
    cdef Repair repair
    cdef Arena arena
    cdef Stack binding
    cdef long long* multipliers
    cdef double* coverage

    cdef bint must_branch(self, long long goal) except -1 nogil
    cdef bint _grow(self) except -1 nogil
    cdef bint _propagate(self, long long goal) except -1 nogil
    @cython.locals(spare=int)
    cdef int _list_binding_cuts(self) except -1 nogil
    @cython.locals(multiplier=cython.longlong, is_alive=bint)
    cdef bint _enforce(self, long long goal) except -1 nogil
    cdef int _log_binding_cuts(self, long long multiplier) except -1 nogil
    @cython.locals(weight=double, best_score=double)
    cdef void _choose_favourite(self) noexcept nogil
