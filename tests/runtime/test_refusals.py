"""Checkpoints that must not be used, and calls that cannot have one."""

import os
import random

import networkx as nx
import pytest

import dmlst
from dmlst.cli import main
from dmlst.engine.parts import whole
from dmlst.engine.schedule import blackboard
from dmlst.engine.schedule.states import pack
from tests.graphs import strong
from tests.runtime.support import stopped_after, write_arcs

GRAPH = strong(120, 7, seed=5)


@pytest.fixture
def path(tmp_path):
    with stopped_after(12):
        dmlst.solve(GRAPH, threads=1, checkpoint=tmp_path / "run")
    return tmp_path / "run"


def assert_refused(path, cause, graph=GRAPH, **keywords):
    before = path.read_bytes()
    with pytest.raises(dmlst.InputError, match=cause):
        dmlst.solve(graph, checkpoint=path, **keywords)
    assert path.read_bytes() == before


def test_any_changed_byte_or_cut_is_refused(path):
    whole, rng = path.read_bytes(), random.Random(0)
    for place in [*range(70), *rng.sample(range(len(whole)), 40), len(whole) - 1]:
        changed = bytes([whole[place] ^ 1 << rng.randrange(8)])
        path.write_bytes(whole[:place] + changed + whole[place + 1 :])
        assert_refused(path, "is damaged|is not a checkpoint|has version")
        path.write_bytes(whole[: max(place, 1)])
        assert_refused(path, "is damaged: it is cut short; it is left as it is")


def test_a_later_version_and_another_kind_of_file(path):
    path.write_bytes(path.read_bytes().replace(b"checkpoint 1", b"checkpoint 12", 1))
    assert_refused(path, "has version 12, which needs a later dmlst")
    path.write_text("a b\n")
    assert_refused(path, "is not a checkpoint")


def test_an_empty_file_and_what_a_kill_leaves_at_the_end_do_no_harm(path):
    for content in [path.read_bytes() + b"half a save" * 1000, b""]:
        path.write_bytes(content)
        assert dmlst.solve(GRAPH, checkpoint=path).status == "optimal"
        assert dmlst.solve(GRAPH, checkpoint=path, time_limit=0).status == "optimal"


@pytest.mark.parametrize("graph", [strong(120, 7, seed=6), [(1, 2)], [(1, 2), (3, 4)]])
def test_another_graph(graph, path):
    assert_refused(path, "is of another graph", graph)


@pytest.mark.parametrize(
    "keywords",
    [{"root": 0}, {"reachable": True}, {"required": [3]}, {"forbidden": [3]}, {"cost": abs}],
)
def test_another_question(keywords, path):
    assert_refused(path, "is of another question", **keywords)


def test_other_costs(tmp_path):
    dmlst.solve(nx.path_graph(4), cost=lambda v: v, checkpoint=tmp_path / "run")
    for cost in [lambda v: 3 - v, lambda v: v / 10]:
        assert_refused(tmp_path / "run", "another question", nx.path_graph(4), cost=cost)


def test_another_place_to_stop_is_the_same_question(path):
    assert dmlst.solve(GRAPH, checkpoint=path, at_least=60).answer is True
    assert dmlst.solve(GRAPH, checkpoint=path, gap=0.1).gap <= 0.1


@pytest.mark.parametrize("module", [whole, blackboard])
@pytest.mark.parametrize("relays", [[0, 1, 1], [-1], [10**6], []])
def test_relays_are_checked_though_the_checksum_is_right(module, relays, tmp_path, monkeypatch):
    monkeypatch.setattr(module, "pack", lambda _: pack(relays))
    with stopped_after(12):
        dmlst.solve(GRAPH, threads=1, checkpoint=tmp_path / "run")
    assert_refused(tmp_path / "run", "its relays do not span")


@pytest.mark.parametrize("module", [whole, blackboard])
def test_a_tree_that_misses_vertices_is_dropped(module, tmp_path, monkeypatch):
    """The first release could save one."""
    with monkeypatch.context() as patch, stopped_after(12):
        patch.setattr(module, "pack", lambda words: pack(list(words)[:3]))
        dmlst.solve(GRAPH, threads=1, checkpoint=tmp_path / "run")
    assert dmlst.solve(GRAPH, checkpoint=tmp_path / "run").cost == dmlst.solve(GRAPH).cost


def test_a_state_that_does_not_fit_is_not_overwritten(path, monkeypatch):
    monkeypatch.setattr(whole, "fingerprint", lambda _: "another")
    assert_refused(path, "this release cannot use the checkpoint")


def test_paths_that_cannot_be_checkpoints(tmp_path):
    for path, cause in [
        (tmp_path, "it is a folder"),
        (tmp_path / "absent" / "run", "its folder does not exist"),
        (os.devnull, "not a regular file"),
        (True, "must be a file's path"),
    ]:
        with pytest.raises(dmlst.InputError, match=cause):
            dmlst.solve(GRAPH, checkpoint=path)


def test_the_certificate_may_not_replace_it(path):
    assert_refused(path, "the certificate would overwrite the checkpoint", certificate=path)


@pytest.mark.parametrize("keyword", ["checkpoint", "scheduler"])
def test_other_methods_and_lists_of_optima(keyword, tmp_path, capsys, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(dmlst.InputError, match=f"'simple' takes no {keyword}"):
        dmlst.solve(GRAPH, method="simple", **{keyword: "x"})
    with pytest.raises(dmlst.InputError, match=f"takes no {keyword}"):
        dmlst.solutions(GRAPH, **{keyword: "x"})
    file = write_arcs(GRAPH, tmp_path / "graph.txt")
    for other, cause in [("--method=sat", "takes no"), ("--solutions=2", "cannot go with")]:
        assert main(["solve", file, f"--{keyword}=x", other]) == 2
        assert f"{cause} --{keyword}" in capsys.readouterr().err
    assert [entry.name for entry in tmp_path.iterdir()] == ["graph.txt"]


def test_the_graph_file_is_no_checkpoint(tmp_path, capsys):
    file = write_arcs(GRAPH, tmp_path / "graph.txt")
    assert main(["solve", file, "--checkpoint", file]) == 2
    assert "--checkpoint would overwrite the graph file" in capsys.readouterr().err


def test_a_method_with_an_option_of_that_name_receives_it():
    def method(task, checkpoint):
        received.append(checkpoint)
        return dmlst.Outcome([0], 3)

    received = []
    dmlst.solve(nx.star_graph(3), method=method, checkpoint=7)
    next(dmlst.solutions(nx.star_graph(3), method=method, checkpoint=8))
    assert received == [7, 8]
