cimport cython

from dmlst.raible_fernau.state cimport State

cdef int V_IN, V_LN, X1_IN, X1_LN, X2_IN, X2_LN, PATH_IN, MAKELEAVES, X1_NEXT

@cython.final
@cython.no_gc
cdef class Branching:
    cdef readonly Py_ssize_t v, degree, x1, x2, count, trail_size, relay_count
    cdef Py_ssize_t done
    cdef long long number
    cdef int branches[4]
    cdef void begin(self, State state, Py_ssize_t v) noexcept
    cdef void add(self, int branch) noexcept
    cpdef void at_root(self, State state, Py_ssize_t root) noexcept
    cdef void unchanged(self, State state) noexcept
    cdef void choose_vertex(self, State state) noexcept
    cdef void put_first(self, Py_ssize_t z) noexcept
    cpdef bint enter(self, State state, Py_ssize_t index) except -1
    cpdef tuple spelled_out(self, State state, Py_ssize_t index)

cdef Py_ssize_t forking_path(State state, Py_ssize_t v) noexcept
cdef Py_ssize_t makeleaves(State state, Branching at) noexcept
cdef bint _has_exits(State state, Py_ssize_t z, Py_ssize_t other, Py_ssize_t count) noexcept
cdef bint internal_or_leaf(State state, Branching at) except -1
cdef bint b1(State state, Branching at) except -1
cdef bint b2(State state, Branching at) except -1
cdef bint b3a(State state, Branching at) except -1
cdef bint b3b(State state, Branching at) except -1
cdef bint b4_1(State state, Branching at) except -1
cdef bint b4_2(State state, Branching at) except -1
cdef bint b4_3(State state, Branching at) except -1
cdef bint b5(State state, Branching at) except -1
cdef bint b6(State state, Branching at) except -1
cdef bint b7(State state, Branching at) except -1
cdef bint b8(State state, Branching at) except -1
