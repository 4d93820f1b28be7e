"""The command line, the manual's example and the project's own benchmark."""

import re
import runpy
import shlex
from pathlib import Path

import pytest

from dmlst.bench.results import read_results
from tests.bench.support import bench, write_forks

PROJECT = Path(__file__).parents[2]
SWEEP = "set --out runs.csv --time-limit 1"
PEERS = """
import json, sys
leaves = 3 if "--undirected" in sys.argv else 2
answer = {"status": "optimal", "leaves": leaves, "upper_bound": leaves, "seconds": 0.002}
if sys.argv[1] != "flow":
    answer |= {"status": "stopped", "leaves": 0 if leaves == 2 else None}
print(json.dumps(answer))
"""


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
        (f"{SWEEP} --methods sat --out set/a.txt", "not a dmlst results file"),
    ],
)
def test_a_bad_call_gets_one_line_and_records_nothing(here, capsys, words, message):
    write_forks(here / "set", "a")
    assert bench(*shlex.split(words)) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert message in line
    assert not (here / "runs.csv").exists() or read_results(here / "runs.csv") == []


def test_the_worked_example(here):
    manual = (PROJECT / "docs/benchmarking.md").read_text(encoding="utf-8")
    code, call = re.search(r"```python\n(.*?)```\s*```sh\n(.*?)```", manual, re.S).groups()
    (here / "mine.py").write_text(code)
    words = shlex.split(call.replace("\\\n", ""))
    assert bench(*words[2:]) == 0
    runs = read_results(here / "mine.csv")
    assert [(run.method, run.status) for run in runs] == [
        ("brute-force", "optimal"),
        ("mine", "optimal"),
    ] * 2
    assert runs[0].command == shlex.join(words)


def test_the_suite_adds_to_its_results_and_keeps_the_rest_of_the_page(here):
    names = [f"{folder}/g.txt" for folder in ("generated", "ieee", "lucena", "unit-disk")]
    for name in names:
        (here / name).parent.mkdir()
        (here / name).write_text("4 3\n1 2\n2 3\n2 4\n")
    (here / "suite.txt").write_text("\n".join(names))
    (here / "expected.csv").write_text("instance,at_least,at_most\ng.txt,2,3\n")
    (here / "peers.py").write_text(PEERS)
    page = here / "speed.md"
    page.write_text("# Ours\n\n<!-- suite:begin -->\nstale\n<!-- suite:end -->\n\nMore.\n")
    suite = runpy.run_path(str(PROJECT / "benchmarks/suite.py"))["main"]
    words = [str(here), str(here / "peers.py"), "--out=runs.csv", "--report=r.html"]
    peers_only = ["--methods=none", "--peers=flow,cuts", "--report-methods=peer-flow"]
    assert suite([*words, "--page=speed.md", *peers_only]) == 0
    assert suite([*words, "--page=speed.md", "--methods=brute-force", "--peers=none"]) == 0

    runs = read_results(here / "runs.csv")
    assert [run.undirected for run in runs[-4:]] == [False, True, True, True]
    assert {(run.method, run.status, run.tree) for run in runs} == {
        ("peer-flow", "optimal", "unchecked"),
        ("peer-cuts", "unknown", ""),
        ("brute-force", "optimal", "checked"),
    }
    text = page.read_text(encoding="utf-8")
    assert text.startswith("# Ours\n")
    assert text.endswith("<!-- suite:end -->\n\nMore.\n")
    assert "## Speed against the best of peer-flow, peer-cuts" in text
    assert "stale" not in text
    assert str(here) not in text + (here / "runs.csv").read_text()
    assert [(here / link).is_file() for link in re.findall(r"!\[.*\]\((.*)\)", text)] == [True] * 3
