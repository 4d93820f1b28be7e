cimport cython

from dmlst.engine.bounds.row_lp cimport RowLp
from dmlst.engine.core.memory cimport Arena, Stack
from dmlst.engine.core.state cimport State
from dmlst.engine.search.node cimport Node

cdef class Branching:
    cdef Node node
    cdef RowLp row_lp
    cdef State state
    cdef Arena arena
    cdef Stack chosen
    cdef bint on_arcs, splits_roots
    cdef int* seen
    @cython.locals(root_matters=bint, may_split=bint)
    cdef int choose(self) except -1 nogil
    @cython.locals(has_pivot=bint, is_empty=bint)
    cdef int _choose_vertex(self) except -1 nogil
    cdef int take_first(self) except -1 nogil
    @cython.locals(coverage=int, best=int, best_score=double, weight=double)
    cdef int _best_vertex(self, bint among_roots) noexcept nogil
    @cython.locals(done=int, roots=int)
    cdef bint _find_region(self) except -1 nogil
    cdef int _keep_roots_in_region(self) except -1 nogil
