"""Tells what kind of answer the caller has given, and reads it."""

import gzip
import os
import shutil
import sys
import tempfile
import zlib
from collections.abc import Hashable, Iterator, Mapping, Sequence, Set, Sized
from contextlib import contextmanager, nullcontext, suppress
from pathlib import Path
from typing import Any, Literal, NamedTuple

from certify.tree import Rejected
from dmlst.errors import InputError
from dmlst.graphs.labelled import LabelledGraph
from dmlst.inputs import GraphFile, read_file
from dmlst.inputs.objects import labelled
from dmlst.inputs.tree_files import stated_roles
from dmlst.inputs.vertex_tables import read_labels
from dmlst.result import Result

GZIP_MAGIC, CERTIFICATE_MAGIC = b"\x1f\x8b", b"dmlst certificate"


class Tree(NamedTuple):
    """What is said to be a tree, in the caller's labels.

    `direction` is "assumed" if its pairs were taken as arcs only because nothing said otherwise.
    `relays` are those that it marks as such, which a plan's arcs cannot show.
    """

    vertices: list[Hashable]
    arcs: list[tuple[Hashable, Hashable]]
    direction: Literal["directed", "undirected", "assumed"]
    file: GraphFile | None = None
    claimed_leaf_count: int | None = None
    relays: list[Hashable] | None = None


class Relays(NamedTuple):
    """What is said to be a plan. A file can give only the texts of the labels."""

    vertices: Sequence[Hashable]
    are_texts: bool = False


class NoTree:
    """The claim that there is no plan."""


Understood = Path | Tree | Relays | NoTree
"""A path is that of a certificate."""


@contextmanager
def understood(answer: Any, labels: Sequence[Hashable]) -> Iterator[Understood]:
    """Raises `Rejected` for an answer that holds nothing to check."""
    if isinstance(answer, Iterator):
        answer = list(answer)
    elif getattr(answer, "ndim", None) == 1 and not hasattr(answer, "keys"):  # NumPy's
        answer = answer.tolist()
    if isinstance(answer, Relays):
        yield answer
    elif isinstance(answer, str) and names_a_list(answer):
        yield Relays(read_labels(answer[1:]), are_texts=True)
    elif isinstance(answer, str | os.PathLike):
        with _as_regular_file(os.fsdecode(answer)) as path:
            yield path if _is_certificate(path) else _tree_in_file(path, labels)
    elif isinstance(answer, Result):
        yield _of_result(answer)
    elif answer is None:
        raise InputError(
            "the answer is a certificate's path, a tree or its path, relays or a Result"
        )
    elif _lists_relays(answer, labels):
        yield Relays(list(answer))
    elif isinstance(answer, Mapping) and _names_parents(answer, labels):
        arcs = [(u, v) for v, u in answer.items() if u is not None and u != v]
        yield _tree(LabelledGraph.from_arcs(arcs, answer), "directed")
    elif hasattr(answer, "is_directed"):
        yield _tree(labelled(answer), "directed" if answer.is_directed() else "undirected")
    else:
        yield _tree(labelled(answer), "assumed")


def names_a_list(word: str) -> bool:
    """Whether it is @FILE. A file of just that name comes first."""
    return word.startswith("@") and word != "@" and not os.path.lexists(word)


def _lists_relays(answer: Any, labels: Sequence[Hashable]) -> bool:
    """Pairs count as arcs, unless all of them are vertices. An empty list is a tree's arcs."""
    if not isinstance(answer, Set | list | tuple | range):
        return False
    if not answer:
        return isinstance(answer, set | frozenset)
    if not any(isinstance(item, Sized) and not isinstance(item, str) for item in answer):
        return True
    try:
        return set(labels).issuperset(answer)
    except TypeError:
        return False


@contextmanager
def _as_regular_file(name: str) -> Iterator[Path]:
    """A pipe can be read only once, so it is copied."""
    if name != "-" and Path(name).is_file():
        yield Path(name)
        return
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder, "answer")
        try:
            opened = nullcontext(sys.stdin.buffer) if name == "-" else Path(name).open("rb")  # noqa: SIM115
            with opened as source, copy.open("wb") as target:
                shutil.copyfileobj(source, target)
        except OSError as error:
            raise InputError(f"cannot read {name}: {error.strerror}") from None
        yield copy


def _is_certificate(path: Path) -> bool:
    """A tree may be compressed too. What is too damaged to tell counts as a certificate."""
    try:
        with path.open("rb") as file:
            if file.read(len(GZIP_MAGIC)) != GZIP_MAGIC:
                return False
        with gzip.open(path) as content:
            return content.read(len(CERTIFICATE_MAGIC)) == CERTIFICATE_MAGIC
    except (gzip.BadGzipFile, EOFError, zlib.error):
        return True
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None


def _names_parents(mapping: Mapping[Any, Any], labels: Sequence[Hashable]) -> bool:
    """Whether the values are vertices, and not collections of children."""
    try:
        return {None, *labels}.issuperset(mapping.values())
    except TypeError:
        return False


def _read_as_tree(path: Path, labels: Sequence[Hashable]) -> GraphFile:
    """A first arc such as "5 4" can look like counts. It is an arc if that fits a tree."""
    file, complaint = None, ""
    try:
        file = read_file(path)
    except InputError as error:
        complaint = str(error)
    if file is None or file.format in ("counted", "matrix"):
        with suppress(InputError):
            plain = read_file(path, "arcs")
            file = plain if _may_be_tree(plain.graph, labels) else file
    if file is None:
        raise Rejected(f"neither a certificate nor a tree: {complaint}")
    return file


def _may_be_tree(graph: LabelledGraph, labels: Sequence[Hashable]) -> bool:
    has_size = graph.digraph.arc_count == graph.digraph.vertex_count - 1
    return has_size and set(map(str, labels)).issuperset(graph.labels)


def _tree_in_file(path: Path, labels: Sequence[Hashable]) -> Tree:
    file = _read_as_tree(path, labels)
    if file.direction == "undirected":
        tree = _tree(file.graph, "undirected")
    else:
        tree = _tree(file.graph, "assumed" if file.direction_is_assumed else "directed")
    return tree._replace(file=file)


def _of_result(result: Result) -> Tree | NoTree:
    if result.status == "infeasible":
        return NoTree()
    if result.leaf_count is None:
        raise Rejected("the result has no tree")
    arcs = list(result.arcs)
    vertices = list(dict.fromkeys([*result.tops, *(end for arc in arcs for end in arc)]))
    return Tree(vertices, arcs, "directed", None, result.leaf_count, result.relays_in_order())


def _tree(graph: LabelledGraph, direction: Literal["directed", "undirected", "assumed"]) -> Tree:
    labels = graph.labels
    tree = Tree(list(labels), [(labels[u], labels[v]) for u, v in graph.digraph.arcs()], direction)
    if not (roles := stated_roles(graph)):
        return tree
    vertices = [label for label in labels if roles[label] != "unreached"]
    relays = [label for label in labels if roles[label] in ("root", "relay")]
    return tree._replace(vertices=vertices, relays=relays)
