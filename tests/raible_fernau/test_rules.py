"""Each rule is checked on the states where it fires."""

import functools
from collections import Counter, defaultdict
from itertools import pairwise

import pytest

from dmlst.raible_fernau import analysis, reductions, vectors
from dmlst.raible_fernau.algorithms import HALTING_RULES, Algorithm, Simple
from dmlst.raible_fernau.branchings import Branching
from dmlst.raible_fernau.state import SETS
from dmlst.raible_fernau.weights import PAPER_WEIGHTS, Weights, measure
from tests.raible_fernau.states import (
    among,
    branched,
    copy_of,
    fewest_relays,
    random_state,
    state_of,
)

SEEDS = range(12_000)
MOST_CHECKED, FEWEST_CHECKED = 250, 15
OPTIMIZED_WEIGHTS = Weights(0.225831, 0.6668, 0.774169, 0.941132, 0.984032)
ALGORITHM_1, SIMPLE = Algorithm(), Simple()
REDUCTIONS = {name: getattr(reductions, name.lower()) for name in Algorithm.reduction_rules}


@functools.cache
def firings():
    """For each rule, states on which Algorithm 1 applied it, as they were just before."""
    seen = defaultdict(list)

    def keep(rule, state):
        if len(seen[rule]) < MOST_CHECKED:
            seen[rule].append(copy_of(state))

    def visit(state, goes_down):
        steps = [(None, state.trail_size)]
        halt = Algorithm(lambda rule: steps.append((rule, state.trail_size))).simplify(state)
        at = Branching()
        keep(halt or ALGORITHM_1.branch(state, at), state)
        for index in range(at.count * goes_down):
            at.enter(state, index)
            visit(state, goes_down)
        for (_, before), (rule, _) in reversed(list(pairwise(steps))):
            state.undo_to(before)
            keep(rule, state)

    for seed in SEEDS:
        visit(random_state(seed), goes_down=seed % 10 == 0)
    return seen


def states_of(rule):
    assert len(firings()[rule]) >= FEWEST_CHECKED
    return map(copy_of, firings()[rule])


def best_of(states):
    return min(size for size in map(fewest_relays, states) if size is not None)


@pytest.mark.parametrize("rule", HALTING_RULES)
def test_a_halt_says_no_only_without_a_solution(rule):
    for state in states_of(rule):
        assert fewest_relays(state) == (state.relay_count() if state.spans() else None)


@pytest.mark.parametrize("rule", ["R2", "R3", "R5", "R6"])
def test_a_reduction_keeps_the_optimum_and_does_not_raise_the_measure(rule):
    for state in states_of(rule):
        optimum, before = fewest_relays(state), measure(state)
        assert REDUCTIONS[rule](state)
        assert fewest_relays(state) == optimum is not None
        assert measure(state) <= before + 1e-9


@pytest.mark.parametrize("rule", ["R1", "R4"])
def test_removed_arcs_are_exactly_those_that_no_extension_can_use(rule):
    for state in states_of(rule):
        before = measure(state)
        assert reductions.r1(state) + reductions.r4(state)
        assert among(state, "tails") == among(state, "bn", "free")
        assert among(state, "heads") == among(state, "fl", "free")
        assert measure(state) <= before + 1e-9


@pytest.mark.parametrize("rule", Algorithm.branching_rules)
def test_the_best_branch_holds_the_optimum(rule):
    for state in states_of(rule):
        assert best_of(branched(ALGORITHM_1, state)[2]) == fewest_relays(state)


def test_the_simple_algorithm_keeps_the_optimum_and_makes_progress():
    fired = Counter()
    for state in map(random_state, range(1500)):
        if state.members("fl"):
            continue
        optimum = fewest_relays(state)
        if SIMPLE.simplify(state) is None:
            rule, _, children = branched(SIMPLE, state)
            fired[rule] += 1
            assert best_of(children) == optimum
            assert min(map(k_leaf_progress, children)) > k_leaf_progress(state)
    assert set(fired) == set(Simple.branching_rules)


def k_leaf_progress(state):
    return 2 * len(state.members("ln")) + len(state.members("bn"))


def test_reductions_are_exhaustive_whatever_is_remembered_as_spare():
    for rule in Algorithm.branching_rules:
        for state in states_of(rule):
            assert not any(reduce(state) for reduce in REDUCTIONS.values())


