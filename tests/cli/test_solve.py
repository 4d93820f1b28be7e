import csv
import io
import json
import sys
from pathlib import Path

import pytest

from dmlst import Outcome
from dmlst.cli import main
from tests.outside import outside

EXAMPLES = Path(__file__).parents[2] / "data" / "examples"
DIAMOND = "depot mill\ndepot quay\nmill farm\nquay farm\nmill pond\n"
HERE = "tests.cli.test_solve"


def unproved(task):
    return Outcome(task.graph.vertices, task.graph.vertex_count - 1)


def with_options(task, alpha=None, backend="none"):
    return unproved(task)._replace(statistics={f"{alpha} {backend}": 7})


def never(task):
    raise AssertionError("the search must not start")


@pytest.fixture
def solve(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def run(*flags, text=DIAMOND, file="g.txt"):
        Path("g.txt").write_text(text, encoding="utf-8")
        return main(["solve", str(file), *flags]), *capsys.readouterr()

    return run


def test_json_is_one_object_with_the_promised_fields(solve):
    status, out, err = solve("--json", text=DIAMOND + "mill mill\nmill pond\n")
    fields = json.loads(out)
    assert fields.pop("seconds") >= 0 and fields.pop("nodes") >= 0
    assert sorted(fields.pop("arcs")) == [
        ["depot", "mill"],
        ["depot", "quay"],
        ["mill", "farm"],
        ["mill", "pond"],
    ]
    fields.pop("statistics", None)
    assert {"posing", "checking"} < {row["activity"] for row in fields.pop("ledger")}
    assert fields == {
        "status": "optimal",
        "leaf_count": 3,
        "upper_bound": 3,
        "cost": 2,
        "cost_bound": 2,
        "gap": 0,
        "relays": ["depot", "mill"],
        "root": "depot",
        "roots": ["depot"],
        "hops": 2,
        "unreached": [],
        "method": "engine",
        "vertex_count": 5,
        "arc_count": 5,
    }
    assert status == 0
    assert err.startswith("read g.txt: arc list, 5 vertices, 5 arcs") and err.count("\n") == 1


def test_text_gives_the_verdict_and_the_tree(solve):
    lines = solve()[1].splitlines()
    assert lines[0] == "optimal: 3 leaves, 2 relays, root 'depot'"
    assert lines[-2:] == ["depot -> mill, quay", "mill -> farm, pond"]


@pytest.mark.parametrize(
    ("flags", "answer", "status"),
    [(["3"], True, 0), (["4"], False, 1), (["4", "--method", f"{HERE}:unproved"], None, 3)],
)
def test_at_least(solve, flags, answer, status):
    found, out, _ = solve("--json", "--at-least", *flags)
    assert (found, json.loads(out)["answer"]) == (status, answer)


def test_a_stopped_search_exits_3_and_still_writes_its_tree(solve):
    status, out, err = solve("--method", f"{HERE}:unproved", "--output", "t.csv", "--draw", "t.svg")
    assert (status, out.split(":")[0]) == (3, "feasible")
    assert "stopped before the proof" in err
    assert "depot,mill,root,relay" in Path("t.csv").read_text()
    assert ">pond</text>" in Path("t.svg").read_text(encoding="utf-8")


def test_only_given_options_reach_the_method(solve):
    flags = "--method", f"{HERE}:with_options", "--alpha", "0.25"
    assert json.loads(solve(*flags, "--json")[1])["statistics"] == {"0.25 none": 7}
    assert "0.25 none: 7" in solve(*flags)[1]


def test_no_tree_gives_the_reason_and_the_ways_out(solve):
    status, out, err = solve("--output", "t.txt", text="a c\nb c\n")
    assert (status, out) == (1, "infeasible: no vertex reaches both 'a' and 'b'\n")
    assert "--reachable" in err and "--undirected" in err and not Path("t.txt").exists()
    assert "--undirected" not in solve(text="a b\nc d\n")[2]
    assert "--undirected" not in solve(text="digraph { {a b} -> c }")[2]
    assert solve("--undirected", text="a c\nb c\n")[0] == 0
    assert "the root 'mill' cannot reach 'depot', 'quay'" in solve("--root", "mill")[1]
    status, _, err = solve("--root", "mill", "--reachable")
    assert status == 0 and "3 reachable vertices of 5" in err


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--root depod", "did you mean 'depot'"),
        ("--method engin", "did you mean 'engine'"),
        ("--format grapml", "did you mean 'graphml'"),
        ("--time-limit -1", "--time-limit must be 0 or more"),
        ("--time-limit nan", "--time-limit must be 0 or more"),
        ("--threads 0", "--threads must be 1 or more"),
        ("--at-least many", "invalid int"),
        ("--alpha 0.1", "alpha"),
        ("--output no/t.txt", "folder does not exist"),
        ("--certificate no/c", "folder does not exist"),
        ("--output t.xlsx", "use .txt"),
        ("--draw t.bmp", "use .svg"),
        ("--output ./g.txt", "would overwrite the graph file"),
        ("--output t.txt --certificate t.txt", "would overwrite --output"),
        ("--frobnicate", "unrecognized"),
    ],
)
def test_a_bad_call_gets_one_line_before_any_search(solve, flags, message):
    method = [] if "--method" in flags else ["--method", f"{HERE}:never"]
    status, out, err = solve(*method, *flags.split())
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert message in err


def test_a_bad_file_gets_one_line(solve):
    assert solve(file="no.txt") == (
        2,
        "",
        "dmlst: no.txt: cannot read it: No such file or directory\n",
    )
    assert solve(text="") == (2, "", "dmlst: g.txt: the file is empty\n")
    assert solve(text="a b\nc\n") == (
        2,
        "",
        "dmlst: g.txt, line 2: expected two vertices, not 'c'\n",
    )


def test_standard_input(solve, monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(b"digraph { x -> y }")))
    assert json.loads(solve("--json", file="-")[1])["arcs"] == [["x", "y"]]


def test_a_root_may_be_given_by_its_id(solve):
    text = '*Vertices 2\n1 "a"\n2 "b"\n*Edges\n1 2\n'
    assert json.loads(solve("--json", "--root", "2", text=text)[1])["root"] == "b"


def test_labels_cannot_steer_the_terminal(solve):
    assert "a -> '\\x1b[2J'" in solve(text="a \x1b[2J\n")[1]


@pytest.mark.parametrize(
    ("call", "leaves"),
    [
        ("phone-tree.csv", 14),
        ("sensors.dot", 47),
        ("stdlib-imports.txt --reachable", 115),
        ("streets.txt --undirected", 26),
    ],
)
def test_the_examples(solve, call, leaves):
    name, *flags = call.split()
    status, out, _ = solve("--json", *flags, file=EXAMPLES / name)
    assert (status, json.loads(out)["leaf_count"]) == (0, leaves)


def test_outside_files_have_their_known_optima(solve):
    rows = list(csv.DictReader(outside("files/expected.csv").read_text().splitlines()))
    for row in rows[:-3]:  # the last three are open or hard
        out = solve(
            "--reachable", "--json", "--time-limit", "20", file=outside("files") / row["file"]
        )[1]
        found = json.loads(out)
        assert (found["status"], found["leaf_count"]) == ("optimal", int(row["leaf_count"])), row
