"""Feeds the compiled scanner with blocks of a text, for as long as the rows are regular."""

from dmlst.inputs.parsed import Parsed, check_size, is_whole
from dmlst.inputs.tables.scanner import Scanner
from dmlst.inputs.tables.table import Shortcut
from dmlst.inputs.text import lines, progress

# Blocks grow while the rows are regular. A small one wastes little when the scanner stops early,
# and the largest bounds the time between two checks of the limits and of Ctrl-C.
SMALLEST_BLOCK, LARGEST_BLOCK = 1 << 12, 1 << 20


def numbered_shortcut(parsed: Parsed, width: int, tail_column: int, first_line: int) -> Shortcut:
    """A shortcut for a format whose vertices are 1 to n."""

    def is_special(word: str) -> bool:
        return not is_whole(word) or not 0 < int(word) <= parsed.vertex_count

    shortcut = Shortcut(parsed, width, (tail_column, tail_column + 1), is_special, first_line)
    shortcut.number_of = lambda word: int(word) - 1
    return shortcut


def skipper(text: str, delimiter: str | None, shortcut: Shortcut) -> lines.Skip | None:
    """What `numbered_lines` needs to take the shortcut, or None if there can be none."""
    if len(text) <= lines.STRIDE or shortcut.parsed.keeps_link_values:
        return None
    scanner = Scanner(delimiter, shortcut)
    ending = text[-LARGEST_BLOCK:]
    last_row = len(text) - len(ending) + len(ending.rstrip(f"\n \t{delimiter or ''}"))

    def skip(text: str, start: int, line: int) -> lines.Place:
        size = SMALLEST_BLOCK
        while line > shortcut.first_line:
            end = text.rfind("\n", start, min(start + size, last_row)) + 1
            if not end:
                break
            block, before = text[start:end].encode("utf-8", "surrogatepass"), len(shortcut.links)
            used = scanner.scan(block, shortcut.links)
            rows = (len(shortcut.links) - before) // 2
            line += rows
            shortcut.taken += rows
            check_size(shortcut.parsed.vertex_count, shortcut.parsed.link_count)
            if used < len(block):
                return start + len(block[:used].decode("utf-8", "surrogatepass")), line
            start, size = end, min(2 * size, LARGEST_BLOCK)
            progress.report("parsing", start, len(text))
        return start, line

    return skip
