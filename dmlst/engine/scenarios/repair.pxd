cimport cython
from dmlst.engine.core.heap cimport Heap
from dmlst.engine.core.memory cimport Arena, Stack
from dmlst.engine.core.pacing cimport Dice
from dmlst.engine.scenarios.network cimport Hops, Network
from dmlst.engine.core.state cimport State
from dmlst.engine.scenarios.pool cimport CutPool
from dmlst.engine.scenarios.cut_finding cimport CutFinding
from dmlst.engine.trees.incumbent cimport Incumbent
from dmlst.engine.scenarios.trial cimport Trial

cdef struct Tuning:
    double pull, noise, taken, hop_price
    int most_faults
    long long pruning_work_per_arc

@cython.final
cdef class Repair:
    cdef Tuning tuning
    cdef State top
    cdef Incumbent incumbent
    cdef Network network
    cdef State state
    cdef CutFinding finding
    cdef CutPool pool
    cdef Stack relays
    cdef Trial trial
    cdef Dice dice
    cdef Hops now, at_best
    cdef Heap heap
    cdef Arena arena
    cdef long long stamp
    cdef long long* labelled
    cdef long long* served_in
    cdef int* hops_left
    cdef int* towards
    cdef int* may_relay
    cdef int* is_relay
    cdef double* price
    cdef double* share

    @cython.locals(is_taken=bint)
    cdef bint round(self, double* share) except -1 nogil
    @cython.locals(cost=cython.longlong)
    cdef int _offer(self) except -1 nogil
    cdef int _prune(self) except -1 nogil
    cdef int _complete(self, int* is_relay) except -1 nogil
    cdef int _serve(self, int* is_relay, int start, int failed) except -1 nogil
    @cython.locals(paid=double, is_in_time=bint)
    cdef int _connect(self, int* is_relay, int target) except -1 nogil
