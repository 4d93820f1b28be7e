"""Runs several methods on the same graphs, checks every tree, and matches counts and bounds.

Without files, it generates graphs of all families, some with costs. A graph that shows a fault is
shrunk and saved.

examples:
  dmlst crosscheck --count 1000 --seed 7
  dmlst crosscheck network.txt --methods engine,milp-flow,maxsat
  dmlst crosscheck --methods brute-force,my_module:my_solver

exit status:
  0 all agree   1 a fault was found   2 bad call or input   3 interrupted, or nothing compared
"""

import argparse
import sys

from dmlst.cli import question
from dmlst.cli.status import ExitStatus
from dmlst.crosschecking import Report, crosscheck
from dmlst.errors import InputError
from dmlst.inputs import read_file
from dmlst.question import Question, pose

FOR_GENERATED = ("count", "seed", "max_vertices")
FOR_FILES = ("root", "at_least", "undirected", "format", "cost", "cost_table", "require", "forbid")


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("files", nargs="*", metavar="FILE", help="graph files (default: generated graphs)")
    add("--methods", metavar="A,B", help="names or module:function (default: all)")
    add("--time-limit", type=float, default=10.0, metavar="S", help="for each run (default: 10)")
    add("--save-to", default=".", metavar="FOLDER", help="for shrunk graphs (default: here)")
    add = parser.add_argument_group("generated graphs").add_argument
    add("--count", type=int, metavar="N", help="default: 100")
    add("--seed", type=int, metavar="S", help="default: 0")
    add("--max-vertices", type=int, metavar="N", help="default: 16")
    add = parser.add_argument_group("files").add_argument
    add("--root", metavar="V", help="the vertex that must be the root")
    add("--at-least", type=int, metavar="K", help="ask only whether K leaves are possible")
    add("--undirected", action="store_true", default=None, help="take every arc as an edge")
    add("--format", metavar="F", help="as for solve")
    question.add_cost_arguments(parser)


def run(args: argparse.Namespace) -> int:
    for name in FOR_GENERATED if args.files else FOR_FILES:
        if getattr(args, name) not in (None, []):
            place = "generated graphs, not files" if args.files else "files, and none is given"
            raise InputError(f"--{name.replace('_', '-')} is for {place}")
    report = crosscheck(
        {path: _read(path, args) for path in args.files} or None,
        args.methods,
        at_least=args.at_least,
        time_limit=args.time_limit,
        save_to=args.save_to,
        progress=_show_progress if sys.stderr.isatty() else None,
        **{name: value for name in FOR_GENERATED if (value := getattr(args, name)) is not None},
    )
    if sys.stderr.isatty():
        print("\r\033[K", end="", file=sys.stderr, flush=True)
    print(report.summary())
    if report.findings:
        return ExitStatus.NEGATIVE
    return ExitStatus.ANSWERED if report.ok else ExitStatus.STOPPED


def _read(path: str, args: argparse.Namespace) -> Question:
    file = read_file(path, args.format, bool(args.undirected))
    try:
        root = None if args.root is None else question.find_vertex(args.root, file)
        return pose(file.graph, root=root, **question.read_cost_arguments(args, file))
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def _show_progress(report: Report) -> None:
    line = f"{report.graph_count} graphs checked, {len(report.findings)} faults"
    print(f"\r{line}", end="", file=sys.stderr, flush=True)
