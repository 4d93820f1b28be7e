"""Writes a graph of a family on the vertices 1 to N. Equal arguments give equal graphs.

examples:
  dmlst generate radio 150 --degree 12 --seed 3 --output radio.txt
  dmlst generate planted 80 --leaves 60 | dmlst solve -
  dmlst generate queen 64 | dmlst solve -
"""

import argparse
import sys
from pathlib import Path

from certify.tree import in_leaves
from dmlst.cli.status import ExitStatus
from dmlst.errors import InputError
from dmlst.generators import ALL_FAMILIES, draw
from dmlst.generators.writing import WRITERS
from dmlst.runtime.atomic import atomic_write, check_writable

OPTIONS = ("degree", "density", "width", "letters", "leaves")
BY_EXTENSION = {".net": "pajek", ".paj": "pajek", ".graphml": "graphml"}
PLAIN_EXTENSIONS = ("", ".txt", ".dat", ".arcs", ".edges", ".edgelist")


def configure(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "families:\n" + "\n".join(
        f"  {name:<11} {family.summary}" + "".join(f" [--{option}]" for option in family.defaults)
        for name, family in ALL_FAMILIES.items()
    )
    add = parser.add_argument
    add("family", metavar="FAMILY", help="one of those below")
    add("n", metavar="N", type=int, help="the number of vertices")
    add("--seed", type=int, default=0, metavar="S", help="default: 0")
    add("--degree", type=float, metavar="D", help="arcs a vertex (default: 3; in the plane, 10)")
    add("--density", type=float, metavar="P", help="the probability of an arc (default: 0.3)")
    add("--width", type=int, metavar="W", help="vertices in a row (default: the root of N)")
    add("--letters", type=int, metavar="Q", help="letters in the alphabet (default: 3)")
    add("--leaves", type=int, metavar="K", help="the optimum to plant (default: 4/5 of N)")
    add("--infeasible", action="store_true", help="make a graph without an out-branching")
    add("--output", "-o", metavar="FILE", help="default: standard output")
    add("--format", choices=WRITERS, help="default: by extension, else 'n m' and the arcs")


def run(args: argparse.Namespace) -> int:
    output = None if args.output == "-" else args.output
    write = WRITERS[args.format or _format_for(output or "")]
    if output is not None:
        check_writable(output)
    options = {name: value for name in OPTIONS if (value := getattr(args, name)) is not None}
    graph = draw(args.family, args.n, args.seed, feasible=not args.infeasible, **options)
    if output is None:
        sys.stdout.writelines(write(args.n, graph))
    else:
        with atomic_write(output) as file:
            file.writelines(text.encode() for text in write(args.n, graph))
    if graph.optimum is not None:
        print(f"the planted optimum is {in_leaves(graph.optimum)}", file=sys.stderr)
    return ExitStatus.ANSWERED


def _format_for(path: str) -> str:
    extension = Path(path).suffix.lower()
    if extension not in (*BY_EXTENSION, *PLAIN_EXTENSIONS):
        raise InputError(f"cannot write {extension} files: use .txt, .net, .graphml or --format")
    return BY_EXTENSION.get(extension, "counted")
