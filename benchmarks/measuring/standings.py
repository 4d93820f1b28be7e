"""The runs of a results file, instance by instance, in terms of relays or their cost."""

import math
import re
from collections.abc import Sequence
from typing import NamedTuple

from dmlst.bench.options import InstanceOptions
from dmlst.bench.results import Run, latest

ENGINE, PEER_PREFIX = "engine", "peer-"


class Entrant(NamedTuple):
    method: str
    threads: int

    @property
    def name(self) -> str:
        return self.method if self.threads == 1 else f"{self.method}, {self.threads} threads"

    @property
    def is_peer(self) -> bool:
        return self.method.startswith(PEER_PREFIX)


class Standing(NamedTuple):
    """One instance, with each solver's most recent run on it."""

    name: str
    runs: dict[Entrant, Run]

    @property
    def any_run(self) -> Run:
        return next(iter(self.runs.values()))

    @property
    def best_peer(self) -> Run | None:
        """The fastest to prove the optimum, or else the one with the least gap."""
        peers = [run for solver, run in self.runs.items() if solver.is_peer]
        with_trees = [run for run in peers if gap(run) < math.inf]
        return min(with_trees, key=lambda run: (gap(run), run.seconds), default=None)

    def speed_ratio(self, solver: Entrant) -> float | None:
        """The best peer's time over the solver's, whose miss counts as twice its limit."""
        run, peer = self.runs.get(solver), self.best_peer
        if run is None or peer is None or not is_proved(peer):
            return None
        return seconds(peer) / (seconds(run) if is_proved(run) else 2 * run.time_limit)


def standings(runs: Sequence[Run]) -> list[Standing]:
    by_name: dict[str, dict[Entrant, Run]] = {}
    current = {run.instance: run.sha256 for run in runs}
    for run in sorted(latest(runs), key=lambda run: run.finished):
        if run.sha256 == current[run.instance]:
            name = f"{run.instance.partition('.')[0]} {_variant(run, runs)}".rstrip()
            by_name.setdefault(name, {})[Entrant(run.method, run.threads)] = run
    names = sorted(by_name, key=_numbers_by_value)
    return [Standing(name, by_name[name]) for name in names]


def _variant(run: Run, runs: Sequence[Run]) -> str:
    """Its options that not all runs on that file have."""
    questions = {other.question for other in runs if other.instance == run.instance}
    own, shared = (
        InstanceOptions.of(run.question),
        set.intersection(*(set(InstanceOptions.of(q)) for q in questions)),
    )
    return InstanceOptions(option for option in own if option not in shared).question


def solvers_of(table: Sequence[Standing]) -> list[Entrant]:
    found = {solver for standing in table for solver in standing.runs}
    return sorted(found, key=lambda solver: (solver.method != ENGINE, solver.is_peer, solver))


def cost_and_bound(run: Run) -> tuple[float | None, float | None]:
    if run.costs:
        return run.cost, run.cost_bound
    cost, bound = (None if x is None else run.vertices - x for x in (run.leaves, run.upper_bound))
    return cost, bound


def gap(run: Run) -> float:
    """Infinite without a tree, and for a run that another contradicts."""
    cost, bound = cost_and_bound(run)
    return math.inf if cost is None or run.flag else (cost - (bound or 0)) / (cost or 1)


def seconds(run: Run) -> float:
    return run.wall_seconds if run.seconds is None else run.seconds


def is_proved(run: Run) -> bool:
    return gap(run) == 0 and seconds(run) <= run.time_limit


def _numbers_by_value(name: str) -> list[str | int]:
    return [int(part) if part.isdigit() else part for part in re.split(r"(\d+)", name)]
