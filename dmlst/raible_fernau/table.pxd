from dmlst.raible_fernau.state cimport State

cdef class MemoTable:
    cdef double _most_vertices, _bytes_left
    cdef dict _entries
    cdef bint covers(self, State state) noexcept
    cdef list look_up(self, State state)
    cdef int store(self, State state, list relays) except -1
