cimport cython

from dmlst.raible_fernau.sets cimport Word

cdef class State:
    cdef readonly Py_ssize_t n, words
    cdef public Py_ssize_t take_next
    cdef Word* bn
    cdef Word* free
    cdef Word* fl
    cdef Word* ln
    cdef Word* internal
    cdef Word* contracted
    cdef Word* tails
    cdef Word* heads
    cdef Word* spare
    cdef Word* marked
    cdef Word* missed
    cdef Word* parents
    cdef Py_ssize_t* queue
    cdef Py_ssize_t* near
    cdef Word* _waiting
    cdef Word* _totals
    cdef Word* _rows
    cdef Word* _blocks
    cdef Word* _trail
    cdef readonly Py_ssize_t trail_size
    cdef Py_ssize_t _trail_capacity, _first_fresh_block, _work_left, _work_between_polls
    cdef list _arrays
    cdef object _block_array, _trail_array
    cdef object poll

    cdef Word* _new_words(self, Py_ssize_t count) except NULL
    cdef Word* _set_named(self, str name) except NULL
    @cython.locals(size=Py_ssize_t, starts="int[::1]", ends="int[::1]")
    cdef int _add_rows(self, Py_ssize_t first_row, start, neighbours) except -1
    cdef list _members(self, Word* vertices)
    cpdef list relays(self)
    cpdef Py_ssize_t relay_count(self) noexcept
    cdef bint is_relay(self, Py_ssize_t v) noexcept
    cdef Py_ssize_t count(self, Word* some, Word* others) noexcept
    cdef bint is_empty(self, Word* vertices) noexcept
    cpdef bint spans(self) noexcept
    cdef bytes undecided(self)
    cdef Py_ssize_t enqueue(self, Word* vertices) noexcept
    @cython.final
    cdef inline Py_ssize_t _unpack_set(self, Word* vertices, Py_ssize_t* out) noexcept
    cdef Py_ssize_t out_degree(self, Py_ssize_t v) noexcept
    cdef Py_ssize_t in_degree(self, Py_ssize_t v) noexcept
    cdef bint has_out_neighbour(self, Py_ssize_t v, Word* among) noexcept
    cdef bint has_in_neighbour(self, Py_ssize_t v, Word* among) noexcept
    cdef bint has_arc(self, Py_ssize_t u, Py_ssize_t x) noexcept
    cdef Py_ssize_t list_out(self, Py_ssize_t v) noexcept
    cdef Py_ssize_t list_in(self, Py_ssize_t v) noexcept
    @cython.final
    cdef inline Py_ssize_t _degree(self, Py_ssize_t row, Word* among) noexcept
    @cython.final
    cdef inline bint _meets(self, Py_ssize_t row, Word* among) noexcept
    @cython.final
    cdef inline Py_ssize_t _list(self, Py_ssize_t row, Word* among) noexcept
    cdef int make_internal(self, Py_ssize_t v) except -1
    cdef int make_leaf(self, Py_ssize_t v) except -1
    @cython.final
    cdef inline int _take_out(self, Py_ssize_t v) except -1
    cdef int strike(self, Word* ends, Py_ssize_t w, Word vertices) except -1
    cdef int forget_spare(self) except -1
    cdef void begin_contractions(self) noexcept
    cdef int contract(self, Py_ssize_t a, Py_ssize_t b) except -1
    @cython.locals(start=Py_ssize_t, end=Py_ssize_t, size=Py_ssize_t, w=Py_ssize_t, pending=Word)
    cdef int _rewrite_row(self, Py_ssize_t row, Py_ssize_t x) except -1
    @cython.locals(start=Py_ssize_t, end=Py_ssize_t)
    cdef int _add_to_row(self, Py_ssize_t row, Py_ssize_t x) except -1
    cdef Py_ssize_t _put_block(self, Py_ssize_t size, Py_ssize_t w, Word vertices) noexcept
    @cython.locals(x=Py_ssize_t, w=Py_ssize_t, unfinished=Py_ssize_t, steps=Py_ssize_t, has_child=bint)
    cdef bint extend(self, Py_ssize_t avoided) except -1
    @cython.locals(w=Py_ssize_t)
    cpdef bint is_arc_cut(self, Py_ssize_t u) except -1
    @cython.final
    cdef inline bint _is_only_way_in(self, Py_ssize_t u, Py_ssize_t x) noexcept
    @cython.final
    cdef inline int _write(self, Word* words, Py_ssize_t w, Word word) except -1
    @cython.final
    cdef int _enlarge_trail(self) except -1
    cpdef void undo_to(self, Py_ssize_t trail_size) noexcept
    cdef int spend(self, Py_ssize_t work) except -1
