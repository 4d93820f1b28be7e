"""A question on the vertices 1 to n, and the files and options that put it to a command."""

from array import array
from collections.abc import Sequence
from pathlib import Path

from dmlst.generators.draft import Draft
from dmlst.generators.writing import pajek
from dmlst.graphs.digraph import Digraph
from dmlst.graphs.labelled import LabelledGraph
from dmlst.question import Question
from dmlst.units import Units, shown

FLAGS = {
    "required": "--require",
    "forbidden": "--forbid",
    "optional": "--optional",
    "gateways": "--gateway",
    "senders": "--sender",
}
LONGEST_SET_IN_WORDS = 20  # a larger one goes to a file


def numbered(graph: Digraph) -> LabelledGraph:
    return LabelledGraph([str(v + 1) for v in graph.vertices], graph)


def renumbered(question: Question, kept: Sequence[int]) -> Question:
    """The question on these vertices, the root among them, which are called 1, 2, ... in turn."""
    number, costs = {v: new for new, v in enumerate(kept)}, question.costs
    return Question(
        numbered(question.graph.digraph.induced(kept)),
        None if question.root is None else number[question.root],
        question.reachable,
        costs and costs._replace(values=array("q", [costs.values[v] for v in kept])),
        hops=question.hops,
        survive=question.survive,
        **{
            name: sorted(number[v] for v in getattr(question, name) if v in number)
            for name in FLAGS
        },
    )


def plain_text(graph: Digraph, undirected: bool = False) -> bytes:
    r"""The format of the corpus.

    >>> plain_text(Digraph.from_arcs(3, [(0, 1), (1, 0)]), undirected=True)
    b'3 1\n1 2\n'
    """
    lines = [f"{u + 1} {v + 1}\n" for u, v in graph.arcs() if u < v or not undirected]
    return f"{graph.vertex_count} {len(lines)}\n{''.join(lines)}".encode()


def pajek_text(graph: Digraph) -> bytes:
    """A format from which dmlst takes the order of the vertices too."""
    return "".join(pajek(graph.vertex_count, Draft(set(graph.arcs())))).encode()


def spelled_out(question: Question, graph_file: Path) -> tuple[list[str], dict[Path, bytes]]:
    """The options that ask it of a file on 1 to n, and the files beside it that they name."""
    words = [] if question.root is None else ["--root", str(question.root + 1)]
    files = {}
    if question.costs is not None:
        amounts = map(Units(question.costs.decimals).amount, question.costs.values)
        rows = "".join(f"{v},{shown(cost)}\n" for v, cost in enumerate(amounts, 1))
        files[table := graph_file.with_suffix(".csv")] = f"vertex,cost\n{rows}".encode()
        words += ["--cost-table", str(table)]
    for name, flag in FLAGS.items():
        labels = [str(v + 1) for v in getattr(question, name)]
        if len(labels) > LONGEST_SET_IN_WORDS:
            files[listing := graph_file.with_suffix(f".{name}")] = "\n".join([*labels, ""]).encode()
            labels = [f"@{listing}"]
        words += [word for label in labels for word in (flag, label)]
    words += [] if question.hops is None else ["--hops", str(question.hops)]
    return words + ["--survive"] * question.survive + ["--reachable"] * question.reachable, files
