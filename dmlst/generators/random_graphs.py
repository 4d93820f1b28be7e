"""Random families without geometry."""

from itertools import combinations, permutations
from random import Random

from dmlst.errors import InputError
from dmlst.generators.draft import Draft, fill, random_tree, shuffled

SWAPS_PER_ARC = 10


def sparse(n: int, random: Random, degree: float) -> Draft:
    arcs = random_tree(n, random)
    fill(arcs, n * min(degree, n - 1), lambda: (random.randrange(n), random.randrange(n)))
    return Draft(shuffled(arcs, n, random))


def dense(n: int, random: Random, density: float) -> Draft:
    arcs = {pair for pair in permutations(range(n), 2) if random.random() < density}
    entered = {v for u, v in arcs if u < v}
    arcs |= {(random.randrange(v), v) for v in range(1, n) if v not in entered}
    return Draft(shuffled(arcs, n, random))


def regular(n: int, random: Random, degree: float) -> Draft:
    """A circulant graph mixed by swaps of heads, which spare one cycle through all vertices."""
    if degree != int(degree):
        raise InputError(f"a regular graph's degree is a whole number, not {degree!r}")
    steps = range(1, min(int(degree), n - 1) + 1)
    arcs = {(v, (v + step) % n) for step in steps for v in range(n)}
    loose = [(v, (v + step) % n) for step in steps[1:] for v in range(n)]
    for _ in range(SWAPS_PER_ARC * len(loose)):
        i, j = random.randrange(len(loose)), random.randrange(len(loose))
        (a, b), (c, d) = loose[i], loose[j]
        if a != d and c != b and (a, d) not in arcs and (c, b) not in arcs:
            loose[i], loose[j] = (a, d), (c, b)
            arcs ^= {(a, b), (c, d), (a, d), (c, b)}
    return Draft(shuffled(arcs, n, random))


def acyclic(n: int, random: Random, degree: float) -> Draft:
    def ascending_pair() -> tuple[int, int]:
        u, v = sorted((random.randrange(n), random.randrange(n)))
        return u, v

    arcs = random_tree(n, random)
    fill(arcs, n * min(degree, (n - 1) / 2), ascending_pair)
    return Draft(shuffled(arcs, n, random))


def tournament(n: int, random: Random) -> Draft:
    """Every tournament has a Hamiltonian path, and so an out-branching."""
    pairs = combinations(range(n), 2)
    return Draft({(u, v) if random.random() < 0.5 else (v, u) for u, v in pairs})


def scale_free(n: int, random: Random, degree: float) -> Draft:
    """Each new vertex joins older ones in proportion to their degrees.

    Its first arc points to it, and the others either way.
    """
    arcs = set()
    ends = [0]
    for v in range(1, n):
        links = int(degree) + (random.random() < degree % 1)
        older = list(dict.fromkeys(random.choice(ends) for _ in range(min(links, v))))
        arcs |= {(u, v) if u == older[0] or random.random() < 0.5 else (v, u) for u in older}
        ends += older + [v] * len(older)
    return Draft(shuffled(arcs, n, random))
