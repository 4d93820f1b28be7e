"""The steps that split a case in two."""

from collections.abc import Iterable, Sequence

from certify.case import FREE, INTERNAL, LEAF, Case
from certify.tree import require


def branch(case: Case, v: int) -> Case:
    """A solution holds v, or it does not."""
    require(case.role[v] == FREE, "only a free vertex can be branched on")
    other = case.copy()
    case.decide(v, INTERNAL)
    other.decide(v, LEAF)
    return other


def split_roots(case: Case, region: Sequence[int]) -> Case:
    """A solution's root is in the region, or it is not."""
    other = case.copy()
    case.roots.intersection_update(region)
    other.roots.difference_update(region)
    require(case.roots and other.roots, "one side has no possible root")
    return other


def orbit(case: Case, v: int, numbers: Sequence[int]) -> Case:
    """A solution avoids the orbit of v, or a symmetry turns it into one that holds v.

    The symmetry moves the root too, so the first case takes all images of the possible roots.
    """
    n = case.graph.n
    require(case.role[v] == FREE, "only a free vertex can be branched on")
    require(numbers and len(numbers) % n == 0, "each permutation needs one image of each vertex")
    symmetries = [numbers[start : start + n] for start in range(0, len(numbers), n)]
    for image in symmetries:
        _check_symmetry(case, image)
    other = case.copy()
    case.decide(v, INTERNAL)
    case.roots = _all_images(case.roots, symmetries)
    for w in _all_images([v], symmetries):
        other.decide(w, LEAF)
    return other


def _check_symmetry(case: Case, image: Sequence[int]) -> None:
    """A permutation that maps every arc to an arc maps the arcs onto the arcs."""
    graph = case.graph
    case.budget.spend(graph.n + graph.m)
    require(sorted(image) == list(range(graph.n)), "not a permutation")
    for v, w in enumerate(image):
        require(case.role[v] == case.role[w], "the permutation changes a role")
        require(graph.cost[v] == graph.cost[w], "the permutation changes a cost")
        require((v in graph.optional) == (w in graph.optional), "the permutation loses a target")
        heads = map(image.__getitem__, graph.out[v])
        require(graph.out[w].issuperset(heads), "the permutation loses an arc")


def _all_images(vertices: Iterable[int], symmetries: list[Sequence[int]]) -> set[int]:
    """The orbits of the vertices. A permutation's inverse is one of its powers."""
    waiting = list(vertices)
    found = set(waiting)
    for v in waiting:
        for image in symmetries:
            if image[v] not in found:
                found.add(image[v])
                waiting.append(image[v])
    return found
