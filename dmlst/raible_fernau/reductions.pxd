from dmlst.raible_fernau.state cimport State

cpdef Py_ssize_t r1(State state) except -1
cpdef Py_ssize_t r2(State state) except -1
cpdef Py_ssize_t r3(State state) except -1
cpdef Py_ssize_t r4(State state) except -1
cpdef Py_ssize_t r5(State state) except -1
cpdef Py_ssize_t r6(State state) except -1
cdef Py_ssize_t _enqueue_untried(State state) except -1
cdef Py_ssize_t _sole_entry(State state, Py_ssize_t b) except -2
