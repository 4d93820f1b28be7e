"""The inequalities found on the way from the top of the search to the current node.

Every row says

    Σ root(member) + Σ entries - Σ debits ≥ demand

where entries and debits are columns of the LP, listed as often as their coefficient says.
docs/certificate-format.md gives the kinds of row, and why each holds.
"""

from typing import Any

import cython
from cython.cimports.dmlst.engine.bounds.row import ROW_WORDS, row_in

from dmlst.engine.core.log import ProofLog
from dmlst.engine.core.memory import Arena, Ints, Stack
from dmlst.proofs.store import Step

VERTEX_ROW, ARC_ROW, PARENT_ROW = Step.VERTEX_ROW, Step.ARC_ROW, Step.PARENT_ROW
ONCE_ROW, ROUNDED_ROW, CUT_ROW = Step.ONCE_ROW, Step.ROUNDED_ROW, Step.CUT_ROW
FORGOTTEN = -1


class Draft:
    """A row in the making. Only a rounded row has `sources`: the rows that it halves."""

    def __init__(self, most_members: int) -> None:
        self.arena = Arena()
        self.members = self.arena.ints(most_members)
        self.entries, self.debits, self.sources = Stack(), Stack(), Stack()
        self.begin(VERTEX_ROW, -1, 1)

    def begin(self, kind: int, witness: int, demand: int) -> None:
        self.kind, self.witness, self.demand = kind, witness, demand
        self.member_count = self.entries.size = self.debits.size = self.sources.size = 0


class Rows:
    """A stack of rows. A row's sources lie below it."""

    def __init__(self) -> None:
        self.count = 0
        self.table = Stack()
        self.numbers = Stack()
        self.new_place = Stack()

    def at(self, row: int) -> Any:
        """The row's `Row` record, which is good until the next row is added."""
        return row_in(self.table, row)

    def add(self, draft: Draft) -> int:
        self.table.reserve(ROW_WORDS)
        self.table.size += ROW_WORDS
        row = self.at(self.count)
        row.kind, row.witness, row.demand = draft.kind, draft.witness, draft.demand
        row.is_logged = False
        row.start = self.numbers.size
        self.numbers.extend(draft.members, draft.member_count)
        row.first_entry = self.numbers.size
        self.numbers.extend(draft.entries.items, draft.entries.size)
        row.first_debit = self.numbers.size
        self.numbers.extend(draft.debits.items, draft.debits.size)
        row.first_source = self.numbers.size
        self.numbers.extend(draft.sources.items, draft.sources.size)
        row.end = self.numbers.size
        self.count += 1
        return self.count - 1

    def truncate(self, count: int) -> None:
        self.count, self.table.size = count, ROW_WORDS * count
        self.numbers.size = self.at(count - 1).end if count else 0

    def keep_only(self, first: int, kept: Ints, count: int) -> None:
        """Forgets the rows from `first` on, but for `kept` and their sources. Renumbers `kept`."""
        self.new_place.reserve(self.count)
        new_place = self.new_place.items
        for row in range(first, self.count):
            new_place[row] = FORGOTTEN
        for row in kept[:count]:
            new_place[row] = row
        for row in range(self.count - 1, first - 1, -1):
            if new_place[row] != FORGOTTEN:
                for source in self.numbers.items[self.at(row).first_source : self.at(row).end]:
                    new_place[source] = source
        place = first
        for row in range(first, self.count):
            if new_place[row] != FORGOTTEN:
                new_place[row] = place
                if row != place:
                    self._move_down(row, place, first)
                place += 1
        for i in range(count):
            kept[i] = new_place[kept[i]]
        self.truncate(place)

    def copy_from(self, other: "Rows", count: int) -> None:
        self.truncate(0)
        self.table.extend(other.table.items, ROW_WORDS * count)
        self.numbers.extend(other.numbers.items, other.at(count - 1).end if count else 0)
        self.count = count
        self.forget_logging()

    def log_once(self, row: int, log: ProofLog) -> None:
        record = self.at(row)
        if not record.is_logged:
            record.is_logged = True
            for source in self.numbers.items[record.first_source : record.end]:
                self.log_once(source, log)
            self.write(row, log)

    def write(self, row: int, log: ProofLog) -> None:
        record = self.at(row)
        if record.kind == ROUNDED_ROW:
            sources = cython.address(self.numbers.items[record.first_source])
            log.halved_sum(row, sources, record.end - record.first_source)
        else:
            members = cython.address(self.numbers.items[record.start])
            log.row(record.kind, row, record.witness, members, record.first_entry - record.start)

    def forget_logging(self) -> None:
        for row in range(self.count):
            self.at(row).is_logged = False

    def _move_down(self, row: int, place: int, first: int) -> None:
        numbers, moved = self.numbers.items, self.at(place)
        moved[0] = self.at(row)[0]
        for i in range(moved.first_source, moved.end):
            if numbers[i] >= first:
                numbers[i] = self.new_place.items[numbers[i]]
        shift = moved.start - (self.at(place - 1).end if place else 0)
        for i in range(moved.start, moved.end):
            numbers[i - shift] = numbers[i]
        moved.start -= shift
        moved.first_entry -= shift
        moved.first_debit -= shift
        moved.first_source -= shift
        moved.end -= shift
        moved.is_logged = False
