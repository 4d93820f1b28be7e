cimport cython

from dmlst.engine.core.memory cimport Arena, Stack
from dmlst.engine.core.pacing cimport Meter

cdef struct Tuning:
    double near_zero, lowest_price
    float largest_step

cdef class Multipliers:
    cdef Tuning tuning
    cdef Arena arena
    cdef Meter meter
    cdef bint has_rates, is_capped
    cdef float sigma, root_price, largest_multiplier
    cdef int sweeps_per_step
    cdef int row_count, row_capacity, column_count, first_root_column
    cdef int* start
    cdef int* first_debit
    cdef Stack entries
    cdef float* demand
    cdef float* u
    cdef float* y
    cdef float* z
    cdef float* rate
    cdef void clear(self) noexcept nogil
    cdef int add_column(self, float price, float y) noexcept nogil
    cdef void end_row(self, int first_debit, int demand, float u) noexcept nogil
    @cython.locals(covered=float)
    cdef float slack(self, int row) noexcept nogil
    @cython.locals(room=float)
    cdef int ascend(self) except -1 nogil
    cdef int iterate(self, int steps) except -1 nogil
    @cython.locals(moving=int, step=float, lacking=float, near=float)
    cdef void _sweep(self) noexcept nogil
    @cython.locals(moving=float, fastest=float, step=float, lacking=float, near=float)
    cdef void _sweep_at_rates(self) noexcept nogil
    @cython.locals(moving=float, fastest=float, step=float, lacking=float, near=float, speed=float)
    cdef void _sweep_capped(self) noexcept nogil
    cdef void _load(self, int row, float amount) noexcept nogil
    @cython.locals(moving=float, step=float, total=float, fastest=float)
    cdef void _share_out_root(self) noexcept nogil
    @cython.locals(ceiling=float)
    cdef void _recentre(self) noexcept nogil
