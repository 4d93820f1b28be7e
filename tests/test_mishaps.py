"""What lies around a search must not cost its answer: a full disk, or a file in the way."""

import errno
import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

import networkx as nx
import pytest

import dmlst
from dmlst.cli import main
from dmlst.proofs import store

GRID = nx.grid_2d_graph(5, 5)
needs_full_device = pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs /dev/full")


@needs_full_device
def test_a_full_temporary_folder_costs_only_the_certificate(tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "TemporaryFile", lambda: Path("/dev/full").open("r+b"))  # noqa: SIM115
    (path := tmp_path / "c").write_text("older")
    result = dmlst.solve(GRID, certificate=path)
    assert (result.status, result.leaf_count, result.unwritten) == ("optimal", 14, [str(path)])
    assert f"cannot write {path}: its proof could not be kept in" in result.notes[0]
    assert path.read_text() == "older" and list(tmp_path.iterdir()) == [path]


@pytest.mark.parametrize("lost", ["c.cert", "t.csv", "t.html"])
def test_each_file_fails_alone_and_the_answer_is_printed(lost, tmp_path, monkeypatch, capsys):
    def replace(draft, target, original=Path.replace):
        if Path(target).name == lost:
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
        return original(draft, target)

    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(Path, "replace", replace)
    Path("g").write_text("a b\nb c\n")
    line = "solve g --json --certificate c.cert --output t.csv --draw t.html"
    status, (out, err) = main(line.split()), capsys.readouterr()
    assert (status, json.loads(out)["cost"], json.loads(out)["unwritten"]) == (2, 2, [lost])
    assert f"dmlst: cannot write {lost}: No space left" in err
    assert {path.name for path in tmp_path.iterdir()} == {"g", "c.cert", "t.csv", "t.html"} - {lost}


def test_zlib_stands_in_for_isal(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "isal", None)
    monkeypatch.setattr(store, "_fastest_compressor", store._fastest_compressor.__wrapped__)
    assert store._fastest_compressor().__module__ == "zlib"
    dmlst.solve(GRID, certificate=tmp_path / "c")
    assert dmlst.verify(GRID, tmp_path / "c", optimal=True)


SCRIPT = """
import baselines
import dmlst

arcs = [(i, (i + d) % 9) for i in range(9) for d in (1, 2)]
result = dmlst.solve(arcs, certificate="c")
assert dmlst.verify(arcs, "c", optimal=True)
assert dmlst.solve(arcs, method="sat").leaf_count == result.leaf_count
from baselines import mine
print(baselines.sat(), mine)
"""


def test_a_users_own_files_may_have_the_names_of_our_packages(tmp_path):
    (tmp_path / "certify.py").write_text(SCRIPT)
    (tmp_path / "baselines.py").write_text("mine = 2\ndef sat():\n    return 1\n")
    home = {"PYTHONPATH": str(Path(dmlst.__file__).parents[1])}
    command = [sys.executable, "certify.py"]
    done = subprocess.run(command, cwd=tmp_path, env=os.environ | home, capture_output=True)
    assert (done.stdout.split(), done.stderr) == ([b"1", b"2"], b"")
