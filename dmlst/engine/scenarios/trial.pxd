cimport cython
from dmlst.engine.core.memory cimport Arena, Stack
from dmlst.engine.core.pacing cimport Dice
from dmlst.engine.core.state cimport State
from dmlst.engine.scenarios.network cimport Network

cdef int BATCH

@cython.final
cdef class Trial:
    cdef Network network
    cdef Dice dice
    cdef Arena arena
    cdef Stack faults, failing
    cdef int size
    cdef bint uses_hub
    cdef unsigned long long* is_served
    cdef int* start_of
    cdef int* failed_of
    cdef int* missed_from
    cdef int* frontier
    cdef int* coming
    cdef unsigned long long* heard
    cdef unsigned long long* due
    cdef unsigned long long* news
    cdef unsigned long long* later_news

    cdef bint is_plan(self, int* is_relay) except -1 nogil
    cdef int find_faults(self, int* is_relay, int most) except -1 nogil
    @cython.locals(served=cython.ulonglong, hub=int)
    cdef int _serve_through_hub(self, int* is_relay, int first) except -1 nogil
    cdef int _list_failing(self, int* is_relay) except -1 nogil
    @cython.locals(everything=cython.ulonglong, missed=cython.ulonglong, lowest=int, turn=int, has_failure=bint, knows_due=bint)
    cdef int _try_batch(self, int* is_relay) except -1 nogil
    @cython.locals(new=cython.ulonglong, news=cython.ulonglong)
    cdef int _broadcast(self, int* is_relay, unsigned long long* heard, bint is_forwards) except -1 nogil

@cython.locals(trial=Trial, arena=Arena)
cpdef first_fault(State state, relays)
