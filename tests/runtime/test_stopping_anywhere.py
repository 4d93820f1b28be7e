"""Runs that stop at many counted points, in each activity, alone and with a cluster."""

import lzma
import os
import random
from pathlib import Path

import networkx as nx
import pytest

import dmlst
from tests.engine import forcing
from tests.engine.forcing import DELEGATION, MAP, OFTEN_STOPPED, TINY_PIECES, forced, ran
from tests.graphs import radio
from tests.runtime.support import assert_proved, state_in, stopped_after, unreliable

ON_ARCS = {"vertex_rows": False, "dear_cuts": False}
SHORT_DIVES = {"dives": {"most_rounds": 1}}  # so that they end between two stops
EARLY = {"top_lp": {"stalled_on_arcs": 0.5}}  # the search begins before the LP has done it all
KINDS = {
    "tiles": ({"tile LPs", "annealing"}, [forcing.tiles(32)], {}),
    "maps": (
        {"dives", "patches", "merging", "annealing"},
        [MAP, SHORT_DIVES],
        ON_ARCS | {"heuristics": False},
    ),
    "delegation": ({"delegated nodes"}, [DELEGATION, EARLY], ON_ARCS | {"heuristics": False}),
    "all": (
        {"dives", "patches", "search on arcs"},
        [MAP, DELEGATION, EARLY, forcing.THREADS],
        ON_ARCS,
    ),
}


def fields_on_a_hub(seed):
    grid = nx.grid_2d_graph(7, 8).to_directed()
    graph = nx.disjoint_union_all([radio(100, 2 * seed, 12), radio(100, 2 * seed + 1, 12), grid])
    graph.add_edges_from((256, first) for first in (0, 100, 200))
    return graph


def stop_and_resume(kind, seed, has_cluster, folder, monkeypatch):
    """Returns the activities that ran."""
    _, changes, rules = KINDS[kind]
    rng, graph = random.Random(seed), [fields_on_a_hub(seed), radio(150, seed, 12)][seed % 2]
    question = {"cost": {v: rng.randint(4, 7) for v in graph} if seed % 3 == 2 else None}
    keywords = question | forced(*changes, OFTEN_STOPPED, TINY_PIECES, **rules)
    keywords["checkpoint"], results = folder / f"{seed}", []
    while not results or results[-1].status != "optimal":
        run = len(results)
        assert run < 200
        unreliable(100 * seed + run, monkeypatch)
        where = {"scheduler": "x" if has_cluster else None, "threads": 1 + (run % 4 == 3)}
        with stopped_after(rng.randint(1, 30 + 6 * run)):
            results.append(dmlst.solve(graph, **where, **keywords))
    costs, bounds = [r.cost for r in results], [r.cost_bound for r in results]
    assert costs == sorted(costs, reverse=True)
    assert bounds == sorted(bounds)
    assert costs[-1] == dmlst.solve(graph, threads=1, **question).cost
    assert len(results) > 1
    assert_proved(dmlst.solve(graph, certificate=folder / "proof", **keywords), folder / "proof")
    return set().union(*map(ran, results))


@pytest.fixture(autouse=True)
def no_waiting_for_the_disk(monkeypatch):
    monkeypatch.setattr(os, "fsync", lambda _: None)


@pytest.mark.parametrize("seeds", [[0], pytest.param([1, 2, 3, 5], marks=pytest.mark.slow)])
@pytest.mark.parametrize("has_cluster", [False, True], ids=["alone", "cluster"])
@pytest.mark.parametrize("kind", KINDS)
def test_no_stop_loses_the_tree_the_bound_or_the_proof(
    kind, has_cluster, seeds, tmp_path, monkeypatch
):
    def is_covered():
        here = {name.removesuffix(" on workers") for name in names}
        return here >= KINDS[kind][0] and (here != names) == has_cluster

    names = set()
    for seed in seeds:
        names |= stop_and_resume(kind, seed, has_cluster, tmp_path, monkeypatch)
    for seed in range(6, 30, 6):  # what runs on threads and on workers is a matter of chance
        if not is_covered():
            names |= stop_and_resume(kind, seed, has_cluster, tmp_path, monkeypatch)
    assert is_covered(), names


def test_a_checkpoint_on_which_its_own_release_crashed(tmp_path):
    packed, path = Path(__file__).with_name("version-1-map.checkpoint.xz"), tmp_path / "run"
    path.write_bytes(lzma.decompress(packed.read_bytes()))
    saved, graph = state_in(path), nx.grid_2d_graph(17, 17)
    with stopped_after(40):
        result = dmlst.solve(graph, threads=1, checkpoint=path, certificate=tmp_path / "proof")
    assert state_in(path)["parts"].keys() == saved["parts"].keys()
    assert result.cost_bound >= saved["lower"] > 100
    assert "arc LP" in ran(result)
    assert_proved(result, tmp_path / "proof")
