"""The command line and the manual's example."""

import re
import shlex
from pathlib import Path

import pytest

from dmlst.bench.results import read_results
from tests.bench.support import bench, write_forks

PROJECT = Path(__file__).parents[2]
SWEEP = "set --out runs.csv --time-limit 1"


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("--out runs.csv", "name the instances"),
        (SWEEP, "name the solvers"),
        ("set --out runs.csv --methods sat", "needs --time-limit"),
        (f"{SWEEP} --methods engin", "did you mean 'engine'"),
        (f"{SWEEP} --methods absent:solve", "cannot load the method"),
        (f"{SWEEP} --methods a=sat,a=engine", "two solvers are called 'a'"),
        (f"{SWEEP} --command ./solver", "NAME=COMMAND"),
        (f"{SWEEP} --command a=./absent", "no such program"),
        (f'{SWEEP} --command "a=b \'c"', "cannot split"),
        (f"{SWEEP} --methods sat --without-trees sat", "is no --command"),
        (f"{SWEEP} --methods sat --rerun engine", "not in this sweep"),
        (f"{SWEEP} --methods sat --report-methods sta", "no runs of the method 'sta'"),
        (f"{SWEEP} --methods sat --undirected-in sets", "matches no instance"),
        (f"{SWEEP} --methods sat --time-limit nan", "expected a number"),
        (f"{SWEEP} --methods sat --jobs 0", "expected a whole number"),
        (f"{SWEEP} --methods sat --scheduler ''", "needs an address"),
        (f"{SWEEP} --methods sat --expected absent.csv", "cannot read"),
        (f"{SWEEP} --methods sat --report runs.csv", "would overwrite"),
        (f"{SWEEP} --methods sat --report absent/page.html", "folder does not exist"),
        ("set --time-limit 1 --methods sat --out set/a.txt", "not a dmlst results file"),
    ],
)
def test_a_bad_call_gets_one_line_and_records_nothing(here, capsys, words, message):
    write_forks(here / "set", "a")
    assert bench(*shlex.split(words)) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert message in line
    assert not (here / "runs.csv").exists() or read_results(here / "runs.csv") == []


def test_the_worked_example(here):
    manual = (PROJECT / "docs/own-solver.md").read_text(encoding="utf-8")
    code, call = re.search(r'"mine.py"\n(.*?)```\s*```sh\n(.*?)```', manual, re.S).groups()
    (here / "mine.py").write_text(code)
    words = shlex.split(call.replace("\\\n", ""))
    assert bench(*words[2:]) == 0
    runs = read_results(here / "mine.csv")
    assert [(run.method, run.status) for run in runs] == [
        ("brute-force", "optimal"),
        ("mine", "optimal"),
    ] * 2
    assert runs[0].command == shlex.join(words)
