"""Each step on its own, against brute force: it must never lose the last solution of a case."""

import itertools
import random
from collections import Counter

import pytest

from certify.case import FREE, INTERNAL, LEAF
from certify.steps import enumeration
from certify.steps.bound import bound
from certify.steps.closing import dead, part, parts
from certify.steps.dominance import dominated
from certify.steps.enumeration import enumerate_all
from certify.steps.paths import border, check_dominators, dominators
from certify.steps.roots import lift_roots, reroot
from certify.steps.rows import arc_row, once_row, parent_row, rounded_row, vertex_row
from certify.steps.splitting import branch, orbit, split_roots
from certify.tree import Rejected
from certify.vectors import ByteVectors, Vectors
from tests.certify.cases import (
    case_of,
    graph_of,
    has_solution,
    least_cost,
    random_graph,
    solutions,
    tight_case,
    tree_of,
)


def some(rng, case, most=3):
    return rng.sample(range(case.graph.n), rng.randint(1, min(most, case.graph.n)))


def one(rng, case):
    return rng.randrange(case.graph.n)


def some_pairs(rng, case):
    return [(one(rng, case), one(rng, case)) for _ in range(rng.randint(1, 2))]


def some_parents(rng, case):
    n, into = case.graph.n, case.graph.into
    return [rng.choice(into[v]) if into[v] and rng.random() < 0.25 else n for v in range(n)]


def some_rows(rng, case):
    """Rows of all kinds, the rounded ones made of earlier ones."""
    graph = case.graph
    rows = [
        vertex_row(case, one(rng, case), some(rng, case, 2)[1:]) for _ in range(rng.randint(0, 3))
    ]
    for _ in range(rng.randint(1, 4)):
        w = one(rng, case)
        rows.append(arc_row(case, w, graph.into[w] if rng.random() < 0.8 else some(rng, case)))
    rows += [parent_row(case, v, u) for v, u in some_pairs(rng, case)]
    rows += [once_row(case, v) for v in some(rng, case)]
    for _ in range(rng.randint(0, 3)):
        sources = [(row, rng.choice([1, 1, 2, 3])) for row in rng.choices(rows, k=3)]
        rows.append(rounded_row(case, rng.choice([1, 2, 2, 3]), sources))
    return rows


def some_bound(rng, case):
    scale = rng.randint(1, 3)
    unit = rng.choice([1, *case.graph.cost])
    weighted = [(row, unit * rng.randint(0, scale)) for row in some_rows(rng, case)]
    bound(case, scale, rng.sample(weighted, rng.randint(1, 3)))


STEPS = {
    "BRANCH": lambda rng, case: branch(case, one(rng, case)),
    "SPLIT_ROOTS": lambda rng, case: split_roots(case, some(rng, case)),
    "BORDER": lambda rng, case: border(case, set(some(rng, case))),
    "DOMINATORS": lambda rng, case: dominators(case, some_parents(rng, case)),
    "DOMINATED": lambda rng, case: dominated(case, some_pairs(rng, case)),
    "REROOT": lambda rng, case: reroot(case, one(rng, case)),
    "LIFT_ROOTS": lambda rng, case: lift_roots(case, some_pairs(rng, case)),
    "BOUND": some_bound,
}


@pytest.fixture(scope="module", params=[0, 0.5], ids=["spanning", "optional"])
def cases(request):
    rng = random.Random(0)
    return [tight_case(rng, request.param) for _ in range(500)]


@pytest.mark.parametrize("name", STEPS)
def test_a_step_keeps_a_solution(name, cases):
    rng, changed = random.Random(1), 0
    for original in cases * 6:
        case = original.copy()
        try:
            other = STEPS[name](rng, case)
        except Rejected:
            continue
        if (case.role, case.roots) != (original.role, original.roots):
            changed += 1
            assert all(case.role[r] != LEAF for r in case.roots)
            assert has_solution(case) or (other is not None and has_solution(other))
    assert changed > 30


@pytest.mark.parametrize("step", [dead, enumerate_all, lambda case: parts(case, 0)])
def test_a_case_closes_only_without_a_solution(step, cases):
    closed = 0
    for original in cases:
        case = original.copy()
        with pytest.raises(Rejected):
            step(case)
        case.goal -= 1
        try:
            step(case)
            closed += 1
        except Rejected:
            pass
    assert closed > 20


