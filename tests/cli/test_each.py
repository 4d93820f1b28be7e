"""`solve --each`, and files of many graphs as sets."""

import gzip
import json
import subprocess

import networkx as nx
import pytest

from dmlst.bench.results import read_results
from dmlst.cli import main
from tests.bench.support import DMLST
from tests.oracle import most_leaves

GRAPHS = nx.graph_atlas_g()[1:209]  # all of one to six vertices
CODES = [nx.to_graph6_bytes(graph, header=False).decode().strip() for graph in GRAPHS]
PATH, STAR, DIRECTED_TRIANGLE = "Ch", "Cs", "&BP_"


def write(folder, *lines, name="many.g6"):
    (folder / name).write_text("".join(f"{line}\n" for line in lines))
    return str(folder / name)


def test_every_graph_is_answered_in_order(tmp_path, capsys):
    (path := tmp_path / "all.g6.gz").write_bytes(gzip.compress("\r\n".join(CODES).encode()))
    assert main(["solve", str(path), "--each", "--json", "--threads=3"]) == 0
    answers = [json.loads(line) for line in capsys.readouterr().out.splitlines()]
    assert [(answer["line"], answer["graph"]) for answer in answers] == list(enumerate(CODES, 1))
    optima = [most_leaves(len(graph), list(graph.to_directed().edges), None) for graph in GRAPHS]
    assert [answer["leaf_count"] for answer in answers] == optima


def test_it_goes_on_past_a_bad_line(tmp_path, capsys):
    path = write(tmp_path, f">>graph6<<{PATH}", "C", "", "é \x1b", "A_", DIRECTED_TRIANGLE)
    assert main(["solve", path, "--each", "--root=2", "--at-least=2"]) == 2
    printed = capsys.readouterr()
    rows = [line.split("\t") for line in printed.out.splitlines()]
    assert [(row[0], row[2]) for row in rows] == [(PATH, "yes"), (DIRECTED_TRIANGLE, "no")]
    places = [line.split(": ")[1] for line in printed.err.splitlines()]
    assert places == [f"{path}, line {number}" for number in (2, 4, 5)]


def test_it_goes_on_past_a_crash(tmp_path, capsys):
    path = write(tmp_path, *["A_"] * 5, PATH, *["A_"] * 5)
    assert main(["solve", path, "--each", "--method=tests.crosschecking.faulty:dies"]) == 1
    printed = capsys.readouterr()
    assert len(printed.out.splitlines()) == 10
    assert printed.err.startswith(f"dmlst: {path}, line 6: crashed")


def test_an_answer_comes_before_the_pipe_ends():
    pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
    with subprocess.Popen([*DMLST, "solve", "-", "--each"], text=True, **pipes) as process:
        for code, leaves in [(PATH, 2), (STAR, 3)]:
            print(code, file=process.stdin, flush=True)
            assert process.stdout.readline().startswith(f"{code}\toptimal: {leaves} leaves")
        process.stdout.close()  # as `head` does
        print(PATH, file=process.stdin, flush=True)
        assert (process.wait(60), process.stderr.read()) == (141, "")


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["many.g6", "--draw=tree.svg"], "--draw is for one graph"),
        (["many.g6", "--columns=1,2"], "takes no --columns"),
        (["absent.g6"], "cannot read absent.g6"),
        (["cut.gz"], "cannot read cut.gz"),
    ],
)
def test_bad_calls(words, message, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    write(tmp_path, PATH)
    (tmp_path / "cut.gz").write_bytes(gzip.compress(b"Ch\n")[:-5])
    assert main(["solve", "--each", *words]) == 2
    assert message in capsys.readouterr().err


def test_crosscheck_takes_the_file_as_a_set(tmp_path, capsys):
    path = write(tmp_path, PATH, "C", STAR)
    assert main(["crosscheck", path, "--methods=engine,simple"]) == 0
    printed = capsys.readouterr()
    assert "no disagreement on 2 graphs" in printed.out and "line 2" in printed.err


def test_bench_takes_the_file_as_a_set(tmp_path, capsys):
    path, out = write(tmp_path, STAR, DIRECTED_TRIANGLE, "C", name="set.txt"), tmp_path / "runs.csv"
    assert main(["bench", path, "--methods=simple", "--time-limit=9", f"--out={out}"]) == 0
    runs = [(run.instance, run.leaves) for run in read_results(out)]
    assert runs == [("set.txt/1.g6", 3), ("set.txt/2.d6", 1)]
    assert "skipped 3.g6" in capsys.readouterr().err
