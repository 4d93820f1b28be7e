cimport cython

from dmlst.engine.bound cimport Bound
from dmlst.engine.memory cimport Stack
from dmlst.engine.multipliers cimport Multipliers
from dmlst.engine.pacing cimport Habit
from dmlst.engine.row_lp cimport RowLp
from dmlst.engine.rows cimport Rows
from dmlst.engine.separation cimport Separator

cdef int VERTEX_STEPS, ARC_STEPS, TOP_STEPS, MOST_ROUNDS
cdef double PATIENCE

cdef class Relaxation(Bound):
    cdef bint on_arcs
    cdef RowLp row_lp
    cdef Rows rows
    cdef double* share
    cdef double* root_share
    cdef Multipliers solver
    cdef Separator separator
    cdef Habit separation_habit
    cdef bint uses_rows, has_estimate
    cdef long long* column_load
    cdef Stack multipliers
    cdef int open(self) except -1 nogil
    cdef int tighten(self) except -1 nogil
    cdef bint reaches(self, int goal) except -1 nogil
    cdef int log(self) except -1 nogil
    cdef int _separate(self) except -1 nogil
    @cython.locals(multiplier=int)
    cdef int _evaluate(self) except -1 nogil
