"""Check a certificate, a tree in any format or a list of relays against the graph in FILE.

With --optimal or any option of the question, a certificate must be for exactly that
question: --optimal alone means any root, the whole graph and no costs.

examples:
  dmlst solve network.txt --certificate network.cert
  dmlst verify network.txt network.cert --optimal
  dmlst verify network.txt my-tree.csv --root depot --optimal
  dmlst verify town.graphml @my-relays.txt --gateway kind=gateway --hops 5 --survive

exit status: 0 accepted, 1 rejected, 2 bad call or input, or out of memory,
             3 stopped before it could tell
"""

import argparse
import json
import sys
import time
from pathlib import Path
from typing import Any

from certify.progress import showing_progress
from dmlst.cli.inputs import add_graph_arguments, announce, read
from dmlst.cli.progress import ProgressDisplay
from dmlst.cli.question import add_question_arguments, is_asked, read_question
from dmlst.cli.status import ExitStatus
from dmlst.errors import InputError
from dmlst.inputs import GraphFile
from dmlst.inputs.vertex_tables import read_labels
from dmlst.question import Question
from dmlst.result import Result
from dmlst.verifying.answers import Relays, Tree, names_a_list
from dmlst.verifying.judging import Judge
from dmlst.verifying.trees import Judged
from dmlst.verifying.verdict import Verdict


def configure(parser: argparse.ArgumentParser) -> None:
    add_graph_arguments(parser)
    add = parser.add_argument
    add("answer", metavar="ANSWER", help="a certificate, a file with a tree, or @FILE with relays")
    add("--json", action="store_true", help="print one JSON object")
    add(
        "--optimal",
        action="store_true",
        help="ask for a proved optimum or proved infeasibility; for a plan, solve and compare",
    )
    add("--proved", action="store_true", help="use the checker that is proved correct")
    add_question_arguments(parser)
    add = parser.add_argument_group("limits").add_argument
    add("--time-limit", type=float, metavar="S", help="seconds for the search of --optimal")
    add("--threads", type=int, metavar="N", help="threads for that search (default: all cores)")
    add("--no-limits", action="store_true", help="allow a certificate any memory and work")


def run(args: argparse.Namespace) -> int:
    if args.file == "-" and args.answer in ("-", "@-"):
        raise InputError("only one of FILE and ANSWER can be standard input")
    file = read(args)
    announce(file)
    question, answer = read_question(args, file), args.answer
    if names_a_list(answer):
        answer = Relays(read_labels(answer[1:], file))
    judge, started = _CommandJudge(args, file), time.perf_counter()
    verdict = judge.verdict(question, answer, is_asked(args))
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
        super().__init__(
            args.optimal, args.undirected, not args.no_limits, args.proved, **search_options
        )
        self._file = file
        self.acceptance = "accepted: the certificate is about this graph"

    def of_certificate(self, path: Path, question: Question, is_pinned: bool) -> Verdict:
        if self.proved:
            self.acceptance = "accepted by the proved checker: the certificate is about this graph"
            return super().of_certificate(path, question, is_pinned)
        with showing_progress(self.budget, path.stat().st_size):
            return super().of_certificate(path, question, is_pinned)

    def of_plan(self, answer: Tree | Relays, question: Question) -> Judged:
        self.acceptance = "accepted: the relays are a plan for this question"
        if isinstance(answer, Tree) and not question.has_plan_parts:
            self.acceptance = "accepted: the tree is an out-branching of this graph"
        if isinstance(answer, Tree) and answer.file is not None:
            announce(answer.file)
        return super().of_plan(answer, question)

    def label_of(self, word: str) -> str:
        return self._file.find(word)

    def search(self, question: Question, **keywords: Any) -> Result:
        with ProgressDisplay() as progress:
            return super().search(question, progress=progress, **keywords)
