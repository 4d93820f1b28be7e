"""The program's statuses and limits, and `dmlst verify --proved`."""

import gzip
import json
import struct
import subprocess
import sys
from pathlib import Path

import pytest

import dmlst
from dmlst.cli import main
from dmlst.proofs.store import Step
from dmlst.verifying import proved
from tests.certify.parts import Parts, packed

RING = [(v, (v + 1) % 6) for v in range(6)]


@pytest.fixture
def ring(tmp_path):
    graph, proof = tmp_path / "ring.txt", tmp_path / "ring.cert"
    graph.write_text("".join(f"v{u} v{v}\n" for u, v in RING))
    dmlst.solve(graph, undirected=True, certificate=proof)
    return graph, proof


def verify(capsys, *words):
    return main(["verify", *map(str, words), "--proved"]), "".join(capsys.readouterr())


def test_a_missing_program_is_named_with_its_command(ring, capsys, monkeypatch, tmp_path):
    monkeypatch.delenv("DMLST_PROVED", raising=False)
    monkeypatch.setattr(proved, "PROGRAM", "no-such-program")
    status, words = verify(capsys, *ring, "--undirected")
    assert status == 2
    assert "proved/build" in words
    monkeypatch.setenv("DMLST_PROVED", str(tmp_path / "absent"))
    assert verify(capsys, *ring, "--undirected")[0] == 2


@pytest.mark.skipif(sys.platform == "win32", reason="needs a shell")
@pytest.mark.parametrize("script", ["echo proved: all", "exit 1", "exit 2", "kill -9 $$"])
def test_a_program_that_says_anything_else_gives_no_verdict(script, ring, tmp_path, monkeypatch):
    stand_in = tmp_path / "stand-in"
    stand_in.write_text(f"#!/bin/sh\n{script}\n")
    stand_in.chmod(0o755)
    monkeypatch.setenv("DMLST_PROVED", str(stand_in))
    with pytest.raises(dmlst.InputError, match="no verdict"):
        dmlst.verify(*ring, undirected=True, proved=True)


def test_only_a_certificate_can_be_proved():
    with pytest.raises(dmlst.InputError, match="only a certificate"):
        dmlst.verify(RING, RING[:-1], proved=True)


@pytest.mark.usefixtures("program")
def test_verify_holds_the_certificate_to_the_graph_and_the_question(ring, capsys):
    status, words = verify(capsys, *ring, "--undirected", "--optimal")
    assert status == 0
    assert "accepted by the proved checker" in words
    assert "4, which is the connected domination number" in words
    for other, fault in [
        ([], "another graph"),
        (["--undirected", "--hops", 3], "another question"),
    ]:
        status, words = verify(capsys, *ring, *other)
        assert (status, fault in words) == (1, True)
    both = [dmlst.verify(*ring, undirected=True, proved=flag) for flag in (True, False)]
    assert both[0].to_dict() == both[1].to_dict()


@pytest.mark.usefixtures("program")
def test_verify_rejects_a_false_bound_that_only_the_program_sees(ring):
    graph, proof = ring
    parts = Parts.read(proof)
    parts.header["cost_bound"] = 5
    proof.write_bytes(gzip.compress(parts.raw()))
    verdict = dmlst.verify(graph, proof, undirected=True, proved=True)
    assert not verdict
    assert verdict.reason.startswith("record ")


def test_bad_calls_give_no_verdict(program, ring, tmp_path):
    for words in [[], [tmp_path / "absent"], [tmp_path], ["--optimal", ring[1]], [ring[1]] * 2]:
        done = subprocess.run([program, *words], capture_output=True, text=True)
        assert (done.returncode, done.stdout, bool(done.stderr)) == (2, "", True)
    assert "usage" in subprocess.check_output([program, "--help"], text=True)


def header_with(**fields):
    parts = Parts.bound(2, [(0, 1)], 1, [])
    return parts.magic + json.dumps(parts.header | fields).encode() + b"\n"


def endless_rows():
    rows = (struct.pack("<4I", Step.ARC_ROW, 2, slot, 0) for slot in range(2_500_000))
    return Parts.bound(6, RING, 1, []).raw() + b"".join(rows)


def endless_sums():
    n = 300
    parts = Parts.bound(n, [], 1, [[Step.ARC_ROW, 0, *range(n // 2)]])
    parts.records[: n // 2] = [[Step.VERTICES, *range(n // 2, n)]] * (n // 2)
    return parts.raw() + packed(Step.ROUNDED_ROW, 1, 1, *[0, 1] * 1_000_000) * 2


@pytest.mark.slow
@pytest.mark.parametrize(
    ("make", "fault"),
    [
        (lambda: header_with(vertices=10**30), "too many vertices"),
        (lambda: header_with() + b'"' + b"a" * 10**8, "label"),
        (lambda: Parts.bound(6, RING, 1, []).raw() + b"\5\0\0\0\xff\xff\xff\xff", "longer than"),
        (endless_rows, "too much memory"),
        (endless_sums, "too much work"),
    ],
)
def test_an_oversized_file_is_refused(make, fault, program, tmp_path):
    (tmp_path / "proof").write_bytes(gzip.compress(make(), 4))
    done = subprocess.run([program, tmp_path / "proof"], capture_output=True, text=True)
    assert (done.returncode, fault in done.stdout) == (1, True), done


def test_each_step_of_the_format_has_a_file_that_opens_with_its_claim():
    folder = Path(__file__).parents[2] / "proved" / "Proved" / "Steps"
    for name in {step.name for step in Step} - {"VERTICES", "COSTS"}:
        text = (folder / f"{name.title().replace('_', '')}.lean").read_text(encoding="utf-8")
        assert f"/-! # {name}\n\n**Claim.**" in text
