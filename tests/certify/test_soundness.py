import copy
import random
from pathlib import Path

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import dmlst
from certify.records import NAMES
from certify.tree import Rejected
from dmlst.engine.parameters import Rules
from dmlst.engine.parts.problem import Problem
from dmlst.proofs.store import Step, record
from tests.certify import prover
from tests.certify.cases import random_graph
from tests.certify.parts import Parts, assert_true_if_accepted
from tests.graphs import certified, digraph, mixed
from tests.oracle import most_leaves

ODD_NUMBERS = [-1, 0, 1, 2, 11, 12, 2**14, 2**31, 2**32 - 1, 2**63]


@pytest.fixture(scope="module")
def sources(tmp_path_factory):
    folder, found = tmp_path_factory.mktemp("sources"), []
    for seed in range(250):
        rng = random.Random(seed)
        rules = Rules(*(rng.random() < 0.5 for _ in Rules._fields))
        found.append(Parts.of(mixed(seed, 10), folder, rng.choice([None, None, 0]), _rules=rules))
    for seed in range(120):
        rng = random.Random(seed)
        graph = random_graph(rng, 7)
        asked = {"cost": dict(enumerate(graph.cost))} if seed % 4 else {}
        if seed % 3 == 0:
            asked["required"], asked["forbidden"] = ([v] for v in rng.sample(range(graph.n), 2))
        elif seed % 3 == 1:
            asked["root"] = 0
        arcs = zip(graph.tail, graph.head, strict=True)
        found.append(Parts.of(digraph(graph.n, arcs), folder, method=prover.solve, **asked))
    return [*found, *map(Parts.read, sorted(Path(__file__).parent.glob("version-*/small-*.cert")))]


def test_the_sources_use_every_step(sources):
    assert [step.name for step in Step] == NAMES
    assert {record[0] for parts in sources for record in parts.records} == set(Step)


def overclaim(parts):
    """Claims a bound one beyond the optimum, so that any acceptance is a fault."""
    if parts.header["leaf_count"] is not None:
        del parts.records[parts.question_length]
        parts.header["leaf_count"] = None
        if parts.header["upper_bound"] is None:
            parts.header |= {"cost": None, "cost_bound": parts.header["cost_bound"] + 1}
        else:
            parts.header["upper_bound"] -= 1
    elif parts.header.get("cost") is not None:
        parts.header["cost_bound"] += 1


def mutate(parts, rng):
    n, records = parts.header["vertices"], parts.records
    place = rng.randrange(min(n, len(records) - 1), len(records))
    target = records[place]
    match rng.randrange(9):
        case 0:
            del records[place : place + rng.randint(1, 4)]
        case 1 if len(target) > 1:
            target[rng.randrange(1, len(target))] = rng.choice([*ODD_NUMBERS, *range(n)])
        case 2 if len(target) > 1:
            target[rng.randrange(1, len(target))] += rng.choice([-1, 1, 5000, -5000])
        case 3 if len(target) > 1:
            del target[rng.randrange(1, len(target))]
        case 4:
            target.append(rng.randrange(n))
        case 5:
            head, tail = rng.sample(range(n), 2)
            records[head][1:] = sorted(set(records[head][1:]) ^ {tail})
        case 6:
            records.insert(place, [rng.choice(list(Step)), *rng.choices(range(n), k=place % 4)])
        case 7:
            field = rng.choice(sorted(parts.header.keys() - {"vertices"}))
            parts.header[field] = rng.choice([None, *ODD_NUMBERS, *range(n)])
        case _:
            target[0] = rng.choice(list(Step))


@settings(max_examples=400)
@given(st.integers(0, 2**32))
def test_whatever_is_still_accepted_is_true(sources, seed):
    rng = random.Random(seed)
    for _ in range(25):
        parts = copy.deepcopy(rng.choice(sources))
        if rng.random() < 0.4:
            overclaim(parts)
        for _ in range(rng.randint(1, 3)):
            if len(parts.records) > parts.header["vertices"]:
                mutate(parts, rng)
        assert_true_if_accepted(parts.raw())


