"""How an instance is read and what is asked of it, in the words of the command line."""

import shlex
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any, NamedTuple, Self

from dmlst.errors import InputError
from dmlst.question import Question

UNDIRECTED, COST, COST_TABLE = "--undirected", "--cost", "--cost-table"


class InstanceOptions(tuple[tuple[str, ...], ...]):
    """Flags with their values, in one order and one spelling.

    >>> options = InstanceOptions.of("--survive --hops=3 --cost price --root 'a b'")
    >>> options.value(COST), options.question
    ('price', "--hops 3 --root 'a b' --survive")
    """

    @classmethod
    def of(cls, words: str | Iterable[str]) -> Self:
        found: list[tuple[str, ...]] = []
        try:
            for word in shlex.split(words) if isinstance(words, str) else words:
                if word.startswith("--"):
                    found.append(tuple(word.split("=", 1)))
                elif found and len(found[-1]) == 1:
                    found[-1] += (word,)
                else:
                    raise ValueError(f"{word!r} follows no option")
        except ValueError as error:
            raise InputError(f"cannot read the options {words!r}: {error}") from None
        return cls(sorted(dict.fromkeys(found), key=lambda option: option[0]))

    def plus(self, others: "InstanceOptions") -> "InstanceOptions":
        return InstanceOptions.of([*self.words, *others.words])

    @property
    def words(self) -> list[str]:
        """A value that looks like an option is joined to its flag."""
        joined = (["=".join(o)] if o[-1].startswith("-") else o for o in self)
        return [word for option in joined for word in option]

    @property
    def undirected(self) -> bool:
        return (UNDIRECTED,) in self

    def value(self, flag: str) -> str:
        """The last one given, or empty text."""
        return next((option[-1] for option in reversed(self) if option[0] == flag), "")

    @property
    def question(self) -> str:
        """All but the two options that have columns of their own in the results."""
        return shlex.join(InstanceOptions(o for o in self if o[0] not in (UNDIRECTED, COST)).words)


class Posed(NamedTuple):
    """A file's question, and the keywords of `read_file` that gave its graph."""

    question: Question
    reading: dict[str, Any]


Asker = Callable[[Path, InstanceOptions], Posed]
"""Reads a file under the options. The command line, which defines them, supplies it."""
