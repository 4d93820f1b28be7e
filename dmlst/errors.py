"""The exceptions that dmlst raises, and words for their messages."""

from collections.abc import Iterable


class InputError(ValueError):
    """A graph, file or argument that cannot be used; the message names the cause in one line."""


class MethodError(RuntimeError):
    """A method failed, or gave an answer that did not pass the check."""


def counted(count: int, one: str, many: str = "") -> str:
    """
    >>> counted(1, "hop"), counted(2, "hop"), counted(2, "leaf", "leaves")
    ('1 hop', '2 hops', '2 leaves')
    """
    return f"{count} {one if count == 1 else many or f'{one}s'}"


def suggestion(word: str, choices: Iterable[str]) -> str:
    """The tail of a message that offers the nearest choice, or nothing if none is near.

    >>> suggestion("engin", ["engine", "sat"])
    "; did you mean 'engine'?"
    """
    import difflib

    by_folded = {choice.casefold(): choice for choice in choices}
    nearest = difflib.get_close_matches(word.casefold(), by_folded, n=1)
    return f"; did you mean {by_folded[nearest[0]]!r}?" if nearest else ""
