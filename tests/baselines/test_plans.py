"""Questions with plan parts, against the definition."""

import random
from array import array

import pytest

from baselines import brute_force
from dmlst.graphs.digraph import Digraph
from dmlst.task import Task
from tests.certify import plans


def task_of(question):
    n, mute = len(question.labels), set(question.forbidden) - set(question.senders)
    arcs = [(u, v) for v in range(n) for u in question.into[v] if u not in mute]
    return Task(
        Digraph.from_arcs(n, arcs),
        question.root,
        costs=array("q", question.costs),
        optional=sorted(set(range(n)) - plans.targets(question)),
        **{name: getattr(question, name) for name in PARTS},
    )


PARTS = ["gateways", "senders", "forbidden", "hops", "survive"]


@pytest.fixture(scope="module")
def solved():
    rng, found = random.Random(0), []
    while len(found) < 300:
        question = plans.random_question(rng, 7)
        if not question.required and (all_plans := plans.all_plans(question)):
            found.append((question, task_of(question), all_plans))
    return found


def test_brute_force_finds_a_cheapest_plan(solved):
    for _, task, all_plans in solved:
        outcome = brute_force.solve(task)
        assert set(outcome.relays) in all_plans
        assert (
            task.cost_of(outcome.relays) == outcome.cost_bound == min(map(task.cost_of, all_plans))
        )
