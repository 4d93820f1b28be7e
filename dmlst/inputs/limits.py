"""How large a file may be. Each limit is checked before the memory is spent."""

MOST_VERTICES = 10_000_000
MOST_ARCS = 50_000_000
MOST_BYTES = 1 << 30  # after decompression
LONGEST_LINE = 64 << 20  # bytes; JSON and XML often come as one line
MOST_CELLS = 50_000_000  # in the rectangle that holds a sheet of a workbook
DEEPEST_NESTING = 100
