import pytest

from dmlst.bench.matching import find_contradictions, flagged
from dmlst.bench.report import plots, tables
from dmlst.bench.report.comparison import Selection, compare
from dmlst.errors import InputError
from tests.bench.support import row, stopped

RUNS = [
    *(row("g", "a", 0.001), row("h", "a", 1.0), row("i", "a", 3.0), stopped("j", "a")),
    *(row("g", "b", 0.1), row("h", "b", 8.0), stopped("i", "b"), row("j", "b", 5.0)),
    *(row("g", "c", 1.0), row("h", "c", 4.0), row("i", "c", 11.0), stopped("j", "c")),
]


def compared(runs=RUNS, **wanted):
    findings = find_contradictions(runs)
    return compare(flagged(runs, findings), findings, Selection(**wanted))


def texts(table):
    return [[cell.text for cell in line] for line in table.rows]


def test_ranking_and_means():
    comparison = compared()
    assert comparison.ranked == ["a", "b", "c"]
    assert comparison.solved_times("c") == [1, 4], "a proof after the limit does not count"
    assert comparison.par2("c") == (1 + 4 + 20 + 20) / 4
    assert comparison.shifted_mean("c", 1) == pytest.approx((2 * 5 * 11 * 11) ** 0.25 - 1)
    assert compared(clock="wall").solved_times("a") == [2, 2, 2]


def test_speed_is_over_the_instances_that_a_rival_proves():
    comparison = compared()
    assert comparison.speed("a", "abc") == (pytest.approx((100 * 4 * 5 / 20) ** (1 / 3)), 3, 2, 1)
    assert comparison.speed("a", "c") == (pytest.approx((1000 * 4) ** 0.5), 2, 2, 0)
    assert comparison.speed("a", "a") is None


def test_a_fast_wrong_method_is_neither_ranked_nor_a_rival():
    liar = [row(name, "liar", 1e-5) for name in "ghi"]
    liar.append(row("j", "liar", 1e-5, leaves=6, upper_bound=6))
    comparison = compared(RUNS + liar)
    assert comparison.flagged == {"liar": "wrong"}
    assert texts(tables.summary(comparison))[-1][:4] == ["wrong", "liar", "", ""]
    for table, honest in zip(
        *(tables.all_tables(c, []) for c in (comparison, compared())), strict=True
    ):
        assert (table == honest) == (table.name not in ("summary", "runs"))
    assert compared(RUNS + liar, methods=["liar"]).ranked == []


def test_times_and_gaps():
    times = texts(tables.times(compared()))
    assert times[0] == ["g", "10", "20", "7", "0.00100", "0.100", "1.00", "100"]
    assert times[2] == ["i", "10", "20", "7", "3.00", "out of time (6..8)", "late", ""]
    assert texts(tables.gaps(compared()))[0] == ["i", "b", "out of time", "6", "8", "2", "25.0"]


def test_the_plots_show_the_runs():
    with plots.plot_style():
        solved = plots.solved_over_time(compared()).axes[0].lines[2]
        profile = plots.performance_profile(compared()).axes[0].lines[1]
        points = plots.pair_scatter(compared(), "b", "a").axes[0].lines[-1]
    assert solved.get_xydata()[1:].tolist() == [[1, 1], [4, 2], [10, 2]]
    assert profile.get_xydata()[1:-1].tolist() == [[1, 0.25], [8, 0.5], [100, 0.75]]
    g, h, i, j = points.get_xydata().tolist()
    assert (g, h) == ([0.1, 0.001], [8, 1])
    assert i[0] == j[1] > 10


def test_only_like_is_compared_with_like():
    runs = [*RUNS, row("g", "d")]
    assert len(compared(runs).instances) == 1
    assert compared(runs).notes == ["Left out: 3 instances with no run of one of d."]
    assert len(compared(runs, methods=["a", "b"]).instances) == 4
    assert compared(runs, instances={(r.instance_key, r.repeat) for r in RUNS}).methods == [
        "a",
        "b",
        "c",
    ]
    runs = [*RUNS, row("g", "a", time_limit=99.0)]
    assert compared(runs).methods == ["a"]
    assert compared(runs, time_limit=10).methods == ["a", "b", "c"]
    with pytest.raises(InputError, match="no instance has a run of every method"):
        compared([row("g", "a"), row("h", "b")])


def test_the_median_of_the_common_repeats_stands_for_them():
    runs = [row("g", "a", t, seed=seed, nodes=seed) for seed, t in enumerate([5, 1, 2, 0.1], 1)]
    runs += [row("g", "b", 3.0), stopped("g", "b", seed=2), stopped("g", "b", seed=3)]
    comparison = compared(runs)
    assert comparison.notes == ["Left out: 1 repeat with no run of one of b."]
    assert texts(tables.spread(comparison)) == [
        ["g", "a", "3", "3", "1.00", "2.00", "5.00", "1", "3"],
        ["g", "b", "3", "1", "3.00", "out of time", "out of time", "", ""],
    ]
    assert (comparison.par2("a"), comparison.par2("b")) == (2, 20)
    assert len(tables.runs(comparison).rows) == 6


def test_the_cpu_clock_takes_that_of_solving_where_there_is_one():
    runs = [row("g", solve_cpu_seconds=15.0), row("h"), row("i", seconds=11.0)]
    assert compared(runs, clock="cpu").solved_times("m") == [1.5, 15]


def test_growth_is_fitted_where_all_is_solved():
    runs = [row(f"g{n}", "a", 1.5**n / 1e4, vertices=n, nodes=2**n) for n in (10, 12, 16)]
    runs += [row("easy", "a", vertices=20, nodes=1), stopped("hard", "a", vertices=20, nodes=9)]
    comparison = compared(runs)
    assert texts(tables.growth(comparison)) == [
        ["a", "seconds", "1.5000", "10", "16", "3"],
        ["a", "nodes", "2.0000", "10", "16", "3"],
    ]
    assert texts(tables.nodes(comparison))[-2:] == [["g16", "16", "65536"], ["hard", "20", "> 9"]]
    with plots.plot_style():
        legends = [axes.get_legend().get_texts()[0] for axes in plots.growth(comparison).axes]
    assert [text.get_text() for text in legends] == ["a: 1.500", "a: 2.000"]


def test_instances_of_one_name_are_told_apart():
    comparison = compared([row("g"), row("g", sha256="ff"), row("h"), row("h", undirected=True)])
    labels = [comparison.label(instance) for instance in comparison.instances]
    assert labels == ["g (67)", "g (ff)", "h", "h (undirected)"]
