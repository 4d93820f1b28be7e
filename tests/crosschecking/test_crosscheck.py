import shlex
import sys
from pathlib import Path
from statistics import mean

import networkx as nx
import pytest

from certify.agreement import Claim, disagreements
from dmlst import InputError
from dmlst.bench.rewriting import renumbered
from dmlst.cli import main
from dmlst.crosschecking import crosscheck, examine, trials
from dmlst.crosschecking.attempts import Terms
from dmlst.crosschecking.trials import Trial
from dmlst.methods import find_method, method_names, supports
from dmlst.proofs.store import Step, record
from dmlst.question import narrow, pose
from dmlst.runtime.processes import launching
from tests.crosschecking import faulty

needs_fork = pytest.mark.skipif(not launching.CAN_FORK, reason="runs are not isolated here")
PATH = nx.path_graph(4)
PROGRAM = shlex.join([sys.executable, "-S", str(Path(__file__).with_name("program.py"))])
# Shrinking makes hundreds of runs, and most faults need no isolation.
IN_PROCESS = Terms(10, is_apart=False)


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def examined(groups, *methods, terms=IN_PROCESS, folder=None):
    named = {f"{m.__module__}:{m.__name__}": m for m in methods if callable(m)}
    named |= {m: find_method(m) for m in methods if not callable(m)}
    return examine(groups, named, terms, folder)


def given(*graphs):
    return [[Trial("a graph", pose(graph))] for graph in graphs]


def test_all_methods_agree():
    report = crosscheck(count=6, max_vertices=9)
    assert report.ok, report.summary()
    assert report.endings == {name: {"settled": 6} for name in method_names()}
    for name in method_names():
        supported = supports(find_method(name))
        assert list(report.cost_endings[name]) == ["settled"] * ("costs" in supported)
        assert list(report.plan_endings[name]) == ["settled"] * ("hops" in supported)
    by_subject = report.endings, report.cost_endings, report.plan_endings
    assert report.certified == sum(endings["engine"].total() for endings in by_subject)


def test_every_combination_of_plan_parts_is_asked_and_most_have_a_plan():
    plans = [t.question for group in trials.generated(68, 0, 10) for t in group[1:]]
    plans = [question for question in plans if question.has_plan_parts]
    kinds = {(question.root is not None, *question.parts) for question in plans}
    assert len(kinds) == 3 + 7 + 8 + 8  # with a free root, a fixed one, gateways and senders
    assert 0.7 < mean(narrow(question).reason is None for question in plans) < 1


def test_a_fault_in_plans_is_shrunk_saved_and_shown_again(tmp_path, capsys):
    ring = nx.tadpole_graph(5, 2)  # the way round by 1 and 2 is cheap, and one hop longer
    asked = {"gateways": [0], "optional": [4, 5, 6], "hops": 3, "required": [1]}
    question = pose(ring, cost=lambda v: 9 if v == 4 else 1, **asked)
    groups = [[Trial("a ring", renumbered(question, range(7)))]]
    report = examined(groups, faulty.one_hop_short, "brute-force", folder=tmp_path)
    first = report.findings[0]
    assert first.is_minimal and first.hops and first.vertex_count <= 5 and not first.required
    assert main(shlex.split(first.command)[1:]) == 1
    assert "but tests.crosschecking.faulty:one_hop_short says" in capsys.readouterr().out


def test_a_right_answer_with_a_false_proof_is_a_fault():
    def engine(task):
        outcome = find_method("engine")(task)
        task.proof_store.proof = [record(Step.DEAD)]
        return outcome

    terms = IN_PROCESS._replace(certified=frozenset(["engine"]))
    methods = {"engine": engine, "simple": find_method("simple")}
    (finding,) = examine(given(nx.cycle_graph(5)), methods, terms).findings
    assert finding.kind == "failed" and "its certificate is rejected" in finding.message


def test_a_program_that_names_relays_is_checked(capsys):
    words = ["crosscheck", "--methods=engine", "--undirected", "--count=3", "--max-vertices=7"]
    assert main([*words, f"--command={PROGRAM} careful"]) == 0
    assert "command  3 settled" in capsys.readouterr().out


def test_a_programs_fault_is_shrunk_saved_and_shown_again(tmp_path, capsys):
    report = crosscheck(
        [nx.star_graph(3)],
        ["simple"],
        commands={"mine": f"{PROGRAM} hasty"},
        undirected=True,
        save_to=tmp_path,
    )
    (finding,) = report.findings
    assert (finding.kind, finding.is_minimal, finding.vertex_count) == ("disagreement", True, 3)
    assert main(shlex.split(finding.command)[1:]) == 1
    assert "mine says that 1 is optimal" in capsys.readouterr().out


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


def test_a_rare_fault_is_shrunk_saved_and_shown_again(tmp_path, capsys):
    groups = trials.generated(30, 0, 8, is_plain=True)
    output = examined(
        groups, "brute-force", faulty.short_on_a_rare_shape, folder=tmp_path
    ).summary()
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
def test_planted_faults_are_caught(method, kind, message):
    report = examined(trials.generated(22, 0, 9), method, "brute-force")
    assert not report
    first = report.findings[0]
    assert (first.kind, first.is_minimal, first.path) == (kind, True, None)
    assert message in first.message and first.vertex_count <= 5
    assert report.endings["brute-force"] == {"settled": 22}


def test_two_methods_that_share_a_fault_are_held_to_the_planted_optimum():
    def twin(task):
        return faulty.calls_a_stopped_run_optimal(task)

    report = examined(trials.generated(66, 0, 16), faulty.calls_a_stopped_run_optimal, twin)
    assert any(trials.GENERATOR in finding.message for finding in report.findings)


def test_an_honest_stop_is_no_fault():
    report = crosscheck([PATH, nx.star_graph(3)], ["brute-force", faulty.stops_honestly])
    assert report.ok and "1 settled, 1 stopped" in report.summary()


@pytest.mark.parametrize("method", [faulty.never_answers, faulty.declines])
def test_a_method_that_settles_nothing_is_a_finding(method):
    needs_no_method = nx.empty_graph(3)
    report = crosscheck([PATH, needs_no_method], ["brute-force", "simple", method])
    assert [finding.kind for finding in report.findings] == ["silent"]
    assert f"{method.__name__}  0 settled, 1 " in report.summary()


def test_a_fault_with_costs_is_shrunk_saved_and_shown_again(tmp_path, capsys):
    groups = trials.generated(24, 0, 7)
    report = examined(groups, faulty.ignores_costs, "brute-force", folder=tmp_path)
    first = report.findings[0]
    assert (first.kind, first.is_minimal) == ("disagreement", True)
    assert len(first.costs) == first.vertex_count <= 4
    assert main(shlex.split(first.command)[1:]) == 1
    assert "a tree of cost" in capsys.readouterr().out


@needs_fork
@pytest.mark.parametrize(("method", "kind"), [(faulty.dies, "crashed"), (faulty.hangs, "hung")])
def test_the_rest_go_on(method, kind):
    report = examined(given(nx.path_graph(3)), method, "brute-force", terms=Terms(0.5, 0.5))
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
        found = [group[0] for group in trials.generated(count, seed, 12)]
        return [(t.question.graph_digest(), t.question.root, t.at_least, t.known) for t in found]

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
