cimport cython

from dmlst.engine.bounds.bound cimport Bound
from dmlst.engine.bounds.row cimport Row
from dmlst.engine.bounds.row_lp cimport RowLp
from dmlst.engine.core.memory cimport Stack

cdef class ArcLp(RowLp):
    cdef double grain, margin
    cdef bint follows_root
    cdef int* is_reached
    cdef int* is_reached_relay
    cdef int* is_live
    cdef int* first_column
    cdef long long* debited
    cdef int weigh(self, Bound bound) except -1 nogil
    cdef int restore(self, Stack saved, Py_ssize_t place) except -1 nogil
    @cython.locals(least=cython.longlong, tight=double)
    cdef void add_columns(self) noexcept nogil
    cdef bint is_met(self, Row* row) noexcept nogil
    cdef int end_of_roots(self, Row* row) noexcept nogil
    cdef bint is_source(self, int v) noexcept nogil
    @cython.locals(flow=double)
    cdef double flow_into(self, int v, long long* inside, long long stamp) noexcept nogil
    cdef void note_reached(self) noexcept nogil
    cdef int _add_up_loads(self) except -1 nogil
    @cython.locals(heaviest=cython.longlong)
    cdef long long _heaviest_arc_into(self, int v) noexcept nogil
    cdef void _find_live_arcs_into(self, int v) noexcept nogil
