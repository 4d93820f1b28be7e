"""Runs methods on sets of instances, checks their answers, and reports who is fastest.

Each run has its own process and limits, and is appended to RESULTS as it ends. The same command
again does only what is missing. Without a PATH, it reports on what RESULTS holds.

examples:
  dmlst bench graphs/ --methods engine,sat --time-limit 60 --out runs.csv --report runs.html
  dmlst bench generate:radio,n=40..80..20,seed=1..5 --methods engine,mine:solve \\
      --command 'rival=./rival {file} -t {time_limit}' --time-limit 10 --out runs.csv
  dmlst bench --out runs.csv --report runs.html --report-methods engine,rival
"""

import argparse
import os
import shlex
from collections.abc import Callable
from pathlib import Path
from typing import Any

from dmlst.cli import asking
from dmlst.cli.status import ExitStatus
from dmlst.errors import InputError

MEMORY_MIB = 4096
GRACE_SECONDS = 5.0
SWEEP_OPTIONS = [
    *("methods", "command", "without_trees", "undirected_in", "expected", "seeds", "numberings"),
    *("time_limit", "memory_limit", "threads", "grace", "jobs", "scheduler", "out"),
]


def configure(parser: argparse.ArgumentParser) -> None:
    names: dict[str, Any] = {"metavar": "A,B", "type": _names, "action": "extend", "default": []}
    repeated: dict[str, Any] = {"action": "append", "default": []}
    seconds, count = _number(float, 1e-6), _number(int, 1)

    add = parser.add_argument_group("instances").add_argument
    add("paths", nargs="*", metavar="PATH", help="file, folder, list file or generate:FAMILY,n=N")
    add("--undirected-in", metavar="PATTERN", help="--undirected for such a folder", **repeated)
    add("--expected", metavar="CSV", type=Path, help="known optima, or ranges that hold them")

    asking.add_arguments(parser)

    add = parser.add_argument_group("solvers").add_argument
    add("--methods", help="names or module:function, each with an optional NAME=", **names)
    add("--command", metavar="NAME=COMMAND", help="prints JSON as 'solve' does", **repeated)
    add("--without-trees", help="commands that print counts and no tree", **names)

    add = parser.add_argument_group("runs").add_argument
    add("--out", metavar="RESULTS", type=Path, required=True, help="the CSV file of runs")
    add("--time-limit", metavar="S", type=seconds, help="seconds of solving for each run")
    add(
        "--grace",
        metavar="S",
        type=_number(float, 0),
        default=GRACE_SECONDS,
        help="seconds past the limit until a run is killed (default: %(default)g)",
    )
    add(
        "--memory-limit", metavar="MIB", type=count, default=MEMORY_MIB, help="default: %(default)s"
    )
    add("--threads", metavar="N", type=count, help="threads for each run (default: 1)")
    add("--seeds", metavar="N", type=count, default=1, help="repeat with the seeds 1 to N")
    add("--numberings", metavar="N", type=count, default=1, help="and in N orders of the vertices")
    add("--jobs", metavar="N", type=count, help="runs at a time on this machine (default: 1)")
    add("--scheduler", metavar="ADDRESS", help="run on the workers of this Dask scheduler")
    add("--rerun", help="run these methods again; the new rows replace the old", **names)

    add = parser.add_argument_group("report").add_argument
    add("--report", metavar="PAGE", type=Path, help="an HTML page; tables and plots go beside it")
    add("--report-methods", help="compare only these methods of RESULTS", **names)
    add("--against", help="also give each method's speed against the best of these", **names)
    add(
        "--clock",
        choices=["solve", "cpu", "wall"],
        default="solve",
        help="rank by the time of solving (default), its CPU time, or that of the whole process",
    )


def run(args: argparse.Namespace, command_line: str | None = None) -> int:
    """`command_line` is recorded with each run, in place of the call of `dmlst bench`."""
    _check(args)
    from dmlst.bench import session

    if args.paths:
        command_line = command_line or _command_line(args)
        ending = session.sweep_and_report(args, command_line, asking.options_in(args), asking.ask)
    else:
        ending = session.report_only(args)
    if not ending.is_complete:
        return ExitStatus.STOPPED
    return ExitStatus.NEGATIVE if ending.has_contradictions else ExitStatus.ANSWERED


def _check(args: argparse.Namespace) -> None:
    if args.cost is not None and not (args.cost and args.cost.isprintable()):
        raise InputError("--cost needs the name of a vertex attribute")
    if not args.paths and (args.command or args.rerun or not os.path.exists(args.out)):  # noqa: PTH110
        raise InputError("name the instances to run, or an existing results file to report on")
    if args.paths and not (args.methods or args.command):
        raise InputError("name the solvers with --methods or --command")
    if args.paths and args.time_limit is None:
        raise InputError("a sweep needs --time-limit")
    if args.scheduler is not None and not args.scheduler.strip():
        raise InputError("--scheduler needs an address")
    if args.scheduler and args.jobs:
        raise InputError("--jobs is for one machine; with --scheduler, the workers set the pace")


def _command_line(args: argparse.Namespace) -> str:
    """The call, with the options that bear on the runs."""
    words = ["dmlst", "bench", *args.paths, *asking.options_in(args).words]
    defaults = {"memory_limit": MEMORY_MIB, "grace": GRACE_SECONDS, "seeds": 1, "numberings": 1}
    for name in SWEEP_OPTIONS:
        option, value = f"--{name.replace('_', '-')}", getattr(args, name)
        if value is False or value in (None, [], defaults.get(name)):
            continue
        if name in ("methods", "without_trees"):
            value = ",".join(value)
        for one in value if isinstance(value, list) else [value]:
            text = str(one).removesuffix(".0") if isinstance(one, float) else str(one)
            words += [option] if one is True else [option, text]
    return shlex.join(words)


def _names(text: str) -> list[str]:
    names = [name.strip() for name in text.split(",") if name.strip()]
    if not names:
        raise argparse.ArgumentTypeError("expected names with commas between them")
    return names


def _number(kind: type[float] | type[int], least: float) -> Callable[[str], float]:
    def parse(text: str) -> float:
        try:
            if least <= (number := kind(text)) <= 1e9:
                return number
        except ValueError:
            pass
        what = "a whole number" if kind is int else "a number"
        raise argparse.ArgumentTypeError(f"expected {what} from {least:g} to 1e9, not {text!r}")

    return parse
