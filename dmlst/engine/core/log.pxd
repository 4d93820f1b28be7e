cimport cython

from dmlst.engine.core.memory cimport Stack

cdef int BRANCH, SPLIT_ROOTS, DEAD, BORDER, DOMINATORS, DOMINATED, REROOT
cdef int LIFT_ROOTS, ROUNDED_ROW, BOUND, ENUMERATE, ORBIT, WIDE
cdef int WORDS_PER_PIECE

cdef class ProofLog:
    cdef readonly bint enabled
    cdef object store
    cdef public list pieces
    cdef Stack words
    cdef Py_ssize_t committed
    cdef int commit(self) except -1 nogil
    cdef void roll_back(self) noexcept nogil
    cdef int _step(self, int tag, int* numbers, Py_ssize_t count, int first=*, int second=*) except -1 nogil
    cdef int _number(self, long long number, bint is_wide) except -1 nogil
    cdef int _end_step(self) except -1 nogil
    cdef int _flush(self) except -1 with gil
    cdef int branch(self, int v) except -1 nogil
    cdef int split_roots(self, int* region, int count) except -1 nogil
    cdef int dead(self) except -1 nogil
    cdef int border(self, int* members, int count) except -1 nogil
    cdef int dominators(self, int* parent, int n) except -1 nogil
    cdef int dominated(self, Stack pairs) except -1 nogil
    cdef int reroot(self, int w) except -1 nogil
    cdef int lift_roots(self, Stack pairs) except -1 nogil
    cdef int orbit(self, int v, Stack permutations) except -1 nogil
    cdef int row(self, int kind, int slot, int witness, int* members, int count) except -1 nogil
    cdef int halved_sum(self, int slot, int* sources, int count) except -1 nogil
    @cython.locals(listed=int, largest=cython.longlong, is_wide=bint)
    cdef int bound(self, long long scale, int* slots, long long* multipliers, int count) except -1 nogil
    cdef int enumerated_rows(self, int counted, Stack slots) except -1 nogil
    cdef int enumerated(self) except -1 nogil
