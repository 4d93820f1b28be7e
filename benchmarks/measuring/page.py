"""The Markdown page of a results file, with its plots beside it."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from statistics import geometric_mean

from matplotlib.figure import Figure

from benchmarks.measuring import plots
from benchmarks.measuring.standings import (
    ENGINE,
    Entrant,
    Standing,
    cost_and_bound,
    gap,
    is_proved,
    seconds,
    solvers_of,
    standings,
)
from benchmarks.measuring.traces import Key, Point
from dmlst.bench.report.plots import counts_over_time, image, plot_style
from dmlst.bench.report.table import Cell, ReportTable
from dmlst.bench.report.writing import circumstances, set_up_blocks
from dmlst.bench.results import Run
from dmlst.bench.text import seconds_text
from dmlst.runtime.atomic import atomic_write

SHORTEST_PLOTTED_SECONDS = 1.0
KEY = """A time is the seconds to the proof. Otherwise a cell has the gap at the end of the run,
(tree − bound) / tree. *Bound* and *tree* are the engine's, in relays or in their cost, and *MiB* is
the peak memory of its process. *Ratio* is the best peer's time divided by the engine's.
[The project's benchmarks](../benchmarks.md) describes the sets and the peers."""


def write_page(page: Path, runs: Sequence[Run], traces: Mapping[Key, list[Point]]) -> str:
    """Returns the summary with which the page opens."""
    table = standings(runs)
    solvers = solvers_of(table)
    summary = "\n\n".join([_summary(table, solvers), *_ratios(table, solvers)])
    parts = [f"# Results: {page.stem}", summary]
    page.parent.mkdir(parents=True, exist_ok=True)
    parts.append(_image(page, "proved", "Instances proved over time", lambda: _proved_plot(table)))
    if slow := [standing for standing in table if _is_slow(standing)]:
        parts += ["## Gap against time", "For the instances that take the engine over a second."]
        parts.append(_image(page, "gaps", "Gap against time", lambda: plots.gap_plot(slow, traces)))
    parts += ["## Instances", KEY, _instances(table, solvers)]
    shown = [run for standing in table for run in standing.runs.values()]
    parts += set_up_blocks(circumstances(shown), shown)
    with atomic_write(page) as file:
        file.write("\n\n".join(parts).encode() + b"\n")
    return summary


def _proved_plot(table: Sequence[Standing]) -> Figure:
    times: dict[str, list[float]] = {solver.name: [] for solver in solvers_of(table)}
    runs = [(solver, run) for standing in table for solver, run in standing.runs.items()]
    for solver, run in sorted(runs, key=lambda pair: seconds(pair[1])):
        times[solver.name] += [seconds(run)] * is_proved(run)
    return counts_over_time(times, max(run.time_limit for _, run in runs), len(table))


def _is_slow(standing: Standing) -> bool:
    engines = (run for run in standing.runs.values() if run.method == ENGINE)
    return any(seconds(run) > SHORTEST_PLOTTED_SECONDS for run in engines)


def _summary(table: Sequence[Standing], solvers: Sequence[Entrant]) -> str:
    rows = []
    for solver in solvers:
        runs = [standing.runs[solver] for standing in table if solver in standing.runs]
        limits = ", ".join(f"{limit:g} s" for limit in sorted({run.time_limit for run in runs}))
        proved = f"{sum(map(is_proved, runs))} of {len(runs)}"
        memory = f"{max(run.peak_memory_mib for run in runs):.0f} MiB"
        rows.append([solver.name, limits, proved, _gap_text(max(map(gap, runs))), memory])
    return _markdown(["solver", "limit", "proved", "largest gap", "most memory"], rows)


def _ratios(table: Sequence[Standing], solvers: Sequence[Entrant]) -> Iterator[str]:
    for solver in solvers:
        ratios = [ratio for standing in table if (ratio := standing.speed_ratio(solver))]
        if ratios and solver.method == ENGINE:
            yield (
                f"**{solver.name}**: on the {len(ratios)} that a peer proves, its speed is"
                f" {seconds_text(geometric_mean(ratios))} times that of the best peer for each"
                " (geometric mean; a miss counts as twice the limit)."
            )


def _instances(table: Sequence[Standing], solvers: Sequence[Entrant]) -> str:
    first, *others = solvers
    header = ["instance", "vertices", "arcs", "bound", "tree", first.name, "MiB"]
    rows = []
    for standing in table:
        run, ratio = standing.runs.get(first), standing.speed_ratio(first)
        counts = [standing.any_run.vertices, standing.any_run.arcs]
        counts += reversed(cost_and_bound(run)) if run else [None, None]
        row = [standing.name, *("" if count is None else f"{count:,}" for count in counts)]
        row += [_outcome(run), f"{run.peak_memory_mib:.0f}" if run else ""]
        row += [_outcome(standing.runs.get(solver)) for solver in others]
        rows.append([*row, seconds_text(ratio) if ratio else ""])
    return _markdown([*header, *(solver.name for solver in others), "ratio"], rows)


def _outcome(run: Run | None) -> str:
    if run is None:
        return ""
    if run.flag or run.status not in ("optimal", "feasible", "unknown"):
        return run.flag or run.status
    return f"{seconds_text(seconds(run))} s" if gap(run) == 0 else _gap_text(gap(run))


def _gap_text(share: float) -> str:
    return "no tree" if share == math.inf else f"{100 * share:.2f}%" if share else "0"


def _image(page: Path, kind: str, title: str, draw: Callable[[], Figure]) -> str:
    path = page.with_name(f"{page.stem}-{kind}.svg")
    with plot_style(), atomic_write(path) as file:
        file.write(image(draw(), "svg"))
    return f"![{title}]({path.name})"


def _markdown(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    """All columns but the first are set as numbers."""
    cells = [[Cell(first), *(Cell(text, 0) for text in others)] for first, *others in rows]
    return ReportTable("", "", "", header, cells).markdown().rstrip()
