from dmlst.engine.bounds.row cimport Row
from dmlst.engine.core.log cimport ProofLog
from dmlst.engine.core.memory cimport Arena, Stack

cdef int VERTEX_ROW, ARC_ROW, PARENT_ROW, ONCE_ROW, ROUNDED_ROW, CUT_ROW
cdef int FORGOTTEN

cdef class Draft:
    cdef Arena arena
    cdef int kind, witness, demand, member_count
    cdef int* members
    cdef Stack entries, debits, sources
    cdef void begin(self, int kind, int witness, int demand) noexcept nogil

cdef class Rows:
    cdef int count
    cdef Stack table, numbers, new_place
    cdef Row* at(self, int row) noexcept nogil
    cdef int add(self, Draft draft) except -1 nogil
    cdef void truncate(self, int count) noexcept nogil
    cdef int keep_only(self, int first, int* kept, int count) except -1 nogil
    cdef int copy_from(self, Rows other, int count) except -1 nogil
    cdef int log_once(self, int row, ProofLog log) except -1 nogil
    cdef int write(self, int row, ProofLog log) except -1 nogil
    cdef void forget_logging(self) noexcept nogil
    cdef void _move_down(self, int row, int place, int first) noexcept nogil
