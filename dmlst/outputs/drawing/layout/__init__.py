"""Where the vertices go when they have no coordinates. A point is a complex number.

A graph that lies well in a plane, as a road network does, is laid out as a whole. Any other would
be a hairball, so only its tree is laid out.
"""

import numpy as np
from scipy.sparse import csgraph, csr_array

from dmlst.outputs.drawing.forest import Array, depths, subtree_sizes
from dmlst.outputs.drawing.layout import clusters, springs, stress
from dmlst.outputs.drawing.layout.crowding import evened, spread
from dmlst.outputs.drawing.layout.flatness import is_flat

MOST_VERTICES_FOR_STRESS = 400  # it gives the finest layout, in quadratic time
FAN_OF_A_HUB = 25  # children of the mean vertex's parent; springs would crowd so many
FLOW_IN_MAPS, FLOW_IN_TREES = 0.45, 1.6  # more fills the page better, and loses the outline
ROOM = 0.4  # between vertices, in tree arcs; more parts them better, and bends the layout
LENGTH_OF_OTHER_ARCS = 3.0  # in tree arcs: they shape the picture without tangling the tree
DEEPEST_FOR_CLUSTERS = 8  # mean depth; in deeper trees, the arcs between clusters tangle


def arrange(edges: Array, parents: Array) -> Array:
    """A point for each vertex. `edges` has a row for each pair of neighbours outside the forest."""
    n = len(parents)
    if n <= 2:
        return np.arange(n, dtype=complex)
    if (parents == np.arange(n)).sum() > 1:
        edges, parents = _joined(edges, parents)
    tree = np.column_stack([parents, np.arange(n)])[parents != np.arange(n)]
    whole = _symmetric(n, np.concatenate([tree, edges]))
    if n <= MOST_VERTICES_FOR_STRESS:
        points = stress.arrange(whole if is_flat(whole) else _roomy(n, tree, edges))
    elif _has_hubs(parents) and (sizes := subtree_sizes(parents)).mean() <= DEEPEST_FOR_CLUSTERS:
        return clusters.arrange(parents, sizes)
    elif len(edges) and is_flat(whole):
        points = evened(springs.arrange(whole), FLOW_IN_MAPS)
    else:
        points = evened(springs.arrange(_symmetric(n, tree)), FLOW_IN_TREES)
    room = ROOM * np.median(abs(points[tree[:, 0]] - points[tree[:, 1]]))
    return _upright(spread(points, float(room)))


def _joined(edges: Array, parents: Array) -> tuple[Array, Array]:
    """One tree that holds the forest, and the edges that it leaves over.

    It joins the trees by edges where it can, and hangs the islands in a row on an outermost leaf.
    """
    n = len(parents)
    is_root = parents == np.arange(n)
    forest, roots = np.column_stack([parents, np.arange(n)])[~is_root], np.flatnonzero(is_root)
    _, island = csgraph.connected_components(_symmetric(n, np.concatenate([forest, edges])))
    ends = np.lexsort([-depths(parents), island])
    ends = ends[np.diff(island[ends], prepend=-1) > 0]
    pairs = np.concatenate([forest, edges, np.column_stack([ends[:-1], ends[1:]])])
    lengths = np.where(np.arange(len(pairs)) < len(forest), 1.0, 2.0)
    tree = csgraph.minimum_spanning_tree(_symmetric(n, pairs, lengths))
    top = roots[subtree_sizes(parents)[roots].argmax()]
    joined = csgraph.breadth_first_order(tree, top, directed=False)[1].astype(parents.dtype)
    joined[top] = top
    return edges[(joined[edges] != edges[:, ::-1]).all(axis=1)], joined


def _has_hubs(parents: Array) -> bool:
    fans = np.bincount(parents)
    return bool(fans[parents].mean() >= FAN_OF_A_HUB)


def _symmetric(n: int, pairs: Array, lengths: Array | None = None) -> csr_array:
    lengths = np.ones(len(pairs)) if lengths is None else lengths
    ends = np.concatenate([pairs, pairs[:, ::-1]]).astype(np.int32)
    return csr_array((np.tile(lengths, 2), (ends[:, 0], ends[:, 1])), shape=(n, n))


def _roomy(n: int, tree: Array, edges: Array) -> csr_array:
    """The graph with short tree arcs, which grow with the fans at their ends."""
    fans = np.bincount(tree[:, 0], minlength=n)
    room = np.sqrt(np.maximum(1, fans / 6)) * (fans > 0)
    in_tree = room[tree[:, 0]] + 0.7 * room[tree[:, 1]]
    others = np.full(len(edges), LENGTH_OF_OTHER_ARCS * room.max())
    return _symmetric(n, np.concatenate([tree, edges]), np.concatenate([in_tree, others]))


def _upright(points: Array) -> Array:
    """Turned so as to fill the smallest page, which is at least as wide as it is high."""
    turns = np.exp(1j * np.radians(np.arange(180)))
    widths = np.array([np.ptp((points * turn).real) for turn in turns])
    heights = np.roll(widths, 90)
    return np.asarray(
        points * turns[np.where(widths >= heights, widths * heights, np.inf).argmin()]
    )