def test_every_row_holds_for_every_relaying_set_and_tree():
    rng, seen = random.Random(2), Counter()
    for _ in range(200):
        graph = random_graph(rng, optional_share=rng.choice([0, 0.5]))
        case = case_of(graph, 10**9)
        rows = some_rows(rng, case)
        for relays, root in solutions(case):
            parent = tree_of(graph, relays, root, rng)
            ends = enumerate(zip(graph.tail, graph.head, strict=True))
            true = {2 * graph.n + arc for arc, (u, v) in ends if v in relays and parent[v] == u}
            true |= {root, *(graph.n + v for v in relays - {root})}
            for row in rows:
                if not parent.keys() >= set(row.witnesses) or any(
                    graph.tail[a] in relays and graph.head[a] not in relays for a in row.provisos
                ):
                    continue
                left = sum(c for c, variables in row.terms for x in variables if x in true)
                assert left >= row.demand
                seen[left == row.demand] += 1
    assert min(seen[True], seen[False]) > 1000


def test_a_rounded_row_closes_the_gap_of_an_odd_cycle():
    """Vertices 1 to 3 each serve two of 4 to 6. Halves of each would do, but two are needed."""
    arcs = [(0, 1), (0, 2), (0, 3), (1, 4), (1, 5), (2, 5), (2, 6), (3, 6), (3, 4)]
    graph = graph_of(7, arcs, [1, 4, 4, 4, 1, 1, 1])
    case = case_of(graph, 9, [0])
    rows = [(vertex_row(case, v, []), 1) for v in (4, 5, 6)]
    bound(case, 1, [(row, 2) for row, _ in rows])
    assert case.roots
    rounded = rounded_row(case, 2, rows)
    bound(case, 1, [(rounded, 4)])
    assert not case.roots
    case = case_of(graph, 10, [0])
    bound(case, 1, [(rounded, 4)])
    assert has_solution(case)


def test_a_rounded_row_keeps_the_conditions_of_its_sources():
    graph = graph_of(3, [(0, 1), (0, 2)])
    case = case_of(graph, 2, [0])
    row = arc_row(case, 1, [])
    for _ in range(3):
        row = rounded_row(case, 1, [(row, 1)])
        with pytest.raises(Rejected, match="need not hold a relay"):
            bound(case, 1, [(row, 1)])
    case.decide(1, INTERNAL)
    bound(case, 1, [(row, 1)])
    assert not case.roots


def test_a_row_counts_only_while_its_witness_is_needed():
    case = case_of(graph_of(3, [(0, 1), (1, 2)], optional=[1, 2]), 2, [0])
    rows = [vertex_row(case, 2, []), arc_row(case, 2, [1])]
    rows += [rounded_row(case, 1, [(row, 1)]) for row in rows]
    for row in rows:
        with pytest.raises(Rejected, match="need not be reached"):
            bound(case, 1, [(row, 1)])
    case.decide(2, INTERNAL)
    bound(case, 1, [(row, 1) for row in rows])
    assert not case.roots


def test_rounded_rows_cannot_grow_without_end():
    case = case_of(graph_of(2, [(0, 1)]), 2)
    row = rounded_row(case, 1, [(vertex_row(case, 1, []), 2**63)])
    with pytest.raises(Rejected, match="too large"):
        rounded_row(case, 1, [(row, 2)])
    with pytest.raises(Rejected, match="divisor"):
        rounded_row(case, 0, [(row, 1)])


def test_a_dearer_vertex_stands_in_only_if_it_is_paid_for():
    graph = graph_of(4, [(0, 1), (0, 2), (1, 3), (2, 3)], [1, 1, 2, 1])
    with pytest.raises(Rejected, match="costs more"):
        dominated(case_of(graph, 9, [0]), [(1, 2)])
    dominated(case_of(graph, 9, [0]), [(2, 1)])
    dominated(case_of(graph, 9, [0], internal=[2]), [(1, 2)])


def test_reroot_keeps_the_tail_of_a_one_way_arc():
    case = case_of(graph_of(4, [(0, 1), (1, 2), (2, 1), (2, 3), (3, 2)]), 9)
    reroot(case, 3)
    assert case.roots == {0, 2, 3}


def test_an_orbit_keeps_a_solution():
    """The graph is made to fit a permutation, and then perhaps spoilt in one arc, cost or role."""
    rng, accepted = random.Random(3), 0
    for _ in range(1200):
        n = rng.randint(3, 6)
        image = rng.sample(range(n), n)
        powers = list(itertools.accumulate([image] * 6, lambda p, q: [q[v] for v in p]))
        seeds = [rng.sample(range(n), 2) for _ in range(rng.randint(2, 4))]
        arcs = [(power[u], power[v]) for u, v in seeds for power in powers]
        cycle_of = [min(power[v] for power in powers) for v in range(n)]
        cost, role = rng.choices([0, 1, 1, 2], k=n), rng.choices(range(3), [8, 1, 1], k=n)
        cost, role = [cost[c] for c in cycle_of], [role[c] for c in cycle_of]
        optional_cycles = rng.sample(range(n), rng.choice([0, 2]))
        optional = {v for v in range(n) if cycle_of[v] in optional_cycles}
        match rng.randrange(7):
            case 3:
                optional ^= {rng.randrange(n)}
            case 0:
                arcs.append(rng.sample(range(n), 2))
            case 1:
                cost[rng.randrange(n)] += 1
            case 2:
                role[rng.randrange(n)] = rng.choice([INTERNAL, LEAF])
        internal, leaves = ([v for v in range(n) if role[v] == x] for x in (INTERNAL, LEAF))
        roots = rng.sample(range(n), rng.randint(2, n))
        case = case_of(graph_of(n, arcs, cost, optional), 10**9, roots, internal, leaves)
        if (cheapest := least_cost(case)) is None:
            continue
        case.goal = cheapest + 1
        try:
            other = orbit(case, rng.randrange(n), image)
        except Rejected:
            continue
        accepted += 1
        assert has_solution(case) or has_solution(other)
    assert accepted > 150


