cimport cython

from dmlst.engine.trees.backbone cimport Backbone
from dmlst.engine.trees.growth cimport Growth
from dmlst.engine.trees.incumbent cimport Incumbent
from dmlst.engine.core.memory cimport Arena
from dmlst.engine.core.pacing cimport Dice
from dmlst.engine.bounds.row_lp cimport RowLp
from dmlst.engine.core.state cimport State

cdef struct Tuning:
    int sample, rest, tries
    double detour_chance
    long long steps_per_relay

@cython.final
cdef class LocalSearch:
    cdef Tuning tuning
    cdef State state
    cdef readonly Growth growth
    cdef Backbone tree
    cdef Incumbent incumbent
    cdef Dice dice
    cdef Arena arena
    cdef long long step, restart_at, patience
    cdef long long cost_to_beat
    cdef long long* changed_at
    cdef long long* resting_until
    cdef long long* seen_at
    cdef int* queue
    cdef int* towards
    cdef double* share
    cdef double* root_share
    cpdef follow(self, RowLp lp)
    cdef int _walk(self, long long work, long long goal) except -1 nogil
    cdef int _restart(self) except -1 nogil
    cdef bint _remove_cheapest(self) noexcept nogil
    cdef void _cover_one(self) noexcept nogil
    cdef void _add(self, int v) noexcept nogil
    @cython.locals(is_ready=bint)
    cdef void _connect(self, int w) noexcept nogil
    cdef double _lead(self, int v, int rival) noexcept nogil
    cdef bint _is_preferred(self, int v, int rival, double lead) noexcept nogil
    cdef void _open_detour(self) noexcept nogil
    @cython.locals(is_useful=bint)
    cdef void _shift_root(self) noexcept nogil
