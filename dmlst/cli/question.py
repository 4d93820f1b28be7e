"""The options that put a question, which all commands share."""

import argparse
import sys
from collections.abc import Hashable
from typing import Any

from dmlst.errors import InputError
from dmlst.graphs import adjacency
from dmlst.inputs import GraphFile, read_file
from dmlst.question import Question, pose

# Each set's keyword of `solve`, its option, and what a member is.
_SETS = [
    ("required", "require", "a vertex that must relay"),
    ("forbidden", "forbid", "a vertex that must not relay"),
    ("optional", "optional", "a vertex that need not be reached"),
    ("gateways", "gateway", "a vertex that has the message from the start, in place of a root"),
    ("senders", "sender", "a vertex whose own message must reach every target, in place of a root"),
]


def add_question_arguments(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group(
        "the question",
        "V is a vertex. Where it stands for a set, repeat the option, or give\n@FILE with"
        " one vertex a line, or a condition such as kind=mast.",
    )
    add = group.add_argument
    add("--root", metavar="V", help="the vertex that must be the root (default: the best)")
    add("--reachable", action="store_true", help="leave out what cannot be reached")
    add_cost = group.add_mutually_exclusive_group().add_argument
    add_cost(
        "--cost",
        metavar="ATTRIBUTE",
        help="the vertex attribute that holds what a relay costs ('weight' in DIMACS, METIS, STP)",
    )
    add_cost("--cost-table", metavar="FILE", help="a table of vertex and cost")
    for _, option, meaning in _SETS:
        add(f"--{option}", action="append", default=[], metavar="V", help=meaning)
    add("--any-to-any", action="store_true", help="make every target a sender")
    add("--hops", type=int, metavar="H", help="reach each target over at most H arcs")
    add("--survive", action="store_true", help="still reach the targets after any one relay fails")


def read_question(args: argparse.Namespace, file: GraphFile) -> Question:
    """What the options of `add_question_arguments` ask of the file's graph."""
    check_question_arguments(args)
    question = pose(file.graph, **_keywords(args, file))
    if args.any_to_any:
        question = pose(question._replace(senders=_every_sender(question)))
    return pose(question, survive=True) if args.survive else question


def check_question_arguments(args: argparse.Namespace) -> None:
    """Refuses what is wrong whatever the graph."""
    given = {"--root": args.root is not None, "--gateway": args.gateway}
    given |= {"--sender": args.sender, "--any-to-any": args.any_to_any}
    starts = [option for option, value in given.items() if value]
    if len(starts) > 1:
        raise InputError(
            f"{starts[0]} and {starts[1]} cannot go together: each says where the message starts"
        )
    if args.survive and not starts:
        raise InputError("--survive needs --root, --gateway, --sender or --any-to-any")
    if args.hops is not None and args.hops < 1:
        raise InputError(f"--hops must be 1 or more, not {args.hops}")


def is_asked(args: argparse.Namespace) -> bool:
    """Whether any option of the question was given, even one that names no vertex."""
    values = [args.root, args.cost, args.cost_table, args.hops]
    flags = [args.reachable, args.any_to_any, args.survive]
    sets = [getattr(args, option) for _, option, _ in _SETS]
    return any(value is not None for value in values) or any(flags) or any(sets)


def parts_asked(args: argparse.Namespace) -> list[str]:
    """What a method must support, as far as the options tell without the graph."""
    given = {"gateways": args.gateway, "senders": args.sender or args.any_to_any}
    has_costs = args.cost is not None or args.cost_table is not None or args.require
    given |= {"hops": args.hops, "survive": args.survive, "costs": has_costs}
    return [part for part, value in given.items() if value]


def _keywords(args: argparse.Namespace, file: GraphFile) -> dict[str, Any]:
    keywords = {"cost": args.cost, "hops": args.hops, "reachable": args.reachable}
    if args.root is not None:
        keywords["root"] = file.find(args.root)
    if args.cost_table is not None:
        from dmlst.inputs.vertex_tables import read_costs

        keywords["cost"] = read_costs(args.cost_table, file)
    for keyword, option, _ in _SETS:
        words = getattr(args, option)
        keywords[keyword] = tuple(label for word in words for label in _labels(word, file))
        if words and not keywords[keyword]:
            remark = f"--{option} {' '.join(words)} names no vertex"
            if keyword in ("gateways", "senders"):
                raise InputError(remark)
            print(f"warning: {remark}", file=sys.stderr)
    return keywords


def _every_sender(question: Question) -> list[int]:
    """All targets or, with `reachable`, those of the largest set that reach each other."""
    broadcast = question.broadcast()
    if 1 not in broadcast.targets:
        raise InputError("--any-to-any makes the targets senders, but there is no target")
    if question.reachable:
        from dmlst.graphs.mutual import largest_mutual_set

        return largest_mutual_set(broadcast.graph, broadcast.targets, broadcast.allowed)
    return adjacency.marked(broadcast.targets).tolist()


def files_read(args: argparse.Namespace) -> list[str]:
    """The files that these options name, which no result may overwrite."""
    words = [word for _, option, _ in _SETS for word in getattr(args, option)]
    words.append(getattr(args, "start", None) or "")
    lists = [word[1:] for word in words if word.startswith("@")]
    return lists + ([] if args.cost_table is None else [args.cost_table])


def read_start(word: str, file: GraphFile) -> Any:
    """The keyword `start` of `solve`: a tree in any format, or with @ a list of relays."""
    return _listed(word, file) if word.startswith("@") else read_file(word).graph


def _labels(word: str, file: GraphFile) -> list[Hashable]:
    """A vertex of just that name comes before a file or a condition."""
    if word.startswith("@") and word not in file.graph.labels:
        return _listed(word, file)
    label = file.find(word)
    if set(word).isdisjoint("=<>") or label in file.graph.labels:
        return [label]
    from dmlst.graphs.conditions import parse

    return [file.graph.labels[v] for v in parse(word).vertices(file.graph)]


def _listed(word: str, file: GraphFile) -> list[Hashable]:
    if word == "@":
        raise InputError("@ must be followed by the name of a file of vertices")
    from dmlst.inputs.vertex_tables import read_labels

    return list(read_labels(word[1:], file))
