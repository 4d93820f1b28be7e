"""How large a file may be. Each limit is checked before the memory is spent."""

MOST_VERTICES = 10_000_000
MOST_ARCS = 50_000_000
MOST_BYTES = 1 << 30  # after decompression
LONGEST_LINE = 64 << 20  # bytes; JSON and XML often come as one line
DEEPEST_NESTING = 100
