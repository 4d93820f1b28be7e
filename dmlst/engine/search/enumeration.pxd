cimport cython

from dmlst.engine.core.memory cimport Arena
from dmlst.engine.core.state cimport State

cdef int LARGEST_GRAPH, LARGEST_BUDGET, WORDS
cdef int REFUTED, FOUND, UNDECIDED

@cython.locals(total=cython.int)
cdef int count_gains(unsigned long long* covers, int stride, int count, unsigned long long* needy, int words, int* gain, int threshold) noexcept nogil

cdef class Enumeration:
    cdef State state
    cdef Arena arena
    cdef readonly bint fits
    cdef int stride, words, column_words, row_count, chosen_count, verdict
    cdef long long nodes_left
    cdef int* vertex_of_row
    cdef int* vertex_of_column
    cdef int* column_of
    cdef int* chosen
    cdef int* is_chosen
    cdef int* columns
    cdef int* gain
    cdef int* tally
    cdef int* kept
    cdef int* seen
    cdef int* queue
    cdef unsigned long long* covers
    cdef unsigned long long* parents
    cdef unsigned long long* needy
    cdef unsigned long long* live
    cdef bint refutes(self, int budget, long long node_limit) except -1 nogil
    cdef bint has_found(self) noexcept nogil
    cdef int _prepare(self) except -1 nogil
    cdef int _list_columns(self) except -1 nogil
    cdef void _fill_row(self, int row, int* vertices, int length) noexcept nogil
    cdef int _when_all_are_met(self, int level, int first, int count, int budget) except -1 nogil
    cdef int _log(self) except -1 nogil
    @cython.locals(threshold=int, missing=int)
    cdef int _search(self, int level, int first, int count, int budget, int spare) except -1 nogil
    @cython.locals(largest=int, value=int)
    cdef int _least_useful_gain(self, int* gain, int count, int budget, int missing) noexcept nogil
    @cython.locals(size=int)
    cdef int _keep(self, int level, int first, int count, int least_gain) noexcept nogil
    cdef int _scarcest_row(self, int level) noexcept nogil
    @cython.locals(branches=int, back=int, place=int)
    cdef int _list_candidates(self, int level, int first, int count, int row) noexcept nogil
    cdef int _choose(self, int level, int place, int first, int count, int budget, int spare, int met_row) except -1 nogil
    cdef int _try_as_root(self, int level, int row, int first, int count, int budget) except -1 nogil
    cdef bint _is_relaying(self) except -1 nogil
