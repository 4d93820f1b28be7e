"""Gap against time for each instance."""

import math
from collections.abc import Mapping, Sequence

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter

from benchmarks.measuring.standings import ENGINE, Standing, gap, seconds, solvers_of
from benchmarks.measuring.traces import Key, Point

COLUMNS = 4
EARLIEST_SECONDS = 0.05
LINEAR_GAPS = 0.1  # percent; the axis is linear below this, so that it can show 0
ENGINE_COLOURS, PEER_COLOUR = ["#0072b2", "#009e73", "#cc79a7"], "#d55e00"
PLAIN = FuncFormatter(lambda value, _: f"{value:g}")


def gap_plot(table: Sequence[Standing], traces: Mapping[Key, list[Point]]) -> Figure:
    columns = min(COLUMNS, len(table))
    rows = math.ceil(len(table) / columns)
    figure = Figure(figsize=(max(5, 2.7 * columns), 2 * rows + 0.8), layout="constrained")
    engines = [solver for solver in solvers_of(table) if solver.method == ENGINE]
    legend = {}
    for place, standing in enumerate(table, 1):
        axes = figure.add_subplot(rows, columns, place)
        for solver, colour in zip(engines, ENGINE_COLOURS, strict=False):
            if run := standing.runs.get(solver):
                points = traces.get((run.sha256 + run.digest, run.time_limit, run.threads), [])
                times = [point.seconds for point in points]
                gaps = [100 * (point.cost - point.bound) / (point.cost or 1) for point in points]
                (legend[solver.name],) = axes.step(times, gaps, where="post", color=colour)
        if peer := standing.best_peer:
            (legend["the best peer, at its end"],) = axes.plot(
                seconds(peer), 100 * gap(peer), "D", color=PEER_COLOUR, clip_on=False
            )
        elif any(solver.is_peer for solver in standing.runs):
            axes.text(0.03, 0.05, "no peer has a tree", transform=axes.transAxes, color=PEER_COLOUR)
        _scale(axes, standing)
    figure.supxlabel("seconds")
    figure.supylabel("gap, %")
    figure.legend(legend.values(), legend, loc="outside upper center", ncols=3, frameon=False)
    return figure


def _scale(axes: Axes, standing: Standing) -> None:
    axes.set_title(standing.name, fontsize=9)
    axes.set_xscale("log")
    axes.set_yscale("symlog", linthresh=LINEAR_GAPS, linscale=0.5)
    longest = max(max(run.time_limit, seconds(run)) for run in standing.runs.values())
    axes.set(xlim=(min(EARLIEST_SECONDS, longest / 10), 1.2 * longest), ylim=(0, 100))
    axes.xaxis.set_major_formatter(PLAIN)
    axes.yaxis.set_major_formatter(PLAIN)
    axes.minorticks_off()
    axes.grid(alpha=0.3)
