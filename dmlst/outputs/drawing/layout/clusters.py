"""A tree in a disc: each subtree gets a compact share, and each relay a cluster of its leaves.

The disc is a set of evenly spread spots, one for each vertex, which are dealt out from the root.
"""

import math
from collections.abc import Iterator

import numpy as np

from dmlst.outputs.drawing.forest import Array

GOLDEN_ANGLE = math.pi * (3 - math.sqrt(5))
CLUSTER_SCALE = 0.7  # smaller clusters stand apart better, and crowd their leaves
LEAN = 0.8  # how far a relay moves from the middle of its share towards its parent


def arrange(parents: Array, sizes: Array) -> Array:
    n, root = len(parents), int(sizes.argmax())
    branches: list[list[int]] = [[] for _ in range(n)]
    leaves: list[list[int]] = [[] for _ in range(n)]
    for v in np.argsort(-sizes, kind="stable")[1:].tolist():
        (leaves if sizes[v] == 1 else branches)[parents[v]].append(v)
    spiral, points = _sunflower(n), np.zeros(n, complex)
    waiting = [(root, spiral)]
    while waiting:
        relay, spots = waiting.pop()
        own = 1 + len(leaves[relay])
        centre = _centre(spots, own, points[parents[relay]])
        if branches[relay]:
            spots = spots[np.argsort(abs(spots - centre))]
            centre = spots[:own].mean()
            # Twigs ring the cluster, so that the many short arcs do not cross the large subtrees.
            twigs = [v for v in branches[relay] if sizes[v] ** 2 < sizes[relay]]
            boughs = branches[relay][: len(branches[relay]) - len(twigs)]
            twigs.sort(key=lambda v: v * GOLDEN_ANGLE % 1)  # or the smallest would share a side
            ring = own + sizes[twigs].sum()
            waiting += _shares(twigs, sizes, spots[own:ring])
            waiting += _shares(boughs, sizes, spots[ring:])
        outwards = np.exp(1j * (np.angle(centre - points[parents[relay]]) - GOLDEN_ANGLE))
        points[[relay, *leaves[relay]]] = centre + CLUSTER_SCALE * outwards * spiral[:own]
    return points


def _sunflower(count: int) -> Array:
    """Evenly spread points, of which the first k always fill a disc of radius √k."""
    return np.asarray(np.sqrt(np.arange(count)) * np.exp(1j * GOLDEN_ANGLE * np.arange(count)))


def _centre(spots: Array, own: int, parent: complex) -> complex:
    middle = spots.mean()
    slack = LEAN * (math.sqrt(len(spots)) - math.sqrt(own))
    return complex(middle + (parent - middle) * min(1, slack / (abs(parent - middle) or 1)))


def _shares(relays: list[int], sizes: Array, spots: Array) -> Iterator[tuple[int, Array]]:
    """Cuts the spots across their long axis, again and again, until each subtree has its own."""
    if len(relays) <= 1:
        yield from ((relay, spots) for relay in relays)
        return
    totals = sizes[relays].cumsum()
    last = int(abs(totals[:-1] - totals[-1] / 2).argmin())
    offsets = spots - spots.mean()
    along = (offsets * np.exp(-0.5j * np.angle(offsets @ offsets))).real
    order = np.argpartition(along, totals[last])
    yield from _shares(relays[: last + 1], sizes, spots[order[: totals[last]]])
    yield from _shares(relays[last + 1 :], sizes, spots[order[totals[last] :]])
