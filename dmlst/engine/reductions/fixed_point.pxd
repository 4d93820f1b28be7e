cimport cython

from dmlst.engine.reductions.dominance cimport Dominance
from dmlst.engine.reductions.dominators cimport Dominators
from dmlst.engine.reductions.rerooting cimport Rerooting
from dmlst.engine.core.memory cimport Arena
from dmlst.engine.core.pacing cimport Backoff
from dmlst.engine.core.state cimport State

cdef class Reductions:
    cdef State state
    cdef int most_rounds
    cdef bint uses_last_parent, uses_dominators, uses_dominance, uses_rerooting
    cdef Rerooting rerooting
    cdef Dominators dominators
    cdef Dominance dominance
    cdef Backoff reach_backoff, dominance_backoff
    cdef Arena arena
    cdef int* seen
    cdef int* found
    cdef int* is_good
    cdef bint run(self, bint thorough) except -1 nogil
    cdef int _take_last_parents(self) except -1 nogil
    cdef bint _keep_reachable(self, bint thorough) except -1 nogil
    cdef int _confine_roots(self) except -1 nogil
    @cython.locals(missed=int)
    cdef int _try_each_root(self, bint thorough) except -1 nogil
    cdef int _drop_unreached(self) except -1 nogil
    cdef int _find_ancestors(self, int v) except -1 nogil
    cdef int _confine_to_ancestors(self, int v) except -1 nogil
    cdef int _spread(self, int origin) except -1 nogil
    cdef void _forget(self) noexcept nogil
