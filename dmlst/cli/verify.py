"""Check a certificate, or a tree in any format, against the graph in FILE.

With --optimal or any option of the question, a certificate must be for exactly that
question: --optimal alone means any root, the whole graph and no costs.

examples:
  dmlst solve network.txt --certificate network.cert
  dmlst verify network.txt network.cert --optimal
  dmlst verify network.txt my-tree.csv --root depot --optimal

exit status: 0 accepted, 1 rejected, 2 bad call or input, or out of memory,
             3 stopped before it could tell
"""

import argparse
import json
import sys
import time
from collections.abc import Hashable
from pathlib import Path
from typing import Any

from certify.progress import showing_progress
from dmlst.cli.inputs import add_graph_arguments, announce, read
from dmlst.cli.progress import ProgressDisplay
from dmlst.cli.question import add_cost_arguments, find_vertex, read_cost_arguments
from dmlst.cli.status import ExitStatus
from dmlst.errors import InputError
from dmlst.graphs.labelled import LabelledGraph
from dmlst.inputs import GraphFile
from dmlst.question import Question
from dmlst.result import Result
from dmlst.verifying.answers import Tree
from dmlst.verifying.judging import Judge
from dmlst.verifying.verdict import Verdict


def configure(parser: argparse.ArgumentParser) -> None:
    add_graph_arguments(parser)
    parser.add_argument("answer", metavar="ANSWER", help="a certificate, or a file with a tree")
    parser.add_argument("--json", action="store_true", help="print one JSON object")
    add = parser.add_argument_group("the question").add_argument
    add("--root", metavar="V", help="the fixed root")
    add("--reachable", action="store_true", help="only the reachable part is spanned")
    add(
        "--optimal",
        action="store_true",
        help="ask for a proved optimum or proved infeasibility; for a tree, solve and compare",
    )
    add_cost_arguments(parser)
    add = parser.add_argument_group("limits").add_argument
    add("--time-limit", type=float, metavar="S", help="seconds for the search of --optimal")
    add("--threads", type=int, metavar="N", help="threads for that search (default: all cores)")
    add("--no-limits", action="store_true", help="allow a certificate any memory and work")


def run(args: argparse.Namespace) -> int:
    if args.file == args.answer == "-":
        raise InputError("only one of FILE and ANSWER can be standard input")
    file = read(args)
    announce(file)
    root = None if args.root is None else find_vertex(args.root, file)
    asked = {"root": root, "reachable": args.reachable} | read_cost_arguments(args, file)
    judge, started = _CommandJudge(args, file), time.perf_counter()
    verdict = judge.verdict(file.graph, args.answer, asked)
    headline = judge.acceptance if verdict else f"rejected: {verdict.reason}"
    if args.json:
        if not verdict:
            print(headline, file=sys.stderr)
        print(json.dumps(verdict.to_dict() | {"seconds": time.perf_counter() - started}))
    else:
        print(verdict.reason if verdict.stopped else headline)
        if verdict.details:
            print(verdict.details)
    if verdict.stopped:
        return ExitStatus.STOPPED
    return ExitStatus.ANSWERED if verdict else ExitStatus.NEGATIVE


class _CommandJudge(Judge):
    """Also says what it read, shows progress, and knows the ids in the graph's file."""

    def __init__(self, args: argparse.Namespace, file: GraphFile) -> None:
        search_options = {"time_limit": args.time_limit, "threads": args.threads}
        super().__init__(args.optimal, args.undirected, not args.no_limits, **search_options)
        self._file = file
        self.acceptance = "accepted: the certificate is about this graph"

    def of_certificate(self, path: Path, question: Question) -> Verdict:
        with showing_progress(self.budget, path.stat().st_size):
            return super().of_certificate(path, question)

    def of_tree(self, tree: Tree, question: Question) -> tuple[Verdict, list[Hashable]]:
        self.acceptance = "accepted: the tree is an out-branching of this graph"
        if tree.file is not None:
            announce(tree.file)
        return super().of_tree(tree, question)

    def label_of(self, word: str) -> str:
        return self._file.find(word)

    def search(self, graph: LabelledGraph, **keywords: Any) -> Result:
        with ProgressDisplay() as progress:
            return super().search(graph, progress=progress, **keywords)
