"""The definition of the problem, and graphs to try it on."""

import itertools


def most_leaves(n, arcs, root=None):
    """The optimum on the vertices 0 to n - 1, or None if there is no out-branching."""
    if n == 1:
        return 1
    successors = [{v for u, v in arcs if u == tail} for tail in range(n)]
    for size in range(1, n):
        for relays in itertools.combinations(range(n), size):
            for start in relays if root is None else {root} & set(relays):
                reached = [start]
                for u in reached:
                    if u in relays:
                        reached += successors[u].difference(reached)
                if len(reached) == n:
                    return n - size
    return None


def all_digraphs(n):
    """The arc list of every digraph on the vertices 0 to n - 1."""
    pairs = list(itertools.permutations(range(n), 2))
    for chosen in itertools.product([False, True], repeat=len(pairs)):
        yield list(itertools.compress(pairs, chosen))
