"""Conditions on an attribute, such as `kind=mast` or `snr>=-7`. They are parsed, never run."""

import operator
import re
from collections.abc import Iterable
from decimal import Decimal
from typing import NamedTuple

from dmlst.errors import InputError
from dmlst.graphs.labelled import LabelledGraph, attribute_among

_FORM = re.compile(r"([^=!<>]+?)\s*(==|!=|<=|>=|=|<|>)\s*(?![\s=<>])(.*)", re.DOTALL)
_NUMBER = re.compile(r"[+-]?((\d+\.?\d*|\.\d+)(e[+-]?\d{1,9})?|inf(inity)?)", re.ASCII | re.I)
_ORDERS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
_NO_NUMBER = {"", "-", "n/a", "na", "<na>", "nan", "none", "null"}
_TRUTHS = {"true": "1", "false": "0"}


class Condition(NamedTuple):
    """Numbers are compared as numbers, and other values as text, whatever their case.

    A missing value is the empty text: it equals no other, and is neither less nor more.

    >>> strong = parse("snr >= -7")
    >>> strong.holds("-6.5"), strong.holds(-8), strong.holds(None)
    (True, False, False)
    """

    attribute: str
    relation: str
    value: str

    def __str__(self) -> str:
        return "".join(self)

    def holds(self, value: object) -> bool:
        """Raises `InputError` if it is asked whether a word is less or more than a number."""
        theirs, ours = _comparable(value), _comparable(self.value)
        if self.relation not in _ORDERS:
            return (theirs == ours) == (self.relation == "=")
        if isinstance(theirs, Decimal):
            return bool(_ORDERS[self.relation](theirs, Decimal(ours)))
        if theirs in _NO_NUMBER:
            return False
        raise InputError(f"{self} compares numbers, but one {self.attribute} is {value!r}")

    def name_among(self, names: Iterable[object], owners: str) -> str:
        """The name that is meant. The error says that the `owners` lack it, and lists theirs."""
        return attribute_among(self.attribute, names, owners)

    def vertices(self, graph: LabelledGraph) -> list[int]:
        """The numbers of the vertices that meet it, ascending."""
        values = graph.values_of(self.attribute)
        texts = [_text(values.get(v)) for v in range(len(graph.labels))]
        verdicts = {text: self.holds(text) for text in dict.fromkeys(texts)}
        return [v for v, text in enumerate(texts) if verdicts[text]]


def is_condition(text: str) -> bool:
    return _FORM.fullmatch(text.strip()) is not None


def parse(text: str) -> Condition:
    """
    >>> parse("kind == 'roof top'")
    Condition(attribute='kind', relation='=', value='roof top')
    """
    if (match := _FORM.fullmatch(text.strip())) is None:
        raise InputError(
            f"{text!r} is not a condition: write an attribute, one of = != < <= > >=, and a value,"
            " such as kind=mast"
        )
    attribute, relation, value = match.groups()
    if len(value) > 1 and value[0] == value[-1] and value[0] in "'\"":
        value = value[1:-1]
    if relation in _ORDERS and not _NUMBER.fullmatch(value):
        raise InputError(f"{text!r} compares with {value!r}, which is not a number")
    return Condition(attribute, "=" if relation == "==" else relation, value)


def _text(value: object) -> str:
    return "" if value is None else str(value).strip()


def _comparable(value: object) -> Decimal | str:
    text = _text(value).casefold()
    text = _TRUTHS.get(text, text)
    return Decimal(text) if _NUMBER.fullmatch(text) else text
