from dmlst.engine.memory cimport Arena, Stack
from dmlst.engine.row_lp cimport RowLp
from dmlst.engine.state cimport State

cdef int MODE
cdef double SETTLED_ROOT, BIAS, PRIOR

cdef class Branching:
    cdef State state
    cdef RowLp row_lp
    cdef Arena arena
    cdef Stack region
    cdef int* seen
    cdef double* gain
    cdef double* trials
    cdef double* weight
    cdef double all_gain[2]
    cdef double all_trials[2]
    cdef int choose(self) except -2 nogil
    cdef void learn(self, int v, int as_leaf, double share, double gain) noexcept nogil
    cdef double _expected(self, int v, int as_leaf) noexcept nogil
    cdef int _best_vertex(self, bint among_roots) noexcept nogil
    cdef bint _find_region(self) except -1 nogil
    cdef int keep_roots_in_region(self) except -1 nogil
