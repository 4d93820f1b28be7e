"""Families of points in the plane."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import count, product
from random import Random

from dmlst.generators.draft import Arcs, Draft, Point, reached_from_0

RANGE_SPREAD = 0.4


def radio(n: int, random: Random, degree: float) -> Draft:
    """An arc goes to each point within its tail's own range."""
    reach = _range_for(n, degree)
    ranges = [reach * random.uniform(1 - RANGE_SPREAD, 1 + RANGE_SPREAD) for _ in range(n)]
    return _network(ranges, random)


def unit_disk(n: int, random: Random, degree: float) -> Draft:
    return _network([_range_for(n, degree)] * n, random)


def grid(n: int, random: Random, width: int | None) -> Draft:
    width = width or math.isqrt(n)
    edges = [(v - 1, v) for v in range(n) if v % width] + [(v - width, v) for v in range(width, n)]
    points = [(float(v % width), float(v // width)) for v in range(n)]
    return Draft({*edges, *((v, u) for u, v in edges)}, points)


def _range_for(n: int, degree: float) -> float:
    """The radius of a disk that holds `degree` of n points in the unit square."""
    return math.sqrt(degree / (math.pi * n))


def _network(ranges: Sequence[float], random: Random) -> Draft:
    """Scatters the transmitters, and moves those that vertex 0 does not reach into range."""
    points = [(random.random(), random.random()) for _ in ranges]
    arcs = _arcs_in_range(points, ranges)
    for round_number in count():
        reached = reached_from_0(arcs)
        if len(reached) == len(points):
            break
        anchors = sorted(reached)
        for v in range(len(points)):
            if v not in reached:
                u = random.choice(anchors)
                # Plain redraws keep the points uniform, but need not end on sparse networks.
                fresh = (random.random(), random.random())
                points[v] = fresh if round_number < 8 else _near(points[u], ranges[u], random)
        arcs = _arcs_in_range(points, ranges)
    return Draft(arcs, points)


def _near(centre: Point, reach: float, random: Random) -> Point:
    x, y = (min(1.0, max(0.0, z + 0.7 * random.uniform(-reach, reach))) for z in centre)
    return x, y


def _arcs_in_range(points: Sequence[Point], ranges: Sequence[float]) -> Arcs:
    side = max(ranges)
    cells = defaultdict(list)
    for v, (x, y) in enumerate(points):
        cells[int(x / side), int(y / side)].append(v)

    def around(x: float, y: float) -> Iterator[int]:
        for right, up in product((-1, 0, 1), repeat=2):
            yield from cells.get((int(x / side) + right, int(y / side) + up), ())

    return {
        (u, v)
        for u, point in enumerate(points)
        for v in around(*point)
        if u != v and math.dist(point, points[v]) <= ranges[u]
    }
