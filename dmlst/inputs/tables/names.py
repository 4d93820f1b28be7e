"""What the names in a header say about their columns."""

from typing import NamedTuple

from dmlst.inputs.tables.cells import words_of

# So usual in a header that they are not meant as vertices.
CERTAIN_PAIRS = ["source target", "from to", "src dst", "src dest", "source destination"]
LIKELY_PAIRS = [
    *["source dest", "src tgt", "src trg", "src target", "source sink", "source to", "from target"],
    *["origin destination", "origin dest", "orig dest", "parent child", "tail head", "start end"],
    *["sender receiver", "sender recipient", "caller callee", "predecessor successor"],
    *["upstream downstream", "subject object", "init term", "follower followee", "citing cited"],
    *["follower followed", "transmitter receiver", "tx rx", "departure arrival", "u v"],
    "lasthop destination",
    *["von nach", "quelle ziel", "start ziel", "origen destino", "origem destino", "de vers"],
    *["origine destination", "source cible", "van naar", "откуда куда", "起点 终点"],
]
NUMBERED_PAIRS = ["0 1 2", "1 2 3 0", "a b c"]  # gene1 and gene2, if there is no gene3 or gene0
FILLERS = ["vertex", "node", "name", "label", "bus", "id"]
MEASURES = {
    *["weight", "weights", "cost", "costs", "price", "value", "amount", "count", "score", "total"],
    *["distance", "dist", "length", "km", "miles", "capacity", "flow", "speed", "lanes", "size"],
    *["time", "timestamp", "date", "datetime", "year", "month", "day", "hour", "minutes"],
    *["duration", "age", "population", "people", "degree", "depth", "level", "rank", "rating"],
    *["lat", "latitude", "lon", "long", "lng", "longitude", "range", "height", "elevation"],
    *["type", "kind", "relation", "interaction", "predicate", "category", "group", "color"],
    *["colour", "community", "cluster", "frequency", "probability", "sign", "gewicht", "kosten"],
}
KEYS = {"id", "no", "nr", "number", "key", "index", "idx", "row", "edge", "link", "arc", "line"}
PARENTS = {"parent", "source", "src", "from", "origin", "predecessor", "pred", "upstream"}
RELATIVES = PARENTS | {"manager", "boss", "supervisor", "reports", "next", "to", "target", "child"}
# Words that head a column of vertices more often than they name one.
NOUNS = {*FILLERS, *RELATIVES, *KEYS, *MEASURES}
NOUNS |= {"worker", "employee", "person", "user", "friend", "follows", "who", "whom", "city"}
NOUNS |= {"town", "station", "site", "neighbor", "neighbour", "package", "dependency", "module"}
MOST_NAMES = 200


class NamedEnds(NamedTuple):
    tail: int
    head: int
    stem: str  # what both names say besides: "station" in from_station and to_station
    is_certain: bool


def named_ends(names: list[str]) -> list[NamedEnds]:
    """The pairs of columns that are named as a tail and a head, the likeliest first.

    >>> named_ends(["Id", "ToNodeId", "FromNodeId"])
    [NamedEnds(tail=2, head=1, stem='', is_certain=True)]
    """
    if sum(name[:1].isalpha() or name[-1:].isalpha() for name in names[:MOST_NAMES]) < 2:
        return []
    plain = ["".join(filter(str.isalnum, name.lower())) for name in names[:MOST_NAMES]]
    found: dict[tuple[int, int], NamedEnds] = {}
    for spelling in (plain, [_without_fillers(name) for name in plain]):
        joined = " ".join(spelling)
        for pair in CERTAIN_PAIRS + LIKELY_PAIRS + NUMBERED_PAIRS:
            words = pair.split()
            if words[0] in joined and words[1] in joined:
                for ends in _matches(spelling, plain, words, pair in CERTAIN_PAIRS):
                    found.setdefault(ends[:2], ends)
    kept = [e for e in found.values() if not (e.stem and is_measure(names[e.tail], e.stem))]
    return sorted((_as_meant(ends, plain) for ends in kept), key=lambda ends: bool(ends.stem))


def _matches(
    spelling: list[str], plain: list[str], words: list[str], is_certain: bool
) -> list[NamedEnds]:
    tails, heads, *thirds = (_stems(spelling, word) for word in words)
    matches, shortest = [], 2 if words[0] == "0" else 4  # tools make up V1 and X1, but no V0
    for stem in filter(heads.__contains__, tails):
        tail, head = tails[stem], heads[stem]
        if thirds and (
            any(stem in t for t in thirds)
            or len(plain[tail]) < shortest
            or stem in ("col", "column")
        ):
            continue
        if words[0] != "u" or not stem:
            stem_left = _without_fillers(stem)
            matches.append(NamedEnds(tail, head, stem_left, is_certain and not stem_left))
    return matches


def _stems(names: list[str], word: str) -> dict[str, int]:
    """For each name that begins or ends with the word: the rest of it, and its first column."""
    stems: dict[str, int] = {}
    for column, name in enumerate(names):
        if name.endswith(word):
            stems.setdefault(name.removesuffix(word), column)
        elif name.startswith(word) and len(word) > 1:
            stems.setdefault(name.removeprefix(word), column)
    return stems


def _without_fillers(name: str) -> str:
    for word in FILLERS:
        name = name.replace(word, "")
    return name


def _as_meant(ends: NamedEnds, names: list[str]) -> NamedEnds:
    """In a knowledge graph's "head, relation, tail" the arc runs from the head."""
    is_triple = ends.tail > ends.head + 1 or any(name.startswith("rel") for name in names)
    if names[ends.head].startswith("head") and ends.head < ends.tail and is_triple:
        return ends._replace(tail=ends.head, head=ends.tail)
    return ends


def is_measure(name: str, stem: str = "") -> bool:
    """Whether a name speaks of an amount or a category, which no vertex is.

    >>> [is_measure(name) for name in ("Travel time", "group_id", "town")]
    [True, False, False]
    """
    words = words_of(name)
    return stem in MEASURES or (not MEASURES.isdisjoint(words) and words[-1] not in FILLERS)


def is_index(name: str) -> bool:
    """Whether this is how pandas or R heads the names of rows."""
    return name in ("", "index") or name.startswith(("Unnamed: ", "__index_level_", "...1"))


def is_generic(name: str) -> bool:
    """Whether a tool made the name up, as R does with V1."""
    words = words_of(name)
    return len(words) == 2 and words[0] in ("v", "x", "col", "column", "var") and words[1].isdigit()


def distinct(header: list[str]) -> list[str]:
    """
    >>> distinct(["min", "", "min"])
    ['min', 'column2', 'min 3']
    """
    return [
        f"column{place + 1}"
        if not name
        else f"{name} {place + 1}"
        if name in header[:place]
        else name
        for place, name in enumerate(header)
    ]


def says(name: str, meanings: set[str]) -> bool:
    return not meanings.isdisjoint(words_of(name))
