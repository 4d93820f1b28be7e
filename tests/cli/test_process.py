"""The command as a whole process: its streams, its imports, its help."""

import io
import os
import shutil
import subprocess
import sys
import threading

import pytest

import dmlst
from dmlst.cli import COMMANDS, main, progress

COMMAND = [sys.executable, "-m", "dmlst"]


def test_labels_that_the_terminal_lacks_are_escaped():
    environment = os.environ | {"PYTHONIOENCODING": "ascii"}
    done = subprocess.run(
        [*COMMAND, "solve", "-"], input="a Zürich".encode(), capture_output=True, env=environment
    )
    assert (done.returncode, done.stdout.splitlines()[-1]) == (0, b"a -> Z\\xfcrich")


def test_a_closed_pipe_ends_quietly_and_keeps_the_output_file(tmp_path):
    reading, writing = os.pipe()
    os.close(reading)
    call = [*COMMAND, "solve", "-", "--output", tmp_path / "tree.txt"]
    done = subprocess.run(call, input=b"a b\n", stdout=writing, stderr=subprocess.PIPE)
    os.close(writing)
    assert (done.returncode, len(done.stderr.splitlines())) == (141, 1)
    assert (tmp_path / "tree.txt").read_text().endswith("a b\n")


def test_solving_an_arc_list_imports_nothing_heavy():
    script = "import sys, dmlst.cli; dmlst.cli.main(['solve', '-']); print(*sys.modules)"
    arcs = "1 2\n1 3\n2 4\n3 4\n4 5\n"
    done = subprocess.run(
        [sys.executable, "-c", script], input=arcs, capture_output=True, text=True
    )
    assert done.stdout.startswith("optimal")
    heavy = {
        "networkx",
        "numpy",
        "scipy",
        "matplotlib",
        "rich",
        "shtab",
        "dataclasses",
        "importlib.metadata",
    }
    assert not heavy.intersection(done.stdout.split())


@pytest.mark.parametrize(
    ("words", "text"),
    [(["--version"], dmlst.__version__), (["--help"], "examples:"), (["solve", "-h"], "examples:")],
)
def test_help_and_version(capsys, words, text):
    with pytest.raises(SystemExit, match="0"):
        main(words)
    assert text in capsys.readouterr().out


def test_a_mistyped_command(capsys):
    assert main(["slove"]) == 2
    assert "did you mean 'solve'" in capsys.readouterr().err


@pytest.mark.skipif(not shutil.which("bash"), reason="needs bash")
@pytest.mark.parametrize(
    ("words", "offers"),
    [("so", "solve"), ("solve --reach", "--reachable"), ("solve --method milp-f", "milp-flow")],
)
def test_bash_completes(capsys, words, offers):
    assert main(["completion", "bash"]) == 0
    script = capsys.readouterr().out
    assert all(name in script for name in COMMANDS)
    ask = f"COMP_WORDS=(dmlst {words}); COMP_CWORD={len(words.split())}; _shtab_dmlst"
    script += f'\n{ask}; echo "${{COMPREPLY[@]}}"'
    done = subprocess.run(["bash"], input=script, capture_output=True, text=True)
    assert done.stdout.split() == [offers]


class Terminal(io.StringIO):
    def __init__(self):
        super().__init__()
        self.shows_the_gap = threading.Event()

    def isatty(self):
        return True

    def write(self, text):
        if "gap 3" in text:
            self.shows_the_gap.set()
        return super().write(text)


def test_progress_shows_only_for_a_long_run_on_a_terminal(monkeypatch):
    with progress.ProgressDisplay() as report:
        assert report is None
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setattr(sys, "stderr", terminal := Terminal())
    monkeypatch.setattr(progress, "QUIET_SECONDS", 600)
    with progress.ProgressDisplay() as report:
        report(dmlst.Progress(80, 83, 5, 0.0))
    assert not terminal.getvalue()
    monkeypatch.setattr(progress, "QUIET_SECONDS", 0)
    with progress.ProgressDisplay() as report:
        report(dmlst.Progress(80, 83, 5, 0.0))
        assert terminal.shows_the_gap.wait(30)


def test_every_public_name_can_be_imported():
    assert all(callable(getattr(dmlst, name)) for name in dmlst.__all__)
    assert not hasattr(dmlst, "nothing")
