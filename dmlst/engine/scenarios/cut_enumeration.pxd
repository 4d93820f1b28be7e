cimport cython
from dmlst.engine.core.heap cimport Heap
from dmlst.engine.core.memory cimport Stack
from dmlst.engine.scenarios.cover_relaxation cimport CoverRelaxation
from dmlst.engine.scenarios.pool cimport CutPool
from dmlst.engine.search.enumeration cimport Enumeration

cdef int NO_CUT, NO_ROOM

cdef struct Tuning:
    int most_rows, typical_place
    double longest_row

cdef class CutEnumeration(Enumeration):
    cdef Tuning tuning
    cdef CoverRelaxation cover
    cdef CutPool pool
    cdef Heap heap
    cdef Stack listed
    cdef int* is_candidate

    @cython.locals(count=int)
    cdef int _prepare(self) except -1 nogil
    @cython.locals(length=int, longest=double)
    cdef int _list_shortest_cuts(self) except -1 nogil
    cdef int _when_all_are_met(self, int level, int first, int count, int budget) except -1 nogil
    cdef int _meet_other_cuts(self, int budget) except -1 nogil
    cdef int _first_unmet_cut(self) except -3 nogil
    cdef bint _is_unmet(self, int cut) noexcept nogil
    cdef int _log(self) except -1 nogil
