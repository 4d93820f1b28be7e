"""One search on a real scheduler and workers on loopback, and on a stand-in that loses pieces."""

import json
import socket
import subprocess
import sys
from collections import Counter
from contextlib import ExitStack, contextmanager
from types import SimpleNamespace

import pytest

import dmlst
from dmlst import engine
from dmlst.cli import main
from dmlst.engine.remote import tiles, worker
from dmlst.runtime import cluster
from dmlst.runtime.clock import Clock
from tests.bench.support import wait_until
from tests.engine import forcing
from tests.engine.forcing import TINY_PIECES, forced
from tests.graphs import radio, strong
from tests.runtime.support import (
    assert_proved,
    blocks,
    searched_question,
    stopped_after,
    unreliable,
    write_arcs,
)

LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
LONG = strong(130, 7, seed=2)
ENDLESS = strong(400, 12, seed=0)


@pytest.fixture(autouse=True)
def tiny_pieces(monkeypatch):
    """As the default, so that the command line has them too."""
    monkeypatch.setitem(engine.solve.__kwdefaults__, "_parameters", *forced(TINY_PIECES).values())


@pytest.fixture
def proof(tmp_path):
    return tmp_path / "run.cert"


def test_pieces_join_into_one_proof_whatever_becomes_of_them(proof, monkeypatch):
    kinds = Counter()
    for seed in range(10):
        (graph, keywords), stand_in = searched_question(seed), unreliable(seed, monkeypatch)
        certificate = proof if seed < 7 else None
        result = dmlst.solve(graph, scheduler="x", certificate=certificate, **keywords)
        assert result.cost == result.cost_bound == dmlst.solve(graph, **keywords).cost, seed
        if certificate:
            assert_proved(result, proof)
        kinds += stand_in.kinds
    assert kinds[worker.BranchPiece] > 10
    assert kinds[worker.PartPiece] > 2


@pytest.mark.parametrize("graph", [LONG, blocks(3, 110, 6)], ids=["branches", "parts"])
def test_a_checkpoint_moves_between_a_cluster_and_threads(graph, tmp_path, proof, monkeypatch):
    for run in range(300):
        unreliable(run, monkeypatch)
        keywords = {"scheduler": "x" if run % 3 else None, "checkpoint": tmp_path / "run"}
        with stopped_after(30 if run % 3 else 14):
            result = dmlst.solve(graph, certificate=proof, **keywords)
        if result.status == "optimal":
            break
    assert run > 1
    assert result.cost == result.cost_bound == dmlst.solve(graph).cost
    assert_proved(result, proof)


@contextmanager
def dask_cluster(folder):
    """Its processes work in a folder of their own."""
    distributed = pytest.importorskip("distributed")
    with ExitStack() as stack:

        def dask(*words):
            command = [sys.executable, "-m", "dask", *words, "--scheduler-file", "file", *LOOPBACK]
            process = stack.enter_context(subprocess.Popen(command, cwd=folder))
            stack.callback(process.kill)
            return process

        file = folder / "file"
        scheduler = dask("scheduler", "--port", "0")
        workers = [dask("worker", "--nthreads", "1", "--no-nanny", "--name", n) for n in "ab"]
        wait_until(lambda: file.exists() and file.read_text().rstrip().endswith("}"))
        address = json.loads(file.read_text())["address"]
        with distributed.Client(address, set_as_default=False) as client:
            client.wait_for_workers(2, timeout=60)
            names = client.run(lambda dask_worker: dask_worker.name)  # workers cannot import tests
            first = next(w for w, name in names.items() if name == "a")
            yield SimpleNamespace(
                address=address, client=client, scheduler=scheduler, workers=workers, first=first
            )


def set_version_of_first_worker(real, version):
    def change():
        vars(sys.modules["dmlst.runtime.cluster"])["__version__"] = version

    real.client.run(change, workers=[real.first])


def set_status(real, status):
    """As Dask's memory monitor does. That is told to leave the status alone."""

    def change(dask_worker):
        dask_worker.memory_manager.memory_pause_fraction = False
        dask_worker.status = type(dask_worker.status)[status]

    real.client.run(change)
    running = 2 * (status == "running")
    wait_until(lambda: len(real.client.sync(real.client.scheduler.ncores_running)) == running)


