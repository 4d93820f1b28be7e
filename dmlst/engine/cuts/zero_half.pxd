cimport cython

from dmlst.engine.bounds.row_lp cimport RowLp
from dmlst.engine.bounds.multipliers cimport Multipliers
from dmlst.engine.bounds.rows cimport Draft
from dmlst.engine.core.heap cimport Heap
from dmlst.engine.core.memory cimport Arena, Stack
from dmlst.engine.core.pacing cimport Dice
from dmlst.engine.core.state cimport State
from dmlst.engine.cuts.parity cimport Parity

cdef struct Tuning:
    int smallest_window, largest_window, windows_per_cut, columns_per_row, cuts_per_window
    int most_uses, longest_cut, hub_degree
    double most_slack, least_violation, row_weight, negligible, undecided

@cython.final
cdef class ZeroHalf(Draft):
    cdef Tuning tuning
    cdef RowLp lp
    cdef State state
    cdef Multipliers solver
    cdef Dice dice
    cdef Parity parity
    cdef Heap heap
    cdef int window_size
    cdef long long stamp
    cdef int* first_row_at
    cdef int* next_row
    cdef float* slack
    cdef long long* visited
    cdef long long* was_central
    cdef long long round
    cdef int* queue
    cdef long long* column_seen
    cdef int* bit_of_column
    cdef int* row_of_bit
    cdef int* uses
    cdef int* coefficient
    cdef long long* fingerprints
    cdef Stack window, window_columns, touched
    @cython.locals(is_last=bint)
    cdef int separate(self) except -1 nogil
    cdef int _file_rows(self) except -1 nogil
    cdef int _gather_window(self, int centre) except -1 nogil
    cdef int _fill_matrix(self) except -1 nogil
    @cython.locals(length=int, added=int, limit=double, weight=double)
    cdef int _add_best_cuts(self) except -1 nogil
    @cython.locals(used=int)
    cdef bint _list_sources(self, int i) except -1 nogil
    @cython.locals(demand=int, half=int, is_root=bint, is_steep=bint, in_play=int)
    cdef double _halve_sources(self) except? -1 nogil
    cdef int _count(self, int column, int amount) except -1 nogil
    @cython.locals(fingerprint=cython.longlong, is_new=bint)
    cdef bint _is_new(self) noexcept nogil
