cimport cython

from dmlst.engine.core.memory cimport Arena, Stack
from dmlst.engine.core.pacing cimport Dice
from dmlst.engine.core.state cimport State
from dmlst.engine.trees.backbone cimport Backbone
from dmlst.engine.trees.incumbent cimport Incumbent
from dmlst.engine.trees.rehanging cimport Rehanging

cdef int DRAWS

cdef struct Tuning:
    double hot, cold, pull, connector_chance
    int zone_size

@cython.final
cdef class Annealing:
    cdef Tuning tuning
    cdef State state
    cdef readonly Backbone tree
    cdef Rehanging rehanging
    cdef Dice dice
    cdef Arena arena
    cdef Incumbent incumbent
    cdef int old_root, zone_stamp, pass_stamp
    cdef double unit
    cdef float* energy
    cdef float* heat
    cdef int* covered_in
    cdef int* hits
    cdef int* in_zone
    cdef int* noted
    cdef Stack zone, journal, freed
    cpdef follow(self, shares, int first)
    cpdef anneal(self, int first, int end, int sweeps)
    cdef int _improve_zone(self, int v, int sweeps) except -1 nogil
    cdef int _choose_zone(self, int centre) except -1 nogil
    cdef int _anneal_zone(self, int sweeps) except -1 nogil
    @cython.locals(allowed=double, saved=double, count=int, seeks_connector=bint)
    cdef int _try_to_add(self, int v, double temperature) except -1 nogil
    cdef int _tidy(self, int v) except -1 nogil
    @cython.locals(count=int)
    cdef int _find_freed(self, int v) except -1 nogil
    cdef bint _may_go(self, int relay) noexcept nogil
    cdef int _replace(self, int v, int gone) except -1 nogil
    cdef int _shift_root(self) except -1 nogil
    cdef int _note(self, int v) except -1 nogil
    cdef int _go_back(self) except -1 nogil
