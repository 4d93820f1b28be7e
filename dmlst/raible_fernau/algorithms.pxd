from dmlst.raible_fernau.branchings cimport Branching
from dmlst.raible_fernau.state cimport State

cdef class Algorithm:
    cdef long long applied[7]
    cdef object _on_reduction
    cpdef str simplify(self, State state)
    cdef bint reduce_once(self, State state) except -1
    cdef bint _fires(self, int rule, Py_ssize_t vertex_count) except -1
    cpdef str branch(self, State state, Branching at)

cdef class Simple(Algorithm):
    cdef bint reduce_once(self, State state) except -1
    cpdef str branch(self, State state, Branching at)
