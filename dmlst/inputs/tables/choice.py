"""Which two columns of a table are the tails and the heads: the one rule for all tables.

Names count first. Failing those, the ends are the two columns that share their values. Words
never do that by chance, but whole numbers do: among those the first two are taken unless they
make a poor graph and two others make a good one.
"""

import re
from collections.abc import Sequence
from itertools import combinations

from dmlst.errors import suggestion
from dmlst.inputs import places
from dmlst.inputs.parsed import Malformed, is_whole, listed, shown
from dmlst.inputs.tables import names
from dmlst.inputs.tables.evidence import Column, Pair

LEAD = 2  # by how much a pair's score must beat the next; more refuses more and errs less
FEW_ROWS = 4  # below this, values show too little to doubt the first two columns
MOST_CANDIDATES = 24
HINT = "name them with --columns TAIL,HEAD"


class Unclear(Malformed):
    """The values do not show which columns are the ends. More of them might."""


def find_column(word: str, header: Sequence[str] | None, width: int) -> int:
    """The column with that name or, failing that, with that number, counted from 1."""
    header = header or []
    for spelled in (list(header), [name.casefold() for name in header]):
        for wanted in (word, word.casefold()):
            if spelled.count(wanted) == 1:
                return spelled.index(wanted)
    if is_whole(word) and 1 <= int(word) <= width:
        return int(word) - 1
    if word in header:
        raise Malformed(f"two columns are named {shown(word)}; give its number")
    choices = f"1 to {width}" + (f", or {listed(list(filter(None, header)), 12)}" if header else "")
    hint = suggestion(word, header) or f"; the columns are {choices}"
    raise Malformed(f"there is no column {shown(word)}{hint}")


def by_names(columns: list[Column]) -> Pair | None:
    """The columns that the header calls the ends, unless their values contradict it."""
    named = names.named_ends([column.name or "" for column in columns])
    pairs = [Pair(columns[ends.tail], columns[ends.head]) for ends in named]
    if len(columns) > 2:
        named = [ends for ends, pair in zip(named, pairs, strict=True) if _may_be_ends(pair)]
        pairs = list(filter(_may_be_ends, pairs))
    if not pairs:
        return None
    if named[0].stem:
        return pairs[0] if len(pairs) == 1 else _leader(pairs)
    is_span = (pairs[0].tail.name or "").lower() in ("from", "start")  # of years, perhaps
    if is_span and pairs[0].tail.kind == "whole":
        others = [pair for pair in _pairs(candidates(columns)) if pair.is_wordy and pair.score]
        if others and others[0].is_flawless and not pairs[0].is_flawless:
            raise _unclear([pairs[0], others[0]])
    return pairs[0]


def _may_be_ends(pair: Pair) -> bool:
    kinds = {pair.tail.kind, pair.head.kind}
    return "date" not in kinds and ("fraction" not in kinds or pair.overlap > 0)


def by_values(columns: list[Column], doubts: list[str]) -> Pair:
    """The columns whose values make a graph. What speaks against them is added to `doubts`."""
    filled = [column for column in columns if column.kind != "blank"]
    possible = candidates(filled)
    if len(possible) < 2:
        if len(filled) != 2 or filled[0].is_distinct:
            raise _no_arcs(filled)
        possible = filled
    if len(possible) == 2:
        pair = Pair(*possible)
    else:
        pair = _beside_a_key(possible, doubts) or _best(possible, doubts)
    is_chance = len(possible) > 2 and pair.has_loops and len(pair.arcs) < 2
    if is_chance or _lists_vertices(pair, len(filled)):
        raise _no_arcs(filled)
    is_binary = pair.tail.values | pair.head.values <= {"0", "1"}
    if is_binary and len(filled) > 2 and len(pair.tail.cells) > 2:
        raise Unclear(f"cannot tell the ends: zeros and ones make no square matrix; {HINT}")
    tail_name, head_name = pair.tail.name or "", pair.head.name or ""
    if places.find_axes([tail_name, head_name]) and not pair.is_wordy:
        doubts.append(f"columns {pair} were taken for vertices; coordinates need --range")
    if names.says(head_name, names.PARENTS) and not names.says(tail_name, names.PARENTS):
        return Pair(pair.head, pair.tail)
    return pair


