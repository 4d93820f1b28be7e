import csv
import gzip
import io
import json
import shutil
import subprocess
import sys
import tracemalloc
from decimal import Decimal
from pathlib import Path

import networkx as nx
import pytest

import dmlst
from certify.certificate import check
from certify.report import amount
from certify.tree import Rejected
from dmlst.cli import main
from dmlst.inputs import read_file
from dmlst.proofs.store import Step
from tests.certify.parts import MAGIC, Parts
from tests.graphs import certified, strong

HERE = Path(__file__).parent
PROJECT = HERE.parents[1]
STREETS = PROJECT / "data" / "examples" / "streets.txt"
TRIANGLE = [(0, 1), (1, 2), (2, 0)]


def run(capsys, *words):
    status = main([str(word) for word in words])
    return status, *capsys.readouterr()


def test_the_corpus_is_certified(tmp_path):
    corpus = PROJECT / "data" / "corpus"
    for row in csv.DictReader((corpus / "expected.csv").read_text().splitlines()):
        graph = read_file(corpus / row["instance"]).graph
        for root, cell in [(None, row["at_most"]), (row["root"], row["rooted_optimum"])]:
            result = certified(graph, tmp_path, root)
            assert result.leaf_count == result.upper_bound == (int(cell) if cell else None)


def test_certificates_of_every_version_still_verify():
    tags = set()
    for path in HERE.glob("version-*/*.cert"):
        claim = check(io.BytesIO(path.read_bytes()))
        *_, measure, value = path.stem.split("-")
        if value == "infeasible":
            assert claim.infeasible
        elif measure == "leaves":
            assert claim.leaf_count == claim.upper_bound == int(value)
        else:
            assert amount(claim, claim.cost) == amount(claim, claim.cost_bound) == Decimal(value)
        tags |= {record[0] for record in Parts.read(path).records}
    assert tags == set(Step)


def test_verify_accepts_the_same_graph_in_any_order(tmp_path, capsys):
    proof, turned = tmp_path / "proof", tmp_path / "turned.txt"
    run(capsys, "solve", STREETS, "--undirected", "--certificate", proof)
    turned.write_text("\n".join(reversed(STREETS.read_text().splitlines())))
    status, out, _ = run(capsys, "verify", turned, proof, "--undirected", "--json")
    expected = {"valid": True, "optimal": True, "leaf_count": 26, "upper_bound": 26}
    assert (status, json.loads(out) | expected) == (0, json.loads(out))
    status, out, err = run(capsys, "verify", STREETS, proof, "--json")
    assert (status, json.loads(out)["valid"]) == (1, False)
    assert "another graph" in err
    assert run(capsys, "verify", STREETS, tmp_path / "missing")[0] == 2
    assert run(capsys, "verify", STREETS, STREETS)[0] == 1


def test_other_methods_certify_the_tree_alone(tmp_path, capsys):
    proof = tmp_path / "proof"
    run(capsys, "solve", STREETS, "--reachable", "--method", "maxsat", "--certificate", proof)
    status, out, _ = run(capsys, "verify", STREETS, proof)
    assert status == 0
    assert "optimality is not proved" in out


def test_the_checker_runs_with_nothing_else_installed(tmp_path):
    dmlst.solve(nx.petersen_graph(), at_least=7, certificate=tmp_path / "proof")
    shutil.copytree(PROJECT / "certify", tmp_path / "certify")
    command = [sys.executable, "-S", "-E", "-m", "certify", "proof"]
    out = subprocess.check_output(command, cwd=tmp_path, text=True)
    assert "10 vertices, 30 arcs" in out
    assert "at least 7 leaves: no" in out


def test_labels_that_print_alike_stay_apart(tmp_path):
    assert certified([(1, "1"), (1, "\n\ud800")], tmp_path).leaf_count == 2


def test_a_failed_solve_keeps_the_older_certificate(tmp_path):
    path = tmp_path / "proof"
    path.write_bytes(b"older")
    with pytest.raises(ZeroDivisionError):
        dmlst.solve(strong(40, 3, 0), certificate=path, progress=lambda _: 1 / 0)
    assert [file.read_bytes() for file in tmp_path.iterdir()] == [b"older"]


