cimport cython
from dmlst.engine.bounds.bound cimport Bound
from dmlst.engine.bounds.row cimport Row
from dmlst.engine.bounds.row_lp cimport RowLp
from dmlst.engine.bounds.rows cimport Rows
from dmlst.engine.core.log cimport ProofLog
from dmlst.engine.core.memory cimport Stack
from dmlst.engine.scenarios.minimal_cuts cimport MinimalCuts

cdef class CutRows(Rows):
    cdef MinimalCuts cuts
    cdef Stack words
    cdef int write(self, int row, ProofLog log) except -1 nogil
    @cython.locals(has_sender=bint)
    cdef int _write_cut(self, int row, ProofLog log) except -1 nogil

cdef class CoverLp(RowLp):
    cdef int weigh(self, Bound bound) except -1 nogil
    cdef void add_columns(self) noexcept nogil
    @cython.locals(is_met=bint)
    cdef bint is_met(self, Row* row) noexcept nogil
