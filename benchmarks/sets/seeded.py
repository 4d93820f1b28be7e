"""The sets `generated`, random digraphs of four kinds, and `fields`, scattered radio sites.

They do not come from `dmlst.generate`, so that no change to the product can move the yardstick.
"""

import math
from itertools import combinations, product
from random import Random

import networkx as nx

from benchmarks.sets.files import Files, arc_list


def sparse(n: int, degree: int, random: Random) -> "nx.DiGraph[int]":
    """A random cycle through all vertices, plus random arcs up to the mean out-degree."""
    graph: nx.DiGraph[int] = nx.DiGraph()
    nx.add_cycle(graph, random.sample(range(n), n))
    while graph.number_of_edges() < n * degree:
        graph.add_edge(*random.sample(range(n), 2))
    return graph


def regular(n: int, degree: int, random: Random) -> "nx.DiGraph[int]":
    """A union of random permutations, which leaves no small degree for a reduction to use."""
    arcs = [arc for _ in range(degree) for arc in enumerate(random.sample(range(n), n))]
    return nx.DiGraph((u, v) for u, v in arcs if u != v)


def radio(n: int, degree: int, random: Random) -> "nx.DiGraph[int]":
    """Transmitters of unequal range in the unit square."""
    mean_range = math.sqrt(degree / (math.pi * n))
    places, ranges = [], []
    for _ in range(n):
        places.append((random.random(), random.random()))
        ranges.append(mean_range * random.uniform(0.7, 1.3))
    graph: nx.DiGraph[int] = nx.empty_graph(n, nx.DiGraph)
    graph.add_edges_from(
        (u, v)
        for u in range(n)
        for v in range(n)
        if u != v and math.dist(places[u], places[v]) <= ranges[u]
    )
    return graph


def acyclic(n: int, degree: int, random: Random) -> "nx.DiGraph[int]":
    """Each vertex has arcs from `degree` earlier ones."""
    return nx.DiGraph((u, v) for v in range(1, n) for u in random.sample(range(v), min(v, degree)))


SIZES_AND_DEGREES = {
    sparse: [(40, 3), (100, 3), (200, 3), (400, 2), (100, 6), (150, 6), (150, 15)],
    regular: [(40, 3), (60, 2), (100, 3), (150, 3)],
    radio: [(60, 10), (100, 10), (150, 12), (250, 14)],
    acyclic: [(300, 3), (1000, 3)],
}


def generated(seed: int) -> Files:
    """All but the acyclic ones are drawn until they are strongly connected."""
    for family, settings in SIZES_AND_DEGREES.items():
        for n, degree in settings:
            name = f"{family.__name__}_n{n}_d{degree}"
            random = Random(f"{name}/{seed}")
            graph = family(n, degree, random)
            while family is not acyclic and not nx.is_strongly_connected(graph):
                graph = family(n, degree, random)
            yield f"{name}.txt", arc_list(n, graph.edges)


def fields(seed: int) -> Files:
    """The largest component of sites in the unit square, linked within one range."""
    for n, degree in product([300, 600, 1200], [10, 20, 40]):
        name = f"field_n{n}_d{degree}"
        random, reach = Random(f"{name}/{seed}"), math.sqrt(degree / (math.pi * n))
        places = [(random.random(), random.random()) for _ in range(n)]
        graph = nx.Graph(pair for pair in combinations(places, 2) if math.dist(*pair) <= reach)
        largest = max(nx.connected_components(graph), key=len)
        number = {place: v for v, place in enumerate(p for p in places if p in largest)}
        links = [(number[p], number[q]) for p, q in graph.edges if p in largest]
        yield f"{name}.txt", arc_list(len(number), links)
