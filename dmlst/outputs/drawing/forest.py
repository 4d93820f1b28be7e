"""Trees as arrays of parents, in which a root is its own parent."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]


def depths(parents: Array) -> Array:
    """
    >>> depths(np.array([1, 1, 0, 2])).tolist()
    [1, 0, 2, 3]
    """
    depth: Array = (parents != np.arange(len(parents))).astype(np.int32)
    ancestors = parents
    while (further := depth[ancestors]).any():  # each round doubles the stride
        depth, ancestors = depth + further, ancestors[ancestors]
    return depth


def subtree_sizes(parents: Array) -> Array:
    """
    >>> subtree_sizes(np.array([1, 1, 0, 2])).tolist()
    [3, 4, 2, 1]
    """
    sizes, parent_of = [1] * len(parents), parents.tolist()
    for v in np.argsort(-depths(parents)).tolist():
        if parent_of[v] != v:
            sizes[parent_of[v]] += sizes[v]
    return np.array(sizes)
