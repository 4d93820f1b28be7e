"""Small random cases, and their solutions by brute force."""

import itertools

from certify.budget import Budget
from certify.case import FREE, INTERNAL, LEAF, Case
from certify.graph import Graph

COST_KINDS = [[1], [1], [3], [0, 1], [1, 2], [0, 1, 2, 5], [1, 10**6]]


def graph_of(n, arcs, cost=None, optional=()):
    into = [sorted({u for u, head in arcs if head == v != u}) for v in range(n)]
    return Graph(into, cost or [1] * n, frozenset(optional))


def case_of(graph, goal, roots=None, internal=(), leaves=()):
    role = bytearray(INTERNAL * (v in internal) + LEAF * (v in leaves) for v in range(graph.n))
    roots = set(range(graph.n) if roots is None else roots) - set(leaves)
    case = Case(graph, role, roots, goal, Budget(is_limited=False))
    case.settle_root()
    return case


def random_graph(rng, largest=6, optional_share=0):
    n, density, two_way = rng.randint(2, largest), rng.choice([0.1, 0.3, 0.5]), rng.random()
    order = rng.sample(range(n), n)
    arcs = [(rng.choice(order[:place]), order[place]) for place in range(1, n)]
    arcs += [pair for pair in itertools.permutations(range(n), 2) if rng.random() < density]
    arcs += [(v, u) for u, v in arcs if rng.random() < 1.5 * two_way]
    cost = rng.choices(rng.choice(COST_KINDS), k=n)
    optional = [v for v in range(n) if optional_share and rng.random() < optional_share]
    arcs = [(u, v) for u, v in arcs if v not in optional or rng.random() < 0.7]
    return graph_of(n, arcs, cost, optional)


def tight_case(rng, optional_share=0):
    """A case whose only solutions are its cheapest relaying sets, so that few can be spared."""
    while True:
        graph = random_graph(rng, optional_share=optional_share)
        n = graph.n
        role = rng.choices([FREE, INTERNAL, LEAF], [6, 2, 1], k=n)
        internal, leaves = ([v for v in range(n) if role[v] == x] for x in (INTERNAL, LEAF))
        case = case_of(graph, 10**9, rng.sample(range(n), rng.randint(1, n)), internal, leaves)
        if (cheapest := least_cost(case)) is not None:
            case.goal = cheapest + 1
            return case


def tree_of(graph, relays, root, rng=None):
    """Each vertex's parent in a breadth-first tree, or None if the set is not relaying."""
    parent, level = {root: None}, [root]
    while level:
        level = rng.sample(level, len(level)) if rng else level
        offers = {v: u for u in level if u in relays for v in graph.out[u] if v not in parent}
        parent |= offers
        level = list(offers)
    missed = set(range(graph.n)) - parent.keys()
    return parent if missed <= graph.optional and missed.isdisjoint(relays) else None


def solutions(case):
    """Looks at `case.goal` afresh for each set."""
    graph, internal = case.graph, case.having(INTERNAL)
    free = sorted(case.having(FREE))
    for size in range(len(free) + 1):
        for chosen in itertools.combinations(free, size):
            relays = internal.union(chosen)
            if sum(graph.cost[v] for v in relays) < case.goal:
                yield from ((relays, r) for r in case.roots & relays if tree_of(graph, relays, r))


def has_solution(case):
    return next(solutions(case), None) is not None


def least_cost(case):
    trial, least = case.copy(), None
    for relays, _ in solutions(trial):
        least = trial.goal = sum(case.graph.cost[v] for v in relays)
    return least