def candidates(columns: list[Column]) -> list[Column]:
    """The columns that are no index, amount, date or coordinate."""
    named = [column for column in columns if column.kind != "blank"]
    if named and named[0].name is not None:
        named = [c for c in named if not names.is_index(c.name or "") or not c.is_distinct]
        named = [c for c in named if not names.is_measure(c.name or "")]
        axes = places.find_axes([column.name or "" for column in named])
        if axes and len(named) > 2 and not _are_ends_after_all(named[axes.across], named[axes.up]):
            named = [column for place, column in enumerate(named) if place not in axes[:2]]
    are_labels = len(named) > 1 and Pair(*named[:2]).overlap > 0  # as 1.1 and 1.2 may be
    kept = [c for i, c in enumerate(named) if c.kind in ("whole", "word") or (i < 2 and are_labels)]
    return kept[:MOST_CANDIDATES]


def _are_ends_after_all(x: Column, y: Column) -> bool:
    """Whether columns named as coordinates are two vertices, as in "the arc from x to y"."""
    pair = Pair(x, y)
    is_graph = x.place == 0 and x.kind == y.kind == "whole" and pair.is_flawless
    return pair.overlap > 0 and (is_graph or pair.is_wordy)


def _pairs(columns: list[Column]) -> list[Pair]:
    return sorted((Pair(*two) for two in combinations(columns, 2)), key=lambda pair: -pair.score)


def _beside_a_key(columns: list[Column], doubts: list[str]) -> Pair | None:
    """The ends, if the first column only numbers the rows."""
    key, *rest = columns
    is_named_key = key.is_distinct and names.says(key.name or "", names.KEYS)
    if not is_named_key and not (key.is_serial and len(key.cells) > 2):
        return None
    is_labelled = is_named_key and names.says(rest[0].name or "", {"label", "name"})
    if is_labelled and not _pairs(columns)[0].score:
        raise _no_arcs(columns)
    relatives = [c for c in rest if names.says(c.name or "", names.RELATIVES)]
    if len(relatives) == 1 and Pair(key, relatives[0]).score:
        return None if _pairs(rest)[0].is_flawless else Pair(key, relatives[0])
    first, other = Pair(key, rest[0]), _best(rest, doubts) if len(rest) > 2 else Pair(*rest)
    if other.is_flawless and (is_named_key or other.is_wordy):
        return other
    if other.is_wordy or not first.overlap:
        if other.is_flawless and not other.overlap and len(other.tail.values) == 1:
            doubts.append(f"column {key} was taken for tails, but may only number the rows")
        return other if other.overlap or is_named_key else None
    if not _is_plausible(other):
        return None
    if is_named_key:
        return other
    if first.is_tree:  # a list of parents, unless the next two columns are too good for chance
        is_better = other.variety == 1 and other.overlap >= 0.7 > first.overlap
        is_better &= len(key.cells) >= 2 * FEW_ROWS
    else:
        is_better = (first.has_loops and not other.has_loops) or other.score > first.score
    if is_better and len(key.cells) >= FEW_ROWS:
        doubts.append(f"column {key} was taken for the numbers of the rows")
        return other
    if other.is_flawless:
        doubts.append(f"column {key} was taken for tails, but may only number the rows")
    return first


def _best(columns: list[Column], doubts: list[str]) -> Pair:
    first, pairs = Pair(*columns[:2]), _pairs(columns)
    if first.score and len(first.tail.cells) < FEW_ROWS:
        return first
    if wordy := [pair for pair in pairs if pair.is_wordy and pair.score]:
        if not first.is_wordy and first.score:
            if first.is_flawless and not wordy[0].is_flawless:
                return first
            wordy.append(first)
        return _leader(wordy)
    if first.tail.kind == first.head.kind == "whole":
        return _among_numbers(first, pairs[0], doubts)
    if _is_plausible(pairs[0]) and not (first.is_flawless and len(first.tail.values) == 1):
        if first.tail.kind == first.head.kind:
            _doubt_two_sides(first, doubts)
        numbers = [column for column in columns if column.kind == pairs[0].tail.kind]
        return _among_numbers(Pair(*numbers[:2]), pairs[0], doubts) if numbers[1:] else pairs[0]
    later = [len(c.values) for c in columns[2:] if c.kind in ("word", first.tail.kind)]
    if not first.tail.is_distinct and max(later, default=0) > len(first.head.values):
        raise Unclear(f"no two of the columns {_named(columns)} share a name; {HINT}")
    return first


