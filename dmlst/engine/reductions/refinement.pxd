cimport cython

from dmlst.engine.core.memory cimport Arena
from dmlst.engine.core.state cimport State

ctypedef unsigned long long Colour

cdef Colour MIXER
cdef int NONE

cdef Colour mixed(Colour word) noexcept nogil

@cython.final
cdef class Refinement:
    cdef State state
    cdef Arena arena
    cdef int slots, cell_count, most_rounds
    cdef Colour* message
    cdef Colour* colour_at
    cdef int* size_at
    cdef int* first_at
    cdef int* next_in_cell
    @cython.locals(total=Colour)
    cdef int refine(self, Colour* colour, int enough_cells) except -1 nogil
    @cython.locals(slot=int)
    cdef int tally(self, Colour* colour) except -1 nogil
    cdef int size_of(self, Colour colour) noexcept nogil
    cdef int take(self, Colour colour) noexcept nogil
    @cython.locals(slot=int)
    cdef int _slot_of(self, Colour colour) noexcept nogil
    @cython.locals(sent=Colour, heard=Colour)
    cdef void _hear_neighbours(self, Colour* colour) noexcept nogil
