"""`solve --each`: a line of output for each graph of a file or a pipe, in order."""

import argparse
import sys
from collections.abc import Callable
from contextlib import closing
from functools import partial

from dmlst.cli import report
from dmlst.cli.status import ExitStatus
from dmlst.errors import InputError, MethodError
from dmlst.inputs import GraphFile, many
from dmlst.result import Result
from dmlst.runtime.processes.mapping import Died, mapped
from dmlst.solving.arguments import cores

FOR_ONE_GRAPH = "output draw certificate checkpoint scheduler trace drat start positions verbose"
FOR_OTHER_FORMATS = "columns range links sites crs encoding cost"
# The exit status is the last of these that some graph has. One without a tree is answered too.
GRAVITY = [ExitStatus.ANSWERED, ExitStatus.STOPPED, ExitStatus.NEGATIVE, ExitStatus.BAD_INPUT]
FAULTS = ExitStatus.NEGATIVE, ExitStatus.BAD_INPUT

Answering = Callable[
    [argparse.Namespace, GraphFile], tuple[Result, report.Listed | None, ExitStatus]
]


def run(args: argparse.Namespace, answer: Answering) -> int:
    _check_call(args)
    workers, worst = args.threads or cores(), ExitStatus.ANSWERED
    line_for = partial(_line, argparse.Namespace(**vars(args) | {"threads": 1}), answer)
    with closing(mapped(line_for, many.codes_in(args.file), workers)) as lines:
        for (number, _), line in lines:
            if isinstance(line, Died):
                line = ExitStatus.NEGATIVE, f"{_place(args, number)}: crashed: {line.cause}"
            status, text = line
            if status in FAULTS:
                print(f"dmlst: {text}", file=sys.stderr)
            else:
                print(text, end="", flush=True)
            worst = max(worst, status, key=GRAVITY.index)
    return worst


def _check_call(args: argparse.Namespace) -> None:
    for name in FOR_ONE_GRAPH.split():
        if getattr(args, name):
            raise InputError(f"--{name} is for one graph, and cannot go with --each")
    others = [f"--{name}" for name in FOR_OTHER_FORMATS.split() if getattr(args, name)]
    others += [] if args.format is None or args.format.endswith("6") else ["another --format"]
    if others:
        raise InputError(f"--each reads graph6, sparse6 and digraph6, so it takes no {others[0]}")


def _line(
    args: argparse.Namespace, answer: Answering, numbered: tuple[int, str]
) -> tuple[ExitStatus, str]:
    """What to print: an answer, or with one of the FAULTS a message."""
    number, code = numbered
    try:
        file = many.graph_of(code, _place(args, number), args.undirected)
    except InputError as error:
        return ExitStatus.BAD_INPUT, str(error)
    try:
        result, listed, status = answer(args, file)
    except InputError as error:
        return ExitStatus.BAD_INPUT, f"{file.name}: {error}"
    except MethodError as error:
        return ExitStatus.NEGATIVE, f"{file.name}: {error}"
    status = ExitStatus.ANSWERED if status == ExitStatus.NEGATIVE else status
    if args.json:
        return status, report.as_json(result, file, listed, line=number, graph=code)
    cells = [code, result.headline()]
    if args.at_least is not None:
        cells.append({True: "yes", False: "no", None: "not known"}[result.answer])
    if listed is not None:
        cells.append(f"{'' if listed.complete else 'at least '}{len(listed.relays)}")
    return status, "\t".join(cells) + "\n"


def _place(args: argparse.Namespace, number: int) -> str:
    return f"{'standard input' if args.file == '-' else args.file}, line {number}"
