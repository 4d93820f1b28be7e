"""`python -m certify`: what it prints, and what it pins."""

import gzip
import hashlib
import json
import os
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import networkx as nx
import pytest

import dmlst
from certify.__main__ import main
from tests.certify.parts import Parts
from tests.certify.test_plans import asked

PATH = asked(nx.path_graph(4), gateways=[0], optional=[3], hops=2, survive=True)
PINS = ["--gateway 0", "--optional 3", "--hops 2", "--survive", "--cost-table costs.csv"]


@pytest.fixture
def certify(tmp_path, monkeypatch, capsys):
    def run(question, words=""):
        Path("proof").write_bytes(gzip.compress(Parts.about(question, [[0, 0, 1]], cost=2).raw()))
        return main(["proof", *words.split()]), *capsys.readouterr()

    monkeypatch.chdir(tmp_path)
    Path("costs.csv").write_text("0,1\n1,1\n2,1\n3,1\n")
    Path("empty").write_text("")
    return run


def test_it_names_every_part_of_the_question(certify):
    status, out, _ = certify(replace(PATH, optional=(), reachable=True))
    assert status == 0
    assert "from the gateways within 2 hops, also after any one relay fails\n" in out
    assert "gateways: '0'\nunreached: '3'\nproved: the plan's relays cost 2;" in out


@pytest.mark.parametrize("left_out", PINS)
def test_every_part_is_pinned(certify, left_out):
    assert certify(PATH, " ".join(PINS))[0] == 0
    status, out, _ = certify(PATH, " ".join(pin for pin in PINS if pin != left_out))
    assert (status, "another question" in out) == (1, True)


def test_any_to_any_makes_every_target_a_sender(certify):
    words = "--any-to-any --optional 3 --cost-table costs.csv"
    question = asked(nx.path_graph(4), senders=[0, 1, 2], optional=[3])
    assert certify(question, words)[0] == 0
    assert "'2' is not a sender" in certify(replace(question, senders=[0, 1]), words)[1]


@pytest.mark.parametrize("option", ["forbid", "require", "optional", "gateway", "sender"])
def test_an_empty_list_pins_too(certify, option):
    assert certify(PATH, f"--{option} @empty")[0] == 1


def test_a_repeated_option_is_warned_of(certify):
    status, _, err = certify(PATH, " ".join(["--hops 9", *PINS]))
    assert (status, "--hops is given again" in err) == (0, True)


def test_the_arcs_are_those_that_the_hash_is_made_of(certify):
    question = replace(PATH, labels=["b", "a", "c d", "e"], into=[[1], [0], [1], []])
    status, out, err = certify(question, "--arcs")
    assert (status, out) == (0, 'b a\na b\na "c d"\ne\n')
    lists = [["a", ["b"]], ["b", ["a"]], ["c d", ["a"]], ["e", []]]
    assert hashlib.sha256("".join(map(json.dumps, lists)).encode()).hexdigest() in err


@pytest.mark.parametrize(
    ("graph", "line"),
    [
        (nx.cycle_graph(5), "in relays: the least number is 3, which is the connected domination"),
        (nx.cycle_graph(5, nx.DiGraph), "in relays: the least number is 4\n"),
    ],
)
def test_it_states_the_result_in_relays(graph, line, tmp_path, capsys):
    dmlst.solve(graph, certificate=tmp_path / "proof")
    assert main([str(tmp_path / "proof")]) == 0
    assert line in capsys.readouterr().out


def test_a_closed_pipe_leaves_the_verdict_and_no_traceback():
    proof = Path(__file__).parent / "version-3" / "grid-leaves-18.cert"
    reading, writing = os.pipe()
    os.close(reading)
    command = [sys.executable, "-m", "certify", proof]
    done = subprocess.run(command, cwd=proof.parents[3], stdout=writing, stderr=subprocess.PIPE)
    os.close(writing)
    assert (done.returncode, done.stderr) == (0, b"")
