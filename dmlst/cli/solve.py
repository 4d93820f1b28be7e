"""Find the fewest or cheapest relays that bring a message to every target, with a proof."""

import argparse
import os
import sys
from functools import partial
from typing import Any

from dmlst.cli import inputs, question, report
from dmlst.cli.progress import ProgressDisplay
from dmlst.cli.status import ExitStatus
from dmlst.errors import InputError
from dmlst.inputs import GraphFile
from dmlst.methods import check_options, check_supports, find_method
from dmlst.question import Question
from dmlst.result import Result
from dmlst.solving import LONG_RUNS, as_share, solutions, solve

EPILOG = """\
examples:
  dmlst solve network.csv
  dmlst solve grid.txt --undirected --time-limit 60 --draw tree.svg
  dmlst solve imports.dot --root main --reachable --output tree.graphml
  dmlst solve network.csv --at-least 40 --json
  dmlst solve mesh.graphml --cost price --require mast --forbid @battery.txt --gap 1%
  dmlst solve town.graphml --gateway kind=gateway --optional kind=mast --hops 5 --survive
  dmlst solve network.csv --solutions 10
  geng -c 8 | dmlst solve - --each
  dmlst solve network.csv --certificate network.cert
  dmlst solve hard.txt --checkpoint hard.checkpoint

exit status:
  0 answered   1 no such plan   2 bad call or input   3 stopped before the proof
"""
METHOD_OPTIONS = ["alpha", "trace", "backend", "drat", "table_mb"]
LEAST_VALUES = {"time_limit": 0, "at_least": 0, "threads": 1, "solutions": 1, "seed": 0}


