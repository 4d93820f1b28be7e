import math

import networkx as nx
import pytest

from dmlst.cli import main
from dmlst.generators import generate
from dmlst.generators.towns import LONGEST_LINK
from dmlst.inputs import read_graph


@pytest.mark.parametrize(("n", "gateways"), [(1, 1), (2, 2), (12, 1), (30, 2), (450, None)])
def test_the_gateways_reach_every_site_within_the_least_hops(n, gateways):
    for seed in range(3):
        town = generate("town", n, seed, **({"gateways": gateways} if gateways else {}))
        kind, place = dict(town.nodes(data="kind")), lambda v, t=town: map(t.nodes[v].get, "xy")
        starts = {v for v in town if kind[v] == "gateway"}
        assert (len(town), len(starts)) == (n, gateways or 2)
        assert all(math.dist([*place(u)], [*place(v)]) <= LONGEST_LINK for u, v in town.edges)
        assert all(u != v and town.has_edge(v, u) for u, v in town.edges)
        town.remove_edges_from([(u, v) for u, v in town.edges if kind[u] == "battery"])
        hops = nx.multi_source_dijkstra_path_length(town, starts)
        assert len(hops) == n
        assert town.graph["least_hops"] == max(1, *(hops[v] for v in town if kind[v] != "mast"))


@pytest.mark.parametrize("name", ["town", "town.json", "town.graphml"])
def test_a_file_keeps_kinds_and_costs(name, tmp_path, capsys):
    assert main(["generate", "town", "40", "--gateways", "2", "-o", str(tmp_path / name)]) == 0
    read = nx.relabel_nodes(read_graph(tmp_path / name), lambda v: int(v) - 1).to_directed()
    town = generate("town", 40, gateways=2)
    assert set(read.edges()) == set(town.edges)
    for attribute in ("kind", "cost", "x", "y"):
        assert dict(read.nodes(data=attribute)) == dict(town.nodes(data=attribute))
    assert f"hop limit is {town.graph['least_hops']}" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("words", "message"),
    [("9 -o town.txt", "would lose kinds and costs"), ("9 --gateways 10", "cannot have 10")],
)
def test_refusals(words, message, capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert main(["generate", "town", *words.split()]) == 2
    assert message in capsys.readouterr().err
