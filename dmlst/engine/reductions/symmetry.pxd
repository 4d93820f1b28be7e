cimport cython

from dmlst.engine.core.memory cimport Arena, Stack
from dmlst.engine.core.state cimport State
from dmlst.engine.reductions.refinement cimport Colour, Refinement

cdef int MOST_PERMUTATIONS
cdef long long NEVER

cdef struct Tuning:
    int most_levels, most_failures
    long long work_per_arc
    double most_cells

@cython.final
cdef class Symmetry:
    cdef Tuning tuning
    cdef State state
    cdef Refinement refinement
    cdef Arena arena
    cdef long long lost_at, work_limit
    cdef Colour* colours
    cdef int* cell_size
    cdef int* image
    cdef int* is_in_orbit
    cdef Stack permutations
    @cython.locals(most_cells=int)
    cdef bint remains(self) except -1 nogil
    @cython.locals(found=int, failures=int, is_hopeless=bint)
    cdef int find_orbit(self, int v, Stack orbit) except -1 nogil
    @cython.locals(is_root=bint, role=int)
    cdef long long _kind(self, int v) noexcept nogil
    cdef Colour* _colours(self, Py_ssize_t level, int copy) noexcept nogil
    cdef int _single_out(self, int level, int copy, int v) except -1 nogil
    @cython.locals(v=int, largest=int)
    cdef bint _match(self, int level) except -1 nogil
    cdef bint _is_automorphism(self) noexcept nogil
    @cython.locals(done=int)
    cdef int _close(self, Stack orbit) except -1 nogil
    cdef bint _is_tired(self) noexcept nogil
