"""Measures checkpoints and one search on a cluster; docs/long-runs.md describes the method.

    python -m benchmarks.long_runs INSTANCE [--undirected] [--pieces pieces.csv]

On an instance that one thread proves in T seconds, it takes about 4 T and half a minute.
"""

import argparse
import csv
import heapq
import itertools
import pickle
import statistics
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext
from pathlib import Path
from typing import Any, NamedTuple
from unittest.mock import patch

import dmlst
from dmlst.engine.parameters import DEFAULTS
from dmlst.inputs import read_file
from dmlst.proofs.store import ProofStore
from dmlst.runtime import cluster
from dmlst.runtime.checkpoint import Checkpoint
from dmlst.runtime.journal import Journal

Solve = Callable[..., dmlst.Result]


class Piece(NamedTuple):
    sent: float
    seconds: float  # on the worker
    returned: float


class Run(NamedTuple):
    name: str
    workers: int
    result: dmlst.Result
    seconds: float
    pieces: list[Piece]


@contextmanager
def timing(owner: type, method: str) -> Iterator[list[tuple[float, float]]]:
    """Records when each call of the method began and ended."""
    calls, original = [], getattr(owner, method)

    def timed(*arguments: Any) -> Any:
        began = time.monotonic()
        try:
            return original(*arguments)
        finally:
            calls.append((began, time.monotonic()))

    with patch.object(owner, method, timed):
        yield calls


def measure_saving(solve: Solve, seconds: float) -> None:
    """The engine asks whether to stop after a fixed amount of work, so the count is its work."""
    with timing(dmlst.Task, "should_stop") as looks:
        plain = solve(time_limit=seconds)
    looks_made = itertools.count(1)
    with (
        tempfile.TemporaryDirectory(dir=".") as folder,
        patch.object(dmlst.Task, "should_stop", lambda _: next(looks_made) >= len(looks)),
    ):
        same_turns = DEFAULTS.changed(turns={"awaited_divisor": 1})
        kept = solve(checkpoint=Path(folder, "run"), _parameters=same_turns)
    print(f"the same work, without and with a checkpoint: {plain.nodes} and {kept.nodes} nodes,")
    print(
        f"  {plain.seconds:.2f} and {kept.seconds:.2f} s: {kept.seconds / plain.seconds - 1:+.1%}"
    )


def measure_loss(solve: Solve, seconds: float) -> None:
    """The worst moment for a kill is just before a save is sealed: all since the last is lost."""
    with (
        tempfile.TemporaryDirectory(dir=".") as folder,
        timing(Checkpoint, "save") as saves,
        timing(Journal, "seal") as seals,
        timing(ProofStore, "keep") as keeps,
    ):
        start = time.monotonic()
        result = solve(checkpoint=Path(folder, "run"), time_limit=seconds)
        megabytes = Path(folder, "run").stat().st_size / 1e6
    saved = [start] + [began for began, _ in saves]
    losses = [(end - last, end - start) for last, (_, end) in zip(saved, seals[1:], strict=False)]
    loss, moment = max(losses, key=lambda pair: pair[0] / max(1.0, pair[1] / 10))
    saving, keeping = (sum(b - a for a, b in calls) / result.seconds for calls in (saves, keeps))
    print(f"a run of {result.seconds:.1f} s: {len(saves)} saves, a file of {megabytes:.1f} MB")
    print(f"  {saving:.1%} of the time is in saves, and {keeping:.1%} in writing the proof")
    allowed = max(1.0, moment / 10)
    print(f"  the worst kill, at {moment:.1f} s, loses {loss:.2f} s; allowed: {allowed:.2f} s")


def run_on_workers(solve: Solve, workers: int) -> Run:
    from distributed import Client, LocalCluster

    pieces, send = [], cluster.Cluster.send

    def recording(self: cluster.Cluster, shared: Any, job: Any, on_return: Any) -> None:
        def record(report: Any) -> None:
            if report is not None:
                pieces.append(Piece(sent, report.seconds, time.monotonic() - start))
            on_return(report)

        sent = time.monotonic() - start
        send(self, shared, job, record)

    place = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1}
    with (
        LocalCluster(n_workers=workers, **place) as local,
        Client(local) as client,
        patch.object(cluster.Cluster, "send", recording),
    ):
        start = time.monotonic()
        result = solve(scheduler=client)
    return Run("measured", workers, result, result.seconds, pieces)


