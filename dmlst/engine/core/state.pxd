from dmlst.engine.core.log cimport ProofLog
from dmlst.engine.core.memory cimport Arena, Stack
from dmlst.engine.core.pacing cimport Meter

cdef int MADE_INTERNAL, MADE_LEAF, STRUCK, ALLOWED

cdef class State:
    cdef readonly object graph, parameters
    cdef readonly Meter meter
    cdef readonly ProofLog log
    cdef Arena arena
    cdef readonly int n, m, internal_count, free_count, root_count
    cdef readonly long long internal_cost
    cdef readonly bint is_root_free, any_relay_may_root, is_weighted, has_optional
    cdef readonly object costs, optional, scenarios
    cdef int* cost
    cdef int missed_count
    cdef int* is_target
    cdef int* out_start
    cdef int* out_heads
    cdef int* in_start
    cdef int* in_tails
    cdef int* is_free
    cdef int* is_internal
    cdef int* is_leaf
    cdef int* may_root
    cdef int* internal_into
    cdef int* free_into
    cdef int* is_reached
    cdef int* queue
    cdef Stack trail
    cdef Py_ssize_t shortest_trail
    cpdef double typical_cost(self)
    cdef long long out_degree(self, int v) noexcept nogil
    cdef long long in_degree(self, int v) noexcept nogil
    cdef bint is_needed(self, int v) noexcept nogil
    cdef int make_internal(self, int v) except -1 nogil
    cdef int make_leaf(self, int v) except -1 nogil
    cdef int strike_root(self, int v) except -1 nogil
    cdef int allow_root(self, int v) except -1 nogil
    cdef int settle_root(self) except -1 nogil
    cdef int first_root(self) noexcept nogil
    cpdef long long sure_cost(self)
    cdef int undo_to(self, Py_ssize_t trail_size) except -1 nogil
    cdef int copy_from(self, State other, Py_ssize_t trail_size) except -1 nogil
    cdef int replay(self, int* trail, Py_ssize_t size) except -1 nogil
    cdef int mark_reached(self) except -1 nogil
    cdef void _set_role(self, int v, int internal, int leaf) noexcept nogil
