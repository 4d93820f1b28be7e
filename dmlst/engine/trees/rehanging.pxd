cimport cython

from dmlst.engine.core.memory cimport Arena, Stack
from dmlst.engine.core.pacing cimport Dice
from dmlst.engine.core.state cimport State
from dmlst.engine.trees.backbone cimport Backbone

cdef int NONE, ELSEWHERE, UNKNOWN

@cython.final
cdef class Rehanging:
    cdef State state
    cdef Backbone tree
    cdef Dice dice
    cdef Arena arena
    cdef bint is_symmetric
    cdef int gone, top, longest_walk
    cdef long long stamp, walk
    cdef long long* above_gone
    cdef long long* walked
    cdef Stack moves, anchors, parents, branches
    @cython.locals(count=int)
    cdef int meet(self, int v) except -1 nogil
    @cython.locals(is_hung=bint)
    cdef bint plan(self, int v, int gone) except -1 nogil
    @cython.locals(count=int)
    cdef int connector(self, int v) noexcept nogil
    cdef void _begin(self, int gone) noexcept nogil
    @cython.locals(steps=int)
    cdef int _branch_of(self, int u) noexcept nogil
    cdef int _parent_elsewhere(self, int* tails, int count) noexcept nogil
    cdef bint _turn_over(self, int anchor, int child, int v) except -1 nogil
    cdef int _move(self, int u, int parent) except -1 nogil
