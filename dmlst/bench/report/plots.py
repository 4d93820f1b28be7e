"""The plots of a report. They show ranked methods only."""

import io
import math
import warnings
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

import matplotlib.style
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullLocator

from dmlst.bench.report.comparison import Comparison
from dmlst.bench.text import one_line

COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"]
DASHES = ["-", "--", ":", "-."]
STYLE = {
    "text.parse_math": False,  # a dollar sign in a name is a dollar sign
    "svg.fonttype": "none",
    "svg.hashsalt": "dmlst",
    "pdf.fonttype": 42,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "grid.color": "#e6e6e6",
    "axes.axisbelow": True,
    "font.size": 9,
}
NO_DATE: dict[str, dict[str, None]] = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}
LONGEST_NAME = 32
SCATTERS_A_ROW = 3


@contextmanager
def plot_style() -> Iterator[None]:
    """Every figure is built and saved inside this."""
    with matplotlib.style.context(["default", STYLE]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        yield


def image(figure: Figure, kind: str) -> bytes:
    data = io.BytesIO()
    figure.savefig(data, format=kind, dpi=150, metadata=NO_DATE.get(kind))
    figure.set_layout_engine("none")  # laid out once is enough for the other formats
    return data.getvalue()


def solved_over_time(comparison: Comparison) -> Figure:
    times = {method: comparison.solved_times(method) for method in comparison.ranked}
    return counts_over_time(times, comparison.time_limit, len(comparison.instances))


def counts_over_time(times: Mapping[str, Sequence[float]], limit: float, count: int) -> Figure:
    """`times` are each method's seconds on the instances that it solves, ascending."""
    shortest = min([*(own[0] for own in times.values() if own), limit / 10]) / 1.5
    longest = max([*(own[-1] for own in times.values() if own), limit])
    figure, axes = _staircases(times, shortest, longest, 1)
    axes.set(xlabel="seconds", ylabel=f"instances solved, of {count}", ylim=(0, count * 1.03))
    axes.yaxis.set_major_locator(MaxNLocator(integer=True))
    return figure


def performance_profile(comparison: Comparison) -> Figure:
    """After Dolan and Moré: the share of instances solved within a factor of the best time."""
    best = {i: comparison.best_time(comparison.ranked, i) for i in comparison.instances}
    factors = {
        method: sorted(t / b for i, b in best.items() if b and (t := comparison.time(method, i)))
        for method in comparison.ranked
    }
    largest = max((factor for own in factors.values() for factor in own), default=1)
    figure, axes = _staircases(factors, 1, 2 * largest, 1 / len(best))
    axes.set(xlabel="time as a multiple of the best", ylabel="share of instances", ylim=(0, 1.03))
    return figure


def leader_scatters(comparison: Comparison) -> Figure:
    leader, *others = comparison.ranked
    columns, rows = min(len(others), SCATTERS_A_ROW), math.ceil(len(others) / SCATTERS_A_ROW)
    figure = Figure(figsize=(3.1 * columns, 3.1 * rows), layout="constrained")
    for place, other in enumerate(others, 1):
        _scatter(figure.add_subplot(rows, columns, place), comparison, other, leader)
    return figure


def growth(comparison: Comparison) -> Figure:
    """Seconds, and beside them nodes if any method counts them."""
    fits = {
        what: {m: fit for m in comparison.ranked if (fit := comparison.growth(m, what == "nodes"))}
        for what in ("seconds", "nodes")
    }
    fits = {what: own for what, own in fits.items() if own}
    figure = Figure(figsize=(4.5 * len(fits), 4), layout="constrained")
    for place, (what, own) in enumerate(fits.items(), 1):
        axes = figure.add_subplot(1, len(fits), place, yscale="log", xlabel="vertices", ylabel=what)
        lines = []
        for method, fit in own.items():
            look = _look(comparison.ranked.index(method))
            axes.plot(*zip(*fit.points, strict=True), "o", markersize=3, color=look["color"])
            ends = [fit.points[0][0], fit.points[-1][0]]
            lines += axes.plot(
                ends, [math.exp(fit.intercept + fit.slope * n) for n in ends], **look
            )
        legend = axes.legend(lines, ["?"] * len(own), title="fitted base", frameon=False)
        for text, (method, fit) in zip(legend.get_texts(), own.items(), strict=True):
            text.set_text(f"{one_line(method, LONGEST_NAME)}: {fit.base:.3f}")
        axes.xaxis.set_major_locator(MaxNLocator(integer=True))
        _mark_decades(axes.yaxis, 9)
    return figure


def _look(place: int) -> dict[str, Any]:
    turn, shade = divmod(place, len(COLOURS))
    return {"color": COLOURS[shade], "linestyle": DASHES[turn % len(DASHES)]}


def pair_scatter(comparison: Comparison, across: str, up: str) -> Figure:
    figure = Figure(figsize=(3.1, 3.1))
    _scatter(figure.add_axes((0.21, 0.16, 0.76, 0.76)), comparison, across, up)
    return figure


def _staircases(
    steps: Mapping[str, Sequence[float]], left: float, right: float, rise: float
) -> tuple[Figure, Axes]:
    figure = Figure(figsize=(7.5, max(4.0, 0.2 * len(steps))), layout="constrained")
    axes = figure.add_subplot(xscale="log", xlim=(left, right))
    for place, values in enumerate(steps.values()):
        heights = [rise * count for count in (*range(len(values) + 1), len(values))]
        look: dict[str, Any] = _look(place) | {"zorder": 3 - place / 1000}
        axes.step([left, *values, right], heights, where="post", **look)
    legend = figure.legend(axes.lines, ["?"] * len(steps), loc="outside right upper", frameon=False)
    for text, method in zip(legend.get_texts(), steps, strict=True):
        text.set_text(one_line(method, LONGEST_NAME))  # as a label, "_x" would be left out
    _mark_decades(axes.xaxis, 9)
    return figure, axes


def _scatter(axes: Axes, comparison: Comparison, across: str, up: str) -> None:
    low, limit = _shortest(comparison), comparison.time_limit
    margin = (limit / low) ** 0.05
    unsolved, high = limit * margin, limit * margin**2
    axes.set(xscale="log", yscale="log", xlim=(low, high), ylim=(low, high))
    axes.plot([low, limit], [low, limit], color="grey", linewidth=0.8)
    axes.plot([low, limit, limit], [limit, limit, low], color="grey", linewidth=0.8, linestyle=":")
    xs, ys = (
        [comparison.time(m, i) or unsolved for i in comparison.instances] for m in (across, up)
    )
    axes.plot(xs, ys, "o", markersize=4, alpha=0.6, color=COLOURS[0], markeredgewidth=0)
    for axis, method in [(axes.xaxis, across), (axes.yaxis, up)]:
        axis.set_label_text(f"{one_line(method, LONGEST_NAME)}, seconds")
        _mark_decades(axis, 5)


def _shortest(comparison: Comparison) -> float:
    times = [t for method in comparison.ranked for t in comparison.solved_times(method)]
    return min([*times, comparison.time_limit / 10]) / 1.5


def _mark_decades(axis: Any, most_ticks: int) -> None:
    low, high = axis.get_view_interval()
    multiples = (1.0, 2.0, 5.0) if high / low < 50 else (1.0,)
    axis.set_major_locator(LogLocator(subs=multiples, numticks=most_ticks))
    axis.set_minor_locator(NullLocator())
    axis.set_major_formatter(FuncFormatter(lambda x, _: f"{x:f}".rstrip("0").rstrip(".")))
