"""The sets of plans and the regenerator instances, and the peers for plans."""

import hashlib
import json
import subprocess
import sys

import pytest

from benchmarks.__main__ import main
from benchmarks.peers import PACKAGES, peers_for
from benchmarks.sets import Library
from dmlst.bench.results import read_results
from tests.benchmarks.test_measuring import INSTALLED, PROJECT
from tests.outside import outside

RING = "6 6\n1 2\n2 3\n3 4\n4 5\n5 6\n6 1\n"


@pytest.fixture(autouse=True)
def in_the_project(monkeypatch):
    monkeypatch.chdir(PROJECT)


def test_the_towns_are_those_whose_costs_are_known(tmp_path):
    towns = Library(tmp_path).find("towns")
    digest = hashlib.sha256(b"".join(entry.path.read_bytes() for entry in towns)).hexdigest()
    assert (len(towns), digest[:16]) == (15, "c9cfdb308b037b94")


def test_other_towns_keep_their_spare_hops_and_have_no_known_costs(tmp_path):
    (entry,) = Library(tmp_path, seed=2).find("towns-survive/town_100_h*")
    least = json.loads(entry.path.read_text())["graph"]["least_hops"]
    assert (entry.asked.hops, entry.asked.known) == (least + 1, None)


def test_the_published_rows_fall_into_four_sets(tmp_path):
    outside("plans/published.csv")
    kinds = ["hops", "survive", "both", "open"]
    assert [len(Library(tmp_path).find(f"backbones-{kind}")) for kind in kinds] == [79, 26, 11, 41]


@pytest.mark.parametrize(("published", "status"), [(6, 0), (5, 1)])
def test_a_published_value_is_held_against_the_runs(published, status, tmp_path, monkeypatch):
    for name, text in {
        "instances/ieee/ring.txt": RING,
        "plans/published.csv": "instance,hops,survive,at_least,at_most\n"
        f"ieee/ring.txt,,1,{published},{published}\n",
    }.items():
        (tmp_path / name).parent.mkdir(parents=True)
        (tmp_path / name).write_text(text)
    monkeypatch.setenv("DMLST_SHARED", str(tmp_path))
    words = ["backbones-survive", "--methods=none", "--peers=maxsat,layers", f"--into={tmp_path}"]
    assert main(words) == status
    (run,) = read_results(tmp_path / "backbones-survive.csv")
    assert (run.method, run.cost, run.cost_bound) == ("peer-maxsat", 6, 6)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("peer", "wanted"),
    [(peer, "towns/town_100_h6") for peer in peers_for(has_gateways=True, hops=6)]
    + [(peer, "towns-survive/town_100_h7_survive") for peer in ("cuts", "maxsat")],
)
def test_a_peer_finds_a_known_cost(peer, wanted, tmp_path):
    if PACKAGES[peer] not in INSTALLED:
        pytest.skip("needs the extra `peers`")
    (entry,) = Library(tmp_path).find(wanted)
    words = [sys.executable, "-m", "benchmarks.peers", peer, entry.path, *entry.options()]
    answer = json.loads(subprocess.check_output(words))
    assert (answer["cost_bound"], answer["cost"]) == entry.asked.known


def test_a_regenerator_instance_lists_the_pairs_that_are_not_joined(tmp_path):
    matrix = "4 0 4\n\n0 4 0\n\n4 0 4\n"
    for size in ("random", "large", "VeryLarge"):
        file = tmp_path / "RLP/resources/rlp-instances" / size / f"{size}.txt"
        file.parent.mkdir(parents=True)
        file.write_text(f"nNodes=3;\n nPairs=1;\nCost=\n\n{matrix}\nUnPairedArc=\n1 3 \n")
    (entry,) = Library(tmp_path / "made", clones=tmp_path).find("regenerators/large")
    assert (entry.path.read_text(), entry.undirected) == ("3 2\n1 2\n2 3\n", True)