class SimulatedCluster:
    """Runs each piece here and now, and hands it back when a worker of its own would have.

    Its clock counts the caller's own work and its waits. Each piece also costs the caller
    `handling` seconds, and is `travel` seconds on its way.
    """

    def __init__(self, slots: int, travel: float, handling: float) -> None:
        self.slots = slots
        self.pieces: list[Piece] = []
        self._travel, self._handling = travel, handling
        self._away: list[tuple[float, int, Callable[[Any], None], Any]] = []
        self._origin = time.monotonic()

    @property
    def now(self) -> float:
        return time.monotonic() - self._origin

    @property
    def has_room(self) -> bool:
        return len(self._away) < self.slots

    def send(self, shared: cluster.Shared, job: Any, on_return: Callable[[Any], None]) -> None:
        sent, began = self.now, time.monotonic()
        report = pickle.loads(pickle.dumps(job))(shared.value)
        self._origin += time.monotonic() - began - self._handling
        returned = sent + report.seconds + self._travel
        heapq.heappush(self._away, (returned, len(self.pieces), on_return, report))
        self.pieces.append(Piece(sent, report.seconds, returned))

    def collect(self, patience: float) -> None:
        if patience and self._away:
            self._origin -= max(0.0, self._away[0][0] - self.now)
        while self._away and self._away[0][0] <= self.now:
            _, _, on_return, report = heapq.heappop(self._away)
            on_return(report)


def simulate(solve: Solve, workers: int, travel: float, handling: float) -> Run:
    simulated = SimulatedCluster(workers, travel, handling)
    with patch.object(cluster, "joining", lambda *_: nullcontext(simulated)):
        result = solve(scheduler="simulated")
    return Run("simulated", workers, result, simulated.now, simulated.pieces)


def measure_cluster(solve: Solve, simulated_sizes: list[int]) -> Iterator[Run]:
    yield run_on_workers(solve, 1)
    yield (two := run_on_workers(solve, 2))
    if not two.pieces:
        raise SystemExit("the instance is too easy: no piece was sent")
    travel = statistics.median(p.returned - p.sent - p.seconds for p in two.pieces)
    handling = seconds_to_handle_a_piece()
    print(
        f"a piece travels for {1000 * travel:.0f} ms, and takes {1000 * handling:.1f} ms to handle"
    )
    for workers in simulated_sizes:
        yield simulate(solve, workers, travel, handling)


def seconds_to_handle_a_piece(count: int = 200) -> float:
    """The processor time of the caller and the scheduler together, for a piece without work."""
    from distributed import Client, LocalCluster

    from dmlst.runtime.clock import Clock

    place = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1}
    with (
        LocalCluster(n_workers=1, **place) as local,
        Client(local) as client,
        cluster.joining(client, Clock()) as joined,
    ):
        shared, returned, began = cluster.Shared(bytes(20_000)), [], time.process_time()
        for _ in range(count):
            joined.send(shared, bytes, returned.append)
        while len(returned) < count:
            joined.collect(1.0)
        return (time.process_time() - began) / count


def print_run(run: Run, first: Run) -> None:
    lengths = [piece.seconds for piece in run.pieces]
    print(
        f"{run.workers} workers, {run.name}: {run.result.status}, {run.seconds:.1f} s,"
        f" speed-up {first.seconds / run.seconds:.2f}; {run.result.nodes} nodes,"
        f" {len(lengths)} pieces of {sum(lengths):.1f} s in all,"
        f" the longest {max(lengths, default=0):.2f} s",
        flush=True,
    )


def write_pieces(runs: list[Run], path: Path) -> None:
    with path.open("w", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(["run", "workers", *Piece._fields])
        for run in runs:
            writer.writerows([run.name, run.workers, *(f"{t:.4f}" for t in p)] for p in run.pieces)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("instance", type=Path)
    parser.add_argument("--undirected", action="store_true")
    parser.add_argument("--only", choices=["checkpoints", "cluster"])
    parser.add_argument("--seconds", type=float, default=10, help="of each of 3 checkpoint runs")
    parser.add_argument("--simulate", type=int, nargs="*", default=[16, 256], metavar="WORKERS")
    parser.add_argument("--pieces", type=Path, help="write the times of all pieces to this CSV")
    args = parser.parse_args()
    graph = read_file(args.instance, undirected=args.undirected).graph

    def solve(**keywords: Any) -> dmlst.Result:
        return dmlst.solve(graph, threads=1, **keywords)

    if args.only != "cluster":
        measure_saving(solve, args.seconds)
        measure_loss(solve, args.seconds)
    if args.only != "checkpoints":
        runs: list[Run] = []
        for run in measure_cluster(solve, args.simulate):
            runs.append(run)
            print_run(run, runs[0])
            if args.pieces is not None:
                write_pieces(runs, args.pieces)


if __name__ == "__main__":
    main()
