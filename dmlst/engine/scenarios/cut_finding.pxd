cimport cython
from dmlst.engine.core.memory cimport Arena
from dmlst.engine.core.pacing cimport Dice
from dmlst.engine.scenarios.minimal_cuts cimport MinimalCuts
from dmlst.engine.scenarios.network cimport Network
from dmlst.engine.scenarios.pool cimport CutPool
from dmlst.engine.scenarios.trial cimport Trial

cdef struct Tuning:
    int most_faults
    double least_violation

@cython.final
cdef class CutFinding:
    cdef Tuning tuning
    cdef Network network
    cdef Dice dice
    cdef Trial trial
    cdef MinimalCuts cuts
    cdef CutPool pool
    cdef Arena arena
    cdef long long round
    cdef long long* is_behind
    cdef int* is_drawn

    cdef bint refutes(self, int* is_relay, double* share) except -1 nogil
    @cython.locals(weight=double)
    cdef int against(self, double* share, int most) except -1 nogil
    cdef void _mark_behind(self) noexcept nogil
