cimport cython
from dmlst.engine.core.memory cimport Arena, Stack
from dmlst.engine.core.pacing cimport Meter
from dmlst.engine.scenarios.minimal_cuts cimport MinimalCuts
from dmlst.engine.scenarios.network cimport Network

cdef struct Tuning:
    long long cuts_per_pair, most_cuts, most_members

@cython.locals(total=cython.ulonglong, word=cython.ulonglong, fingerprint=int)
cdef int fingerprint_of(Stack cut) noexcept nogil

@cython.final
cdef class CutPool:
    cdef Tuning tuning
    cdef Network network
    cdef Meter meter
    cdef Arena arena
    cdef int n, count, first_count, capacity, unmet_count, mask_words
    cdef unsigned long long* masks
    cdef Stack members, columns
    cdef int* first
    cdef int* start
    cdef int* target
    cdef int* demand
    cdef int* fingerprint
    cdef int* lacking
    cdef int* holders
    cdef int* unmet
    cdef int* unmet_place
    cdef int* known
    cdef int* is_taken
    cdef int* column_start
    cdef int* column_size
    cdef int* column_room

    cdef int add_first_cuts(self, MinimalCuts cuts) except -1 nogil
    cdef bint add(self, MinimalCuts cuts, bint is_surely_new) except -1 nogil
    cdef bint make_room(self) except -1 nogil
    cdef void take_only(self, int* is_wanted) noexcept nogil
    cdef bint can_spare(self, int v) noexcept nogil
    cdef bint holds(self, int cut, int v) noexcept nogil
    cdef void flip(self, int v) noexcept nogil
    @cython.locals(lacking=int)
    cdef int _file(self, int cut) except -1 nogil
    cdef int _file_under(self, int v, int cut) except -1 nogil
    cdef void _set_unmet(self, int cut) noexcept nogil
    cdef void _set_met(self, int cut) noexcept nogil