def test_no_proof_stretches_to_a_better_bound(sources):
    for source in sources:
        parts = copy.deepcopy(source)
        assert assert_true_if_accepted(parts.raw())
        overclaim(parts)
        for step in parts.records:
            if step[0] in (Step.GOAL, Step.PART):
                step[1] += 1
        assert parts.header["infeasible"] or not assert_true_if_accepted(parts.raw())


def test_no_proof_survives_an_arc_that_makes_it_false(sources):
    refuted = 0
    for source in sources[::10]:
        parts = copy.deepcopy(source)
        for head, tail in nx.complete_graph(parts.header["vertices"], nx.DiGraph).edges:
            parts.records[head] = [0, *sorted({*source.records[head][1:], tail})]
            refuted += not assert_true_if_accepted(parts.raw())
            parts.records[head] = source.records[head]
    assert refuted > 50


def test_two_vertices_cannot_stand_in_for_each_other():
    arcs = [(0, 1), (0, 2), (1, 3), (2, 3)]
    assert most_leaves(4, arcs) == 2
    Parts.bound(4, arcs, 2, [[Step.DOMINATED, 1, 2], [Step.BORDER, 3], [Step.DEAD]], 0).check()
    ending = [[Step.BORDER, 3], [Step.DEAD]]
    for steps in [[Step.DOMINATED, 1, 2, 2, 1]], [[Step.DOMINATED, 1, 2], [Step.DOMINATED, 2, 1]]:
        with pytest.raises(Rejected, match="stand-in cannot be a relay"):
            Parts.bound(4, arcs, 1, steps + ending, 0).check()


def test_a_parent_row_lifts_the_bound_just_as_far_as_is_true():
    """Without the parent rows, 1 and 2 would be each other's parents and need no other relay."""
    arcs = [(0, 3), (3, 1), (1, 2), (2, 1), (2, 4)]
    assert most_leaves(5, arcs, 0) == 1
    rows = [[Step.ARC_ROW, 0, 4, 2], [Step.PARENT_ROW, 1, 2, 1], [Step.PARENT_ROW, 2, 1, 3]]
    steps = [*rows, [Step.BOUND, 1, 0, 3, 1, 2, 2, 1], [Step.DEAD]]
    Parts.bound(5, arcs, 1, steps, 0).check()
    with pytest.raises(Rejected):
        Parts.bound(5, [*arcs, (0, 1)], 1, steps, 0).check()
    with pytest.raises(Rejected, match="no such vertex"):  # 7 would name another arc
        Parts.bound(5, arcs, 1, [[Step.PARENT_ROW, 3, 7, 0], *steps], 0).check()


def test_no_mix_of_rows_proves_a_false_bound():
    proved = 0
    for seed in range(100):
        rng, graph = random.Random(seed), mixed(seed, 6)
        n, root = len(graph), [None, 0][seed % 2]
        arcs = [(u, v) for u, v in set(graph.edges()) if u != v]
        optimum = most_leaves(n, arcs, root)
        if not optimum or optimum < 2:
            continue
        rows = [[Step.ARC_ROW, w, *(u for u, v in arcs if v == w)] for w in range(n)]
        rows += [[Step.PARENT_ROW, v, u] for u, v in arcs]
        stored = [[kind, slot, *named] for slot, (kind, *named) in enumerate(rows)]
        for _ in range(20):
            pairs = [x for slot in range(len(rows)) for x in (slot, rng.choice([0, 0, 1, 2]))]
            steps = [*stored, [Step.BOUND, 2, *pairs], [Step.DEAD]]
            assert not assert_true_if_accepted(Parts.bound(n, arcs, optimum - 1, steps, root).raw())
            proved += assert_true_if_accepted(Parts.bound(n, arcs, optimum, steps, root).raw())
    assert proved > 30


