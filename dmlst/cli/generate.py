"""Writes a graph of a family on the vertices 1 to N. Equal arguments give equal graphs.

examples:
  dmlst generate radio 150 --degree 12 --seed 3 --output radio.txt
  dmlst generate planted 80 --leaves 60 | dmlst solve -
  dmlst generate queen 64 | dmlst solve -
  dmlst generate town 400 --gateways 3 --output town.json
"""

import argparse
import sys
from pathlib import Path

from certify.tree import in_leaves
from dmlst.cli.status import ExitStatus
from dmlst.errors import InputError
from dmlst.generators import ALL_FAMILIES, PLANNING_FAMILIES, draw
from dmlst.generators.writing import WITH_ATTRIBUTES, WRITERS
from dmlst.runtime.atomic import atomic_write, check_writable

OPTIONS = ("degree", "density", "width", "letters", "leaves", "gateways")
BY_EXTENSION = {".net": "pajek", ".paj": "pajek", ".graphml": "graphml", ".json": "json"}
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
    add("--gateways", type=int, metavar="G", help="of a town (default: one for 200 sites)")
    add("--infeasible", action="store_true", help="make a graph without an out-branching")
    add("--output", "-o", metavar="FILE", help="default: standard output")
    by_default = "by extension, else 'n m' and the arcs, or JSON for a town"
    add("--format", choices=WRITERS, help=f"default: {by_default}")


def run(args: argparse.Namespace) -> int:
    output = None if args.output == "-" else args.output
    write = WRITERS[args.format or _format_for(output or "", args.family in PLANNING_FAMILIES)]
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
    if graph.least_hops is not None:
        print(f"the tightest hop limit is {graph.least_hops}", file=sys.stderr)
    return ExitStatus.ANSWERED


def _format_for(path: str, has_attributes: bool) -> str:
    extension = Path(path).suffix.lower()
    if extension not in (*BY_EXTENSION, *PLAIN_EXTENSIONS):
        endings = ".txt, .net, .graphml, .json"
        raise InputError(f"cannot write {extension} files: use {endings} or --format")
    format = BY_EXTENSION.get(extension, "json" if has_attributes and not extension else "counted")
    if has_attributes and format not in WITH_ATTRIBUTES:
        raise InputError(f"a {extension} file would lose kinds and costs: use .json or .graphml")
    return format
