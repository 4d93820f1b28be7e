"""The compiled way through regular rows of text.

A row is regular if it has the expected number of fields and nothing that needs thought, such as
a comment, an escape or an odd blank. The scanner stops at the first row that is not, and leaves
that to `text_table`, whose reading of regular rows it must match exactly.
"""

# mypy: allow-untyped-decorators

from array import array
from typing import Any

import cython

# Rows split before their names are looked up, so that the cache misses of the lookups overlap.
BATCH = cython.declare(cython.int, 256)
LONGEST_PACKED = cython.declare(cython.int, 7)  # a name of so many bytes is its own key
LONGEST_NUMBER = cython.declare(cython.int, 40)  # so short a number cannot round to zero
IRREGULAR = cython.declare(cython.int, -1)
UNKNOWN = cython.declare(cython.int, -1)


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _is_blank(byte: cython.uchar) -> cython.bint:
    return byte in b" \t"


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _field_end(text: cython.p_const_uchar, at: cython.int, stop: cython.uchar) -> cython.int:
    """The place of the next `stop`, control character or no-break space."""
    while text[at] != stop and text[at] >= ord(" ") and (text[at] != 0xC2 or text[at + 1] != 0xA0):
        at += 1
    return at


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _key(name: cython.p_const_uchar, length: cython.int) -> cython.ulonglong:
    """A short name's bytes, or a long name's hash with the top bit set."""
    key: cython.ulonglong = 0
    factor: cython.ulonglong = 256 if length <= LONGEST_PACKED else 1099511628211
    place: cython.int
    for place in range(length):
        key = key * factor + name[place]
    return key if length <= LONGEST_PACKED else key | cython.cast(cython.ulonglong, 1) << 63


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _is_digit(byte: cython.uchar) -> cython.bint:
    return ord("0") <= byte <= ord("9")


@cython.cfunc
@cython.exceptval(check=False)
def _is_non_zero(number: cython.p_const_uchar, length: cython.int) -> cython.bint:
    """Whether the field is a plain number other than zero, with two digits of exponent at most."""
    at: cython.int = number[0] == ord("-")
    points: cython.int = 0
    has_value: cython.bint = False
    while at < length and (_is_digit(number[at]) or number[at] == ord(".")):
        points += number[at] == ord(".")
        has_value |= number[at] > ord("0")
        at += 1
    if at + 1 < length and number[at] in b"eE":
        at += 1 + (number[at + 1] in b"+-")
        if not 1 <= length - at <= 2:
            return False
        while at < length and _is_digit(number[at]):
            at += 1
    return has_value and points <= 1 and at == length <= LONGEST_NUMBER


@cython.final
@cython.cclass
class Names:
    """A hash table from names, as bytes, to vertex numbers.

    A slot is two words: the key, then the name's place in `spellings` above its number.
    """

    slots: cython.ulonglong[::1]
    shift: cython.int
    size: cython.Py_ssize_t
    spellings: bytearray

    def __init__(self) -> None:
        self.slots, self.shift = array("Q", [0]) * (2 << 8), 64 - 8
        self.size, self.spellings = 0, bytearray()

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def home(self, key: cython.ulonglong) -> cython.Py_ssize_t:
        golden_ratio: cython.ulonglong = 0x9E3779B97F4A7C15
        return 2 * ((key ^ key >> 29) * golden_ratio >> self.shift)

    @cython.cfunc
    @cython.exceptval(check=False)
    def find(
        self, key: cython.ulonglong, name: cython.p_const_uchar, length: cython.int
    ) -> cython.int:
        slot: cython.Py_ssize_t = self.home(key)
        while self.slots[slot]:
            entry: cython.ulonglong = self.slots[slot + 1]
            if self.slots[slot] == key and (
                length <= LONGEST_PACKED or self._is_spelled(entry >> 32, name, length)
            ):
                return cython.cast(cython.int, entry)
            slot = (slot + 2) & (self.slots.shape[0] - 1)
        return UNKNOWN

    @cython.cfunc
    @cython.exceptval(check=False)
    def _is_spelled(
        self, start: cython.Py_ssize_t, name: cython.p_const_uchar, length: cython.int
    ) -> cython.bint:
        spellings: cython.p_const_uchar = self.spellings
        place: cython.int = 0
        while place < length and spellings[start + place] == name[place]:
            place += 1
        return place == length and not spellings[start + place]

    @cython.cfunc
    def add(self, key: cython.ulonglong, name: bytes, number: cython.uint) -> cython.void:
        start: cython.ulonglong = len(self.spellings)
        if len(name) > LONGEST_PACKED:
            self.spellings += name + b"\0"
        self._put(key, start << 32 | number)
        self.size += 1
        if 4 * self.size > self.slots.shape[0]:
            old: cython.ulonglong[::1] = self.slots
            self.slots, self.shift = array("Q", [0]) * (2 * old.shape[0]), self.shift - 1
            slot: cython.Py_ssize_t
            for slot in range(0, old.shape[0], 2):
                if old[slot]:
                    self._put(old[slot], old[slot + 1])

    @cython.cfunc
    @cython.exceptval(check=False)
    def _put(self, key: cython.ulonglong, entry: cython.ulonglong) -> cython.void:
        slot: cython.Py_ssize_t = self.home(key)
        while self.slots[slot]:
            slot = (slot + 2) & (self.slots.shape[0] - 1)
        self.slots[slot], self.slots[slot + 1] = key, entry


