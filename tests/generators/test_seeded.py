import networkx as nx
import pytest

from dmlst import InputError
from dmlst.cli import main
from dmlst.generators import FAMILIES, generate
from dmlst.inputs import read_graph
from tests.oracle import most_leaves


def sources(graph):
    return sum(degree == 0 for _, degree in nx.condensation(graph).in_degree)


@pytest.mark.parametrize("family", FAMILIES)
def test_there_is_an_out_branching_unless_asked_otherwise(family):
    extremes = [{"degree": 1}, {"degree": 99}, {"density": 0}, {"density": 1}, {"width": 99}]
    for options in [{}, *(o for o in extremes if o.keys() <= FAMILIES[family].defaults.keys())]:
        for n in (1, 2, 3, 4, 7, 30):
            graph = generate(family, n, seed=n, **options)
            assert list(graph) == list(range(n)) and not nx.number_of_selfloops(graph)
            assert sources(graph) == 1
            assert n == 1 or sources(generate(family, n, seed=n, feasible=False, **options)) > 1


@pytest.mark.parametrize("family", sorted(FAMILIES.keys() - {"grid"}))
def test_the_seed_decides(family):
    first, again, other = (list(generate(family, 30, seed).edges) for seed in (1, 1, 2))
    assert first == again != other


def test_families_have_their_shape():
    regular = generate("regular", 50, degree=4)
    assert {d for _, d in regular.in_degree} == {d for _, d in regular.out_degree} == {4}
    assert generate("sparse", 50, degree=2.5).size() == 125
    assert nx.is_directed_acyclic_graph(generate("acyclic", 50))
    assert nx.tournament.is_tournament(generate("tournament", 20))
    assert nx.is_isomorphic(generate("grid", 12, width=3), nx.grid_2d_graph(3, 4).to_directed())
    assert nx.reciprocity(generate("unit-disk", 80)) == 1 > nx.reciprocity(generate("radio", 80))
    assert nx.dag_longest_path_length(generate("set-cover", 40)) == 2
    assert max(d for _, d in generate("scale-free", 1000).degree) > 40


@pytest.mark.parametrize("leaves", range(5, 10))
def test_the_planted_optimum_is_the_optimum(leaves):
    for seed in range(10):
        graph = generate("planted", 10, seed, leaves=leaves, degree=1 + seed)
        assert most_leaves(10, graph.edges) == graph.graph["optimum"] == leaves


@pytest.mark.parametrize("name", ["g.txt", "g.net", "g.graphml", "g.json"])
@pytest.mark.parametrize(("n", "feasible"), [(1, True), (2, False), (12, False), (25, True)])
def test_files_read_back(name, n, feasible, tmp_path):
    words = ["generate", "radio", str(n), "--seed", "4", "-o", str(tmp_path / name)]
    assert main(words + ["--infeasible"] * (not feasible)) == 0
    read = nx.relabel_nodes(read_graph(tmp_path / name), lambda v: int(v) - 1)
    drawn = generate("radio", n, 4, feasible=feasible)
    assert set(read) == set(drawn)
    assert set(read.edges()) - set(nx.selfloop_edges(read)) == set(drawn.edges)


def test_standard_output(capsys):
    assert main(["generate", "grid", "2"]) == 0
    assert capsys.readouterr().out == "2 2\n1 2\n2 1\n"


@pytest.mark.parametrize(
    ("family", "n", "options", "message"),
    [
        ("gird", 9, {}, "did you mean 'grid'"),
        ("grid", 0, {}, "number of vertices"),
        ("grid", 9, {"degree": 3}, "no option 'degree'; it takes width"),
        ("sparse", 9, {"degree": float("nan")}, "degree"),
        ("sparse", 9, {"seed": -1}, "seed"),
        ("regular", 9, {"degree": 2.5}, "whole number"),
        ("dense", 9, {"density": 30}, "from 0 to 1"),
        ("planted", 9, {"leaves": 2}, "5 to 8 leaves"),
        ("tournament", 10**6, {}, "too large"),
    ],
)
def test_bad_arguments(family, n, options, message):
    with pytest.raises(InputError, match=message):
        generate(family, n, **options)
