"""The two checkers must give one verdict, and word an accepted claim alike."""

import copy
import gzip
import io
import random
import subprocess
from collections import Counter
from pathlib import Path

import networkx as nx
import pytest

import dmlst
from certify.certificate import check
from certify.records import NAMES
from certify.report import arc_lines, describe
from certify.tree import Rejected
from dmlst.proofs.store import Step
from tests.certify import plans, test_plans, test_soundness
from tests.certify.parts import Parts
from tests.certify.test_soundness import mutate, overclaim
from tests.graphs import digraph, strong

pytestmark = [pytest.mark.slow, pytest.mark.usefixtures("program")]

STORED = sorted((Path(__file__).parents[1] / "certify").glob("version-*/*.cert"))
tree_proofs, solved, plan_proofs = (
    test_soundness.sources,
    test_plans.solved,
    test_plans.certificates,
)


@pytest.fixture(scope="session")
def agree(program, tmp_path_factory):
    """Runs both checkers on a file's bytes, and tells whether they accept."""
    path = tmp_path_factory.mktemp("agreement") / "last.cert"

    def run(data):
        path.write_bytes(data)
        proved = subprocess.run([program, path], capture_output=True, text=True)
        try:
            expected = describe(check(io.BytesIO(data)))
        except Rejected as error:
            assert proved.returncode == 1, f"{path}: {error}, but {proved}"
            assert proved.stdout.startswith("rejected: ")
            return False
        assert (proved.returncode, proved.stdout) == (0, f"{expected}\n"), path
        return True

    return run


def packed(parts):
    return gzip.compress(parts.raw(), 1)


def test_stored_certificates_of_every_version(agree):
    assert {path.parent.name for path in STORED} == {f"version-{v}" for v in (1, 2, 3, 4)}
    assert all(agree(path.read_bytes()) for path in STORED)


def test_fresh_proofs_with_every_step(agree, tree_proofs, plan_proofs):
    fresh = tree_proofs + plan_proofs
    assert {record[0] for parts in fresh for record in parts.records} == set(range(len(NAMES)))
    assert all(agree(packed(parts)) for parts in fresh)


def test_the_engine_on_random_questions(agree, tmp_path):
    rng, path = random.Random(1), tmp_path / "proof"
    for _ in range(300):
        question = plans.random_question(rng, 14)
        arcs = [(u, v) for v, tails in enumerate(question.into) for u in tails]
        sets = ["required", "forbidden", "optional", "gateways", "senders"]
        asked = {name: getattr(question, name) for name in [*sets, "hops", "survive", "reachable"]}
        graph, cost = digraph(len(question.into), arcs), dict(enumerate(question.costs))
        dmlst.solve(graph, question.root, cost=cost, threads=1, certificate=path, **asked)
        assert agree(path.read_bytes())


def test_the_engine_on_reachable_parts(agree, tmp_path):
    path, ties = tmp_path / "proof", 0
    for seed in range(200):
        rng = random.Random(seed)
        n = rng.choice([1, 3, 8, 40])
        graph = nx.gnm_random_graph(n, rng.randint(0, 2 * n), seed, directed=True)
        forbidden = rng.sample(range(n), rng.choice([0, 0, 1, n // 2]))
        dmlst.solve(graph, reachable=True, forbidden=forbidden, threads=1, certificate=path)
        assert agree(path.read_bytes())
        ties += "as large" in describe(check(io.BytesIO(path.read_bytes())))
    assert ties > 10


@pytest.mark.parametrize(
    ("graph", "step"),
    [
        (nx.gnp_random_graph(130, 0.35, 1), Step.ENUMERATE),  # three words of bits
        (strong(70, 3, 0), Step.VERTEX_ROW),
        (nx.random_geometric_graph(1500, 0.055, seed=1), Step.BOUND),  # rows in hash maps
    ],
)
def test_the_engine_on_larger_graphs(graph, step, agree, tmp_path):
    parts = Parts.of(graph, tmp_path, reachable=True, time_limit=3)
    assert step in {record[0] for record in parts.records}
    assert agree(packed(parts))
    if parts.header["leaf_count"] == parts.header["upper_bound"]:
        overclaim(parts)
        assert not agree(packed(parts))


@pytest.mark.parametrize("seed", range(3))
def test_mutated_proofs(seed, agree, tree_proofs, plan_proofs):
    rng, verdicts = random.Random(seed), Counter()
    stored = [Parts.read(path) for path in STORED]
    for _ in range(800):
        parts = copy.deepcopy(rng.choice(rng.choice([tree_proofs, plan_proofs, stored])))
        if rng.random() < 0.2:
            overclaim(parts)
        for _ in range(rng.choice([1, 1, 2])):
            if len(parts.records) > parts.header["vertices"] > 1:
                mutate(parts, rng)
        verdicts[agree(packed(parts))] += 1
    assert min(verdicts[True], verdicts[False]) > 40


def test_mutated_bytes(agree):
    rng, verdicts = random.Random(0), Counter()
    small = [path.read_bytes() for path in STORED if path.name.startswith("small")]
    for _ in range(800):
        is_inside = rng.random() < 0.8
        data = bytearray(gzip.decompress(rng.choice(small)) if is_inside else rng.choice(small))
        place = rng.randrange(rng.choice([len(data), min(len(data), 250)]))
        inserted = rng.choice([b"", b" ", b"0", b"-", b"\\", b"\0", b"\n", rng.randbytes(1)])
        data[place : place + rng.choice([0, 1, 1, len(data)])] = inserted
        verdicts[agree(gzip.compress(data) if is_inside else bytes(data))] += 1
    assert min(verdicts[True], verdicts[False]) > 25


def test_the_forms_of_gzip(agree):
    raw = gzip.decompress(STORED[0].read_bytes())
    first, second = gzip.compress(raw[:100]), gzip.compress(raw[100:])
    assert agree(first + second)
    assert agree(first + b"\0\0" + gzip.compress(b"") + second + b"\0")
    for data in [b"", raw, first, first + second[:-1], first + second + b"x", first + second * 2]:
        assert not agree(data)


ODD_LABELS = [
    "",
    " ",
    "it's",
    'a "b"',
    "'\"",
    "\\",
    "\n\t\r\b\f\0\x7f",
    "é",
    "\ud800",
    "\uffff",
    "😀",
]


@pytest.mark.parametrize("count", [3, 8, len(ODD_LABELS)])
def test_odd_labels_and_the_list_of_arcs(count, agree, program, tmp_path):
    graph, path = nx.DiGraph([("hub", label) for label in ODD_LABELS]), tmp_path / "proof"
    graph.add_node("alone")
    asked = {"required": ODD_LABELS[-count:], "reachable": True}
    dmlst.solve(graph, cost=dict.fromkeys(graph, 0.25), certificate=path, **asked)
    assert agree(path.read_bytes())
    listed = subprocess.run([program, "--arcs", path], capture_output=True, text=True, check=True)
    claim = check(io.BytesIO(path.read_bytes()))
    assert listed.stdout.splitlines() == list(arc_lines(claim))
    assert listed.stderr == f"{describe(claim)}\n"
