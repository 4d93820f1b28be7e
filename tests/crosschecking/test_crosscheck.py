import shlex

import networkx as nx
import pytest

from certify.agreement import Claim, disagreements
from dmlst import InputError
from dmlst.cli import main
from dmlst.crosschecking import cases, crosscheck, trial
from dmlst.methods import find_method, method_names, takes_costs
from dmlst.runtime.processes import launching
from tests.crosschecking import faulty

needs_fork = pytest.mark.skipif(not launching.CAN_FORK, reason="runs are not isolated here")
PATH = nx.path_graph(4)


@pytest.fixture
def in_process(monkeypatch):
    """Shrinking makes hundreds of runs, and these faults need no isolation."""
    monkeypatch.setattr(launching, "CAN_FORK", False)


def test_all_methods_agree():
    report = crosscheck(count=11, max_vertices=12)
    assert report.ok, report.summary()
    assert report.endings == {name: {"settled": 11} for name in method_names()}
    for name in method_names():
        assert list(report.cost_endings[name]) == ["settled"] * takes_costs(find_method(name))


@pytest.mark.parametrize(
    ("claims", "count"),
    [
        ([(5, 5), (5, 5)], 0),
        ([(5, 5), (3, 9), (None, 5)], 0),
        ([(None, None), (None, None)], 0),
        ([(5, 5), (4, 4)], 1),
        ([(5, 9), (None, 4), (3, 4)], 2),
        ([(1, 9), (None, None)], 1),
        ([(5, 4)], 1),
        ([], 0),
    ],
)
def test_matching(claims, count):
    assert len(disagreements(Claim(str(i), *claim) for i, claim in enumerate(claims))) == count


def test_a_rare_fault_is_shrunk_saved_and_shown_again(tmp_path, capsys, monkeypatch, in_process):
    monkeypatch.chdir(tmp_path)
    methods = "brute-force,tests.crosschecking.faulty:short_on_a_rare_shape"
    words = ["crosscheck", "--methods", methods, "--max-vertices", "8"]
    assert main([*words, "--count", "30"]) == 1
    output = capsys.readouterr().out
    assert "minimal: 4 vertices and 6 arcs" in output
    command = shlex.split(output.partition("to see it again: ")[2].splitlines()[0])
    assert [command[2]] == [str(path) for path in tmp_path.iterdir()]
    assert main(command[1:]) == 1
    assert "a tree with 3 leaves" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("method", "kind", "message"),
    [
        (faulty.returns_a_cycle, "failed", "gave no out-branching"),
        (faulty.calls_a_stopped_run_optimal, "disagreement", "is optimal"),
        (faulty.raises, "crashed", "ZeroDivisionError('planted')"),
    ],
)
def test_planted_faults_are_caught(method, kind, message, in_process):
    report = crosscheck(methods=[method, "brute-force"], count=22, max_vertices=9)
    assert not report
    first = report.findings[0]
    assert (first.kind, first.is_minimal, first.path) == (kind, True, None)
    assert message in first.message and first.vertex_count <= 5
    assert report.endings["brute-force"] == {"settled": 22}


def test_two_methods_that_share_a_fault_are_held_to_the_planted_optimum(in_process):
    def twin(task):
        return faulty.calls_a_stopped_run_optimal(task)

    report = crosscheck(methods=[faulty.calls_a_stopped_run_optimal, twin], count=66)
    assert any(cases.GENERATOR in finding.message for finding in report.findings)


def test_an_honest_stop_is_no_fault(in_process):
    report = crosscheck([PATH, nx.star_graph(3)], ["brute-force", faulty.stops_honestly])
    assert report.ok and "1 settled, 1 stopped" in report.summary()


@pytest.mark.parametrize("method", [faulty.never_answers, faulty.declines])
def test_a_method_that_settles_nothing_is_a_finding(method, in_process):
    needs_no_method = nx.empty_graph(3)
    report = crosscheck([PATH, needs_no_method], ["brute-force", "simple", method])
    assert [finding.kind for finding in report.findings] == ["silent"]
    assert f"{method.__name__}  0 settled, 1 " in report.summary()


def test_a_fault_with_costs_is_shrunk_saved_and_shown_again(
    tmp_path, capsys, in_process, monkeypatch
):
    monkeypatch.chdir(tmp_path)
    report = crosscheck(
        methods=[faulty.ignores_costs, "brute-force"], count=12, max_vertices=7, save_to=tmp_path
    )
    first = report.findings[0]
    assert (first.kind, first.is_minimal) == ("disagreement", True)
    assert len(first.costs) == first.vertex_count <= 4
    assert main(shlex.split(first.command)[1:]) == 1
    assert "a tree of cost" in capsys.readouterr().out


@needs_fork
@pytest.mark.parametrize(("method", "kind"), [(faulty.dies, "crashed"), (faulty.hangs, "hung")])
def test_the_rest_go_on(method, kind, monkeypatch):
    monkeypatch.setattr(trial, "OVERRUN_SECONDS", 0.5)
    report = crosscheck([nx.path_graph(3)], [method, "brute-force"], time_limit=0.5)
    assert [finding.kind for finding in report.findings] == [kind]
    assert report.endings["brute-force"] == {"settled": 1}


def test_ctrl_c_ends_the_check():
    report = crosscheck([PATH, PATH], ["brute-force", faulty.is_interrupted])
    assert report.interrupted and not report.ok and report.graph_count == 0


def test_a_check_that_compared_nothing_does_not_pass():
    report = crosscheck([nx.path_graph(30)], ["brute-force", "maxsat"])
    assert not report.ok and not report.compared
    assert "1 declined (brute-force takes at most" in report.summary()


def test_generated_cases_repeat_and_vary():
    def drawn(count, seed):
        found = cases.generated(count, seed, 12)
        return [(list(c.graph.arcs()), c.root, c.at_least, c.known) for c in found]

    many = drawn(200, 1)
    assert many[:20] == drawn(20, 1) != drawn(20, 2)
    assert any(root is not None for _, root, _, _ in many)
    assert any(at_least for _, _, at_least, _ in many)
    assert any(known and known[0].upper_bound is None for *_, known in many)


def test_files(tmp_path, capsys):
    (path := tmp_path / "g.txt").write_text("a b\nb c\nc d\n")
    words = ["crosscheck", str(path), "--methods", "sat,brute-force", "--undirected"]
    assert main([*words, "--root", "b"]) == 0
    assert "no disagreement on 1 graph" in capsys.readouterr().out
    assert main([*words, "--root", "z"]) == main([*words, "--count", "3"]) == 2


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"methods": ["sat", "sat"]}, "two or more"),
        ({"methods": ["sat", "maxsta"]}, "did you mean 'maxsat'"),
        ({"count": 0}, "count"),
        ({"time_limit": float("nan")}, "time limit"),
        ({"root": 1}, "needs given graphs"),
        ({"graphs": [PATH], "required": [1]}, "'sat' knows nothing of costs"),
        ({"graphs": PATH}, "list of graphs"),
        ({"save_to": __file__}, "not a folder"),
    ],
)
def test_bad_arguments(arguments, message):
    with pytest.raises(InputError, match=message):
        crosscheck(**{"methods": ["sat", "maxsat"]} | arguments)
