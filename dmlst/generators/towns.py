"""Towns: planning instances with gateways, candidate masts and sites that cannot relay.

Homes cluster in villages, and a third of them run on batteries. Masts stand anywhere, reach
further and cost more. Links work both ways, and a fifth of those in range are blocked.
"""

import math
from collections import defaultdict
from collections.abc import Iterator
from itertools import product
from random import Random
from typing import NamedTuple

from dmlst.errors import InputError
from dmlst.generators.draft import Draft

SITES_PER_AREA, SITES_PER_VILLAGE, SITES_PER_GATEWAY = 3.2, 20, 200
SHARE_IN_VILLAGES, VILLAGE_RADIUS, SHARE_BLOCKED = 0.7, 0.7, 0.2
PERCENT_OF_KIND = {"home": 50, "battery": 25, "mast": 25}
REACH = {"home": 0.75, "battery": 0.75, "mast": 1.5, "gateway": 1.5}
RANGE_PER_REACH = 0.62  # two sites are in range within this share of their reaches together
LONGEST_LINK = 2 * max(REACH.values()) * RANGE_PER_REACH


class Site(NamedTuple):
    kind: str
    cost: int
    x: float
    y: float

    def is_in_range(self, other: "Site") -> bool:
        distance = math.hypot(self.x - other.x, self.y - other.y)
        return distance <= (REACH[self.kind] + REACH[other.kind]) * RANGE_PER_REACH


class Town:
    """Scattered sites, the gateways first, and their links. Some may be out of all reach."""

    def __init__(self, n: int, gateways: int, random: Random) -> None:
        self._random, self._side = random, math.sqrt(n / SITES_PER_AREA)
        self._villages = [self._anywhere() for _ in range(max(1, n // SITES_PER_VILLAGE))]
        self.sites = [self._new_site(is_gateway=v < gateways) for v in range(n)]
        self.links: list[set[int]] = [set() for _ in range(n)]
        self._cells: dict[tuple[int, int], set[int]] = defaultdict(set)
        for v, site in enumerate(self.sites):
            self._cells[_cell(site)].add(v)
        for u in range(n):
            self._link(u, sorted(v for v in self._around(u) if v > u))

    def hops(self) -> dict[int, int]:
        """The fewest hops from a gateway to each site that can be reached."""
        hops = {v: 0 for v, site in enumerate(self.sites) if site.kind == "gateway"}
        waiting = list(hops)
        for u in waiting:
            if self.sites[u].kind != "battery":
                new = [v for v in self.links[u] if v not in hops]
                hops.update(dict.fromkeys(new, hops[u] + 1))
                waiting += new
        return hops

    def least_hops(self) -> int:
        """The tightest limit within which all but the masts are reached, as far as they can be."""
        return max(1, *(h for v, h in self.hops().items() if self.sites[v].kind != "mast"))

    def move_next_to(self, v: int, anchor: int) -> None:
        for u in self.links[v]:
            self.links[u].remove(v)
        self._cells[_cell(self.sites[v])].remove(v)
        step = min(REACH.values()) * RANGE_PER_REACH
        x, y = (round(z + self._random.uniform(-step, step), 3) for z in self.sites[anchor][2:])
        self.sites[v], self.links[v] = self.sites[v]._replace(x=x, y=y), {anchor}
        self.links[anchor].add(v)
        self._link(v, sorted(self._around(v)))
        self._cells[_cell(self.sites[v])].add(v)

    def _anywhere(self) -> tuple[float, float]:
        return self._random.uniform(0, self._side), self._random.uniform(0, self._side)

    def _new_site(self, is_gateway: bool) -> Site:
        random, kinds, weights = self._random, list(PERCENT_OF_KIND), list(PERCENT_OF_KIND.values())
        kind = "gateway" if is_gateway else random.choices(kinds, weights)[0]
        x, y = self._anywhere()
        if kind != "mast" and random.random() < SHARE_IN_VILLAGES:
            x, y = (random.gauss(z, VILLAGE_RADIUS) for z in random.choice(self._villages))
        # Both are always drawn. The benchmarks' towns depend on the order of all draws.
        as_mast, as_home = random.randint(4, 8), random.randint(2, 3)
        cost = 0 if is_gateway else as_mast if kind == "mast" else as_home
        return Site(kind, cost, round(x, 3), round(y, 3))

    def _around(self, v: int) -> Iterator[int]:
        column, row = _cell(self.sites[v])
        for right, up in product((-1, 0, 1), repeat=2):
            yield from self._cells.get((column + right, row + up), ())

    def _link(self, u: int, others: list[int]) -> None:
        site = self.sites[u]
        for v in others:
            if site.is_in_range(self.sites[v]) and self._random.random() > SHARE_BLOCKED:
                self.links[u].add(v)
                self.links[v].add(u)


def town(n: int, random: Random, gateways: int | None) -> Draft:
    """Sites that no gateway reaches are moved next to one that can relay for them."""
    gateways = gateways or max(1, n // SITES_PER_GATEWAY)
    if gateways > n:
        raise InputError(f"a town of {n} sites cannot have {gateways} gateways")
    built = Town(n, gateways, random)
    reached = built.hops()
    anchors = [v for v in sorted(reached) if built.sites[v].kind != "battery"]
    for v in range(n):
        if v not in reached:
            built.move_next_to(v, random.choice(anchors))
    kinds, costs, xs, ys = zip(*built.sites, strict=True)
    return Draft(
        {(u, v) for u in range(n) for v in built.links[u]},
        list(zip(xs, ys, strict=True)),
        attributes={"kind": kinds, "cost": costs},
        least_hops=built.least_hops(),
    )


def _cell(site: Site) -> tuple[int, int]:
    return math.floor(site.x / LONGEST_LINK), math.floor(site.y / LONGEST_LINK)
