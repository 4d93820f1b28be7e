"""Runs several solvers on the same graphs, checks every tree, and matches counts and bounds.

Without files, it generates graphs of all families, and also asks for costs and plans. A graph that
shows a fault is shrunk and saved.

examples:
  dmlst crosscheck --count 1000 --seed 7
  dmlst crosscheck network.txt --methods engine,milp-flow,maxsat
  dmlst crosscheck --methods brute-force,my_module:my_solver
  dmlst crosscheck --methods engine --command 'mine=./mine {file}' --undirected

exit status:
  0 all agree   1 a fault was found   2 bad call or input   3 interrupted, or nothing compared
"""

import argparse
import re
import sys
from collections.abc import Iterator

from dmlst.cli import asking, inputs, question
from dmlst.cli.status import ExitStatus
from dmlst.crosschecking import Report, crosscheck
from dmlst.errors import InputError
from dmlst.inputs import GraphFile, many, read_file
from dmlst.question import Question

FOR_GENERATED = ("count", "seed", "max_vertices")


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("files", nargs="*", metavar="FILE", help="graph files (default: generated graphs)")
    add("--methods", metavar="A,B", help="names or module:function (default: all)")
    add("--command", action="append", default=[], metavar="NAME=COMMAND", help="a program to test")
    add("--time-limit", type=float, default=10.0, metavar="S", help="for each run (default: 10)")
    add("--save-to", default=".", metavar="FOLDER", help="for shrunk graphs (default: here)")
    add("--at-least", type=int, metavar="K", help="ask only whether K leaves are possible")
    add(
        "--certify",
        action=argparse.BooleanOptionalAction,
        help="verify the engine's certificates (default: on generated graphs)",
    )
    add = parser.add_argument_group("generated graphs").add_argument
    add("--count", type=int, metavar="N", help="default: 100")
    add("--seed", type=int, metavar="S", help="default: 0")
    add("--max-vertices", type=int, metavar="N", help="default: 16")
    asking.add_arguments(parser)


def run(args: argparse.Namespace) -> int:
    generating = {
        name: value for name in FOR_GENERATED if (value := getattr(args, name)) is not None
    }
    if args.files and generating:
        raise InputError(
            f"--{min(generating).replace('_', '-')} is for generated graphs, not files"
        )
    asked = asking.options_in(args).question or "--at-least" * (args.at_least is not None)
    if not args.files and (asked := asked or "--cost" * (args.cost is not None)):
        raise InputError(f"{asked.split()[0]} is for files, and none is given")
    questions = {name: asked for path in args.files for name, asked in _questions(path, args)}
    report = crosscheck(
        questions if args.files else None,
        args.methods,
        commands=_commands(args.command),
        at_least=args.at_least,
        undirected=args.undirected,
        certify=args.certify,
        time_limit=args.time_limit,
        save_to=args.save_to,
        progress=_show_progress if sys.stderr.isatty() else None,
        **generating,
    )
    if sys.stderr.isatty():
        print("\r\033[K", end="", file=sys.stderr, flush=True)
    print(report.summary())
    if report.findings:
        return ExitStatus.NEGATIVE
    return ExitStatus.ANSWERED if report.ok else ExitStatus.STOPPED


def _commands(texts: list[str]) -> dict[str, str]:
    """The name may be left out."""
    commands: dict[str, str] = {}
    for text in texts:
        name, _, command = (text if re.match(r"[^\s=]+=", text) else f"command={text}").partition(
            "="
        )
        if name in commands:
            raise InputError(f"two commands are called {name!r}; name each as NAME=COMMAND")
        commands[name] = command
    return commands


def _questions(path: str, args: argparse.Namespace) -> Iterator[tuple[str, Question]]:
    if not many.holds_many(path):
        yield path, _asked(read_file(path, **inputs.reading_options(args)), path, args)
        return
    for line, code in many.codes_in(path):
        name = f"{path}, line {line}"
        try:
            yield name, _asked(many.graph_of(code, name, args.undirected), name, args)
        except InputError as error:
            print(f"dmlst: skipped {error}", file=sys.stderr)


def _asked(file: GraphFile, name: str, args: argparse.Namespace) -> Question:
    try:
        return question.read_question(args, file)
    except InputError as error:
        raise InputError(f"{name}: {error}") from None


def _show_progress(report: Report) -> None:
    line = f"{report.graph_count} graphs checked, {len(report.findings)} faults"
    print(f"\r{line}", end="", file=sys.stderr, flush=True)
