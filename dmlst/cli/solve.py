"""Find an out-branching with the most leaves or the cheapest relays, and prove it the best."""

import argparse
import os
import sys
from typing import Any

from dmlst.cli import inputs, question, report
from dmlst.cli.progress import ProgressDisplay
from dmlst.cli.status import ExitStatus
from dmlst.errors import InputError
from dmlst.inputs import GraphFile
from dmlst.methods import check_options, check_runs_long, check_takes_costs, find_method
from dmlst.result import Result
from dmlst.solving import LONG_RUNS, as_share, solutions, solve

EPILOG = """\
examples:
  dmlst solve network.csv
  dmlst solve grid.txt --undirected --time-limit 60 --draw tree.svg
  dmlst solve imports.dot --root main --reachable --output tree.graphml
  dmlst solve network.csv --at-least 40 --json
  dmlst solve mesh.graphml --cost price --require mast --forbid @battery.txt --gap 1%
  dmlst solve network.csv --solutions 10
  dmlst solve network.csv --certificate network.cert
  dmlst solve hard.txt --checkpoint hard.checkpoint

exit status:
  0 answered   1 no such tree   2 bad call or input   3 stopped before the proof
"""
METHOD_OPTIONS = ["alpha", "trace", "backend", "drat", "table_mb"]


def configure(parser: argparse.ArgumentParser) -> None:
    parser.epilog = EPILOG
    inputs.add_graph_arguments(parser)

    add = parser.add_argument_group("the question").add_argument
    add("--root", metavar="V", help="the vertex that must be the root (default: the best)")
    add("--reachable", action="store_true", help="span only what the root, or one vertex, reaches")
    add("--at-least", type=int, metavar="K", help="only ask whether K leaves are possible")
    add("--solutions", type=int, metavar="N", help="list up to N optimal sets of relays")
    question.add_cost_arguments(parser)

    add = parser.add_argument_group("the search").add_argument
    add(
        "--method",
        default="engine",
        metavar="M",
        help="engine (default), raible-fernau, memoized, simple, milp-flow, milp-cuts,"
        " sat, maxsat, brute-force, or module:function",
    )
    add("--time-limit", type=float, metavar="S", help="stop after S seconds with the best so far")
    add("--gap", type=_gap, metavar="G", help="stop this near to the bound, as 0.01 or 1%%")
    add("--start", metavar="TREE", help="begin from this tree, or from the relays in @FILE")
    add("--threads", type=int, metavar="N", help="threads to search with (default: all cores)")
    add("--checkpoint", metavar="PATH", help="keep the search in this file, and go on from it")
    add("--scheduler", metavar="ADDRESS", help="spread the search over this Dask cluster")

    add = parser.add_argument_group("results").add_argument
    add("--json", action="store_true", help="print the result as one JSON object")
    add(
        "--output",
        metavar="TREE",
        help="write the tree: .txt, .csv, .graphml, .dot, .json or .geojson",
    )
    add("--draw", metavar="PICTURE", help="draw the tree: .svg, .png, .pdf or .html")
    add("--positions", metavar="FILE", help="a table of places, for pictures and maps")
    add("--certificate", metavar="OUT", help="write a proof that 'dmlst verify' checks")

    add = parser.add_argument_group("options of single methods").add_argument
    add(
        "--alpha",
        type=float,
        metavar="A",
        help="memoized: tabulate subproblems of up to A * n vertices",
    )
    add("--table-mb", type=float, metavar="MB", help="memoized: the most memory for its table")
    add("--trace", metavar="PATH", help="the paper's methods: write each rule that fires; - prints")
    add("--backend", metavar="B", help="MILP and SAT methods: the solver underneath")
    add("--drat", metavar="PREFIX", help="sat: write the formula and its DRAT proof")


def _gap(word: str) -> float | None:
    try:
        return as_share(word)
    except InputError as error:
        raise argparse.ArgumentTypeError(str(error)) from None


def run(args: argparse.Namespace) -> int:
    _check_call(args)
    file = inputs.read(args)
    keywords = _keywords(args, file)
    if args.positions is not None:
        from dmlst.inputs.vertex_tables import read_positions

        file.positions = file.graph.positions = read_positions(args.positions, file)
    if args.output is not None:
        from dmlst.outputs.trees import check_labels

        check_labels(args.output, file.graph.labels, file.positions)
    inputs.announce(file)
    with ProgressDisplay() as progress:
        result, listed = _search(args, file, keywords | {"progress": progress})
    stream = sys.stderr if args.trace == "-" else sys.stdout
    try:
        _save(args, file, result)
    finally:  # neither a full disk nor a closed pipe may cost the other copy of the answer
        stream.write(
            report.as_json(result, file, listed) if args.json else report.as_text(result, listed)
        )
        stream.flush()
    for remark in report.remarks(result, file, args.gap):
        print(remark, file=sys.stderr)
    if args.drat is not None and "drat_lines" not in result.statistics:
        print("no DRAT proof was written: the SAT solver refuted no formula", file=sys.stderr)
    return _exit_status(args, result, listed)


