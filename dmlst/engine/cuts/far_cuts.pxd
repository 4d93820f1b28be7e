from dmlst.engine.core.memory cimport Stack
from dmlst.engine.core.pacing cimport Dice
from dmlst.engine.cuts.arc_cuts cimport ArcCuts
from dmlst.engine.cuts.min_cut cimport MinCut

cdef struct Tuning:
    double least_violation, free_widening, feeding, relaying, sure
    int least_effort, most_effort, vertices_per_row, shortest_reach, work_per_reach, batch
    int large_set

cdef class FarCuts(ArcCuts):
    cdef Tuning tuning
    cdef MinCut min_cut
    cdef long long effort
    cdef int round
    cdef int* listed
    cdef int* explored
    cdef int* in_cut
    cdef Stack order, waiting
    cdef Dice dice
    cdef int separate(self) except -1 nogil
    cdef int _order_targets(self) except -1 nogil
    cdef int _list_with_children(self, int u) except -1 nogil
    cdef int _list(self, int w) except -1 nogil
    cdef int _add_if_violated(self) except -1 nogil
    cdef int _widen(self) except -1 nogil
    cdef void _count_arcs_into(self, int v) noexcept nogil
    cdef bint _shortens(self, int v) noexcept nogil
