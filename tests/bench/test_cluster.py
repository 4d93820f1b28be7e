"""A real scheduler and two workers on loopback."""

import json
import socket
import subprocess
import sys
from contextlib import ExitStack

import psutil
import pytest

from dmlst.bench.results import read_results
from tests.bench.support import (
    bench,
    command,
    is_gone,
    start_bench,
    starts,
    wait_until,
    write_forks,
)

pytest.importorskip("distributed")
LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


@pytest.fixture
def cluster(here, gates):
    """The scheduler's address, and the workers by name. They work in a folder of their own."""
    (here / "elsewhere").mkdir()
    with ExitStack() as stack:

        def dask(*words):
            process = subprocess.Popen(
                [sys.executable, "-m", "dask", *words, *LOOPBACK], cwd=here / "elsewhere"
            )
            stack.enter_context(process)
            stack.callback(process.kill)
            return process

        file = here / "scheduler.json"
        dask("scheduler", "--port", "0", "--scheduler-file", str(file))
        options = ["--scheduler-file", str(file), "--nthreads", "1", "--no-nanny"]
        workers = {name: dask("worker", *options, "--name", name) for name in ("one", "two")}
        wait_until(lambda: file.exists() and file.read_text().rstrip().endswith("}"))
        yield json.loads(file.read_text())["address"], workers


def test_a_sweep_outlives_a_killed_worker(here, gates, cluster, capsys):
    address, workers = cluster
    names = "abcdef"
    write_forks(here / "set", names)
    for name in names:
        (gates / name).touch()
    words = ["set", "--time-limit=100", "--out=runs.csv", "--scheduler", address]
    sweep = start_bench(*words, command("gated"))
    try:
        wait_until(lambda: len(starts(gates)) == 2)  # so each worker has a run
        first_two = {name for name, _ in starts(gates)}
        for name in first_two:
            (gates / name).unlink()
        wait_until(lambda: len(starts(gates)) == 4)
        wait_until(lambda: len(read_results(here / "runs.csv")) == 2)
        doomed = {p.pid for p in psutil.Process(workers["one"].pid).children(recursive=True)}
        (cut_short,) = [name for name, pid in starts(gates) if pid in doomed]
        workers["one"].kill()
        wait_until(lambda: all(map(is_gone, doomed)), seconds=20)
        for name in set(names) - first_two:
            (gates / name).unlink()
        assert sweep.wait(60) == 0
    finally:
        sweep.kill()
    runs = read_results(here / "runs.csv")
    assert sorted(run.instance for run in runs) == [f"set/{name}.txt" for name in names]
    assert {(run.status, run.tree) for run in runs} == {("optimal", "checked")}
    assert sorted(run.worker for run in runs) == ["one"] + ["two"] * 5
    assert sorted(name for name, _ in starts(gates)) == sorted(names + cut_short)

    assert bench(*words, "--methods=absent:solve") == 2
    assert "cannot load the method 'absent:solve'" in capsys.readouterr().err
    assert len(read_results(here / "runs.csv")) == 6


def test_a_scheduler_that_is_not_there(here, monkeypatch, capsys):
    monkeypatch.setattr("dmlst.runtime.cluster.CONNECT_SECONDS", 0.2)
    write_forks(here / "set", "a")
    with socket.socket() as ours:
        ours.bind(("127.0.0.1", 0))  # held, and not listening
        words = ["--scheduler", f"tcp://127.0.0.1:{ours.getsockname()[1]}", command("honest")]
        assert bench("set", "--time-limit=1", "--out=runs.csv", *words) == 2
    assert "cannot reach the scheduler" in capsys.readouterr().err
