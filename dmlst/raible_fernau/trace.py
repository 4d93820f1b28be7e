"""The search tree, written node by node as text or for Graphviz."""

import io
import os
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import BinaryIO, NamedTuple

from dmlst.raible_fernau.state import State
from dmlst.raible_fernau.weights import measure
from dmlst.runtime.atomic import atomic_write

TITLE = "dmlst search trace, version 1"
MOST_NAMES_IN_A_SET = 1000
MOST_NAMES_IN_A_DRAWN_SET = 20
LABELS = {"IN": "internal", "LN": "ln", "BN": "bn", "FL": "fl", "free": "free"}
# The vertices to which a reduction was applied are those that entered or left these sets.
CHANGED_BY = {
    "R1": ("tails", "heads"),
    "R2": ("ln",),
    "R3": ("fl",),
    "R4": ("tails", "heads"),
    "R5": ("internal",),
    "R6": ("contracted",),
}

Branch = tuple[list[int], list[int], list[int]]
"""Who joins IN, who joins LN, and whom makeleaves names."""


class TracedNode(NamedTuple):
    """A search node, and the rule that applied after its reductions."""

    number: int
    parent: int | None
    depth: int
    rule: str
    vertex: int | None
    leaf_count: int | None


class Trace:
    """The text form: three lines a node, indented by its depth."""

    opening, closing = f"# {TITLE}\n", ""
    most_names = MOST_NAMES_IN_A_SET

    def __init__(self, file: BinaryIO, name_of: Callable[[int], str]) -> None:
        self._file, self._name_of = file, name_of

    def begin(self, branch: Branch, state: State) -> None:
        """The search has entered a node by this branch."""
        self._entered_by, self._state = branch, state
        self._reduced: dict[str, set[int]] = {}
        self._before = self._watched_sets()

    def reduced(self, rule: str) -> None:
        """A reduction has just been applied."""
        before, self._before = self._before, self._watched_sets()
        for name in CHANGED_BY[rule]:
            self._reduced.setdefault(rule, set()).update(before[name] ^ self._before[name])

    def add(self, step: TracedNode) -> None:
        self._file.write(self._render(step).encode())

    def _watched_sets(self) -> dict[str, set[int]]:
        names = {name for changed in CHANGED_BY.values() for name in changed}
        return {name: set(self._state.members(name)) for name in names}

    def _render(self, step: TracedNode) -> str:
        indent = "  " * step.depth
        return (
            f"{indent}{step.number}. {self._branch(step)} => {self._verdict(step)}\n"
            f"{indent}   reduced: {' '.join(self._reductions()) or 'nothing'}\n"
            f"{indent}   labels: {' '.join(self._labels())}\n"
        )

    def _branch(self, step: TracedNode) -> str:
        internal, leaves, made_leaves = self._entered_by
        if step.parent is None:
            return f"root {self._name(internal[0])}"
        sets = self._sets(IN=internal, LN=leaves, makeleaves=made_leaves)
        return " ".join(sets) or "Algorithm 1"

    def _verdict(self, step: TracedNode) -> str:
        verdict = step.rule
        if step.vertex is not None:
            verdict += f" at {self._name(step.vertex)}"
        elif step.leaf_count is not None:
            verdict += ": 1 leaf" if step.leaf_count == 1 else f": {step.leaf_count} leaves"
        elif step.rule.startswith("H"):
            verdict += ": NO"
        return f"{verdict}, measure {measure(self._state):.4f}"

    def _reductions(self) -> list[str]:
        """Each rule once, in the order of first firing."""
        return self._sets(**{rule: sorted(vertices) for rule, vertices in self._reduced.items()})

    def _labels(self) -> list[str]:
        labels = {title: self._state.members(name) for title, name in LABELS.items()}
        return self._sets(**labels, contracted=self._state.members("contracted"))

    def _sets(self, **sets: Sequence[int]) -> list[str]:
        return [f"{title}{{{self._names(each)}}}" for title, each in sets.items() if each]

    def _names(self, vertices: Sequence[int]) -> str:
        names = ", ".join(map(self._name, vertices[: self.most_names]))
        others = len(vertices) - self.most_names
        return f"{names} and {others} more" if others > 0 else names

    def _name(self, v: int) -> str:
        """The user's name, quoted where it could be taken for part of the trace."""
        name = self._name_of(v)
        is_plain = name and name.isprintable() and set(name).isdisjoint(" ,{}'\"")
        return name if is_plain else repr(name)


class GraphvizTrace(Trace):
    """The drawn form: a box a node, and an arrow a branch."""

    opening = f'// {TITLE}\ndigraph search {{\n  node [shape=box, fontname="Helvetica"];\n'
    closing = "}\n"
    most_names = MOST_NAMES_IN_A_DRAWN_SET

    def _render(self, step: TracedNode) -> str:
        lines = [self._verdict(step), " ".join(self._reductions()), *self._labels()]
        if step.parent is None:
            lines.insert(0, self._branch(step))
        style = "" if step.leaf_count is None else ", style=filled, fillcolor=palegreen"
        box = f"  {step.number} [label={_quoted(lines)}{style}];\n"
        if step.parent is None:
            return box
        return f"{box}  {step.parent} -> {step.number} [label={_quoted([self._branch(step)])}];\n"


def _quoted(lines: Sequence[str]) -> str:
    """A DOT label of left-aligned lines, in which no character has a meaning of its own."""
    escapes = str.maketrans({"\\": "\\\\", '"': '\\"', "&": "&amp;"})
    return '"' + "".join(f"{line.translate(escapes)}\\l" for line in lines if line) + '"'


@contextmanager
def open_trace(path: str | os.PathLike[str], name_of: Callable[[int], str]) -> Iterator[Trace]:
    """A trace in the form that the file's name asks for."""
    form = GraphvizTrace if os.fspath(path).lower().endswith((".dot", ".gv")) else Trace
    with _standard_output() if path == "-" else atomic_write(path) as file:
        file.write(form.opening.encode())
        yield form(file, name_of)
        file.write(form.closing.encode())


@contextmanager
def _standard_output() -> Iterator[BinaryIO]:
    sys.stdout.flush()
    if hasattr(sys.stdout, "buffer"):
        yield sys.stdout.buffer
    else:  # as in a notebook
        yield (held := io.BytesIO())
        sys.stdout.write(held.getvalue().decode())
    sys.stdout.flush()
