"""The check of a plan, and the steps of the plan level, against the definition by brute force."""

import copy
import random
from collections import Counter
from contextlib import suppress
from dataclasses import replace
from itertools import pairwise

import networkx as nx
import pytest

from certify.budget import Budget
from certify.case import FREE, INTERNAL, LEAF
from certify.network import Network
from certify.plan import check_plan
from certify.plan_proof import first_case
from certify.question import Question
from certify.steps.cuts import cut_row
from certify.steps.splitting import branch
from certify.steps.translation import translate, without_relaying_senders
from certify.tree import Rejected
from tests.certify import plans
from tests.certify.cases import has_solution
from tests.certify.parts import Parts, assert_true_if_accepted
from tests.certify.prover import Prover, Step


def network_of(question):
    return Network(question, Budget())


def accepts(step, *arguments):
    try:
        step(*arguments)
    except Rejected:
        return False
    return True


@pytest.fixture(scope="module")
def solved():
    rng = random.Random(0)
    questions = [plans.random_question(rng) for _ in range(400)]
    return [(question, plans.all_plans(question)) for question in questions]


def test_reachable_leaves_the_targets_of_the_definition():
    rng, dropped = random.Random(1), 0
    for _ in range(600):
        question = plans.random_question(rng, 9)
        network = network_of(question)
        assert network.targets == plans.targets(question)
        dropped += bool(network.unreached)
    assert dropped > 20


def test_a_free_root_keeps_the_targets_of_the_lowest_vertex_that_reaches_the_most():
    rng = random.Random(7)
    for _ in range(40):
        graph = nx.gnm_random_graph(40, 35, seed=rng.randrange(10**6), directed=True)
        question = asked(graph, optional=sorted(rng.sample(range(40), 20)))
        question = replace(question, reachable=True, forbidden=[0, 7], hops=None)
        assert network_of(question).targets == plans.targets(question)


def test_just_the_plans_pass(solved):
    for question, _ in solved:
        network = network_of(question)
        for relays in plans.subsets(range(len(question.labels))):
            roots = plans.roots_of(question, relays)
            for root in relays if question.has_free_root else [question.root]:
                assert accepts(check_plan, network, relays, root) == (root in roots)


def test_failures_are_followed_far_from_where_they_happen():
    rng, verdicts = random.Random(2), Counter()
    for _ in range(150):
        graph = nx.random_geometric_graph(20, 0.35, seed=rng.randrange(10**6))
        question = asked(graph, gateways=[0, 1], hops=rng.choice([None, 3, 5]), survive=True)
        question = replace(question, reachable=True)
        relays = {v for v in graph if rng.random() < 0.9}
        verdict = plans.is_plan(question, relays)
        assert accepts(check_plan, network_of(question), relays, None) == verdict
        verdicts[verdict] += 1
    assert min(verdicts[True], verdicts[False]) > 30


def asked(graph, **parts):
    """The arcs of a directed graph are turned."""
    into = [sorted(graph[v]) for v in range(len(graph))]
    labels = [str(v) for v in range(len(graph))]
    return Question(labels, into, None, False, [1] * len(graph), 0, (), (), **parts)


def test_a_large_plan_is_checked_in_a_small_share_of_the_free_work():
    graph = nx.convert_node_labels_to_integers(nx.grid_2d_graph(40, 40))
    network = network_of(asked(graph, gateways=range(0, 1600, 97), hops=20, survive=True))
    check_plan(network, set(graph), None)
    assert network.budget.work < network.budget.most_work / 100


def some_paths(rng, network, s, t):
    """Mostly true paths, which may be too long or pass a forbidden vertex."""
    numbers = []
    for _ in range(rng.randint(2, 3)):
        path = [t]
        while path[0] not in network.starts[s].holders and len(path) < 5:
            path.insert(0, rng.choice(network.graph.into[path[0]] or [t]))
        numbers += [len(path), *path]
    return numbers


def test_every_accepted_cut_holds_and_every_true_cut_is_accepted(solved):
    rng, tight = random.Random(3), Counter()
    for question, all_plans in solved:
        network, n = network_of(question), len(question.labels)
        for s in list(network.starts) * 40:
            t, cut = rng.randrange(n), rng.sample(range(n), rng.randint(0, min(n, 3)))
            heard = plans.heard(question, set(network.starts[s].holders), network.allowed - {*cut})
            is_cut = t in network.targets - heard
            assert accepts(cut_row, network, s, t, cut, []) == is_cut
            for paths in [[], *(some_paths(rng, network, s, t) for _ in range(6 * is_cut))]:
                with suppress(Rejected):
                    demand = cut_row(network, s, t, cut, paths).demand
                    least = min((len(plan & {*cut}) for plan in all_plans), default=9)
                    assert least >= demand
                    tight[demand] += least == demand
    assert min(tight[1], tight[2]) > 30


