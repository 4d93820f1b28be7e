cimport cython

from dmlst.engine.trees.backbone cimport Backbone
from dmlst.engine.core.heap cimport Heap
from dmlst.engine.trees.incumbent cimport Incumbent
from dmlst.engine.core.memory cimport Arena
from dmlst.engine.core.pacing cimport Dice
from dmlst.engine.core.state cimport State

cdef struct Tuning:
    double noise, connector_worth
    long long pruning_work_per_arc, most_pruning_work

cdef class Growth:
    cdef Tuning tuning
    cdef State state
    cdef readonly Backbone tree
    cdef Incumbent incumbent
    cdef Dice dice
    cdef Heap heap
    cdef Arena arena
    cdef double* appeal
    cdef int* is_queued
    @cython.locals(is_better=bint)
    cdef bint grow(self, double* share, double* root_share) except -1 nogil
    cdef int _choose_root(self, double* root_share) noexcept nogil
    cdef void _queue_children(self, int v) noexcept nogil
    cdef bint _may_help(self, int v) noexcept nogil
    cdef void _drop_dead_ends(self) noexcept nogil
    cdef double _key(self, int v) noexcept nogil
    cdef int _prune(self) except -1 nogil