def test_a_real_cluster_from_health_to_ruin(tmp_path, proof, monkeypatch, capsys):
    """One test, since starting the cluster is what takes long."""
    sent, doomed, send = Counter(), {}, cluster.Cluster.send

    def send_and_kill(self, shared, job, on_return):
        send(self, shared, job, on_return)
        sent[shared.last_worker] += 1
        sent[type(job)] += 1
        if process := doomed.pop(shared.last_worker, None):
            process.kill()

    monkeypatch.setattr(cluster.Cluster, "send", send_and_kill)
    (tmp_path / "elsewhere").mkdir()
    with dask_cluster(tmp_path / "elsewhere") as real:
        graph = blocks(3, 130, 7)
        result = dmlst.solve(graph, scheduler=real.client, certificate=proof)
        assert result.cost == result.cost_bound == dmlst.solve(graph).cost
        assert_proved(result, proof)
        assert sent[worker.PartPiece] and all(map(sent.get, real.client.nthreads()))

        keywords = forced(forcing.tiles(16)) | {"certificate": proof, "gap": 0.3}
        result = dmlst.solve(radio(150, 1), scheduler=real.client, **keywords)
        assert_proved(result, proof)
        assert sent[tiles.TilePiece] > 3

        with monkeypatch.context() as patch:
            patch.setattr(cluster, "__version__", "0.0.1")
            result = dmlst.solve(ENDLESS, scheduler=real.client)
        assert result.status == "feasible"
        assert f"a worker has dmlst {dmlst.__version__}, and not 0.0.1" in result.notes[0]

        set_version_of_first_worker(real, "0.0.1")
        result = dmlst.solve(LONG, scheduler=real.client)
        set_version_of_first_worker(real, dmlst.__version__)
        (note,) = result.notes
        assert result.status == "optimal"
        assert note.startswith(f"the worker {real.first} fails, and is dropped:\nTraceback")
        assert "in _unpack" in note

        monkeypatch.setattr(cluster, "SECONDS_BETWEEN_ROLL_CALLS", 0.05)
        set_status(real, "paused")
        with cluster.joining(real.client, clock := Clock()) as joined:
            returned = []
            joined._threads = {real.first: 1}  # as if it had paused just now
            joined.send(cluster.Shared(b""), bytes, returned.append)
            wait_until(lambda: joined.collect(0.01) or len(clock.notes) == 2)
            assert (returned, joined.slots) == ([None], 0)
            assert f"the worker {real.first} has paused, as at its memory limit" in clock.notes
        assert dmlst.solve(LONG, scheduler=real.client).status == "optimal"
        set_status(real, "running")

        def wanted_workers():
            return real.client.sync(real.client.scheduler.adaptive_target)

        with cluster.joining(real.client, Clock()) as joined:
            assert wanted_workers() <= 2
            for _ in range(2):  # they keep their threads until they are collected
                joined.send(cluster.Shared(b""), bytes, returned.append)
            wait_until(lambda: wanted_workers() > 2)
        wait_until(lambda: wanted_workers() <= 2)

        doomed[real.first] = real.workers[0]
        file = write_arcs(LONG, tmp_path / "graph.txt")
        assert main(["solve", file, "--scheduler", real.address, "--certificate", str(proof)]) == 0
        assert not doomed
        assert sent[worker.BranchPiece]
        assert main(["verify", file, str(proof), "--optimal"]) == 0

        wait_until(lambda: len(real.client.nthreads()) == 1)
        doomed[next(iter(real.client.nthreads()))] = real.workers[1]
        assert dmlst.solve(LONG, scheduler=real.client).status == "optimal"
        assert not doomed

        monkeypatch.setattr(cluster, "SILENT_SECONDS", 0.2)
        result = dmlst.solve(
            ENDLESS, scheduler=real.client, progress=lambda _: real.scheduler.kill()
        )
        assert result.status == "feasible"
        assert result.notes == [f"the scheduler {real.address} does not answer"]


@pytest.mark.parametrize("listens", [False, True], ids=["refusing", "silent"])
def test_a_scheduler_that_does_not_answer(listens, tmp_path, monkeypatch, capsys):
    pytest.importorskip("distributed")
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 0.2)
    with socket.socket() as ours:
        ours.bind(("127.0.0.1", 0))
        if listens:
            ours.listen()
        address = f"tcp://127.0.0.1:{ours.getsockname()[1]}"
        assert main(["solve", write_arcs(LONG, tmp_path / "g.txt"), "--scheduler", address]) == 2
    assert f"dmlst: cannot reach the scheduler {address}: " in capsys.readouterr().err


@pytest.mark.parametrize(("scheduler", "cause"), [("", "is empty"), (8786, "an address or a")])
def test_what_is_no_scheduler(scheduler, cause):
    pytest.importorskip("distributed")
    with pytest.raises(dmlst.InputError, match=cause):
        dmlst.solve(LONG, scheduler=scheduler)
