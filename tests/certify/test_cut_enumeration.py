import itertools
import random

import pytest

from certify.budget import Budget
from certify.case import FREE, INTERNAL, LEAF, Case
from certify.graph import Graph
from certify.steps.cut_enumeration import enumerate_cuts
from certify.steps.rows import Row
from certify.tree import Rejected

N = 7


def case_of(roles, goal):
    graph = Graph([()] * (N + 1), [1] * N + [0])
    return Case(graph, bytearray([*roles, INTERNAL]), {N}, goal, Budget())


def row_of(cut, demand=1, factor=1):
    return Row({factor: [N + 1 + v for v in cut]}, demand)


def test_the_step_is_accepted_just_if_no_set_meets_all_cuts():
    verdicts = set()
    for rng in map(random.Random, range(400)):
        roles, goal = rng.choices([FREE, INTERNAL, LEAF], [8, 1, 1], k=N), rng.randint(1, 5)
        cuts = [rng.sample(range(N), rng.randint(1, 4)) for _ in range(rng.randint(0, 9))]
        can_be_met = any(
            all(role == FREE or (role == INTERNAL) == (v in plan) for v, role in enumerate(roles))
            and all(set(plan).intersection(cut) for cut in cuts)
            for size in range(goal)
            for plan in itertools.combinations(range(N), size)
        )
        try:
            enumerate_cuts(case_of(roles, goal), rng.randint(0, len(cuts)), [*map(row_of, cuts)])
        except Rejected:
            assert can_be_met
        else:
            assert not can_be_met
        verdicts.add(can_be_met)
    assert verdicts == {False, True}


@pytest.mark.parametrize("row", [row_of([], demand=0), row_of([0], demand=-1, factor=-1)])
def test_a_row_that_is_no_cut_is_refused(row):
    with pytest.raises(Rejected, match="no cut"):
        enumerate_cuts(case_of([FREE] * N, 1), 1, [row])
