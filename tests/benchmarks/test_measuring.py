import gzip
import json
import subprocess
import sys
from importlib.metadata import distributions
from pathlib import Path

import pytest

import dmlst
from benchmarks.__main__ import main
from benchmarks.measuring.traces import read_traces
from benchmarks.peers import PACKAGES, peers_for
from benchmarks.sets import Library
from benchmarks.sets.public import ROADS
from dmlst.bench.results import read_results

PROJECT = Path(__file__).parents[2]
INSTALLED = {package.name.lower().replace("_", "-") for package in distributions()}


@pytest.fixture(autouse=True)
def in_the_project(monkeypatch):
    monkeypatch.chdir(PROJECT)


@pytest.mark.slow
@pytest.mark.parametrize("peer", peers_for())
def test_a_peer_agrees_with_the_engine(peer):
    if PACKAGES[peer] not in INSTALLED:
        pytest.skip("needs the extra `peers`")
    for file, cost in [("instances/radio_n20.txt", None), ("weighted/grid_n14.dimacs", "weight")]:
        path = f"data/corpus/{file}"
        words = [sys.executable, "-m", "benchmarks.peers", peer, path]
        answer = json.loads(subprocess.check_output(words))
        key = "cost" if cost else "leaf_count"
        assert answer["status"] == "optimal"
        assert answer[key] == getattr(dmlst.solve(path, cost=cost), key)


def test_a_second_call_adds_what_is_missing(tmp_path):
    words = ["generated/sparse_n40_d3", "--random-costs", f"--into={tmp_path}", "--time-limit=9"]
    assert main([*words, "--peers=none"]) == 0
    assert main([*words, "--peers=flow", "--peer-limit=30"]) == 0
    engine, peer = read_results(tmp_path / "generated.csv")
    assert (engine.method, engine.time_limit, engine.tree) == ("engine", 9, "checked")
    assert (peer.method, peer.time_limit, peer.cost) == ("peer-flow", 30, engine.cost)
    (trace,) = read_traces(tmp_path / "generated.jsonl").values()
    assert trace[-1][1:] == (engine.cost, engine.cost)
    page = (tmp_path / "generated.md").read_text(encoding="utf-8")
    assert "on the 1 that a peer proves" in page
    assert str(tmp_path) not in page + (tmp_path / "generated.csv").read_text()


def test_a_road_network_is_cut_to_what_its_core_reaches(tmp_path):
    folder = tmp_path / "TransportationNetworks"
    links = "".join(f"{u} {v} 1 1 1 ;\n" for u, v in [(1, 3), (3, 4), (4, 3), (4, 10)])
    for path in ROADS.values():
        file = folder / f"{path.replace('*', 'Berlin')}_net.tntp"
        file.parent.mkdir(parents=True)
        file.write_text(f"<NUMBER OF LINKS> 4\n<END OF METADATA>\n{links}")
    (entry,) = Library(tmp_path / "made", clones=tmp_path).find("roads/hessen")
    assert gzip.decompress(entry.path.read_bytes()) == b"3 3\n1 2\n2 1\n2 3\n"


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("roads", "a clone of https://github.com/bstabler/TransportationNetworks"),
        ("road", "unknown set 'road'"),
        ("symmetric/cube_9", "the set has cube_6, cube_7"),
        ("suite --peers gurobi", "unknown peer"),
        ("suite --clones absent", "no such folder: absent"),
    ],
)
def test_bad_calls(words, message, tmp_path, capsys):
    assert main(["--peers=none", *words.split(), f"--into={tmp_path}"]) == 2
    assert message in capsys.readouterr().err
