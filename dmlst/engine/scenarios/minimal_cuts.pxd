cimport cython
from dmlst.engine.core.heap cimport Heap
from dmlst.engine.core.memory cimport Arena, Stack
from dmlst.engine.core.pacing cimport Dice
from dmlst.engine.core.state cimport State
from dmlst.engine.scenarios.network cimport Hops, Network

cdef struct Tuning:
    int most_paths
    double negligible, nearly

@cython.final
cdef class MinimalCuts:
    cdef Tuning tuning
    cdef Network network
    cdef State state
    cdef Dice dice
    cdef Hops forth, back
    cdef Heap heap
    cdef Arena arena
    cdef Stack cut
    cdef int start, target, demand
    cdef int* is_open
    cdef double* room

    cdef bint next_to(self, int target) except -1 nogil
    cdef int missed_by(self, int* is_relay, int start, int failed, int target, double* share) except -1 nogil
    @cython.locals(flow=double, wanted=double)
    cdef bint lightest(self, double* share, int start, int target) except -1 nogil
    @cython.locals(amount=double)
    cdef double _send_flow(self) noexcept nogil
    cdef int _thin(self, double* share) except -1 nogil
    @cython.locals(is_made_up=bint)
    cdef int add_paths(self, Stack numbers) except -1 nogil
