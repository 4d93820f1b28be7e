# A set of vertices is an array of words: bit v % 64 of word v // 64 stands for the vertex v.

ctypedef unsigned long long Word

cdef extern from *:
    """
    #ifdef _MSC_VER
    #include <intrin.h>
    static __inline int dmlst_first_bit(unsigned long long word) {
        unsigned long place;
        _BitScanForward64(&place, word);
        return (int)place;
    }
    #else
    #define dmlst_first_bit __builtin_ctzll
    #endif
    """
    int first_bit "dmlst_first_bit" (Word word) noexcept

cdef inline Word bit(Py_ssize_t v) noexcept:
    return (<Word>1) << (v & 63)

cdef inline bint has(Word* vertices, Py_ssize_t v) noexcept:
    return (vertices[v >> 6] >> (v & 63)) & 1

cdef inline Py_ssize_t size_of(Word word) noexcept:
    # Nearly all words that are counted hold a few vertices, or none.
    cdef Py_ssize_t size = 0
    while word:
        word &= word - 1
        size += 1
    return size

cdef inline Py_ssize_t unpack(Py_ssize_t w, Word word, Py_ssize_t* out, Py_ssize_t size) noexcept:
    # Appends the vertices of word number w to a list of that size, and gives the new size.
    while word:
        out[size] = 64 * w + first_bit(word)
        word &= word - 1
        size += 1
    return size

cdef inline Word* words_in(object values) except? NULL:
    # The memory of an `array`, which the caller keeps alive.
    return <Word*><size_t>values.buffer_info()[0]

cdef inline Py_ssize_t* as_list(Word* words) noexcept:
    return <Py_ssize_t*>words

cdef inline Word address_of(Word* words, Py_ssize_t w) noexcept:
    return <size_t>(words + w)

cdef inline void write_at(Word address, Word word) noexcept:
    (<Word*><size_t>address)[0] = word