def configure(parser: argparse.ArgumentParser) -> None:
    parser.epilog = EPILOG
    inputs.add_graph_arguments(parser)

    question.add_question_arguments(parser)

    add = parser.add_argument_group("other answers than one optimum").add_argument
    add("--at-least", type=int, metavar="K", help="only ask whether K leaves are possible")
    add("--solutions", type=int, metavar="N", help="list up to N optimal sets of relays")
    add("--each", action="store_true", help="FILE has a graph6 graph on each line: solve them all")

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
    add("--seed", type=int, metavar="N", help="where the random choices begin (default: 1)")
    add("--verbose", action="store_true", help="tell of each event, and where the time went")
    add("--checkpoint", metavar="PATH", help="keep the search in this file, and go on from it")
    add("--no-proof", action="store_true", help="keep no proof in it, so that it stays small")
    add("--scheduler", metavar="ADDRESS", help="spread the search over this Dask cluster")

    add = parser.add_argument_group("results").add_argument
    add("--json", action="store_true", help="print the result as one JSON object")
    add(
        "--output",
        metavar="TREE",
        help="write the tree: .txt, .csv, .graphml, .dot, .json; a map: .geojson, .kml;"
        " or a row for each site: .sites.csv",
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
    if args.each:
        from dmlst.cli import each

        return each.run(args, _answer_quietly)
    file = inputs.read(args)
    asked, keywords = question.read_question(args, file), _keywords(args, file)
    if args.positions is not None:
        from dmlst.inputs.vertex_tables import read_positions

        file.positions = file.graph.positions = read_positions(args.positions, file)
    if args.output is not None:
        from dmlst.outputs.trees import check_labels

        for doubt in check_labels(args.output, file.graph.labels, file.positions):
            print(f"warning: {doubt}", file=sys.stderr)
    inputs.announce(file)
    with ProgressDisplay(is_wanted=not args.verbose) as progress:
        result, listed = _search(args, asked, keywords | {"progress": progress})
    stream = sys.stderr if args.trace == "-" else sys.stdout
    try:
        _save(args, file, result)
    finally:  # neither Ctrl-C nor a closed pipe may cost the other copy of the answer
        stream.write(
            report.as_json(result, file, listed) if args.json else report.as_text(result, listed)
        )
        stream.flush()
    if args.verbose:
        print(report.ledger_table(result), file=sys.stderr)
    for remark in report.remarks(result, file, args.gap):
        print(remark, file=sys.stderr)
    if args.drat is not None and "drat_lines" not in result.statistics:
        print("no DRAT proof was written: the SAT solver refuted no formula", file=sys.stderr)
    return _exit_status(args, result, listed)


def _answer_quietly(
    args: argparse.Namespace, file: GraphFile
) -> tuple[Result, report.Listed | None, ExitStatus]:
    result, listed = _search(args, question.read_question(args, file), _keywords(args, file))
    return result, listed, _exit_status(args, result, listed)


def _keywords(args: argparse.Namespace, file: GraphFile) -> dict[str, Any]:
    """What `solve` and `solutions` both take, besides the question."""
    keywords = {
        "method": args.method,
        "time_limit": args.time_limit,
        "threads": args.threads,
        "certificate": args.certificate,
        "start": None if args.start is None else question.read_start(args.start, file),
        **_method_options(args),
        **_long_run(args),
    }
    keywords |= {} if args.seed is None else {"seed": args.seed}
    keywords |= {"proof": False} if args.no_proof and args.checkpoint is not None else {}
    return keywords | ({"log": partial(print, file=sys.stderr)} if args.verbose else {})


def _search(
    args: argparse.Namespace, asked: Question, keywords: dict[str, Any]
) -> tuple[Result, report.Listed | None]:
    if args.solutions is None:
        return solve(asked, at_least=args.at_least, gap=args.gap, **keywords), None
    found = solutions(asked, limit=args.solutions, **keywords)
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
    question.check_question_arguments(args)
    for name, least in LEAST_VALUES.items():
        value = getattr(args, name)
        if value is not None and not value >= least:
            raise InputError(f"{_flag(name)} must be {least} or more, not {value:g}")
    for name in ("at_least", "gap", "trace", "drat", *LONG_RUNS):
        if args.solutions is not None and getattr(args, name) is not None:
            raise InputError(f"--solutions runs many searches, and cannot go with {_flag(name)}")
    parts = question.parts_asked(args)
    if parts and args.at_least is not None:
        others = "costs or --require" if parts == ["costs"] else "the options of a plan"
        raise InputError(f"--at-least counts leaves, so it cannot go with {others}")
    check_supports(args.method, method, [*_long_run(args), *parts], dashes="--")
    if args.no_proof and args.certificate is not None:
        raise InputError("a certificate is a proof, so --certificate cannot go with --no-proof")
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
    """Tries each file. One that fails is entered in the result, and costs none of the others."""
    for path, write in [(args.output, _write_tree), (args.draw, _draw)]:
        if path is None:
            continue
        if result.leaf_count is None:
            print(f"there is no tree, so {path} was not written", file=sys.stderr)
            continue
        try:
            write(args, file, result)
        except Exception as error:  # whatever it is, the search must not have been in vain
            cause = str(error) or type(error).__name__
            result.unwritten.append(path)
            result.notes.append(cause if path in cause else f"cannot write {path}: {cause}")


def _write_tree(args: argparse.Namespace, file: GraphFile, result: Result) -> None:
    from dmlst.outputs.trees import write_tree

    write_tree(result, args.output, file.positions)


def _draw(args: argparse.Namespace, file: GraphFile, result: Result) -> None:
    from dmlst.outputs.drawing import draw

    given = {name: vars(args).get(name) for name in ("columns", "range", "links", "sites")}
    options = [f"{name} {value}" for name, value in given.items() if value]
    source = ", ".join([os.path.basename(file.name), file.direction, *options])  # noqa: PTH119
    draw(file.graph, result, args.draw, source=source)


def _exit_status(
    args: argparse.Namespace, result: Result, listed: report.Listed | None
) -> ExitStatus:
    if result.unwritten:
        return ExitStatus.BAD_INPUT
    if result.status == "infeasible" or result.answer is False:
        return ExitStatus.NEGATIVE
    if listed is not None:
        is_answered = listed.complete or len(listed.relays) == args.solutions
    else:
        is_answered = result.answer or result.status == "optimal"
    if is_answered or (args.at_least is None and report.is_within(result, args.gap)):
        return ExitStatus.ANSWERED
    return ExitStatus.STOPPED
