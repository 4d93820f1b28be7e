"""One writer at a time, with the system's locks and without."""

import errno
import os
import stat

import pytest

import dmlst
from dmlst.runtime import locking
from dmlst.runtime.atomic import atomic_write
from dmlst.runtime.locking import sole_writer


@pytest.fixture(params=[None, errno.ENOSYS, errno.ENOLCK], ids=["flock", "ENOSYS", "ENOLCK"])
def system(request, monkeypatch):
    def refuse(*_):
        raise OSError(request.param, os.strerror(request.param))

    monkeypatch.setattr(locking, "SECONDS_PER_BEAT", 0.02)
    if request.param:
        monkeypatch.setattr(pytest.importorskip("fcntl"), "flock", refuse)


def test_a_rival_is_refused_and_no_lock_file_stays(system, tmp_path, monkeypatch):
    monkeypatch.setattr(locking, "BEATS_OF_SILENCE", 1000)
    refused = pytest.raises(dmlst.InputError, match="another run is writing")
    with sole_writer(tmp_path / "run", "run"), refused, sole_writer(tmp_path / "run", "run"):
        pytest.fail("two writers")
    assert not list(tmp_path.iterdir())


def test_the_lock_of_a_killed_run_is_taken_over(system, tmp_path):
    (tmp_path / ".run.lock").write_text("4711\nanother-host\n")
    assert dmlst.solve([(1, 2), (2, 3)], checkpoint=tmp_path / "run").status == "optimal"
    assert [entry.name for entry in tmp_path.iterdir()] == ["run"]


@pytest.mark.skipif(os.name == "nt", reason="Windows opens no folder")
def test_the_folder_is_synced_after_a_rename(tmp_path, monkeypatch):
    def sync(descriptor):
        if stat.S_ISDIR(os.fstat(descriptor).st_mode):
            synced.append({entry.name for entry in tmp_path.iterdir() if entry.name[0] != "."})

    synced = []
    monkeypatch.setattr(os, "fsync", sync)
    with atomic_write(tmp_path / "file") as file:
        file.write(b"content")
    dmlst.solve([(1, 2), (2, 3)], checkpoint=tmp_path / "run")
    assert synced == [{"file"}, {"file", "run"}]
