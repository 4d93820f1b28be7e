"""Whether a connected graph lies well in a plane."""

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components

from dmlst.outputs.drawing.forest import Array

FEWEST_REGIONS = 18
# Regions of a map have under 6 neighbours on average. Higher lets in more bridges, and tangles.
MOST_NEIGHBOURS = 7.5


def is_flat(graph: csr_array) -> bool:
    """Merges neighbours into ever larger regions. In a tangled graph, these all come to touch."""
    random = np.random.default_rng(0)
    sizes: Array = np.ones(graph.shape[0])
    while True:
        n = len(sizes)
        tails, heads = np.array(graph.nonzero(), np.int32)  # as SciPy 1.11 needs them
        # Each region joins a neighbour, rather a small one, so that all grow alike.
        dislike = sizes[heads] * random.uniform(1, 2, len(heads))
        is_chosen = dislike == np.minimum.reduceat(dislike, graph.indptr[:-1])[tails]
        choices = csr_array((dislike[is_chosen], (tails[is_chosen], heads[is_chosen])), (n, n))
        count, region = connected_components(choices, directed=False)
        if count < FEWEST_REGIONS:
            return bool(graph.nnz / n <= MOST_NEIGHBOURS)
        crosses = region[tails] != region[heads]
        borders = region[tails[crosses]], region[heads[crosses]]
        graph = csr_array((np.ones(crosses.sum()), borders), (count, count))
        sizes = np.bincount(region, sizes)
