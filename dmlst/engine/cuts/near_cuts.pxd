cimport cython

from dmlst.engine.cuts.arc_cuts cimport ArcCuts

cdef struct Tuning:
    double least_gain, least_gain_from_relay
    int most_steps, most_steps_from_relay

@cython.final
cdef class NearCuts(ArcCuts):
    cdef Tuning tuning
    cdef int grow_sets(self, bint only_from_relays, double most_flow) except -1 nogil
    @cython.locals(flow=double, least_flow=double)
    cdef double _grow(self, int w) except? -1 nogil
    cdef int _best_neighbour(self, double least_gain) except -2 nogil
    @cython.locals(flow=double)
    cdef double _count_flow_into(self, int v) noexcept nogil
