import pytest

from dmlst.bench.instances import find_instances
from dmlst.bench.options import InstanceOptions
from dmlst.cli.asking import ask
from dmlst.errors import InputError
from dmlst.generators import FAMILIES, generate
from tests.bench.support import write_forks


def find(here, *specs, undirected_in=(), warn=pytest.fail):
    return find_instances(specs, InstanceOptions(), undirected_in, ask, here, warn)


def kinds(instances):
    return [(instance.key.name, instance.key.undirected) for instance in instances]


def test_a_file_has_one_name_however_it_is_reached(here):
    write_forks(here / "sets/one", "a")
    (here / "sets/suite.txt").write_bytes(b"\xef\xbb\xbf# ours\r\n\r\none/a.txt\r\n")
    specs = ["sets/one/a.txt", "sets/one", "sets", "sets/suite.txt", str(here / "sets/one/a.txt")]
    for spec in specs:
        assert kinds(find(here, spec)) == [("one/a.txt", False)]
    assert len(find(here, *specs)) == 1


def test_names_that_would_be_alike_grow(here):
    write_forks(here / "x/one", "ab")
    write_forks(here / "y/one", "a")
    assert [i.key.name for i in find(here, "x", "y")] == ["x/one/a.txt", "one/b.txt", "y/one/a.txt"]


def test_a_folder_gives_only_its_graphs(here):
    folder = write_forks(here / "set", ["a", ".hidden", "README"])
    (folder / "expected.csv").write_text("instance,at_least,at_most\na.txt,3,3\n")
    (folder / "broken.txt").write_text("")
    warnings = []
    assert kinds(find(here, "set", warn=warnings.append)) == [("set/a.txt", False)]
    assert [warning.split(":")[0] for warning in warnings] == ["skipped broken.txt"]


def test_directed_and_undirected_sets_mix(here):
    for name in ("one", "two", "three"):
        write_forks(here / name, "a")
    (here / "all.list").write_text("one\ntwo --undirected\nthree\n")
    assert kinds(find(here, "all.list", undirected_in=["th*"])) == [
        ("one/a.txt", False),
        ("two/a.txt", True),
        ("three/a.txt", True),
    ]


def test_generated_families_combine_their_values(here):
    instances = find(here, "generate:dense,seed=1..2,n=5/6,density=0.5")
    names = [f"generate/dense_n{n}_density0.5_seed{seed}.txt" for n in (5, 6) for seed in (1, 2)]
    assert [instance.key.name for instance in instances] == names


def test_a_generated_town_keeps_its_kinds_and_costs(here):
    (here / "towns.list").write_text("generate:town,n=30 --cost cost --gateway kind=gateway\n")
    (instance,) = find(here, "towns.list")
    question = ask(instance.path, instance.options).question
    assert question.gateways and len(set(question.costs.values)) > 1


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize(("n", "feasible"), [(2, 1), (6, 0), (12, 1)])
def test_a_generated_file_holds_the_generated_graph(here, family, n, feasible):
    (instance,) = find(here, f"generate:{family},n={n},seed=3,feasible={feasible}")
    read = ask(instance.path, InstanceOptions()).question.graph
    arcs = {(int(read.labels[u]) - 1, int(read.labels[v]) - 1) for u, v in read.digraph.arcs()}
    graph = generate(family, n, 3, feasible=bool(feasible))
    assert (len(read.labels), arcs) == (n, set(graph.edges))


@pytest.mark.parametrize(
    ("spec", "message"),
    [
        ("absent", "no such file or folder: absent"),
        ("empty", "no instance in empty"),
        ("gap.txt", "b.txt, listed in gap.txt"),
        ("loop.txt", "includes itself"),
        ("generate:sparse", "needs a size"),
        ("generate:sparse,n=1", "has no arc"),
        ("generate:sprase,n=5", "did you mean 'sparse'"),
        ("generate:sparse,n=9..5", "expected NAME=VALUE"),
        ("generate:sparse,n=5,colour=1", "no option 'colour'"),
        ("generate:sparse,n=5,seed=1..999999999999", "more than 100,000"),
    ],
)
def test_bad_paths(here, spec, message):
    write_forks(here, "a")
    (here / "empty").mkdir()
    (here / "gap.txt").write_text("b.txt\na.txt\n")
    (here / "loop.txt").write_text("loop.txt\n")
    with pytest.raises(InputError, match=message):
        find(here, spec)
