"""What a plan must do, and the cuts that a set of relays misses. Vertex sets are bit masks."""

import json
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

MOST_CUTS = 30  # in one round

Row = tuple[int, int]  # some vertices, and how many of them must relay
Answer = tuple[int | None, float]  # the relays if any were found, and a lower bound


def members(mask: int) -> Iterator[int]:
    while mask:
        lowest = mask & -mask
        yield lowest.bit_length() - 1
        mask ^= lowest


def mask_of(vertices: Iterable[int]) -> int:
    return sum(1 << v for v in set(vertices))


@dataclass
class Question:
    """The message starts at all `gateways` together, or at each of the `senders` alone."""

    edges: list[tuple[int, int]]
    cost: list[int]
    targets: int
    allowed: int
    gateways: int
    senders: int
    hops: int | None
    survive: bool

    def __post_init__(self) -> None:
        self.starts = [1 << v for v in members(self.senders)] or [self.gateways]
        self.near = [0] * len(self.cost)
        for u, v in self.edges:
            self.near[u] |= 1 << v
            self.near[v] |= 1 << u
        self._due: dict[tuple[int, int], int] = {}

    def layers(self, relays: int, start: int, failed: int = 0) -> list[int]:
        """The vertices that first hear the message after 0, 1, ... hops."""
        layer = seen = start & ~failed
        relays |= start & self.senders
        layers = [layer]
        while layer and len(layers) <= (self.hops or len(self.cost)):
            heard = 0
            for v in members(layer & relays):
                heard |= self.near[v]
            layer = heard & ~seen & ~failed
            seen |= layer
            layers.append(layer)
        return layers

    def reached(self, relays: int, start: int, failed: int = 0) -> int:
        return sum(self.layers(relays, start, failed))

    def due(self, start: int, failed: int) -> int:
        """The targets; after a failure, those that would still be reached if all relayed."""
        if (start, failed) not in self._due:
            possible = self.reached(self.allowed, start, failed) if failed else self.targets
            self._due[start, failed] = self.targets & possible
        return self._due[start, failed]

    def faults(self, relays: int) -> Iterator[tuple[int, int, int]]:
        """Each start and failed relay, or 0, with which targets are missed; and those targets."""
        for failed in [0, *(1 << v for v in members(relays) if self.survive)]:
            for start in self.starts:
                if missed := self.due(start, failed) & ~self.reached(relays, start, failed):
                    yield start, failed, missed

    def is_plan(self, relays: int) -> bool:
        return not relays & ~self.allowed and not any(self.faults(relays))

    def first_rows(self) -> set[Row]:
        """A target hears a relay, if some start is not next to it."""
        far = {t: s for s in self.starts for t in members(self.targets & ~self.reached(0, s))}
        return {self._row(self.near[t] & self.allowed, start, 1 << t) for t, start in far.items()}

    def cuts(self, relays: int) -> set[Row]:
        """Rows that these relays break."""
        rows: set[Row] = set()
        for start, failed, missed in self.faults(relays):
            while missed and len(rows) < MOST_CUTS:
                target = missed & -missed
                cut = self._minimal_cut(relays, start, failed, target)
                missed &= self.reached(self.allowed & ~cut, start, failed)
                double = self._row(cut | failed, start, target)
                rows.add(double if double[1] == 2 else (cut, 1))
            if len(rows) >= MOST_CUTS:
                break
        return rows

    def _row(self, cut: int, start: int, target: int) -> Row:
        """A cut needs two relays if none of its vertices is the target's only way."""
        needs_two = self.survive and all(self.due(start, 1 << v) & target for v in members(cut))
        return cut, 1 + needs_two

    def _minimal_cut(self, relays: int, start: int, failed: int, target: int) -> int:
        """One near to the target, among the vertices that do not relay."""
        feeders = layer = target
        cut = 0
        while layer:
            before = 0
            for v in members(layer):
                before |= self.near[v] & self.allowed & ~failed
            cut |= before & ~relays
            layer = before & relays & ~feeders
            feeders |= layer
        for v in members(cut):
            if not self.reached(self.allowed & ~cut | 1 << v, start, failed) & target:
                cut ^= 1 << v
        return cut


def read_town(path: Path, hops: int | None, survive: bool) -> Question:
    """From the gateways. Masts are optional, and batteries forbidden."""
    town = json.loads(path.read_bytes())
    sites = town["nodes"]
    number = {site["id"]: v for v, site in enumerate(sites)}

    def of_kinds(*kinds: str) -> int:
        return mask_of(v for v, site in enumerate(sites) if site["kind"] in kinds)

    edges = [(number[edge["source"]], number[edge["target"]]) for edge in town["edges"]]
    targets, allowed = of_kinds("home", "battery", "gateway"), of_kinds("home", "mast", "gateway")
    costs = [site["cost"] for site in sites]
    return Question(edges, costs, targets, allowed, of_kinds("gateway"), 0, hops, survive)


def read_backbone(path: Path, hops: int | None, survive: bool) -> Question:
    """Any to any, on the line `n m` and then the edges."""
    pairs = [line.split() for line in path.read_text().splitlines()[1:] if line.strip()]
    number = {name: v for v, name in enumerate(sorted({v for p in pairs for v in p}, key=int))}
    edges, everyone = [(number[u], number[v]) for u, v in pairs], (1 << len(number)) - 1
    return Question(edges, [1] * len(number), everyone, everyone, 0, everyone, hops, survive)
