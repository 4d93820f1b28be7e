"""The solvers of a sweep: Python methods and outside commands."""

import os
import re
import shlex
import shutil
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from dmlst.bench.options import COST, UNDIRECTED, InstanceOptions
from dmlst.bench.text import one_line
from dmlst.errors import InputError, suggestion
from dmlst.methods import method_names


class Limits(NamedTuple):
    """What a run may use. It is asked to stop after `seconds`, and killed `grace` later."""

    seconds: float
    memory_mib: int
    threads: int
    grace: float


class Solver(NamedTuple):
    """A name in the results, and the `method` or the outside `command` that it stands for."""

    name: str
    method: str | None = None
    command: tuple[str, ...] = ()
    gives_trees: bool = True

    @property
    def takes_any_question(self) -> bool:
        return self.method is not None or "{question}" in self.command

    def arguments(
        self, file: Path, options: InstanceOptions, limits: Limits, seed: int
    ) -> list[str]:
        """The command line of one run of a command.

        >>> solver = Solver("mine", command=("mine", "-t{time_limit}", "{question}"))
        >>> options = InstanceOptions.of("--hops=3")
        >>> solver.arguments(Path("a b.txt"), options, Limits(5.0, 100, 1, 0), 1)
        ['mine', '-t5', '--hops', '3', 'a b.txt']
        """
        undirected = [UNDIRECTED] * options.undirected
        whole_words = {"{question}": options.words, "{undirected}": undirected}
        values = {
            "{file}": str(file),
            "{time_limit}": repr(limits.seconds).removesuffix(".0"),
            "{memory_limit}": str(limits.memory_mib),
            "{threads}": str(limits.threads),
            "{seed}": str(seed),
            "{cost}": options.value(COST),
            "{undirected}": "".join(undirected),
        }
        words = []
        for word in self.command:
            filled = re.sub(r"\{\w+\}", lambda m: values.get(m[0], m[0]), word)
            words += whole_words.get(word, [filled])
        return words if any("{file}" in word for word in self.command) else [*words, str(file)]


def parse_solvers(
    methods: Sequence[str], commands: Sequence[str], without_trees: Sequence[str]
) -> list[Solver]:
    """Solvers from `[NAME=]METHOD` and `NAME=COMMAND` words."""
    outside = [outside_solver(text, without_trees) for text in commands]
    outside_names = [solver.name for solver in outside]
    for name in without_trees:
        if name not in outside_names:
            raise InputError(f"--without-trees names {name!r}, which is no --command")
    solvers = [
        Solver(one_line(text.rpartition("=")[0] or text), text.rpartition("=")[2])
        for text in dict.fromkeys(methods)
        if text not in outside_names
    ] + outside
    names = [solver.name for solver in solvers]
    for name in names:
        if names.count(name) > 1:
            raise InputError(f"two solvers are called {name!r}")
    return solvers


def check_present(solver: Solver) -> None:
    """Refuses a solver that this machine plainly lacks, without importing or running it."""
    if solver.method is None:
        if shutil.which(solver.command[0]) is None:
            raise InputError(f"cannot run {solver.command[0]!r}: no such program")
    elif ":" not in solver.method and solver.method not in (names := method_names()):
        hint = suggestion(solver.method, names) or f"; choose from {', '.join(names)}"
        raise InputError(f"unknown method {solver.method!r}{hint}")


def outside_solver(text: str, without_trees: Sequence[str] = ()) -> Solver:
    name, _, template = text.partition("=")
    try:
        command = tuple(
            shlex.split(template.replace("\\", "\\\\") if os.name == "nt" else template)
        )
    except ValueError as error:
        raise InputError(f"cannot split the command {template!r}: {error}") from None
    if not name or not command or "," in name:
        raise InputError(f"--command takes NAME=COMMAND, with no comma in NAME, not {text!r}")
    return Solver(one_line(name), command=command, gives_trees=name not in without_trees)