def _among_numbers(first: Pair, best: Pair, doubts: list[str]) -> Pair:
    if best.score <= LEAD * first.score or not _is_plausible(best) or first.is_flawless:
        return first
    if best.has_loops or not (first.has_loops or not first.overlap or first.variety < 1):
        doubts.append(f"columns {best} share more values than {first}")
        return first
    if first.overlap:
        doubts.append(f"columns {first} were passed over, as they give loops or repeats")
    else:
        _doubt_two_sides(first, doubts)
    return best


def _doubt_two_sides(passed: Pair, doubts: list[str]) -> None:
    """The ends of a bipartite graph share no value either."""
    if passed.variety == 1:
        doubts.append(f"columns {passed} were passed over, as they share no value")


def _is_plausible(pair: Pair) -> bool:
    """Whether numbers share more than they would by chance."""
    return pair.variety >= 0.5 and (pair.overlap >= 0.5 or (pair.overlap > 0 and pair.is_flawless))


def _leader(pairs: list[Pair]) -> Pair:
    """The pair that is clearly the best; of two namings of one graph, the one further left."""
    best = max(pairs, key=lambda pair: pair.score)
    close = [pair for pair in pairs if LEAD * pair.score >= best.score]
    close.sort(key=lambda pair: (pair.tail.place, pair.head.place))
    close = [pair for pair in close if pair.is_flawless] or close
    if not all(pair.mirrors(close[0]) for pair in close):
        raise _unclear(close)
    return close[0]


def _lists_vertices(pair: Pair, width: int) -> bool:
    """Whether each row names a new vertex and says something of it that is no other vertex."""
    key, other = pair.tail, pair.head
    if not key.is_distinct or names.says(other.name or "", names.RELATIVES):
        return False
    is_foreign = len(other.values - key.values) > max(1, len(other.values) / 2)
    if key.name is not None:
        is_key = key.name.lower() in names.FILLERS or names.says(key.name, {"id", "index"})
        is_graph = pair.is_tree or (pair.is_flawless and pair.overlap > 0.5)
        is_numbered = is_key and key.kind == "whole" and not is_graph
        return is_foreign or is_numbered or key.kind != other.kind
    if len(key.cells) < FEW_ROWS or not is_foreign:
        return False
    is_category = other.kind == "word" and 2 * len(other.values) <= len(key.cells)
    return width > 2 or (not pair.overlap and (key.kind != other.kind or is_category))


def check_evidence(pair: Pair, columns: list[Column]) -> None:
    """Refuses all but columns that are named as nothing but ends, or that make a good graph."""
    is_named = any(
        not ends.stem for ends in names.named_ends([str(pair.tail.name), str(pair.head.name)])
    )
    if not is_named and (pair.has_loops or not pair.overlap):
        raise _no_arcs(columns)


def check_single_heads(pair: Pair) -> None:
    """Refuses cells such as "b, c", which list several vertices."""
    if not pair.tail.is_distinct:
        return
    is_plural = (pair.head.name or "").endswith("s")
    for cell in pair.head.cells:
        parts = re.split(r"[,;| ]+" if is_plural else r" *[,;|] *", cell.strip("[]()"))
        is_list = len(parts) > 1 and all(part.strip("'") in pair.tail.values for part in parts)
        if is_list and cell not in pair.tail.values and cell[0] != "(":
            cause = f"the cell {shown(cell)} lists several vertices"
            raise Malformed(f"{cause}; write one arc a row, or lines such as 'a: b, c'")


def _no_arcs(columns: list[Column]) -> Unclear:
    if len(columns) < 2:
        return Unclear("expected two vertices a row, but there is only one column")
    if places.find_axes([column.name or "" for column in columns]):
        return Unclear("this is a table of sites, not of arcs; --range links those near each other")
    if not any(column.is_distinct for column in columns):
        return Unclear(f"no two of the columns {_named(columns)} hold vertices; {HINT}")
    cause = "this is a table of vertices, not of arcs"
    return Unclear(f"{cause}; if two of the columns {_named(columns)} are arcs' ends, {HINT}")


def _unclear(pairs: list[Pair]) -> Unclear:
    choices = ", or ".join(map(str, pairs[:4]))
    return Unclear(f"cannot tell the columns apart: the ends may be {choices}; {HINT}")


def _named(columns: list[Column]) -> str:
    return ", ".join([*map(str, columns[:8]), *["..."] * (len(columns) > 8)])
