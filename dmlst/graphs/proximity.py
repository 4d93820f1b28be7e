"""The graph of points that lie within range of each other, found with a k-d tree."""

from collections.abc import Iterator, Sequence
from itertools import chain

import numpy as np
from scipy.spatial import KDTree

POINTS_AT_ONCE = 512  # more are quicker, but notice later that there are too many links
GEODESIC_ERROR = 1e-7  # metres
ROUNDING = 8 * np.finfo(float).eps  # so that a point at exactly the range is within it


def links(
    points: Sequence[tuple[float, float]], ranges: float | list[float], is_geographic: bool
) -> Iterator[tuple[int, bytes]]:
    """The number of links known so far, and some of their ends as C integers.

    All are counted before any is listed, so that the caller can stop in time. With one range a
    link is an edge, listed once. With a range for each point it is an arc from that point.
    Geographic points are longitude and latitude in degrees, and their ranges are in metres along
    the ellipsoid of WGS 84. Their count is that of the chords, and may be a little too high.
    """
    spots = given = np.array(points, float)
    radii = np.broadcast_to(ranges, len(points))
    if is_geographic:  # in space, where a chord is never longer than the way on the ground
        from pyproj import Geod, Transformer

        earth, to_space = Geod(ellps="WGS84"), Transformer.from_pipeline("+proj=cart +ellps=WGS84")
        east, north = given.T.tolist()
        spots = np.column_stack(to_space.transform(east, north, [0.0] * len(given)))
    radii = radii + ROUNDING * (radii + np.abs(spots).max())
    tree, is_directed = KDTree(spots), isinstance(ranges, list)
    parts = [slice(start, start + POINTS_AT_ONCE) for start in range(0, len(spots), POINTS_AT_ONCE)]
    arcs = 0
    for part in parts:
        arcs += int(np.sum(tree.query_ball_point(spots[part], radii[part], return_length=True) - 1))
        yield arcs if is_directed else arcs // 2, b""
    for part in parts:
        near = tree.query_ball_point(spots[part], radii[part])
        tails = np.repeat(np.arange(part.start, part.start + len(near)), list(map(len, near)))
        heads = np.fromiter(chain.from_iterable(near), np.intc, len(tails))
        pairs = np.column_stack([tails, heads])[tails != heads if is_directed else tails < heads]
        if is_geographic and len(pairs):
            ends = np.hstack([given[pairs[:, 0]], given[pairs[:, 1]]]).T.tolist()
            pairs = pairs[np.array(earth.inv(*ends)[2]) <= radii[pairs[:, 0]] + GEODESIC_ERROR]
        yield arcs if is_directed else arcs // 2, pairs.astype(np.intc).tobytes()
