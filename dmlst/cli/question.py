"""The options that commands share for costs, required and forbidden vertices, and a start."""

import argparse
from collections.abc import Hashable
from typing import Any

from dmlst.errors import InputError
from dmlst.inputs import GraphFile, read_file
from dmlst.question.vertices import first_unknown


def add_cost_arguments(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("costs and roles")
    add = group.add_mutually_exclusive_group().add_argument
    add(
        "--cost",
        metavar="ATTRIBUTE",
        help="the vertex attribute that holds what a relay costs ('weight' in DIMACS, METIS, STP)",
    )
    add("--cost-table", metavar="FILE", help="a table of vertex and cost")
    for flag, duty in [("--require", "must"), ("--forbid", "must not")]:
        group.add_argument(
            flag,
            action="append",
            default=[],
            metavar="V",
            help=f"a vertex that {duty} relay; repeat it, or give @FILE with one a line",
        )


def asks_for_costs(args: argparse.Namespace) -> bool:
    return args.cost is not None or args.cost_table is not None or bool(args.require)


def files_read(args: argparse.Namespace) -> list[str]:
    """The files that these options name, which no result may overwrite."""
    words = [*args.require, *args.forbid, getattr(args, "start", None) or ""]
    lists = [word[1:] for word in words if word.startswith("@")]
    return lists + ([] if args.cost_table is None else [args.cost_table])


def read_cost_arguments(args: argparse.Namespace, file: GraphFile) -> dict[str, Any]:
    """The keywords `cost`, `required` and `forbidden` of `solve`, as far as they were given."""
    keywords: dict[str, Any] = {}
    if args.cost is not None:
        keywords["cost"] = args.cost
    if args.cost_table is not None:
        from dmlst.inputs.vertex_tables import read_costs

        keywords["cost"] = read_costs(args.cost_table, file)
    for keyword, words in [("required", args.require), ("forbidden", args.forbid)]:
        if words:
            keywords[keyword] = [label for word in words for label in _labels(word, file)]
    return keywords


def read_start(word: str, file: GraphFile) -> Any:
    """The keyword `start` of `solve`: a tree in any format, or with @ a list of relays."""
    return _listed(word, file) if word.startswith("@") else read_file(word).graph


def find_vertex(word: str, file: GraphFile, role: str = "root") -> Hashable:
    """The vertex with that label or, failing that, with that id in the file."""
    label = file.find(word)
    if label not in file.graph.labels:
        raise first_unknown([label], file.graph.labels, f"the {role}")
    return label


def _labels(word: str, file: GraphFile) -> list[Hashable]:
    """A vertex whose own label begins with @ comes before a file of that name."""
    if not word.startswith("@") or word in file.graph.labels:
        return [file.find(word)]
    return _listed(word, file)


def _listed(word: str, file: GraphFile) -> list[Hashable]:
    if word == "@":
        raise InputError("@ must be followed by the name of a file of vertices")
    from dmlst.inputs.vertex_tables import read_labels

    return list(read_labels(word[1:], file))
