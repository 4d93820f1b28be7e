"""Writing a report: the page, and beside it a folder of tables, plots and Markdown."""

import base64
import itertools
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from importlib.resources import files
from pathlib import Path
from typing import NamedTuple

import jinja2
from matplotlib.figure import Figure

from dmlst.bench.report import plots
from dmlst.bench.report.comparison import Comparison
from dmlst.bench.report.table import ReportTable, markdown_text
from dmlst.bench.report.tables import all_tables
from dmlst.bench.results import Run
from dmlst.bench.text import counted
from dmlst.errors import InputError
from dmlst.runtime.atomic import atomic_write

IMAGE_KINDS = ("svg", "png", "pdf")
LONG_TABLES = ("gaps", "runs")


class Plot(NamedTuple):
    name: str
    title: str
    caption: str
    draw: Callable[[Comparison], Figure]
    applies: Callable[[Comparison], object] = lambda comparison: comparison.ranked


PLOTS = [
    Plot(
        "solved",
        "Instances solved over time",
        "How many instances each method proves, given so many seconds an instance.",
        plots.solved_over_time,
    ),
    Plot(
        "profile",
        "Performance profile",
        "The share of instances that each method proves within a multiple of the best time.",
        plots.performance_profile,
    ),
    Plot(
        "scatter",
        "The first method against each other one",
        "One point an instance. Below the diagonal, the method on the vertical axis is faster."
        " Points beyond a dotted line are unsolved.",
        plots.leader_scatters,
        lambda comparison: comparison.ranked[1:],
    ),
    Plot(
        "growth",
        "Growth with the number of vertices",
        "One point an instance, at the sizes where the method solves every one.",
        plots.growth,
        lambda comparison: any(comparison.growth(m, of_nodes=False) for m in comparison.ranked),
    ),
]


def folder_of(page: Path) -> Path:
    return page.with_name(f"{page.stem}-files")


def write_report(comparison: Comparison, page: Path, against: Sequence[str]) -> None:
    tables = all_tables(comparison, against)
    shown = [plot for plot in PLOTS if plot.applies(comparison)]
    contents = {"report.md": _markdown(comparison, tables, shown).encode()}
    for table in tables:
        forms = {"md": table.markdown(), "csv": table.csv(), "tex": table.latex()}
        contents |= {f"{table.name}.{kind}": text.encode() for kind, text in forms.items()}
    with plots.plot_style():
        for plot in shown:
            figure = plot.draw(comparison)
            contents |= {f"{plot.name}.{kind}": plots.image(figure, kind) for kind in IMAGE_KINDS}
        pairs = {
            (up, across): plots.image(plots.pair_scatter(comparison, across, up), "svg")
            for up, across in itertools.combinations(comparison.ranked[1:], 2)
        }
    html = _template().render(
        comparison=comparison,
        headline=headline(comparison),
        facts=_facts(comparison),
        commands=_commands(comparison.runs.values()),
        tables=tables,
        plots=shown,
        pairs=pairs,
        contents=contents,
    )
    _write_folder(folder_of(page), contents)
    with atomic_write(page) as file:
        file.write(html.encode())


def headline(comparison: Comparison) -> str:
    if not comparison.ranked:
        return "No method is ranked."
    leader = comparison.ranked[0]
    solved = f"{len(comparison.solved_times(leader))} of"
    solved += f" {counted(len(comparison.instances), 'instance')}"
    solved += f" within {comparison.time_limit:g} s each."
    if len(comparison.leaders) > 1:
        return f"No method leads: {', '.join(comparison.leaders)} are tied, and prove {solved}"
    text = f"The leader, {leader}, proves {solved}"
    if speed := comparison.speed(leader, comparison.ranked):
        ratio = f"{speed.ratio:.3g}" if speed.ratio < 100 else f"{speed.ratio:,.0f}"
        text += f" On the {speed.instances} that another method proves, its speed is {ratio} times"
        text += " that of the best other method for each instance (geometric mean)."
    return text


