"""The tables of a report."""

from collections import Counter
from collections.abc import Collection, Sequence
from itertools import product

from dmlst.bench.report.comparison import Comparison
from dmlst.bench.report.table import Cell, ReportTable
from dmlst.bench.results import FAILURES, InstanceKey, Run
from dmlst.bench.text import seconds_text
from dmlst.units import Amount, shown

SHIFTS = (1.0, 0.01)
OUT_OF_TIME_SHARE = 0.9  # a solver may stop a little early, to keep its limit


def all_tables(comparison: Comparison, against: Sequence[str]) -> list[ReportTable]:
    tables = [summary(comparison), speed(comparison, comparison.ranked)]
    if rivals := [method for method in against if method in comparison.ranked]:
        title = f"Speed against the best of {', '.join(rivals)}"
        table = speed(comparison, rivals)
        rows = [row for row in table.rows if row[0].text not in rivals]
        tables.append(table._replace(name="speed-against", title=title, rows=rows))
    return [
        *tables,
        times(comparison),
        nodes(comparison),
        growth(comparison),
        spread(comparison),
        gaps(comparison),
        runs(comparison),
    ]


def summary(comparison: Comparison) -> ReportTable:
    rows = []
    for method in comparison.methods:
        own = [run for key in comparison.instances for run in comparison.repeats[method, key]]
        if method in comparison.flagged:
            place, scores = Cell(comparison.flagged[method]), [Cell("")] * (2 + len(SHIFTS))
        else:
            means = [comparison.par2(method), *(comparison.shifted_mean(method, s) for s in SHIFTS)]
            place = _count(comparison.rank(method))
            scores = [_count(len(comparison.solved_times(method))), *map(_real, means)]
        rows.append([place, Cell(method), *scores, _trees(own), _failures(own)])
    caption = (
        f"An instance is solved if it is proved within {comparison.time_limit:g} s."
        " PAR-2 is the mean time in seconds, an unsolved instance counting as twice the limit."
        " SGM is the shifted geometric mean in seconds, an unsolved instance counting as the limit."
        " Failures are the runs without a usable answer: killed (it did not stop at the limit),"
        " memory (over that limit), crashed, garbled (its output was no answer), refused (the"
        " solver does not take the question), wrong or disputed (see the contradictions)."
        " A run that is out of time and stops by itself is no failure."
    )
    shifted = [f"SGM, shift {shift:g} s" for shift in SHIFTS]
    columns = ["rank", "method", "solved", "PAR-2", *shifted, "trees", "failures"]
    return ReportTable("summary", "Ranking", caption, columns, rows)


def speed(comparison: Comparison, rivals: Collection[str]) -> ReportTable:
    rows = [
        [Cell(method), _real(figures.ratio), *map(_count, figures[1:])]
        for method in comparison.ranked
        if (figures := comparison.speed(method, rivals))
    ]
    caption = (
        "The geometric mean of the best rival's time divided by the method's, over the instances"
        " that some rival proves. Above 1, the method is faster."
        " An instance that it misses counts as twice the limit."
    )
    columns = ["method", "speed ratio", "instances", "faster on", "missed"]
    return ReportTable("speed", "Speed against the best other method", caption, columns, rows)


def times(comparison: Comparison) -> ReportTable:
    leader = comparison.leaders if len(comparison.ranked) > 1 else []
    rows = []
    for instance in comparison.instances:
        first = comparison.runs[comparison.methods[0], instance]
        row = [Cell(comparison.label(instance)), _count(first.vertices), _count(first.arcs)]
        row.append(_optimum(comparison, instance))
        row += [_outcome(comparison, method, instance) for method in comparison.ranked]
        row += [_real(comparison.ratio(method, comparison.ranked, instance)) for method in leader]
        rows.append(row)
    caption = (
        "Seconds to the proof, the least in bold. A run that is out of time shows the range"
        " that it leaves for the optimum."
        " The ratio is the best other method's time divided by the leader's."
    )
    columns = ["instance", "vertices", "arcs", _measure(comparison), *comparison.ranked]
    columns += [f"ratio for {method}" for method in leader]
    return ReportTable("times", "Times", caption, columns, rows)


def nodes(comparison: Comparison) -> ReportTable:
    rows = []
    for instance in comparison.instances:
        own = [comparison.runs[method, instance] for method in comparison.ranked]
        counts = [
            _count(run.nodes)
            if comparison.time_of(run) or not run.nodes
            else Cell(f"> {run.nodes}")
            for run in own
        ]
        if any(run.nodes for run in own):
            rows.append([Cell(comparison.label(instance)), _count(own[0].vertices), *counts])
    caption = "Search nodes, as each method counts them. After > stand those of an unsolved run."
    return ReportTable(
        "nodes", "Nodes", caption, ["instance", "vertices", *comparison.ranked], rows
    )


def growth(comparison: Comparison) -> ReportTable:
    rows = []
    for method, of_nodes in product(comparison.ranked, [False, True]):
        if fit := comparison.growth(method, of_nodes):
            sizes = map(_count, [fit.points[0][0], fit.points[-1][0], len(fit.points)])
            what = Cell("nodes" if of_nodes else "seconds")
            rows.append([Cell(method), what, Cell(f"{fit.base:.4f}", fit.base), *sizes])
    caption = (
        "The base b of the curve a * b^n that fits best on a logarithmic scale, over the numbers"
        " of vertices n at which the method solves every instance."
    )
    columns = ["method", "of", "base", "from n", "to n", "instances"]
    return ReportTable("bases", "Fitted bases", caption, columns, rows)