def plans_of(case, all_plans):
    internal = case.having(INTERNAL) - case.roots
    return [p for p in all_plans if internal <= p and not p & case.having(LEAF)]


def all_copies(question, case, s):
    passing = sorted(case.non_leaves(range(len(question.labels))) - {s})
    return [(v, h) for v in passing for h in range(question.hops or 0)]


def test_a_translation_keeps_a_solution(solved):
    rng, layered = random.Random(4), 0
    for question, all_plans in solved * 3:
        network, n = network_of(question), len(question.labels)
        case = first_case(network, 0)
        for v in case.having(FREE):
            case.role[v] = rng.choices([FREE, INTERNAL, LEAF], [5, 1, 1])[0]
        if not (inside := plans_of(case, all_plans)):
            continue
        case.goal = 1 + min(sum(case.graph.cost[v] for v in plan) for plan in inside)
        s = rng.choice([n, *question.senders])
        copies = [(v, h) for v, h in all_copies(question, case, s) if rng.random() < 0.9 - 0.3 * h]
        try:
            translated = translate(network, case, s, copies)
        except Rejected:
            continue
        layered += bool(copies)
        if not has_solution(translated):
            assert without_relaying_senders(network, case, s)
            left = plans_of(case, all_plans)
            assert any(sum(case.graph.cost[v] for v in plan) < case.goal for plan in left)
    assert layered > 100


def test_a_translation_with_all_copies_is_exact(solved):
    tried = 0
    for question, all_plans in solved:
        n = len(question.labels)
        if not question.survive and len(question.senders) <= 1 and n * (question.hops or 1) <= 10:
            network, s = network_of(question), min(question.senders, default=n)
            least = min((plans.cost_of(question, plan) for plan in all_plans), default=2**60)
            case = first_case(network, least - network.paid)
            assert not has_solution(translate(network, case, s, all_copies(question, case, s)))
            tried += 1
    assert tried > 100


def plan_steps(network, case, rng):
    """Closes a case by translations where they do, and else by branches and cuts."""
    question, n = network.question, network.graph.n
    if case.internal_cost() >= case.goal:
        return [[Step.DEAD]]
    free, s = sorted(case.having(FREE)), rng.choice([n, *question.senders])
    copies = all_copies(question, case, s)
    translated = translate(network, case, s, copies)
    is_wanted = question.has_free_root or rng.random() < 0.5
    if is_wanted and len(translated.having(FREE)) < 7 and not has_solution(translated):
        translated.settle_root()
        steps = [[Step.TRANSLATE, s, *(x for pair in copies for x in pair)]]
        steps += Prover(translated, rng).steps(translated)
        is_open = without_relaying_senders(network, case, s)
        return steps + (plan_steps(network, case, rng) if is_open else [])
    if free:
        other = branch(case, free[0])
        both = plan_steps(network, case, rng) + plan_steps(network, other, rng)
        return [[Step.BRANCH, free[0]], *both]
    rows = [broken_cut(network, case.having(INTERNAL) - {n}), [Step.ONCE_ROW, 1, 0]]
    rows += [[Step.ROUNDED_ROW, 2, 1, 0, 1, 1, 0]]
    return [*rows, [Step.BOUND, 1, 2, case.goal], [Step.DEAD]]


def broken_cut(network, relays):
    question = network.question
    for failed in [None, *relays]:
        for s, start in network.starts.items():
            holders = set(start.holders)
            due = plans.heard(question, holders, network.allowed, failed)
            due = network.targets if failed is None else due & network.targets
            for t in due - plans.heard(question, holders, relays, failed):
                idle = sorted(network.allowed - relays - {t, s})
                if failed is None:
                    return [Step.CUT_ROW, 0, s, t, len(idle), *idle]
                paths = [
                    path_to(network, start, t, r) for r in (relays, network.allowed - {failed})
                ]
                return [Step.CUT_ROW, 0, s, t, len(idle) + 1, failed, *idle, *paths[0], *paths[1]]
    raise AssertionError("the relays are a plan")


def path_to(network, start, t, relays):
    layers, path = list(network.layers(start, relays)), [t]
    for before, layer in reversed(list(pairwise(layers))):
        if path[0] in layer:
            path.insert(0, min(before & {*relays, start.sender} & {*network.graph.into[path[0]]}))
    return [len(path), *path]