def _keywords(args: argparse.Namespace, file: GraphFile) -> dict[str, Any]:
    """What `solve` and `solutions` both take."""
    return {
        "root": None if args.root is None else question.find_vertex(args.root, file),
        "method": args.method,
        "time_limit": args.time_limit,
        "reachable": args.reachable,
        "threads": args.threads,
        "certificate": args.certificate,
        "start": None if args.start is None else question.read_start(args.start, file),
        **question.read_cost_arguments(args, file),
        **_method_options(args),
        **_long_run(args),
    }


def _search(
    args: argparse.Namespace, file: GraphFile, keywords: dict[str, Any]
) -> tuple[Result, report.Listed | None]:
    if args.solutions is None:
        return solve(file.graph, at_least=args.at_least, gap=args.gap, **keywords), None
    found = solutions(file.graph, limit=args.solutions, **keywords)
    relays = [result.relays_in_order() for result in found]
    assert found.first is not None
    return found.first, report.Listed(relays, found.complete)


def _method_options(args: argparse.Namespace) -> dict[str, object]:
    return {name: getattr(args, name) for name in METHOD_OPTIONS if getattr(args, name) is not None}


def _long_run(args: argparse.Namespace) -> dict[str, str]:
    return {name: getattr(args, name) for name in LONG_RUNS if getattr(args, name) is not None}


def _check_call(args: argparse.Namespace) -> None:
    """Refuses what is wrong whatever the graph, before any time is spent on it."""
    method = find_method(args.method)
    check_options(args.method, method, _method_options(args))
    for name in _long_run(args):
        check_runs_long(args.method, method, _flag(name))
    for name, least in [("time_limit", 0), ("at_least", 0), ("threads", 1), ("solutions", 1)]:
        value = getattr(args, name)
        if value is not None and not value >= least:
            raise InputError(f"{_flag(name)} must be {least} or more, not {value:g}")
    for name in ("at_least", "gap", "trace", "drat", *LONG_RUNS):
        if args.solutions is not None and getattr(args, name) is not None:
            raise InputError(f"--solutions runs many searches, and cannot go with {_flag(name)}")
    if question.asks_for_costs(args):
        if args.at_least is not None:
            raise InputError("--at-least counts leaves, so it cannot go with costs or --require")
        check_takes_costs(args.method, method)
    if args.json and args.trace == "-":
        raise InputError("--json and --trace - cannot both write to standard output")
    _check_results(args)


def _flag(name: str) -> str:
    return f"--{name.replace('_', '-')}"


def _check_results(args: argparse.Namespace) -> None:
    names = ["output", "draw", "certificate", "checkpoint"] + ["trace"] * (args.trace != "-")
    results = [(_flag(name), path) for name in names if (path := getattr(args, name)) is not None]
    if not results:
        return
    from dmlst.runtime.atomic import check_writable

    tables = filter(None, [*question.files_read(args), args.positions])
    taken = [("the graph file", args.file), *(("an input", table) for table in tables)]
    for flag, path in results:
        check_writable(path)
        # A tree may replace the one that it started from, since it is no worse.
        starts = [] if args.start is None or flag == "--output" else [("--start", args.start)]
        for what, other in taken + starts:
            if _is_same_file(other, path):
                raise InputError(f"{flag} would overwrite {what}, {path}")
        taken.append((flag, path))
    if args.output is not None:
        from dmlst.outputs.trees import tree_format

        tree_format(args.output)
    if args.draw is not None:
        from dmlst.outputs.drawing import picture_format

        picture_format(args.draw)


def _is_same_file(first: str, second: str) -> bool:
    from pathlib import Path

    if Path(first).exists() and Path(second).exists():
        return Path(first).is_file() and Path(first).samefile(second)
    return first != "-" and os.path.realpath(first) == os.path.realpath(second)


def _save(args: argparse.Namespace, file: GraphFile, result: Result) -> None:
    if result.leaf_count is None:
        for path in filter(None, [args.output, args.draw]):
            print(f"there is no tree, so {path} was not written", file=sys.stderr)
        return
    if args.output is not None:
        from dmlst.outputs.trees import write_tree

        write_tree(result, args.output, file.positions)
    if args.draw is not None:
        from dmlst.outputs.drawing import draw

        draw(file.graph, result, args.draw)


def _exit_status(
    args: argparse.Namespace, result: Result, listed: report.Listed | None
) -> ExitStatus:
    if result.status == "infeasible" or result.answer is False:
        return ExitStatus.NEGATIVE
    if listed is not None:
        is_answered = listed.complete or len(listed.relays) == args.solutions
    else:
        is_answered = result.answer or result.status == "optimal"
    if is_answered or (args.at_least is None and report.is_within(result, args.gap)):
        return ExitStatus.ANSWERED
    return ExitStatus.STOPPED