def spread(comparison: Comparison) -> ReportTable:
    rows = []
    for instance, method in product(comparison.instances, comparison.ranked):
        if len(own := comparison.repeats[method, instance]) > 1:
            solved = [run for run in own if comparison.time_of(run)]
            counts = [run.nodes for run in solved if run.nodes is not None]
            shown = own[0], comparison.runs[method, instance], own[-1]
            row = [
                Cell(comparison.label(instance)),
                Cell(method),
                _count(len(own)),
                _count(len(solved)),
            ]
            row += [
                _real(t) if (t := comparison.time_of(run)) else Cell(_status(run)) for run in shown
            ]
            rows.append(
                [*row, _count(min(counts, default=None)), _count(max(counts, default=None))]
            )
    caption = (
        "Seconds and nodes over the seeds and numberings. The other tables and the plots take the"
        " median run, which of two in the middle is the slower."
    )
    columns = ["instance", "method", "repeats", "solved", "fastest", "median", "slowest"]
    return ReportTable(
        "spread", "Spread of the repeats", caption, [*columns, "fewest nodes", "most nodes"], rows
    )


def gaps(comparison: Comparison) -> ReportTable:
    rows = []
    for instance in comparison.instances:
        for method in comparison.ranked:
            if comparison.time(method, instance) is None:
                run = comparison.runs[method, instance]
                gap = share = None
                if run.found is not None and run.bound is not None:
                    gap = round(abs(run.bound - run.found), 12)
                    share = 100 * gap / (max(run.bound, run.found) or 1)
                names = map(Cell, [comparison.label(instance), method, _status(run)])
                counts = map(_count, [run.found, run.bound, gap])
                rows.append([*names, *counts, _real(share)])
    caption = "The gap lies between the tree and the bound; the percentage is of the larger."
    columns = ["instance", "method", "status", _measure(comparison), "bound", "gap", "gap %"]
    return ReportTable("gaps", "Gaps of unsolved runs", caption, columns, rows)


def runs(comparison: Comparison) -> ReportTable:
    rows = []
    for instance, method in product(comparison.instances, comparison.methods):
        for run in sorted(comparison.repeats[method, instance], key=lambda run: run.repeat):
            status = run.flag or (run.status if comparison.time_of(run) else _status(run))
            names = map(Cell, [comparison.label(instance), method, status])
            counts = map(_count, [run.found, run.bound, run.nodes, run.seed, run.numbering])
            used = map(_real, [run.seconds, run.wall_seconds, run.cpu_seconds, run.peak_memory_mib])
            rows.append([*names, *counts, *used, Cell(run.tree), Cell(run.detail)])
    caption = "Wall and CPU time are of the whole process, start-up and reading included."
    columns = ["instance", "method", "status", _measure(comparison), "bound", "nodes"]
    columns += ["seed", "numbering"]
    columns += ["solve s", "wall s", "CPU s", "MiB", "tree", "detail"]
    return ReportTable("runs", "All runs", caption, columns, rows)


def _optimum(comparison: Comparison, instance: InstanceKey) -> Cell:
    sound = [comparison.runs[method, instance] for method in comparison.ranked]
    if any(run.status == "infeasible" for run in sound):
        return Cell("infeasible")
    least = max((low for low, _ in map(_range, sound) if low is not None), default=None)
    most = min((high for _, high in map(_range, sound) if high is not None), default=None)
    return _count(least) if least == most else Cell(_span(least, most))


def _outcome(comparison: Comparison, method: str, instance: InstanceKey) -> Cell:
    run, seconds = comparison.runs[method, instance], comparison.time(method, instance)
    if seconds is not None:
        is_best = seconds == comparison.best_time(comparison.ranked, instance)
        return _real(seconds)._replace(is_best=is_best)
    if run.status in ("feasible", "unknown"):
        return Cell(f"{_status(run)} ({_span(*_range(run))})")
    return Cell(_status(run))


def _status(unsolved: Run) -> str:
    if unsolved.status in ("optimal", "infeasible"):
        return "late"
    if unsolved.status in ("feasible", "unknown"):
        used_up = (unsolved.seconds or 0) >= OUT_OF_TIME_SHARE * unsolved.time_limit
        return "out of time" if used_up else "gave up"
    return "killed" if unsolved.status == "timeout" else unsolved.status


def _measure(comparison: Comparison) -> str:
    kinds = {"cost" if instance.costs else "leaves" for instance in comparison.instances}
    return " or ".join(sorted(kinds, reverse=True))


def _range(run: Run) -> tuple[Amount | None, Amount | None]:
    """The least and the most that the run leaves for the optimum."""
    return (run.cost_bound, run.cost) if run.costs else (run.leaves, run.upper_bound)


def _span(least: Amount | None, most: Amount | None) -> str:
    return "..".join("?" if end is None else shown(end) for end in (least, most))


def _trees(own: Sequence[Run]) -> Cell:
    kinds = {run.tree.replace("unchecked", "not checked") for run in own if run.tree}
    return Cell(", ".join(sorted(kinds)))


def _failures(own: Sequence[Run]) -> Cell:
    counts = Counter(run.flag or _status(run) for run in own if run.flag or run.status in FAILURES)
    return Cell(", ".join(f"{count} {kind}" for kind, count in counts.most_common()))


def _count(number: Amount | None) -> Cell:
    return Cell("") if number is None else Cell(shown(number), number)


def _real(number: float | None) -> Cell:
    return Cell("") if number is None else Cell(seconds_text(number), number)