@pytest.fixture(scope="module")
def certificates(solved):
    rng, found = random.Random(5), []
    for question, all_plans in solved[:200]:
        network = network_of(question)
        if not all_plans:
            steps = plan_steps(network, first_case(network, sum(network.graph.cost) + 1), rng)
            found.append(Parts.about(question, steps, infeasible=1))
            continue
        best = min(all_plans, key=lambda plan: plans.cost_of(question, plan))
        least, root = plans.cost_of(question, best), plans.roots_of(question, best)[0]
        steps = plan_steps(network, first_case(network, least - network.paid), rng)
        listed = [Step.VERTICES, *sorted(best, key=lambda v: (v != root, v))]
        found.append(Parts.about(question, [listed, *steps], cost=least, cost_bound=least))
    return found


def test_true_claims_are_accepted_and_none_stretches(certificates):
    tags = {record[0] for parts in certificates for record in parts.records}
    assert tags >= {Step.CUT_ROW, Step.TRANSLATE, Step.ONCE_ROW, Step.BORDER}
    for source in certificates:
        source.check()
        if not source.header["infeasible"]:
            parts = copy.deepcopy(source)
            parts.header["cost_bound"] += 1
            assert not accepts(parts.check)


def test_whatever_is_still_accepted_is_true(certificates):
    rng, accepted = random.Random(6), 0
    for source in certificates * 8:
        parts, n = copy.deepcopy(source), source.header["vertices"]
        record = rng.choice(parts.records)
        match rng.randrange(4):
            case 0:
                field = rng.choice(["root", "hops", "survive", "reachable", "cost_bound"])
                parts.header[field] = rng.choice([None, 0, 1, 2, 3])
            case 1 if len(record) > 1:
                record[rng.randrange(1, len(record))] = rng.randrange(n + 2)
            case 2:
                record[1:] = sorted(set(record[1:]) ^ {rng.randrange(n)})
            case _:
                parts.records.remove(record)
        accepted += assert_true_if_accepted(parts.raw())
    assert accepted > 200


RING = asked(nx.cycle_graph(4), gateways=[0], survive=True)
BOTH_WAYS = [Step.CUT_ROW, 0, 4, 2, 2, 1, 3, 3, 0, 1, 2, 3, 0, 3, 2]
GATEWAY = [Step.CUT_ROW, 1, 4, 1, 1, 0]
CLOSING = [[Step.BOUND, 1, 0, 1, 1, 1], [Step.DEAD]]


@pytest.mark.parametrize(
    ("changes", "step", "fault"),
    [
        ({"survive": False}, BOTH_WAYS, "only for a plan that survives"),
        ({"optional": [2]}, BOTH_WAYS, "no target"),
        ({"forbidden": [3]}, BOTH_WAYS, "passes a forbidden vertex"),
        ({"hops": 1}, BOTH_WAYS, "too long"),
        ({"gateways": (), "survive": False, "hops": 2}, BOTH_WAYS, "no such start"),
        ({"senders": [1]}, BOTH_WAYS, "exclude each other"),
        ({"gateways": ()}, BOTH_WAYS, "to survive needs"),
        ({"required": [2], "optional": [2]}, BOTH_WAYS, "both required and optional"),
        ({}, BOTH_WAYS[:-4], "lies on every path"),
        ({}, BOTH_WAYS[:-1], "cut short"),
        ({}, [*BOTH_WAYS[:-4], 2, 0, 2], "leaves the arcs"),
        ({}, [*BOTH_WAYS[:-4], 2, 3, 2], "wrong ends"),
        ({}, [Step.CUT_ROW, 0, 4, 2, 1, 1], "gets past"),
        ({}, [Step.CUT_ROW, 0, 4, 2, 2, 0, 0], "repeats"),
        ({}, [Step.CUT_ROW, 0, 4, 2, 2, 0, 4], "no such vertex"),
        ({}, [Step.ONCE_ROW, 0, 4], "no such vertex"),
        ({}, [Step.REROOT, 0], "not allowed here"),
        ({}, [Step.TRANSLATE, 0], "no such start"),
        ({}, [Step.TRANSLATE, 4, 0, 0], "not below a hop limit"),
        ({"hops": 2}, [Step.TRANSLATE, 4, 0, 0], "lacks a copy"),
        ({"hops": 2}, [Step.TRANSLATE, 4, 1, 1, 0, 0], "unsorted"),
    ],
)
def test_a_step_must_fit_the_question(changes, step, fault):
    claim = Parts.about(RING, [[0, 0, 1, 3], BOTH_WAYS, GATEWAY, *CLOSING], cost=3, cost_bound=3)
    assert claim.check().plan.tolist() == [0, 1, 3]
    with pytest.raises(Rejected, match=fault):
        Parts.about(replace(RING, **changes), [step, GATEWAY, *CLOSING], cost_bound=3).check()
