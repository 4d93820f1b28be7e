"""The runs that one report compares, and the measures taken over them."""

import math
from collections.abc import Collection, Sequence
from statistics import geometric_mean, linear_regression
from typing import NamedTuple

from dmlst.bench.matching import Contradiction
from dmlst.bench.results import InstanceKey, Repeat, Run
from dmlst.bench.text import counted
from dmlst.errors import InputError, suggestion

SHORTEST_SECONDS = 1e-6  # a time of 0 has no logarithm
FEWEST_SIZES_TO_FIT = 3


class GrowthFit(NamedTuple):
    """Seconds or nodes against the number of vertices, and the line that fits their logarithms."""

    points: list[tuple[int, float]]
    slope: float
    intercept: float

    @property
    def base(self) -> float:
        return math.exp(self.slope)


class Speed(NamedTuple):
    """A method against the best of its rivals, on the instances that some rival proves."""

    ratio: float
    instances: int
    faster: int
    missed: int


class Comparison:
    """The same repeats of each method on each instance, all under one time limit.

    `repeats` holds them, the fastest first. The median one is in `runs`, and stands for all.
    `ranked` holds the methods that nothing contradicts, best first, and `flagged` the rest.
    """

    def __init__(self, runs: Sequence[Run], findings: Sequence[Contradiction], clock: str) -> None:
        self.instances = sorted({run.instance_key for run in runs})
        self.time_limit, self.clock = runs[0].time_limit, clock
        self.repeats: dict[tuple[str, InstanceKey], list[Run]] = {}
        latest = {(run.method, run.instance_key, run.repeat): run for run in runs}
        for run in sorted(latest.values(), key=lambda run: self.time_of(run) or math.inf):
            self.repeats.setdefault((run.method, run.instance_key), []).append(run)
        self.runs = {key: own[len(own) // 2] for key, own in self.repeats.items()}
        self.notes: list[str] = []
        methods = {run.method for run in runs}
        self.findings = [f for f in findings if not f.flag or f.run.method in methods]
        self.flagged = {f.run.method: f.flag for f in self.findings if f.flag == "disputed"}
        self.flagged |= {f.run.method: f.flag for f in self.findings if f.flag == "wrong"}
        self.ranked = sorted(methods - self.flagged.keys(), key=lambda m: (self._standing(m), m))
        self.leaders = [method for method in self.ranked if self.rank(method) == 1]
        self.methods = self.ranked + sorted(self.flagged)
        self._namesakes: dict[str, list[InstanceKey]] = {}
        for key in self.instances:
            self._namesakes.setdefault(key.name, []).append(key)

    def label(self, instance: InstanceKey) -> str:
        """Its name, and what sets it apart from others of that name."""
        name, sha256, undirected, costs, question, digest = instance
        others = self._namesakes[name]
        notes = [
            (sha256[:8], any(o.sha256 != sha256 and o[2:] == instance[2:] for o in others)),
            ("undirected", undirected and not all(other.undirected for other in others)),
            (f"cost: {costs}", costs and any(other.costs != costs for other in others)),
            (question, any(other.question != question for other in others) and question),
            (digest, any(o.digest != digest and o[:-1] == instance[:-1] for o in others)),
        ]
        return name + "".join(f" ({note})" for note, is_needed in notes if is_needed)

    def rank(self, method: str) -> int:
        """Methods that solve as many instances in the same mean time share a rank."""
        own = self._standing(method)
        return 1 + sum(self._standing(other) < own for other in self.ranked)

    def time(self, method: str, instance: InstanceKey) -> float | None:
        return self.time_of(self.runs[method, instance])

    def time_of(self, run: Run) -> float | None:
        """Seconds to the proof, or None if there was none within the limit."""
        if run.flag or run.seconds is None or run.status not in ("optimal", "infeasible"):
            return None
        seconds = run.wall_seconds if self.clock == "wall" else run.seconds
        if seconds > self.time_limit:
            return None
        if self.clock == "cpu":
            seconds = run.cpu_seconds if run.solve_cpu_seconds is None else run.solve_cpu_seconds
        return max(seconds, SHORTEST_SECONDS)

    def solved_times(self, method: str) -> list[float]:
        return sorted(t for instance in self.instances if (t := self.time(method, instance)))

    def best_time(self, methods: Collection[str], instance: InstanceKey) -> float | None:
        return min((t for method in methods if (t := self.time(method, instance))), default=None)

    def par2(self, method: str) -> float:
        """The mean time, an unsolved instance counting as twice the limit."""
        times = [self.time(method, i) or 2 * self.time_limit for i in self.instances]
        return math.fsum(times) / len(times)

    def shifted_mean(self, method: str, shift: float) -> float:
        """The shifted geometric mean, an unsolved instance counting as the limit."""
        times = (self.time(method, i) or self.time_limit for i in self.instances)
        return geometric_mean(t + shift for t in times) - shift

    def ratio(self, method: str, rivals: Collection[str], instance: InstanceKey) -> float | None:
        """The best rival's time over the method's, which is twice the limit if it has no proof."""
        best = self.best_time([rival for rival in rivals if rival != method], instance)
        return best and best / (self.time(method, instance) or 2 * self.time_limit)

    def speed(self, method: str, rivals: Collection[str]) -> Speed | None:
        ratios = {i: r for i in self.instances if (r := self.ratio(method, rivals, i))}
        if not ratios:
            return None
        faster = sum(ratio > 1 for ratio in ratios.values())
        missed = sum(self.time(method, instance) is None for instance in ratios)
        return Speed(geometric_mean(ratios.values()), len(ratios), faster, missed)

    def growth(self, method: str, of_nodes: bool) -> GrowthFit | None:
        """Only sizes that the method solves throughout count: easy cases would flatter it."""
        by_size: dict[int, list[float | None]] = {}
        for instance in self.instances:
            run, seconds = self.runs[method, instance], self.time(method, instance)
            figure = seconds and run.nodes if of_nodes else seconds
            by_size.setdefault(run.vertices, []).append(figure)
        points = [(n, x) for n, figures in by_size.items() if all(figures) for x in figures if x]
        if len({n for n, _ in points}) < FEWEST_SIZES_TO_FIT:
            return None
        slope, intercept = linear_regression(
            *zip(*((n, math.log(x)) for n, x in points), strict=True)
        )
        return GrowthFit(sorted(points), slope, intercept)

    def _standing(self, method: str) -> tuple[int, float]:
        return -len(self.solved_times(method)), self.par2(method)


class Selection(NamedTuple):
    """Which rows to compare. Without a limit or a thread count, the last row's are taken."""

    time_limit: float | None = None
    threads: int | None = None
    instances: Collection[tuple[InstanceKey, Repeat]] | None = None
    methods: Sequence[str] = ()
    clock: str = "solve"


def compare(
    runs: Sequence[Run], findings: Sequence[Contradiction], wanted: Selection
) -> Comparison:
    check_names(wanted.methods, {run.method for run in runs})
    runs = [run for run in runs if run.method in wanted.methods or not wanted.methods]
    if wanted.instances is not None:
        runs = [run for run in runs if (run.instance_key, run.repeat) in wanted.instances]
    alike = _of_one_setting(runs, wanted)
    notes = []
    if len(alike) < len(runs):
        others = counted(len(runs) - len(alike), "run")
        notes.append(f"Left out: {others} with another time limit or thread count.")
    coverage: dict[str, set[tuple[InstanceKey, Repeat]]] = {
        method: set() for method in wanted.methods
    }
    for run in alike:
        coverage.setdefault(run.method, set()).add((run.instance_key, run.repeat))
    every = set.union(*coverage.values())
    partial = sorted(method for method, done in coverage.items() if done != every)
    if wanted.instances is not None and not wanted.methods and 0 < len(partial) < len(coverage):
        notes.append(f"Left out, as they have not run every instance: {', '.join(partial)}.")
        coverage = {method: done for method, done in coverage.items() if done == every}
    common = set.intersection(*coverage.values())
    if not common:
        raise InputError("no instance has a run of every method; choose with --report-methods")
    if common != every:
        are_whole = {key for key, _ in every - common}.isdisjoint(key for key, _ in common)
        lacking = {key for key, _ in every - common} if are_whole else every - common
        others = counted(len(lacking), "instance" if are_whole else "repeat")
        notes.append(f"Left out: {others} with no run of one of {', '.join(partial)}.")
    kept = [
        run for run in alike if run.method in coverage and (run.instance_key, run.repeat) in common
    ]
    comparison = Comparison(kept, findings, wanted.clock)
    comparison.notes = notes
    return comparison


def check_names(names: Collection[str], known: Collection[str]) -> None:
    for name in names:
        if name not in known:
            raise InputError(f"no runs of the method {name!r}{suggestion(name, known)}")


def _of_one_setting(runs: Sequence[Run], wanted: Selection) -> list[Run]:
    runs = [run for run in runs if wanted.time_limit in (None, run.time_limit)]
    runs = [run for run in runs if wanted.threads in (None, run.threads)]
    if not runs:
        raise InputError("the results hold no such runs to report on")
    setting = runs[-1].time_limit, runs[-1].threads
    return [run for run in runs if (run.time_limit, run.threads) == setting]
