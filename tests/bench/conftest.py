import pytest


@pytest.fixture
def here(tmp_path, monkeypatch):
    """An empty current folder."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("TMPDIR", str(tmp_path))  # a killed sweep cannot clear up
    monkeypatch.setenv("PID_FILE", str(tmp_path / "pids"))
    return tmp_path


@pytest.fixture
def gates(here, monkeypatch):
    """A run of the command `gated` waits while this folder has a file named as its instance."""
    folder = here / "gates"
    folder.mkdir()
    monkeypatch.setenv("GATES", str(folder))
    return folder
