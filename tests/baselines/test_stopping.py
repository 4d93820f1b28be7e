import os
import signal
import subprocess
import sys
import tempfile
from functools import partial

import psutil
import pytest

import dmlst
from baselines import worker
from dmlst.generators import generate
from dmlst.inputs.objects import labelled
from tests.baselines.helpers import METHODS, SOLVER_METHODS, eventually, is_alive, needs_cbc

HARD = labelled(generate("regular", 300))
LIMIT, ALLOWANCE = 0.3, 2


@pytest.fixture
def leaves_nothing(tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    before = set(psutil.Process().children(recursive=True))
    yield
    assert set(psutil.Process().children(recursive=True)) <= before
    assert not list(tmp_path.iterdir())


@pytest.fixture(scope="module")
def large():
    return labelled(generate("sparse", 20_000))


@pytest.mark.parametrize("method", SOLVER_METHODS)
def test_a_stopped_run_has_a_true_bound(method, leaves_nothing):
    graph = generate("planted", 400, leaves=240, degree=6)
    result = dmlst.solve(graph, method=METHODS[method], time_limit=LIMIT)
    assert (result.leaf_count or 0) <= 240 <= result.upper_bound
    assert result.seconds < LIMIT + ALLOWANCE


@pytest.mark.parametrize("method", SOLVER_METHODS)
def test_the_limit_holds_while_the_model_is_built(method, large, leaves_nothing):
    result = dmlst.solve(large, method=METHODS[method], time_limit=LIMIT)
    assert result.status in ("feasible", "unknown")
    assert result.seconds < LIMIT + ALLOWANCE


@pytest.mark.parametrize("method", METHODS)
def test_no_time_at_all(method):
    result = dmlst.solve(generate("grid", 16), method=METHODS[method], time_limit=0)
    assert (result.status, result.upper_bound) == ("unknown", 15)


@pytest.mark.parametrize("method", SOLVER_METHODS)
def test_ctrl_c_returns_the_best_so_far(method, leaves_nothing):
    def press_ctrl_c(step):
        if step.leaf_count:
            signal.raise_signal(signal.SIGINT)

    result = dmlst.solve(HARD, method=METHODS[method], progress=press_ctrl_c)
    assert (result.status, result.interrupted) == ("feasible", True)


@needs_cbc
def test_a_stopped_outside_solver_is_not_believed_and_does_not_stay(leaves_nothing):
    seen = set()
    result = dmlst.solve(
        HARD,
        method="milp-flow",
        backend="cbc",
        time_limit=1.5,
        progress=lambda _: seen.update(psutil.Process().children(recursive=True)),
    )
    assert result.status == "feasible"
    assert seen and eventually(lambda: not any(map(is_alive, seen)))


def test_a_stopped_proof_leaves_no_file(leaves_nothing, tmp_path):
    result = dmlst.solve(HARD, method="sat", time_limit=LIMIT, drat=tmp_path / "proof")
    assert result.status != "optimal"


def test_the_worker_does_not_outlive_a_killed_parent():
    code = "import dmlst; dmlst.solve(dmlst.generate('regular', 300), method='sat')"
    with subprocess.Popen([sys.executable, "-c", code]) as parent:
        descendants = partial(psutil.Process(parent.pid).children, recursive=True)
        is_working = eventually(lambda: len(descendants()) > 1)
        workers = descendants()
        parent.kill()
    assert is_working and eventually(lambda: not any(map(is_alive, workers)))


def die(_):
    os._exit(9)


def fail(_):
    raise ValueError("no licence")


@pytest.mark.parametrize(("search", "message"), [(die, "process died"), (fail, "no licence")])
def test_a_failing_solver_is_one_error(search, message, leaves_nothing):
    with pytest.raises(dmlst.MethodError, match=message):
        worker.run(dmlst.Task(HARD.digraph), search)
