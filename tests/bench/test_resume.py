import signal
import subprocess

import pytest

from dmlst.bench.results import read_results
from tests.bench.support import (
    FORK,
    bench,
    command,
    is_gone,
    start_bench,
    starts,
    wait_until,
    write_forks,
)

WORDS = ["set", command("gated"), "--time-limit=100", "--out=runs.csv"]


@pytest.mark.parametrize(("stop", "status"), [(signal.SIGKILL, -9), (signal.SIGINT, 3)])
def test_a_stopped_sweep_ends_its_run_and_resumes(here, gates, stop, status):
    write_forks(here / "set", "abc")
    (gates / "b").touch()
    restore_ctrl_c = lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)  # noqa: E731
    with start_bench(*WORDS, stderr=subprocess.PIPE, preexec_fn=restore_ctrl_c) as sweep:
        try:
            wait_until(lambda: len(starts(gates)) == 2)
            assert bench(*WORDS) == 2, "the file is held"
        finally:
            sweep.send_signal(stop)
        assert b"Traceback" not in sweep.communicate(timeout=30)[1]
    assert sweep.returncode == status
    wait_until(lambda: is_gone(starts(gates)[1][1]), seconds=20)
    before = (here / "runs.csv").read_bytes()

    (gates / "b").unlink()
    assert bench(*WORDS) == 0
    assert [name for name, _ in starts(gates)] == list("abbc")
    assert (here / "runs.csv").read_bytes().startswith(before)
    assert [run.instance[4] for run in read_results(here / "runs.csv")] == list("abc")


def test_only_what_is_new_is_run(here, gates):
    def runs_added(*words):
        before = len(read_results(here / "runs.csv"))
        assert bench(*WORDS, *words) == 0
        return [(run.instance, run.method) for run in read_results(here / "runs.csv")[before:]]

    write_forks(here / "set", "a")
    assert bench(*WORDS) == 0
    assert runs_added() == []
    assert runs_added(command("honest")) == [("set/a.txt", "honest")]
    assert runs_added(command("honest"), "--rerun=gated") == [("set/a.txt", "gated")]
    assert runs_added("--time-limit=50") == [("set/a.txt", "gated")]
    (here / "set/a.txt").write_text(FORK.replace("2 3", "2 4"))
    assert runs_added() == [("set/a.txt", "gated")]


def test_jobs_run_side_by_side(here, gates):
    write_forks(here / "set", "abc")
    for name in "abc":
        (gates / name).touch()
    with start_bench(*WORDS, "--jobs=2") as sweep:
        try:
            wait_until(lambda: len(starts(gates)) >= 2)
            assert sorted(name for name, pid in starts(gates) if not is_gone(pid)) == ["a", "b"]
        finally:
            for name in "abc":
                (gates / name).unlink()
    assert sweep.returncode == 0
    assert len(read_results(here / "runs.csv")) == 3


def test_a_terminal_gets_a_bar(here, gates, monkeypatch, capsys):
    monkeypatch.setenv("FORCE_COLOR", "1")
    monkeypatch.setenv("TERM", "xterm")
    write_forks(here / "set", "a")
    assert bench(*WORDS) == 0
    assert "━━━" in capsys.readouterr().err
