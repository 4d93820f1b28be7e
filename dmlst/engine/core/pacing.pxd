cimport cython

cdef unsigned long long MULTIPLIER
cdef int UNLISTED, VERTEX_CUTS, PARENT_ROWS, NEAR_CUTS, FAR_CUTS, ONCE_ROWS, HALF_CUTS, ENUMERATED
cdef int MINIMAL_CUTS, POOLED_CUTS

cdef class Meter:
    cdef readonly long long work
    cdef long long next_tick, work_between_ticks, lap_work
    cdef double lap_time
    cdef long long[16] item_work
    cdef double[16] item_seconds
    cdef object tick
    cdef int spend(self, long long amount) except -1 nogil
    cdef long long lap(self, int item) noexcept nogil
    cdef int _tick(self) except -1 with gil

cdef class Backoff:
    cdef int rest, wait, longest_rest
    cdef bint is_due(self) noexcept nogil
    cdef void record(self, bint paid) noexcept nogil

@cython.final
cdef class Dice:
    cdef unsigned long long seed
    cdef long long below(self, long long limit) noexcept nogil
    cdef double fraction(self) noexcept nogil