def _facts(comparison: Comparison) -> list[tuple[str, str]]:
    runs = list(comparison.runs.values())
    memory = " or ".join(map(str, sorted({run.memory_limit_mib for run in runs})))
    limits = f"{comparison.time_limit:g} s, {memory} MiB, {counted(runs[0].threads, 'thread')}"
    clocks = {
        "solve": "solving alone, without process start, imports and reading",
        "cpu": "the CPU time of solving, or of the whole process if the solver reports none",
        "wall": "the whole process, from start to exit",
    }
    own = [("Limits of a run", limits), ("Times", clocks[comparison.clock])]
    return own + circumstances(runs)


def circumstances(runs: Sequence[Run]) -> list[tuple[str, str]]:
    """Where, when and with what the runs were made."""
    days = sorted({run.finished[:10] for run in runs if run.finished.endswith("Z")})
    days = days or ["on a day that the results do not make clear"]
    return [
        *(("Machine", machine) for machine in dict.fromkeys(run.machine for run in runs)),
        ("Measured", " to ".join(dict.fromkeys([days[0], days[-1]]))),
        *((f"Versions for {method}", text) for method, text in _versions(runs).items()),
    ]


def _versions(runs: Sequence[Run]) -> dict[str, str]:
    parts: dict[str, dict[str, None]] = defaultdict(dict)
    for run in runs:
        parts[run.method] |= dict.fromkeys(run.versions.split("; "))
    methods = defaultdict(list)
    for method, own in parts.items():
        methods[", ".join(own)].append(method)
    return {", ".join(names): text for text, names in methods.items()}


def _commands(runs: Iterable[Run]) -> list[str]:
    return list(dict.fromkeys(run.command for run in runs if run.command))


def set_up_blocks(facts: Sequence[tuple[str, str]], runs: Iterable[Run]) -> list[str]:
    """The last section of a report in Markdown."""
    lines = (f"- {markdown_text(f'{name}: {value}')}" for name, value in facts)
    commands = (f"    {command}" for command in _commands(runs))
    return ["## Set-up", "\n".join(lines), "The runs were made by:", *commands]


def _markdown(comparison: Comparison, tables: Sequence[ReportTable], shown: Sequence[Plot]) -> str:
    """Sections to put under a page's title. The long tables have files of their own."""
    blocks = [markdown_text(text) for text in [headline(comparison), *comparison.notes]]
    if comparison.findings:
        lines = (f"- {markdown_text(f'Flagged: {finding}')}" for finding in comparison.findings)
        blocks += ["## Contradictions", "\n".join(lines)]
    for table in tables:
        if table.name == "times":
            for plot in shown:
                blocks += [f"## {plot.title}", plot.caption, f"![{plot.title}]({plot.name}.svg)"]
        if table.rows and table.name not in LONG_TABLES:
            blocks += [f"## {markdown_text(table.title)}", table.caption, table.markdown().rstrip()]
    blocks += set_up_blocks(_facts(comparison), comparison.runs.values())
    return "\n\n".join(blocks) + "\n"


def _template() -> jinja2.Template:
    environment = jinja2.Environment(
        autoescape=True, trim_blocks=True, lstrip_blocks=True, undefined=jinja2.StrictUndefined
    )
    environment.filters["base64"] = lambda data: base64.b64encode(data).decode()
    return environment.from_string((files(__package__) / "page.html").read_text(encoding="utf-8"))


def _write_folder(folder: Path, contents: dict[str, bytes]) -> None:
    optional = [f"{plot.name}.{kind}" for plot in PLOTS for kind in IMAGE_KINDS]
    optional += [f"speed-against.{kind}" for kind in ("md", "csv", "tex")]
    try:
        folder.mkdir(exist_ok=True)
        for stale in set(optional) - contents.keys():
            (folder / stale).unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"cannot write {folder}: {error.strerror}") from error
    for name, content in contents.items():
        with atomic_write(folder / name) as file:
            file.write(content)
