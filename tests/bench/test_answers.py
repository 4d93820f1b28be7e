import pytest
from hypothesis import given
from hypothesis import strategies as st

from dmlst.bench.answers import find_answer, judge
from dmlst.question import pose
from dmlst.units import Costs
from tests.bench.faulty import BEST, POOR

FORK = pose(map(tuple, ["12", "13", "14", "23"]))
TWO_SOURCES = pose(map(tuple, ["13", "23"]))
GOOD = {"status": "optimal", "seconds": 0.0001, **BEST}
NOTHING = {"leaf_count": None, "root": None, "arcs": []}


@pytest.mark.parametrize(
    ("changes", "status"),
    [
        ({}, "optimal"),
        ({"leaf_count": 3.0, "upper_bound": None}, "optimal"),
        ({"status": "feasible"}, "optimal"),
        ({"status": "feasible", "upper_bound": 3.7}, "optimal"),
        ({"upper_bound": 2.9999999, "leaf_count": 3.0000001}, "optimal"),
        ({**POOR, "status": "feasible", "upper_bound": 2.9999999}, "feasible"),
        ({**POOR, "status": "feasible", "upper_bound": float("inf")}, "feasible"),
        ({"upper_bound": 2.5}, "wrong"),
        ({"leaf_count": 2.5}, "garbled"),
        ({**POOR, "status": "feasible", "upper_bound": 3}, "feasible"),
        ({**NOTHING, "status": "unknown"}, "unknown"),
        ({**NOTHING, "status": "infeasible"}, "wrong"),
        ({**NOTHING, "status": "unknown", "upper_bound": 0}, "wrong"),
        ({**POOR, "leaf_count": 3, "upper_bound": 3}, "wrong"),
        ({**POOR, "upper_bound": 3}, "wrong"),
        ({"status": "feasible", "upper_bound": 2}, "wrong"),
        ({"root": 2}, "wrong"),
        ({"seconds": 100}, "wrong"),
        ({"status": "solved"}, "garbled"),
        ({"status": "infeasible"}, "garbled"),
        (NOTHING, "garbled"),
        ({"leaf_count": True}, "garbled"),
        ({"leaf_count": "3"}, "garbled"),
        ({"seconds": float("nan")}, "garbled"),
        ({"seconds": -1}, "garbled"),
        ({"arcs": [[1, 2, 3]]}, "garbled"),
    ],
)
def test_verdicts(changes, status):
    assert judge(GOOD | changes, FORK, True, 1.0).status == status


@pytest.mark.parametrize(
    ("status", "cost", "bound", "verdict"),
    [
        ("optimal", 0.1 + 0.2, None, ("optimal", 0.3, 0.3)),
        ("feasible", 0.3, 0.21, ("optimal", 0.3, 0.3)),
        ("feasible", 0.3, 0.2000001, ("feasible", 0.3, 0.2)),
        ("feasible", 0.3, -1e20, ("feasible", 0.3, None)),
        ("optimal", 0.3, 0.2, ("wrong", 0.3, 0.2)),
        ("feasible", 0.3, 0.4, ("wrong", 0.3, 0.4)),
        ("optimal", 0.2, 0.2, ("wrong", 0.2, 0.2)),
        ("optimal", None, None, ("garbled", None, None)),
    ],
)
def test_verdicts_with_costs(status, cost, bound, verdict):
    answer = POOR | {"status": status, "cost": cost, "cost_bound": bound}
    found = judge(answer, FORK._replace(costs=Costs([1, 2, 7, 7], decimals=1)), True, 1.0)
    assert (found.status, found.cost, found.cost_bound) == verdict


def test_claims_on_a_graph_with_no_tree():
    assert judge({"status": "infeasible"}, TWO_SOURCES, True, 1.0).status == "infeasible"
    assert judge({"status": "optimal", "leaf_count": 1}, TWO_SOURCES, False, 1.0).status == "wrong"


def test_a_tree_is_checked_even_where_none_is_needed():
    assert judge(GOOD | {"root": 4}, FORK, False, 1.0).tree == "rejected"


def test_the_wall_time_stands_in_for_a_missing_solve_time():
    assert judge(GOOD | {"seconds": None}, FORK, True, 0.25).seconds == 0.25


def test_finding_the_object():
    assert find_answer(b'{\n "a": 1\n}\n') == find_answer(b'banner\r\n{"a": 1}\r\n') == {"a": 1}
    assert [find_answer(text) for text in (b"", b"[1]", b"\xff", b"[" * 100_000)] == [None] * 4


SCALARS = st.none() | st.booleans() | st.integers() | st.floats() | st.text(max_size=3)


@given(st.sampled_from(sorted(GOOD)), st.recursive(SCALARS, st.lists, max_leaves=5))
def test_no_value_gets_a_false_count_accepted(key, value):
    verdict = judge(GOOD | {key: value}, FORK, True, 1.0)
    assert verdict.status in ("wrong", "garbled") or (verdict.leaves, verdict.upper_bound) == (3, 3)
