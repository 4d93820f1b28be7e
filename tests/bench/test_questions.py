"""Sweeps with the whole question, with repeats, and with commands that name relays."""

import shlex

import pytest

from dmlst.bench.answers import find_answer, judge
from dmlst.bench.options import InstanceOptions
from dmlst.bench.results import read_results
from dmlst.bench.rewriting import pajek_text, renumbered, spelled_out
from dmlst.cli.asking import ask
from dmlst.question import pose
from tests.bench.support import DMLST, bench, command, write_forks

RING = [(str(v), str(v % 6 + 1)) for v in range(1, 7)]
SWEEP = ["--time-limit=30", "--out=runs.csv", "--jobs=2"]
OURS = f"--command=ours={shlex.join(DMLST)} solve {{file}} --json --method=brute-force {{question}}"


def write_ring(here):
    (here / "ring.txt").write_text("".join(f"v{u} v{v}\n" for u, v in RING))


def test_one_file_is_asked_several_questions(here):
    write_ring(here)
    plan = "--gateway v1 --optional v4 --hops 2"
    (here / "all.list").write_text(f"ring.txt\nring.txt {plan}\n")
    (here / "known.csv").write_text(
        "instance,question,at_least,at_most,cost_at_least,cost_at_most\n"
        "ring.txt,,2,2,,\nring.txt,--hops=2 --optional v4 --gateway v1,,,3,3\n"
    )
    words = ["all.list", "--undirected", "--methods=brute-force", OURS, "--expected=known.csv"]
    assert bench(*words, *SWEEP) == 0
    runs = read_results(here / "runs.csv")
    assert {(run.question, run.found, run.tree) for run in runs} == {
        ("", 2, "checked"),
        ("--gateway v1 --hops 2 --optional v4", 3, "checked"),
    }
    assert {(run.known_at_most, run.known_cost_at_most) for run in runs} == {(2, None), (None, 3)}
    assert len(runs) == 4


def test_a_command_that_cannot_be_told_the_question_is_not_run(here):
    write_forks(here / "set", "a")
    for content in ["2\n", "2\n", "3\n"]:  # only a new content makes a new question
        (here / "must.txt").write_text(content)
        assert bench("set", "--require=@must.txt", command("honest"), *SWEEP) == 0
    assert [run.status for run in read_results(here / "runs.csv")] == ["refused"] * 2


def test_repeats_vary_the_seed_and_the_numbering(here):
    (here / "g.txt").write_text("".join(f"hub {v}\n" for v in range(30)))
    (here / "tells.py").write_text(
        "from dmlst import Outcome\n"
        "def solve(task):\n"
        "    hub = task.graph.in_tails[0]\n"
        "    return Outcome([hub], 30, nodes=100 * task.seed + hub)\n"
    )
    words = ["g.txt", "--methods=tells:solve", "--root=hub", *SWEEP]
    assert bench(*words, "--seeds=2") == bench(*words, "--numberings=2", "--clock=cpu") == 0
    runs = read_results(here / "runs.csv")
    nodes = {run.repeat: run.nodes for run in runs}
    assert (len(runs), nodes[1, 1], nodes[2, 1]) == (3, 100, 200)
    assert 100 < nodes[1, 2] <= 130
    assert all(0 < run.solve_cpu_seconds < run.cpu_seconds for run in runs)


@pytest.mark.parametrize("n", [6, 60])
def test_a_question_that_is_written_out_is_read_back_the_same(here, n):
    ring, parts = [(v, (v + 1) % n) for v in range(n)], {"required": [1], "forbidden": [2]}
    parts |= {"optional": range(3, n), "senders": [0, 4], "hops": 5, "survive": True}
    asked = pose(ring, cost=lambda v: v / 4, reachable=True, **parts)
    question = renumbered(asked, range(n)[::-1])
    words, files = spelled_out(question, file := here / "graph.net")
    for path, content in (files | {file: pajek_text(question.graph.digraph)}).items():
        path.write_bytes(content)
    again = ask(file, InstanceOptions.of(words)).question
    assert (again.digest(), again.graph_digest()) == (question.digest(), question.graph_digest())
    assert question.senders == [n - 5, n - 1]


@pytest.mark.parametrize(
    ("asked", "output", "status", "found"),
    [
        ({}, "4\n1\n2\n3\n4\n", "optimal", 2),
        ({}, "4\n1\n2\n4\n5\n", "wrong", None),
        ({}, "4\n1\n2\n3\nseven\n", "wrong", None),
        ({"root": "6"}, "4\n1\n2\n3\n4\n", "wrong", None),
        ({}, '{"status": "feasible", "relays": [1, 2, 3, 4, 5], "cost_bound": 3}', "feasible", 1),
        ({}, '{"status": "optimal", "relays": [1, 2, 3, 4, 5], "leaf_count": 2}', "wrong", None),
        ({}, '{"status": "optimal", "relays": 4}', "garbled", None),
        ({"gateways": ["1", "4"]}, "2\n1\n4\n", "optimal", 2),
        ({"gateways": ["1"], "hops": 3}, "4\n1\n2\n3\n4\n", "wrong", None),
        ({"gateways": list("123456")}, "0\n", "optimal", 0),
        (
            {"gateways": ["1", "4"]},
            '{"status": "optimal", "relays": [1, 4], "cost": 1}',
            "wrong",
            None,
        ),
        ({"gateways": ["1"], "hops": 2}, '{"status": "infeasible"}', "infeasible", None),
        ({"gateways": ["1"], "hops": 3}, '{"status": "infeasible"}', "wrong", None),
    ],
)
def test_a_set_of_relays_is_an_answer(asked, output, status, found):
    question = pose(RING, undirected=True, **asked)
    claim = judge(find_answer(output.encode()), question, True, 1.0)
    assert (claim.status, claim.cost if question.needs_costs else claim.leaves) == (status, found)
