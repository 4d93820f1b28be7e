cimport cython

from dmlst.engine.search.relaxation cimport Relaxation
from dmlst.engine.search.enumeration cimport Enumeration
from dmlst.engine.trees.growth cimport Growth
from dmlst.engine.trees.incumbent cimport Incumbent
from dmlst.engine.core.memory cimport Stack
from dmlst.engine.core.pacing cimport Backoff
from dmlst.engine.reductions.fixed_point cimport Reductions
from dmlst.engine.reductions.symmetry cimport Symmetry
from dmlst.engine.core.state cimport State

cdef struct Tuning:
    int enumerated_budget, enumeration_nodes, quick_enumeration
    double settled_root
    Py_ssize_t most_saved

cdef class Node:
    cdef Tuning tuning
    cdef readonly State state
    cdef readonly Relaxation relaxation
    cdef Incumbent incumbent
    cdef Reductions reductions
    cdef Symmetry symmetry
    cdef bint is_symmetric
    cdef Enumeration enumeration
    cdef readonly Growth growth
    cdef Backoff growth_backoff
    cdef Stack relays
    cdef bint uses_fixing, uses_heuristics
    cdef long long unit
    cdef object delegate
    cdef int delegated_size, favourite
    cdef readonly int enumerated_budget
    @cython.locals(is_small=bint)
    cdef bint must_branch(self, long long goal) except -1 nogil
    @cython.locals(is_solved=bint)
    cdef bint _is_solved(self) except -1 nogil
    cdef bint _is_settled_by_delegate(self, long long goal) except -1 with gil
    cdef bint _grow(self) except -1 nogil
    cdef bint _fixing_matters(self, long long goal) except -1 nogil
    cdef bint _enumerates(self, long long goal) except -1 nogil
    cdef int _offer(self, int* extra, int count) except -1 nogil