def test_two_parts_cannot_count_one_vertex():
    arcs = [(0, 1), (0, 2), (1, 3), (2, 3)]
    part = [[Step.PART, 1, 1, 2, 3, 1, 2, 3], [Step.VERTEX_ROW, 0, 3], [Step.BOUND, 1, 0, 1]]
    part += [[Step.DEAD]]
    start = [[Step.PARTS, 4, 0, 0, 0]]
    Parts.bound(4, arcs, 2, [*start, *part, [Step.DEAD]], 0).check()
    with pytest.raises(Rejected, match="share a vertex"):
        Parts.bound(4, arcs, 1, [*start, *part, *part, [Step.DEAD]], 0).check()


@pytest.mark.parametrize("is_logged", [False, True])
def test_an_unsound_rule_in_the_engine_is_caught(is_logged, tmp_path, monkeypatch):
    """The planted rule takes a vertex of higher out-degree to be always the better relay."""
    graph = nx.DiGraph([(0, 1), (0, 2), (0, 3), (1, 4), (1, 5), (2, 4), (2, 6), (3, 5), (3, 7)])
    graph.add_edges_from([(0, 8), (0, 9), (8, 6), (9, 7), (1, 2), (1, 3)])
    number = list(graph).index
    assert certified(graph, tmp_path, 0).leaf_count == 7
    start = Problem.__init__

    def start_with_planted_rule(problem, state, context, hint=(), depth=0):
        if depth == 0:
            state.restrict((), [number(2)], [number(0)])
            steps = [record(Step.DOMINATED, [number(2), number(1)])] * is_logged
            monkeypatch.setattr(problem, "proof", lambda: steps + Problem.proof(problem))
        start(problem, state, context, hint, depth)

    monkeypatch.setattr(Problem, "__init__", start_with_planted_rule)
    wrong = dmlst.solve(graph, 0, certificate=tmp_path / "wrong")  # else all trees are tried
    assert (wrong.status, wrong.leaf_count) == ("optimal", 6)
    with pytest.raises(Rejected):
        certified(graph, tmp_path, 0)


def weighted_path(**fields):
    """A sound certificate for a -> b -> c with costs 2, 3 and 5, of which c is required."""
    header = dict.fromkeys(["root", "reachable", "at_least", "infeasible", "upper_bound"])
    header |= {"vertices": 3, "weighted": 1, "cost_decimals": 0, "leaf_count": 1}
    header |= {"cost": 10, "cost_bound": 10} | fields
    question = [[0], [0, 0], [0, 1], [Step.COSTS, 2, 3, 5], [0, 2], [0]]
    proof = [[Step.BORDER, 0], [Step.BORDER, 2], [Step.DEAD]]
    return Parts(header, list("abc"), [*question, [0, 0, 0, 1], *proof], b"dmlst certificate 3\n")


@pytest.mark.parametrize(
    ("fields", "records", "fault"),
    [
        ({"cost": 5}, {}, "the tree costs 10, not 5"),
        ({"cost_bound": 11}, {}, "goal is not reached"),
        ({"upper_bound": 1}, {}, "leaves are not bounded"),
        ({"at_least": 1}, {}, "leaves are not bounded"),
        ({"infeasible": 1}, {}, "has no counts"),
        ({"leaf_count": None}, {}, "a cost needs a tree"),
        ({"cost_decimals": 401}, {}, "bad number"),
        ({"weighted": 0}, {}, "expected a record of VERTICES"),
        ({"reachable": 1}, {5: [0, 1]}, "required vertex is not reachable"),
        ({"root": 0}, {5: [0, 0]}, "root is forbidden"),
        ({}, {3: [Step.COSTS, 2, 3]}, "one cost"),
        ({}, {5: [0, 2]}, "both required and forbidden"),
        ({}, {5: [0, 1]}, "not an arc"),
        ({}, {4: [0, 2, 2]}, "repeated or unsorted"),
    ],
)
def test_the_claim_must_fit_the_question(fields, records, fault):
    assert weighted_path().check().cost_bound == 10
    parts = weighted_path(**fields)
    for place, replacement in records.items():
        parts.records[place] = replacement
    with pytest.raises(Rejected, match=fault):
        parts.check()
