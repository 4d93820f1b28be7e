cimport cython

from dmlst.engine.bound cimport Bound
from dmlst.engine.enumeration cimport Enumeration
from dmlst.engine.growth cimport Growth
from dmlst.engine.incumbent cimport Incumbent
from dmlst.engine.memory cimport Stack
from dmlst.engine.pacing cimport Habit
from dmlst.engine.reductions cimport Reductions
from dmlst.engine.relaxation cimport Relaxation
from dmlst.engine.separation cimport Separator
from dmlst.engine.state cimport State

cdef int ENUM_K, ENUM_NODES, VSTEPS, ASTEPS, VROUNDS, AROUNDS, REFIX, THOROUGH, SEPFIRST
cdef double VHOPE, AHOPE, ENUM_RATIO

cdef class Node:
    cdef readonly State state
    cdef Incumbent incumbent
    cdef Reductions reductions
    cdef readonly Relaxation relaxation
    cdef Separator separator
    cdef Bound bound
    cdef Enumeration enumeration
    cdef Growth growth
    cdef Habit separation_habit, growth_habit
    cdef Stack relays
    cdef bint uses_rows, uses_fixing, uses_enumeration, uses_heuristics
    cdef double first_value
    cdef readonly int largest_budget
    cdef bint must_branch(self, int goal) except -1 nogil
    @cython.locals(is_solved=bint)
    cdef bint _is_solved(self) except -1 nogil
    cdef bint _enumerates(self, int goal) except -1 nogil
    cdef bint _bound_reaches(self, int goal) except -1 nogil
    cdef int _separate(self) except -1 nogil
    cdef int _offer(self, int* extra, int count) except -1 nogil
    cdef int _tighten(self, int steps) except -1 nogil
