"""Writes the question as a model for another solver, and a map from its variables to vertices.

  lp, mps   the flow formulation; the most leaves are n less its minimum
  wcnf      MaxSAT; the most leaves are n less its least cost
  cnf       satisfiable if a tree has K leaves or more; needs --at-least K

With costs or plan parts, the minimum of lp, mps and wcnf is the least cost, in the units that the
map gives. The MPS is the free format.

examples:
  dmlst export network.txt network.lp
  dmlst export network.txt network.cnf --at-least 40 --root hub
  dmlst export town.json town.wcnf --cost cost --gateway kind=gateway --hops 6 --survive
"""

import argparse
import sys
from pathlib import Path

from baselines.exporting import FORMATS, export
from dmlst.cli import inputs, question
from dmlst.cli.status import ExitStatus
from dmlst.errors import InputError
from dmlst.question import narrow
from dmlst.runtime.atomic import check_writable


def configure(parser: argparse.ArgumentParser) -> None:
    inputs.add_graph_arguments(parser)
    add = parser.add_argument
    add("model", metavar="MODEL", help="the file to write: .lp, .mps, .cnf or .wcnf")
    add("--as", dest="kind", choices=FORMATS, help="the model's format (default: by extension)")
    add("--map", metavar="PATH", help="where to write the map (default: MODEL.map.json)")
    add("--at-least", type=int, metavar="K", help="require so many leaves")
    question.add_question_arguments(parser)


def run(args: argparse.Namespace) -> int:
    kind = args.kind or Path(args.model).suffix.lower().removeprefix(".")
    if kind not in FORMATS:
        endings = ", ".join(f".{name}" for name in FORMATS)
        raise InputError(f"cannot tell the format of {args.model}: end it in {endings} or use --as")
    map_path = args.map or f"{args.model}.map.json"
    if len({Path(path).resolve() for path in (args.file, args.model, map_path)}) < 3:
        raise InputError("the graph, the model and the map must be three different files")
    for path in question.files_read(args):
        if Path(path).resolve() in (Path(args.model).resolve(), Path(map_path).resolve()):
            raise InputError(f"{path} is an input, and would be overwritten")
    question.check_question_arguments(args)
    check_writable(args.model)
    check_writable(map_path)
    file = inputs.read(args)
    inputs.announce(file)
    asked = question.read_question(args, file)
    if asked.needs_costs and (kind == "cnf" or args.at_least is not None):
        raise InputError(
            "cnf and --at-least count leaves: they take no costs, required vertices or plan parts"
        )
    instance = narrow(asked)
    if len(instance.graph.labels) < 2:
        raise InputError("a model needs a graph of two or more vertices")
    if instance.reason is not None:
        print(f"infeasible, so no model was written: {instance.reason}", file=sys.stderr)
        return ExitStatus.NEGATIVE
    if asked.costs is not None and asked.costs.rounding:
        print(f"note: {asked.costs.rounding}", file=sys.stderr)
    export(instance, kind, args.model, map_path, args.at_least)
    print(f"wrote {args.model} and {map_path}", file=sys.stderr)
    return ExitStatus.ANSWERED