def test_undoing_brings_back_labels_and_arcs():
    def contents(state):
        arcs = [(state.out_of(v), state.into(v)) for v in range(state.n)]
        return [state.members(name) for name in SETS], arcs, state.relay_count()

    for state in states_of("R6"):
        before = contents(state)
        ALGORITHM_1.simplify(state)
        assert contents(state) != before
        state.undo_to(0)
        assert contents(state) == before


def kinds(state, vertices):
    floating = state.members("fl")
    return [vectors.FL if x in floating else len(state.into(x)) for x in vertices]


def reduced(state):
    """The state as the next branching finds it, or None if the answer is NO."""
    return None if ALGORITHM_1.simplify(state) and not state.spans() else state


def claim(w, state):
    """The situation, the vector claimed for it, and the states that the vector is about."""
    rule, at, children = branched(ALGORITHM_1, state)
    children = list(map(reduced, children))
    xs, free = state.out_of(at.v), among(state, "free")
    below = [kinds(state, set(state.out_of(x)) - set(xs)) for x in xs]
    match rule:
        case "B2":
            path, _, _ = at.spelled_out(state, 0)
            return rule, vectors.b2(w, *kinds(state, xs), k=len(path) - 1), children
        case "B3a":
            return rule, vectors.b3a(w, kinds(state, xs)), children
        case "B3b":
            return rule, vectors.b3b(w), children
        case "B4.1" | "B4.2":
            return rule, vectors.b4(w), children
        case "B4.3":
            return two_step_claim(w, state, xs, *children)
        case "B5":
            return rule, vectors.b5(w, below[0 if xs[0] in free else 1]), children
        case "B6" | "B7":
            vector = vectors.b6 if rule == "B6" else vectors.b7
            return rule, vector(w, *kinds(state, xs), *below), children
    q_is_free = any(q in free and q not in xs for x in xs for q in state.into(x))
    return f"B8, q {'free' if q_is_free else 'in BN'}", vectors.b8(w, q_is_free), children


def two_step_claim(w, state, xs, first, second):
    rule, at, children = branched(ALGORITHM_1, first)
    assert at.v in xs
    children = [*map(reduced, children), second]
    if rule == "B1":
        return "B4.3 then B1", vectors.b4(w), children
    path, _, _ = at.spelled_out(first, 0)
    places = kinds(state, [at.v, *set(xs) - {at.v}, path[1]])
    return f"B4.3 then {rule}", vectors.b4_3(w, *places, k=len(path) - 1), children


@pytest.mark.parametrize("weights", [PAPER_WEIGHTS, OPTIMIZED_WEIGHTS], ids=["paper", "optimized"])
def test_the_measure_drops_by_the_claimed_vector(weights):
    situations = set()
    for worst, case in analysis.worst_of_each_rule(analysis.rated_cases(weights)):
        for state in states_of(case.rule):
            situation, vector, children = claim(weights, state)
            situations.add(situation)
            assert analysis.branching_number(vector) <= worst + 1e-9
            for drop, child in zip(vector, children, strict=True):
                if child is not None:
                    assert measure(state, weights) - measure(child, weights) >= drop - 1e-9
    assert situations == {
        *["B2", "B3a", "B3b", "B4.1", "B4.2", "B4.3 then B1", "B4.3 then B2"],
        *["B5", "B6", "B7", "B8, q free", "B8, q in BN"],
    }


@pytest.mark.parametrize("rule", ["B3b", "B5", "B7"])
def test_makeleaves_labels_free_and_bn_vertices(rule):
    labels = set()
    for state in states_of(rule):
        _, at, children = branched(ALGORITHM_1, state)
        for index, child in enumerate(children):
            named = set(at.spelled_out(state, index)[2])
            for before, after in [("free", "fl"), ("bn", "ln")]:
                assert named & among(state, before) <= among(child, after)
                labels |= {after} if named & among(state, before) else set()
    assert labels == {"fl", "ln"}


def test_h3_halts_at_a_bridge_into_a_floating_leaf():
    state = state_of(4, [(0, 1), (1, 2), (2, 3), (3, 2)], bn=[0], fl=[1])
    assert ALGORITHM_1.simplify(state) == "H3"


def test_r6_contracts_an_arc_with_a_way_back():
    arcs = [(0, 2), (1, 2), (2, 3), (3, 4), (4, 3), (3, 5), (4, 5)]
    state = state_of(6, arcs, bn=[0, 1])
    ALGORITHM_1.simplify(state)
    assert state.members("contracted") == [3]
    assert state.out_of(2) == [4, 5]