@cython.final
@cython.cclass
class Scanner:
    """Turns rows into vertex numbers. `table.Shortcut` explains the attributes."""

    delimiter: cython.uchar  # 0 for runs of blanks
    width: cython.int
    tail: cython.int
    head: cython.int
    marker_column: cython.int
    marker: bytes
    wants_number: cython.bint
    number_of: Any
    is_special: Any
    names: Names
    fields: cython.int[:, ::1]  # where each field of one row starts and stops
    spans: cython.int[:, ::1]  # the same for each end in a batch
    row_starts: cython.int[::1]
    keys: cython.ulonglong[::1]
    touched: cython.ulonglong  # only keeps the compiler from dropping the early loads

    def __init__(self, delimiter: str | None, shortcut: Any) -> None:
        self.delimiter, self.width = ord(delimiter or "\0"), shortcut.width
        self.tail, self.head = shortcut.columns
        self.marker_column, text = shortcut.marker or (-1, "")
        self.marker = (text or "").encode("utf-8", "surrogatepass")
        self.wants_number = text is None
        if max(self.tail, self.head, self.marker_column) >= self.width:
            raise ValueError("a column lies outside the row")
        self.number_of, self.is_special = shortcut.number_of, shortcut.is_special
        self.names, self.fields, self.spans = Names(), _pairs(self.width), _pairs(2 * BATCH)
        self.row_starts, self.keys = array("i", [0]) * (BATCH + 1), array("Q", [0]) * (2 * BATCH)

    def scan(self, block: bytes, links: Any) -> int:
        """Adds the ends of the leading regular rows to `links`, and tells their length in bytes."""
        if not block.endswith(b"\n"):
            raise ValueError("a block is made of whole lines")
        found = array("i", [0]) * (2 * BATCH)
        used: cython.int = 0
        rows: cython.int = BATCH
        while rows == BATCH:
            rows = self._look_up(block, self._split_batch(block, used, len(block)), found)
            links.extend(found[: 2 * rows])
            used = self.row_starts[rows]
        return int(used)

    @cython.cfunc
    @cython.exceptval(check=False)
    def _split_batch(
        self, text: cython.p_const_uchar, at: cython.int, end: cython.int
    ) -> cython.int:
        rows: cython.int = 0
        self.row_starts[0] = at
        while rows < BATCH and at < end and text[at] not in b"#%":
            at = self._split_cells(text, at) if self.delimiter else self._split_words(text, at)
            if at == IRREGULAR or not self._has_marker(text):
                break
            if not self._keep(text, self.tail, 2 * rows):
                break
            if not self._keep(text, self.head, 2 * rows + 1):
                break
            rows += 1
            self.row_starts[rows] = at
        return rows

    @cython.cfunc
    @cython.exceptval(check=False)
    def _split_words(self, text: cython.p_const_uchar, at: cython.int) -> cython.int:
        """Fills `fields` from a row with blanks between them, and gives the next row's start."""
        column: cython.int
        for column in range(self.width):
            while _is_blank(text[at]):
                at += 1
            start: cython.int = at
            first: cython.uchar = text[at]
            if first == ord('"'):
                at = _field_end(text, start + 1, ord('"'))
                if text[at] != ord('"'):
                    return IRREGULAR
                self.fields[column, 0], self.fields[column, 1] = start + 1, at
                while start < at:
                    if text[start] == ord("\\"):
                        return IRREGULAR
                    start += 1
                at += 1
            elif first == ord("{") and column >= 2:  # NetworkX's attributes end the row
                while text[at] != ord("\n"):
                    at += 1
                self.fields[column, 0] = self.fields[column, 1] = at
            elif first in b"\n#%(" or first == ord("/") == text[at + 1]:
                return IRREGULAR
            else:
                at = _field_end(text, at, ord(" "))
                self.fields[column, 0], self.fields[column, 1] = start, at
            if not _is_blank(text[at]) and text[at] != ord("\n"):
                return IRREGULAR
        while _is_blank(text[at]):
            at += 1
        return at + 1 if text[at] == ord("\n") else IRREGULAR

    @cython.cfunc
    @cython.exceptval(check=False)
    def _split_cells(self, text: cython.p_const_uchar, at: cython.int) -> cython.int:
        """Fills `fields` from a row with a delimiter, and gives the next row's start."""
        column: cython.int
        for column in range(self.width):
            while text[at] == ord(" "):
                at += 1
            is_quoted: cython.bint = text[at] == ord('"')
            start: cython.int = at + is_quoted
            stop: cython.int = _field_end(text, start, ord('"') if is_quoted else self.delimiter)
            if is_quoted and text[stop] != ord('"'):
                return IRREGULAR
            at = stop + is_quoted
            if text[at] != (self.delimiter if column + 1 < self.width else ord("\n")):
                return IRREGULAR
            at += 1
            while start < stop and text[start] == ord(" "):
                start += 1
            while start < stop and text[stop - 1] == ord(" "):
                stop -= 1
            self.fields[column, 0], self.fields[column, 1] = start, stop
        return at

    @cython.cfunc
    @cython.exceptval(check=False)
    def _has_marker(self, text: cython.p_const_uchar) -> cython.bint:
        if self.marker_column < 0:
            return True
        marker: cython.p_const_uchar = self.marker
        start: cython.int = self.fields[self.marker_column, 0]
        length: cython.int = self.fields[self.marker_column, 1] - start
        if self.wants_number:
            return _is_non_zero(text + start, length)
        place: cython.int = 0
        while place < length and marker[place] == text[start + place]:
            place += 1
        return place == length and not marker[place]

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def _keep(self, text: cython.p_const_uchar, column: cython.int, end: cython.int) -> cython.bint:
        """Makes a field one of the batch's ends, and tells whether it holds anything."""
        start: cython.int = self.fields[column, 0]
        stop: cython.int = self.fields[column, 1]
        self.spans[end, 0], self.spans[end, 1] = start, stop
        self.keys[end] = _key(text + start, stop - start)
        return start < stop

    @cython.cfunc
    def _look_up(self, block: bytes, rows: cython.int, found: cython.int[::1]) -> cython.int:
        """Numbers the batch's ends, and tells how many rows come before one with a special name."""
        touched: cython.ulonglong = 0
        end: cython.int
        for end in range(2 * rows):
            touched ^= self.names.slots[self.names.home(self.keys[end])]
        self.touched = touched
        for end in range(0, 2 * rows, 2):
            found[end], found[end + 1] = self._find(block, end), self._find(block, end + 1)
            if UNKNOWN in (found[end], found[end + 1]):
                tail, head = self._name(block, end), self._name(block, end + 1)
                if self.is_special(tail) or self.is_special(head):
                    return end // 2
                found[end] = self._learn(block, end, tail)
                found[end + 1] = self._learn(block, end + 1, head)
        return rows

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def _find(self, text: cython.p_const_uchar, end: cython.int) -> cython.int:
        start: cython.int = self.spans[end, 0]
        return self.names.find(self.keys[end], text + start, self.spans[end, 1] - start)

    @cython.cfunc
    def _name(self, block: bytes, end: cython.int) -> str:
        return block[self.spans[end, 0] : self.spans[end, 1]].decode("utf-8", "surrogatepass")

    @cython.cfunc
    def _learn(self, block: bytes, end: cython.int, name: str) -> cython.int:
        number: cython.int = self._find(block, end)
        if number == UNKNOWN:
            number = self.number_of(name)
            self.names.add(self.keys[end], block[self.spans[end, 0] : self.spans[end, 1]], number)
        return number


def _pairs(count: int) -> memoryview:
    return memoryview(array("i", [0, 0]) * count).cast("B").cast("i", (count, 2))