def test_every_cut_of_the_file_or_its_content_is_rejected(tmp_path):
    raw = Parts.of(strong(12, 3, 0), tmp_path).raw()
    whole = (tmp_path / "source.cert").read_bytes()
    cuts = [whole[:size] for size in range(len(whole))]
    cuts += [gzip.compress(raw[:size], 1) for size in range(len(raw))]
    for data in [*cuts, gzip.compress(raw + b"\0")]:
        with pytest.raises(Rejected):
            check(io.BytesIO(data))


def with_header(**fields):
    parts = Parts.bound(3, TRIANGLE, 2, [[Step.DEAD]])
    parts.header |= fields
    return parts.raw()


@pytest.mark.parametrize(
    "raw",
    [
        lambda: bytes(50_000_000),
        lambda: MAGIC + b"[" * 100_000,
        lambda: MAGIC + b"[]\n",
        lambda: with_header(vertices=10**9),
        lambda: with_header(vertices=10**7),
        lambda: with_header(upper_bound=-1),
        lambda: with_header(upper_bound=2.0),
        lambda: with_header(root=True),
        lambda: with_header(reachable=2),
        lambda: with_header().replace(b'{"', b'{"root": 1, "'),
        lambda: with_header().split(b'"0"')[0] + b'"' + b"a" * 50_000_000,
        lambda: with_header().split(b'"0"')[0] + b"[" + b"[]," * 2_000_000 + b"[]]\n",
        lambda: with_header()[:-4] + b"\xff" * 4 + bytes(50_000_000),
        lambda: Parts.bound(3, TRIANGLE, 1, [[Step.VERTEX_ROW, i, 0] for i in range(10**5)]).raw(),
    ],
)
def test_an_oversized_certificate_is_rejected_in_little_memory(raw):
    file = io.BytesIO(gzip.compress(raw(), 1))
    tracemalloc.start()
    try:
        with pytest.raises(Rejected):
            check(file)
        assert tracemalloc.get_traced_memory()[1] < 40_000_000
    finally:
        tracemalloc.stop()


def test_a_long_proof_needs_no_more_memory_than_a_short_one():
    peaks = []
    for repeats in (100, 10_000):
        steps = [[Step.VERTEX_ROW, 0, 1], [Step.GOAL, 1]] * repeats + [[Step.DEAD]]
        file = io.BytesIO(gzip.compress(Parts.bound(3, TRIANGLE, 2, steps).raw()))
        tracemalloc.start()
        check(file)
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[1] < peaks[0] + 100_000


def of_version(version, steps):
    parts = Parts.bound(3, TRIANGLE, 2, steps)
    if version < 3:
        parts.header = dict(list(parts.header.items())[:4]) | {"vertices": 3, "root": None}
        parts.header["upper_bound"] = 2
        del parts.records[3:5]
    parts.magic = f"dmlst certificate {version}\n".encode()
    return parts


@pytest.mark.parametrize(
    ("version", "step"),
    [(1, [Step.PARENT_ROW, 0, 1, 0]), (2, [Step.ONCE_ROW, 0, 1]), (2, [Step.ONCE_ROW, 2**40, 1])],
)
def test_a_version_has_only_its_own_tags(version, step):
    of_version(version, [[Step.DEAD]]).check()
    of_version(version + 1, [step, [Step.DEAD]]).check()
    with pytest.raises(Rejected, match="no such tag"):
        of_version(version, [step, [Step.DEAD]]).check()


@pytest.mark.parametrize(
    ("steps", "fault"),
    [
        ([[Step.DEAD, 0]], "so many numbers"),
        ([[Step.ENUMERATE, 0]], "so many numbers"),
        ([[Step.PARTS, 3, 3, 3], [Step.DEAD, 0]], "expected a part"),
        ([[Step.PARTS, 3, 3, 3], [Step.PART, 0, 1, 1, 1, 1]], "repeats a vertex"),
    ],
)
def test_a_step_has_only_the_numbers_that_the_manual_gives_it(steps, fault):
    with pytest.raises(Rejected, match=fault):
        Parts.bound(3, TRIANGLE, 2, steps).check()
