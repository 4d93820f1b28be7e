cdef extern from * nogil:
    const unsigned long long NO_BITS "0ULL"
    int popcount "__builtin_popcountll"(unsigned long long word)
    int lowest_bit "__builtin_ctzll"(unsigned long long word)

cdef inline unsigned long long bit(long long index) noexcept nogil:
    return 1ULL << (index & 63)
