cimport cython

from dmlst.raible_fernau.algorithms cimport Algorithm
from dmlst.raible_fernau.branchings cimport Branching
from dmlst.raible_fernau.state cimport State
from dmlst.raible_fernau.table cimport MemoTable

@cython.final
cdef class Count:
    cdef readonly long long value

@cython.final
cdef class BranchingSearch:
    cdef object _task, _trace
    cdef MemoTable _table
    cdef State _state
    cdef Algorithm _algorithm, _filler
    cdef list _levels, _roots, _best, _best_entry
    cdef dict _counts
    cdef Py_ssize_t _at_least
    cdef long long _nodes, _made_leaves
    cdef bint _is_answered
    cdef double _next_report
    cdef Branching _level(self, Py_ssize_t depth)
    cdef int _explore(self, Algorithm algorithm, Py_ssize_t top) except -1
    cdef bint _visit(self, Algorithm algorithm, Branching above, Py_ssize_t depth) except -1
    cdef int _finish_with_k_leaves(self, Py_ssize_t depth) except -1
    cdef int _consult(self, Py_ssize_t depth) except -1
    cdef int _fill_in(self, Py_ssize_t depth) except -1
    cdef int _offer(self, list more) except -1
    @cython.locals(count=Count)
    cdef int _record(self, Py_ssize_t depth, str rule, Py_ssize_t vertex, Py_ssize_t relay_count) except -1
