"""Checks a dmlst certificate, and says what it proves.

With any option of the question, the certificate must be for exactly the question given.
Exit status: 0 accepted, 1 rejected, 2 no verdict.
"""

import argparse
import csv
import os
import sys
from collections.abc import Iterable, Sequence
from decimal import Decimal, InvalidOperation
from functools import partial
from pathlib import Path
from typing import TextIO

from certify.budget import Budget
from certify.certificate import check
from certify.pinning import Pin
from certify.progress import showing_progress
from certify.report import UNSETTLED, arc_lines, describe, is_settled
from certify.tree import Rejected

ACCEPTED, REJECTED, NO_VERDICT = range(3)
MOST_DIGITS = 500  # of a cost, before or after the point
SETS = {
    "require": "a vertex that must relay",
    "forbid": "a vertex that must not relay",
    "optional": "a vertex that need not be reached",
    "gateway": "a vertex that holds the message at the start, with the other gateways",
    "sender": "a vertex that must reach every target by itself",
}
NO_PART_OF_THE_QUESTION = {"certificate", "no_limits", "arcs"}


def main(argv: Sequence[str] | None = None) -> int:
    args = _parser().parse_args(argv)
    budget = Budget(is_limited=not args.no_limits)
    words_to = sys.stderr if args.arcs else sys.stdout
    try:
        pin = _pin(args)
        with args.certificate.open("rb") as file:
            with showing_progress(budget, os.fstat(file.fileno()).st_size):
                claim = check(file, inspector=pin, budget=budget)
            description = describe(claim)
        if args.arcs:
            _print(arc_lines(claim), sys.stdout)
    except Rejected as error:
        _print([f"rejected: {error}"], words_to)
        return REJECTED
    except OSError as error:
        complaint = f"cannot read {error.filename or args.certificate}: {error.strerror}"
    except (ValueError, csv.Error) as error:
        complaint = str(error)
    except MemoryError:
        complaint = "out of memory, so there is no verdict"
    except KeyboardInterrupt:
        complaint = "stopped, so there is no verdict"
    else:
        is_enough = is_settled(claim) or not args.optimal
        _print([description] if is_enough else [f"rejected: {UNSETTLED}", description], words_to)
        return ACCEPTED if is_enough else REJECTED
    _print([f"certify: {complaint}"], sys.stderr)
    return NO_VERDICT


def _print(lines: Iterable[str], stream: TextIO) -> None:
    """A reader that leaves early, as `head` does, changes nothing of the verdict."""
    try:
        stream.writelines(f"{line}\n" for line in lines)
        stream.flush()
    except OSError as error:
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())  # Python flushes again at exit
        if not isinstance(error, BrokenPipeError):
            print(f"certify: cannot write: {error.strerror}", file=sys.stderr)
            raise SystemExit(NO_VERDICT) from None


class _Once(argparse.Action):
    """Keeps the last value of an option, and warns if there was another."""

    def __call__(
        self,
        parser: argparse.ArgumentParser,
        namespace: argparse.Namespace,
        value: object,
        option_string: str | None = None,
    ) -> None:
        if getattr(namespace, self.dest) is not None:
            warning = f"{self.option_strings[0]} is given again; only its last value counts"
            print(f"certify: warning: {warning}", file=sys.stderr)
        setattr(namespace, self.dest, value)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="python -m certify", description=__doc__)
    parser.add_argument("certificate", type=Path)
    parser.add_argument("--no-limits", action="store_true", help="allow any memory and work")
    parser.add_argument(
        "--arcs",
        action="store_true",
        help="print the graph, an arc a line; the rest goes to stderr",
    )
    add = parser.add_argument_group("the question").add_argument
    flag = partial(add, action="store_true", default=None)
    flag("--optimal", help="ask for a proved optimum or proved infeasibility")
    add("--root", metavar="V", action=_Once, help="the fixed root")
    flag("--reachable", help="only what can be reached counts")
    add("--cost-table", metavar="FILE", type=Path, action=_Once, help="UTF-8 CSV: vertex, cost")
    for name, summary in SETS.items():
        how = "repeat it, or give @FILE with one a line"
        add(f"--{name}", metavar="V", action="append", help=f"{summary}; {how}")
    flag("--any-to-any", help="every target is a sender")
    add("--hops", metavar="H", type=int, action=_Once, help="the most arcs to a target")
    flag("--survive", help="the plan outlasts the failure of any one relay")
    return parser


def _pin(args: argparse.Namespace) -> Pin | None:
    """An option pins by being given, whatever its value."""
    given = {name for name, value in vars(args).items() if value is not None}
    if given <= NO_PART_OF_THE_QUESTION:
        return None
    if args.hops is not None and args.hops < 1:
        raise ValueError("--hops must be at least 1")
    if args.any_to_any and (args.sender or args.reachable):
        raise ValueError("with --reachable or --sender, name all senders and omit --any-to-any")
    return Pin(
        args.root,
        bool(args.reachable),
        None if args.cost_table is None else _costs(args.cost_table),
        _labels(args.require),
        _labels(args.forbid),
        optional=_labels(args.optional),
        gateways=_labels(args.gateway),
        senders=_labels(args.sender),
        any_to_any=bool(args.any_to_any),
        hops=args.hops,
        survive=bool(args.survive),
    )


def _labels(words: list[str] | None) -> list[str]:
    labels = []
    for word in words or ():
        labels += _lines(Path(word[1:])) if word.startswith("@") else [word]
    return labels


def _costs(path: Path) -> dict[str, Decimal]:
    """Two columns, perhaps under their names. With semicolons, a comma may be the point."""
    lines, costs = _lines(path), {}
    delimiter = next((mark for mark in "\t;," if all(mark in line for line in lines)), " ")
    for place, row in enumerate(csv.reader(lines, delimiter=delimiter, skipinitialspace=True)):
        cost = _number(row[1], delimiter) if len(row) == 2 else None
        if cost is None and place == 0:
            continue
        if cost is None or row[0] in costs:
            raise ValueError(f"{path}: expected a new vertex and its cost, not {row!a}")
        costs[row[0]] = cost
    return costs


def _number(text: str, delimiter: str) -> Decimal | None:
    try:
        number = Decimal(text.replace(",", ".") if delimiter == ";" else text)
    except InvalidOperation:
        return None
    return number if number.is_finite() and abs(number.adjusted()) < MOST_DIGITS else None


def _lines(path: Path) -> list[str]:
    try:
        return [line for line in path.read_text(encoding="utf-8-sig").split("\n") if line]
    except UnicodeDecodeError:
        raise ValueError(f"{path} is not UTF-8") from None


if __name__ == "__main__":
    sys.exit(main())
