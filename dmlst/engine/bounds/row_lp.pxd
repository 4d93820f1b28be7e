cimport cython

from dmlst.engine.bounds.bound cimport Bound
from dmlst.engine.bounds.multipliers cimport Multipliers
from dmlst.engine.bounds.row cimport Row
from dmlst.engine.bounds.rows cimport Draft, Rows
from dmlst.engine.core.memory cimport Arena, Stack
from dmlst.engine.core.state cimport State

cdef int OUT_OF_PLAY

cdef struct Tuning:
    int patience
    double even_share, lowest_price, arcs_per_free_vertex, narrowest_margin, margin_step
    long long most_row_numbers

cdef class RowLp:
    cdef Tuning tuning
    cdef readonly State state
    cdef readonly int root_base, active_count
    cdef int permanent_count, supplied
    cdef double unit
    cdef Arena arena
    cdef Rows rows
    cdef Multipliers solver
    cdef int* active
    cdef int* idle
    cdef long long* whole
    cdef int* columns
    cdef int* place
    cdef long long* column_load
    cdef int* owner
    cdef float* y
    cdef float* price
    cdef double* share
    cdef double* root_share
    cdef int weigh(self, Bound bound) except -1 nogil
    cdef void add_columns(self) noexcept nogil
    cdef double root_cost(self, int v) noexcept nogil
    cdef bint is_met(self, Row* row) noexcept nogil
    cdef int end_of_roots(self, Row* row) noexcept nogil
    cdef void put_in_play(self, int column, double price) noexcept nogil
    @cython.locals(grain=double)
    cdef void round_multipliers(self, Bound bound) noexcept nogil
    cdef int rebuild(self) except -1 nogil
    cdef int iterate(self, int steps) except -1 nogil
    cdef bint has_room(self) noexcept nogil
    cdef int add_row(self, Draft draft) except -1 nogil
    cdef void age_rows(self) noexcept nogil
    cdef int compact_rows(self, int first) except -1 nogil
    cdef void read_shares(self) noexcept nogil
    cpdef double estimated_cost(self)
    cpdef double reinforce(self, double pull)
    cdef int save(self, Stack saved) except -1 nogil
    cdef int restore(self, Stack saved, Py_ssize_t place) except -1 nogil
    @cython.locals(i=int)
    cdef void _add_root_columns(self) noexcept nogil
    @cython.locals(roots=int, demand=int, size=int)
    cdef bint _activate(self, int index, float u, int idle) except -1 nogil