def test_an_orbit_moves_the_roots_and_needs_true_symmetries():
    ring = [(v, (v + 1) % 4) for v in range(4)]
    case = case_of(graph_of(4, ring), 9, [0, 1])
    other = orbit(case, 0, [2, 3, 0, 1])
    assert (case.roots, case.having(INTERNAL)) == ({0, 1, 2, 3}, {0})
    assert (other.roots, other.having(LEAF)) == ({1}, {0, 2})
    for case, image, fault in [
        (case_of(graph_of(4, ring), 9), [1, 0, 2, 3], "loses an arc"),
        (case_of(graph_of(4, []), 9), [1, 1, 2, 3], "not a permutation"),
        (case_of(graph_of(4, ring), 9), [1, 2, 3], "one image of each"),
        (case_of(graph_of(4, ring), 9), [], "one image of each"),
        (case_of(graph_of(4, ring, [1, 1, 1, 2]), 9), [1, 2, 3, 0], "changes a cost"),
        (case_of(graph_of(4, ring), 9, internal=[3]), [1, 2, 3, 0], "changes a role"),
        (case_of(graph_of(4, ring, optional=[3]), 9), [1, 2, 3, 0], "loses a target"),
    ]:
        with pytest.raises(Rejected, match=fault):
            orbit(case, 0, image)


def test_no_part_needs_more_than_a_solution_pays_in_it(cases):
    rng, needed = random.Random(4), 0
    for case in cases * 2:
        members, number = some(rng, case, 6), {}
        for v in members:
            internal = [number[u] for u in number if case.role[u] == case.role[v] == INTERNAL]
            number[v] = rng.choice([*internal, max(number.values(), default=0) + 1])
        try:
            ancestry = check_dominators(case, some_parents(rng, case))
        except Rejected:
            ancestry = check_dominators(case, [case.graph.n] * case.graph.n)
        free = case.having(FREE).intersection(members)
        paid = min(sum(case.graph.cost[v] for v in free & relays) for relays, _ in solutions(case))
        assert has_solution(part(case, ancestry, number, paid + 1))
        needed += paid > 0 and not has_solution(part(case, ancestry, number, paid))
    assert needed > 50


def test_only_internal_vertices_merge_in_a_part():
    case = case_of(graph_of(3, [(0, 1), (1, 2)]), 9, [0])
    ancestry = check_dominators(case, [3, 3, 3])
    for number in [{0: 1, 1: 1}, {1: 1, 0: 1}, {1: 1, 2: 1}]:
        with pytest.raises(Rejected, match="only relays"):
            part(case, ancestry, number, 1)
    with pytest.raises(Rejected, match="numbered from 1"):
        part(case, ancestry, {1: 0}, 1)


def test_both_kinds_of_vector_enumerate_alike(monkeypatch):
    rng = random.Random(5)
    for _ in range(150):
        graph = random_graph(rng, 25)
        graph = graph_of(graph.n, list(zip(graph.tail, graph.head, strict=True)))
        goal, roots, traces = rng.randint(1, 4), rng.choice([None, [0]]), []
        for kind in (Vectors, ByteVectors):
            trace, vectors = [], kind(graph)
            least = vectors.first_least
            vectors.first_least = lambda x, f=least, t=trace: t.append(f(x)) or t[-1]
            monkeypatch.setattr(enumeration, "vectors_of", lambda _, vectors=vectors: vectors)
            try:
                enumerate_all(case_of(graph, goal, roots))
            except Rejected as error:
                trace.append(str(error))
            traces.append(trace)
        assert traces[0] == traces[1]


@pytest.mark.parametrize("fan", [254, 255, 256, 300])
def test_enumeration_counts_beyond_a_byte(fan):
    arcs = [(0, 1), (0, 2), (2, 3), *((1, 4 + v) for v in range(fan))]
    graph = graph_of(4 + fan, arcs)
    enumerate_all(case_of(graph, 3, [0]))
    with pytest.raises(Rejected, match="better tree"):
        enumerate_all(case_of(graph, 4, [0]))
