"""Real sweeps over solvers that misbehave."""

import json
import shutil
import sys

import pytest

from dmlst.bench.results import read_results
from tests.bench.support import FAULTY, FORK, bench, command, is_gone, write_forks


def by_method(here):
    return {run.method: run for run in read_results(here / "runs.csv")}


def sweep(here, *words, limit=20):
    write_forks(here / "set", ["fork"])
    shutil.copy(FAULTY, here)
    return bench("set", "--time-limit", limit, "--out", "runs.csv", "--jobs", 2, *words)


def test_each_faulty_command_is_recorded_for_what_it_is(here, capsys):
    wanted = {
        "segfault": ("crashed", "signal 11"),
        "exit": ("crashed", "exit status 1: no licence"),
        "eat": ("memory", "went over 120 MiB"),
        "child-eats": ("memory", "went over 120 MiB"),
        "rubbish": ("garbled", r"\x00\x1b[2J rubbish"),
        "no-tree": ("garbled", "without its relays, or its root and arcs"),
        "false-tree": ("wrong", "not an arc"),
        "false-bound": ("optimal", ""),
        "children": ("optimal", "left 2 processes running"),
        "honest": ("optimal", ""),
    }
    assert sweep(here, *map(command, wanted), "--memory-limit", 120) == 1
    runs = by_method(here)
    for method, (status, detail) in wanted.items():
        assert runs[method].status == status
        assert detail in runs[method].detail
    assert {method for method, run in runs.items() if run.flag} == {"false-tree", "false-bound"}
    assert (runs["honest"].tree, runs["false-tree"].tree) == ("checked", "rejected")
    assert runs["honest"].versions.endswith("honest 2.0")
    assert runs["eat"].peak_memory_mib > 120 > runs["honest"].peak_memory_mib
    assert runs["child-eats"].cpu_seconds > 0
    pids = (here / "pids").read_text().split()
    assert len(pids) == 2
    assert all(is_gone(int(pid)) for pid in pids)
    printed = capsys.readouterr()
    ranks = {line.split()[1]: line.split()[0] for line in printed.out.splitlines()}
    assert ranks["false-bound"] == ranks["false-tree"] == "wrong"
    assert "false-bound is wrong on set/fork.txt" in printed.err


def test_each_faulty_method_is_recorded_for_what_it_is(here):
    wanted = {
        "raises": ("crashed", "ZeroDivisionError: the method's own fault"),
        "cannot_allocate": ("memory", "MemoryError"),
        "refuses": ("refused", "too large for me"),
        "returns_nothing": ("garbled", "no usable Outcome"),
        "false_relays": ("wrong", "no out-branching"),
        "chatty": ("optimal", ""),
    }
    assert sweep(here, "--methods", ",".join(f"{name}=faulty:{name}" for name in wanted)) == 1
    runs = by_method(here)
    for method, (status, detail) in wanted.items():
        assert runs[method].status == status
        assert detail in runs[method].detail
    assert runs["chatty"].nodes == 11, "one thread by default, for the method and its libraries"


def test_solvers_that_hang_are_killed(here):
    assert sweep(here, command("hang"), "--methods=faulty:hang", "--grace", 0.3, limit=0.2) == 0
    assert [run.status for run in by_method(here).values()] == ["timeout", "timeout"]
    assert all(is_gone(int(pid)) for pid in (here / "pids").read_text().split())


@pytest.mark.skipif(shutil.which("yes") is None, reason="needs the program yes")
def test_endless_output_is_cut_off(here):
    assert sweep(here, "--command=flood=yes") == 0
    assert by_method(here)["flood"].detail == "printed without end, and was killed"


def test_a_slow_import_counts_towards_neither_the_time_nor_the_limit(here):
    (here / "slow.py").write_text("import time\ntime.sleep(1)\nfrom faulty import chatty\n")
    assert sweep(here, "--methods=slow:chatty", "--threads=2", "--grace=0.4", limit=0.5) == 0
    run = by_method(here)["slow:chatty"]
    assert (run.status, run.nodes) == ("optimal", 22)
    assert 0 < run.seconds < run.wall_seconds - 1


def test_a_command_may_be_let_off_its_tree(here):
    assert sweep(here, command("no-tree"), "--without-trees=no-tree") == 0
    run = by_method(here)["no-tree"]
    assert (run.status, run.leaves, run.tree) == ("optimal", 3, "unchecked")


def test_known_values_flag_a_lone_solver_and_are_remembered(here):
    (here / "known.csv").write_text("instance,at_least,at_most\nset/fork.txt,3,3\n")
    assert sweep(here, command("false-bound")) == 0
    assert sweep(here, command("false-bound"), "--expected=known.csv") == 1
    assert by_method(here)["false-bound"].flag == "wrong"
    assert bench("--out=runs.csv") == 1


def test_a_file_name_reaches_a_command_as_one_argument(here):
    name = "a b; $(echo c) {threads}'.txt"
    (here / name).write_text(FORK)
    solver = command("arguments", "{file} {undirected} -t{time_limit}")
    assert bench(name, solver, "--time-limit=2.5", "--undirected", "--out=runs.csv") == 0
    arguments = by_method(here)["arguments"].versions.split("; ", 2)[2]
    assert json.loads(arguments) == [name, "--undirected", "-t2.5"]


def test_an_entry_point_joins_by_name(here, monkeypatch):
    record = here / "theirs-3.1.dist-info"
    record.mkdir()
    (record / "METADATA").write_text("Metadata-Version: 2.1\nName: theirs\nVersion: 3.1\n")
    (record / "entry_points.txt").write_text("[dmlst.methods]\ntheirs = faulty:chatty\n")
    monkeypatch.setattr(sys, "path", [*sys.path, str(here)])
    assert sweep(here, "--methods=theirs") == 0
    assert by_method(here)["theirs"].leaves == 3


def test_a_sweep_with_costs(here, capsys):
    (here / "g.dimacs").write_text("p edge 3 3\nv 1 7\nv 2 2.5\nv 3 4\ne 1 2\ne 2 3\ne 1 3\n")
    (here / "known.csv").write_text("instance;cost_at_least;cost_at_most\ng.dimacs;2,5;2,5\n")
    words = ["g.dimacs", "--time-limit=20", "--out=runs.csv", "--expected=known.csv"]
    assert bench(*words, "--methods=brute-force,simple", "--cost=weight") == 0
    runs = by_method(here)
    assert (runs["brute-force"].cost, runs["brute-force"].known_cost_at_most) == (2.5, 2.5)
    assert runs["simple"].status == "refused"
    assert "'simple' knows nothing of costs" in runs["simple"].detail
    assert bench(*words, "--methods=simple") == 2
    assert "needs the columns instance, at_least, at_most" in capsys.readouterr().err
