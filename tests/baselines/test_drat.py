import networkx as nx
import pytest
from dratify import check_proof, parse_dimacs

import dmlst
from baselines import sat_solvers
from dmlst.cli import main
from dmlst.generators import FAMILIES, generate
from tests.baselines.helpers import METHODS


def files(prefix):
    return [prefix.with_name(f"{prefix.name}.{end}").read_text() for end in ("cnf", "drat")]


def is_refuted(cnf, proof):
    verdict = check_proof(parse_dimacs(cnf), proof)
    return verdict.ok and verdict.reached_empty


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize("rooted", [False, True])
def test_an_outside_checker_accepts_the_proof(family, rooted, tmp_path):
    graph = generate(family, 14, seed=3)
    root = max(graph, key=lambda v: len(nx.descendants(graph, v))) if rooted else None
    result = dmlst.solve(graph, root, METHODS["sat"], drat=tmp_path / "p.1")
    optimum = dmlst.solve(graph, root, METHODS["brute-force"]).leaf_count
    assert (result.status, result.leaf_count) == ("optimal", optimum)
    cnf, proof = files(tmp_path / "p.1")
    assert f"with {optimum + 1} or more leaves" in cnf
    assert is_refuted(cnf, proof)


@pytest.mark.parametrize("backend", sat_solvers.WITH_PROOFS)
def test_the_proof_is_needed_and_fits_only_its_formula(backend, tmp_path):
    dmlst.solve(generate("grid", 20), method="sat", backend=backend, drat=tmp_path / "p")
    cnf, proof = files(tmp_path / "p")
    assert is_refuted(cnf, proof)
    assert not is_refuted(cnf, "0\n")
    *clauses, _limit_on_relays = cnf.splitlines()
    assert not is_refuted("\n".join([*clauses, "1 -1 0\n"]), proof)


def test_at_least_is_refuted_or_needs_no_proof(tmp_path):
    graph = nx.petersen_graph()
    assert dmlst.solve(graph, method="sat", at_least=6, drat=tmp_path / "yes").answer is True
    assert not list(tmp_path.iterdir())
    assert dmlst.solve(graph, method="sat", at_least=8, drat=tmp_path / "no").answer is False
    cnf, proof = files(tmp_path / "no")
    assert "with 8 or more leaves" in cnf and is_refuted(cnf, proof)


def test_from_the_command_line(tmp_path):
    graph = str(tmp_path / "g.txt")
    assert main(["generate", "regular", "20", "-o", graph]) == 0
    assert main(["solve", graph, "--method", "sat", "--drat", str(tmp_path / "p")]) == 0
    assert is_refuted(*files(tmp_path / "p"))
    assert main(["solve", graph, "--method", "sat", "--drat", str(tmp_path / "no" / "p")]) == 2
