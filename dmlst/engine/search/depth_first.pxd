cimport cython

from dmlst.engine.search.branching cimport Branching
from dmlst.engine.core.memory cimport Stack
from dmlst.engine.search.node cimport Node
from dmlst.engine.bounds.row_lp cimport RowLp
from dmlst.engine.core.state cimport State

cdef class DepthFirst:
    cdef readonly Node node
    cdef readonly State state
    cdef RowLp row_lp
    cdef Branching branching
    cdef Stack pending, saved
    cdef long long goal
    cdef int given_away, top_rows, own_rows
    cdef Py_ssize_t top_trail, top_saved, marked_trail, marked_pending
    cdef readonly long long nodes
    cdef readonly bint is_busy
    cpdef give_work_to(self, DepthFirst idle)
    cdef bytes _branch_at(self, Py_ssize_t trail_size, Py_ssize_t place)
    cdef int _mark(self) except -1 nogil
    cdef int _run(self, long long work, bint stops_at_branch) except -1 nogil
    @cython.locals(has_room=bint)
    cdef int _descend(self) except -1 nogil
    cdef int _take_second_branch(self, Stack saved, Py_ssize_t place) except -1 nogil
