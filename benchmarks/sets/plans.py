"""The sets whose instances are questions with plan parts: towns, and the published backbones."""

import csv
import json
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from random import Random
from typing import NamedTuple

from dmlst.generators.towns import Town

GATEWAYS_BY_SITES = {100: 1, 200: 2, 400: 3, 800: 5, 1600: 8}
LARGE_SITES, LARGE_GATEWAYS, SPARE_HOPS = 50_000, 250, 2
TOWN_ROLES = "--cost cost --gateway kind=gateway --optional kind=mast --forbid kind=battery"
TOWN_SETS = ["towns", "towns-survive", "large-town"]
BACKBONE_SETS = ["backbones-hops", "backbones-survive", "backbones-both", "backbones-open"]


class Asked(NamedTuple):
    """The plan parts of an instance, and the range in which its least cost is known to lie."""

    is_town: bool
    hops: int | None
    survive: bool
    known: tuple[int, int] | None = None

    def options(self) -> list[str]:
        start = TOWN_ROLES if self.is_town else "--undirected --any-to-any"
        limit = [] if self.hops is None else ["--hops", str(self.hops)]
        return [*start.split(), *limit, *["--survive"] * self.survive]

    def named(self, stem: str) -> str:
        return f"{stem}{f'_h{self.hops}' if self.hops else ''}{'_survive' * self.survive}"


def towns(name: str, seed: int, table_seed: int) -> Iterator[tuple[str, bytes, Asked]]:
    """The table is for one seed. With another, each limit keeps its distance from the tightest."""
    if name == "large-town":
        content, least = _town(LARGE_SITES, LARGE_GATEWAYS, seed)
        asked = Asked(True, least + SPARE_HOPS, False)
        yield f"{asked.named(f'town_{LARGE_SITES}')}.json", content, asked
        return
    for row in _rows(Path(__file__).with_name("towns.csv")):
        asked, sites = _asked(True, row), int(row["sites"])
        if asked.survive == (name == "towns-survive"):
            content, least = _town(sites, GATEWAYS_BY_SITES[sites], seed)
            if seed != table_seed:
                shift = least - _town(sites, GATEWAYS_BY_SITES[sites], table_seed)[1]
                asked = asked._replace(hops=asked.hops and asked.hops + shift, known=None)
            yield f"{asked.named(f'town_{sites}')}.json", content, asked


def backbones(name: str, table: Path) -> Iterator[tuple[str, Asked]]:
    """The rows of the published table, each with its graph as SET/FILE."""
    for row in _rows(table):
        asked = _asked(False, row)
        kind = "hops" if not asked.survive else "both" if asked.hops else "survive"
        if name == f"backbones-{kind if row['at_least'] == row['at_most'] else 'open'}":
            yield row["instance"], asked


def _rows(table: Path) -> list[dict[str, str]]:
    return list(csv.DictReader(table.read_text(encoding="utf-8").splitlines()))


def _asked(is_town: bool, row: dict[str, str]) -> Asked:
    known = int(row["at_least"]), int(row["at_most"])
    return Asked(is_town, int(row["hops"]) if row["hops"] else None, row["survive"] == "1", known)


@cache
def _town(sites: int, gateways: int, seed: int) -> tuple[bytes, int]:
    """The sites that can be reached as node-link JSON, and the tightest hop limit."""
    town = Town(sites, gateways, Random(f"{seed} {sites}"))
    kept, least = town.hops(), town.least_hops()
    data = {
        "directed": False,
        "multigraph": False,
        "graph": {"least_hops": least},
        "nodes": [town.sites[v]._asdict() | {"id": f"s{v}"} for v in sorted(kept)],
        "edges": [
            {"source": f"s{u}", "target": f"s{v}"}
            for u in sorted(kept)
            for v in sorted(town.links[u])
            if u < v and v in kept
        ],
    }
    return f"{json.dumps(data, separators=(',', ':'))}\n".encode(), least
